// UASTC HDR 6×6 is not decoded, but its global data is checked as Khronos's validator checks it. That has 12 bytes for
// each image: the place of its stream within its level, and the version and profile with which the stream must begin
// too.

#include "container/ktx2/rules.h"
#include "core/finding_code.h"

#include <fmt/core.h>

namespace texscope::ktx2 {
namespace {

constexpr uint64_t kImageBytes = 12;
constexpr uint64_t kProfile = 0xAB;
constexpr uint64_t kFirstVersion = 0xCD;
constexpr uint64_t kSecondVersion = 0xCE;
/// The version, the profile, the width and the height.
constexpr uint64_t kStreamHeaderBytes = 6;

void checkImage(const Rules& rules, const Layout& layout, FieldReader& reader, uint32_t level, uint64_t image) {
    const auto name = [&](std::string_view field) {
        return fmt::format("the {} of level {}, image {}", field, level, image);
    };
    const Section slice{reader.number("", 4), reader.number("", 4)};
    const Located version = reader.number("", 1);
    const Located profile = reader.number("", 1);
    reader.bytes("", 2);
    const Section& stored = layout.levels[level].data;
    rules.require(slice.length != 0, 8203, name("rgbSliceByteLength"), slice.length, "more than 0");
    rules.requireEqual(8205, name("profile"), profile, kProfile);
    rules.require(version == kFirstVersion || version == kSecondVersion, 8206, name("version"), version, "205 or 206");
    if (!rules.require(
            slice.range().fitsIn(stored.length), 8204, name("rgbSliceByteOffset"), slice.offset,
            fmt::format("such that its {} bytes lie in the level's {}", slice.length.value, stored.length.value)) ||
        !stored.range().fitsIn(layout.file.size()) || slice.length < kStreamHeaderBytes)
        return;
    FieldReader stream(layout.file, stored.offset + slice.offset, nullptr);
    rules.requireEqual(8208, name("stream's version"), stream.number("", 1), version, "as in the global data");
    rules.requireEqual(8207, name("stream's profile"), stream.number("", 1), profile, "as in the global data");
    rules.requireEqual(8209, name("stream's width"), stream.number("", 2), sizeAtLevel(layout.header.width, level));
    rules.requireEqual(8209, name("stream's height"), stream.number("", 2), sizeAtLevel(layout.header.height, level));
}

} // namespace

void checkHdrImages(DocumentBuilder& builder, const Layout& layout) {
    const Rules rules(builder, FindingCode::Ktx2GlobalData);
    const Section& global = layout.header.globalData;
    const uint64_t needed = layout.header.imagesInAllLevels() * kImageBytes;
    if (global.length == 0 || !global.range().fitsIn(layout.file.size()) ||
        !rules.requireEqual(global.length < kImageBytes ? 8201 : 8202, "sgdByteLength", global.length, needed,
                            "(12 for each image)"))
        return;
    FieldReader reader(layout.file, global.offset, nullptr);
    for (uint32_t level = 0; level < layout.levels.size(); ++level) {
        for (uint64_t image = 0; image < layout.header.imagesAt(level); ++image)
            checkImage(rules, layout, reader, level, image);
    }
}

} // namespace texscope::ktx2
