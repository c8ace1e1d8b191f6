// The rules of UASTC HDR 6×6, XUASTC and XUBC7, whose global data is a record for each image (image_records.h).
// Khronos's validator knows only the first, and only under its own scheme, so the same rule has no number elsewhere.

#include "container/ktx2/image_records.h"
#include "container/ktx2/rules.h"
#include "core/finding_code.h"

#include <fmt/core.h>

namespace texscope::ktx2 {
namespace {

/// One image, and the rules of its record. A file may have a million, so no text is put together for a rule that holds.
struct ImageRules {
    const Rules& rules;
    const Layout& layout;
    uint32_t level;
    uint64_t image;

    void report(uint16_t id, std::string_view field, Located value, std::string_view expected) const {
        rules.require(false, layout.header.scheme == kUastcHdr6x6 ? id : 0,
                      fmt::format("the {} of level {}, image {}", field, level, image), value, expected);
    }

    void requireEqual(uint16_t id, std::string_view field, Located value, uint64_t expected,
                      std::string_view why = {}) const {
        if (value != expected)
            report(id, field, value, fmt::format("{}{}", expected, why));
    }
};

/// The record repeats the slice's signature, which is a version and a profile of one byte each. `slice` is empty unless
/// it lies in its level.
void checkHdrProfile(const ImageRules& rules, Located both, ByteRange slice) {
    constexpr uint64_t kProfile = 0xAB;
    constexpr uint64_t kFirstVersion = 0xCD;
    constexpr uint64_t kSecondVersion = 0xCE;
    // The version, the profile, the width and the height.
    constexpr uint64_t kStreamHeaderBytes = 6;
    FieldReader record(rules.layout.file, both.range.offset, nullptr);
    const Located version = record.number("", 1);
    const Located profile = record.number("", 1);
    rules.requireEqual(8205, "profile", profile, kProfile);
    if (version != kFirstVersion && version != kSecondVersion)
        rules.report(8206, "version", version, "205 or 206");
    if (slice.length < kStreamHeaderBytes)
        return;
    const Header& header = rules.layout.header;
    FieldReader stream(rules.layout.file, slice.offset, nullptr);
    rules.requireEqual(8208, "stream's version", stream.number("", 1), version, " as in the global data");
    rules.requireEqual(8207, "stream's profile", stream.number("", 1), profile, " as in the global data");
    rules.requireEqual(8209, "stream's width", stream.number("", 2), sizeAtLevel(header.width, rules.level));
    rules.requireEqual(8209, "stream's height", stream.number("", 2), sizeAtLevel(header.height, rules.level));
}

/// In XUASTC and XUBC7, the record has 256 plus the slice's first byte. Basis Universal does not read that.
void checkLdrProfile(const ImageRules& rules, Located profile, ByteRange slice) {
    if (slice.length == 0)
        return;
    if (const uint64_t expected = 0x100U + rules.layout.file[slice.offset]; profile != expected)
        rules.rules.warning(0, profile.range,
                            fmt::format("the sliceProfile of level {}, image {} is 0x{:X}, but its slice has 0x{:X}",
                                        rules.level, rules.image, profile.value, expected));
}

void checkImage(const ImageRules& rules, const ImageRecord& record, uint64_t model) {
    const Section& level = rules.layout.levels[rules.level].data;
    if (record.slice.length == 0)
        rules.report(8203, "sliceByteLength", record.slice.length, "more than 0");
    ByteRange slice;
    if (!record.slice.range().fitsIn(level.length))
        rules.report(
            8204, "sliceByteOffset", record.slice.offset,
            fmt::format("such that its {} bytes lie in the level's {}", record.slice.length.value, level.length.value));
    else if (level.range().fitsIn(rules.layout.file.size()))
        slice = {level.offset + record.slice.offset, record.slice.length};
    if (record.profile && model == kModelUastcHdr6x6)
        checkHdrProfile(rules, *record.profile, slice);
    else if (record.profile)
        checkLdrProfile(rules, *record.profile, slice);
}

void checkImages(const Rules& rules, const Layout& layout, uint64_t model) {
    const Header& header = layout.header;
    const Section& global = header.globalData;
    const uint32_t recordBytes = layout.hasEarlyImageRecords() ? kEarlyImageRecordBytes : kImageRecordBytes;
    // The rules of the index demand global data for the schemes that the specification has.
    if (global.length == 0 && header.hasOwnCodec())
        return;
    const uint16_t id = global.length < kImageRecordBytes ? 8201 : 8202;
    if (!rules.requireEqual(header.scheme == kUastcHdr6x6 ? id : 0, "sgdByteLength", global.length,
                            header.imagesInAllLevels() * recordBytes, "(12 for each image)") ||
        !global.range().fitsIn(layout.file.size()))
        return;
    FieldReader reader(layout.file, global.offset, nullptr);
    for (uint32_t level = 0; level < layout.levels.size(); ++level) {
        for (uint64_t image = 0; image < header.imagesAt(level); ++image)
            checkImage({rules, layout, level, image}, readImageRecord(reader, recordBytes), model);
    }
}

/// What the specification demands of its own schemes, Basis Universal demands of the two that it adds.
void checkAddedScheme(DocumentBuilder& builder, const Layout& layout) {
    const std::string why = fmt::format("with {}", schemeName(layout.header.scheme));
    Rules(builder, FindingCode::Ktx2Header).requireEqual(0, "vkFormat", layout.header.vkFormat, 0, why);
    for (size_t level = 0; level < layout.levels.size(); ++level)
        Rules(builder, FindingCode::Ktx2Level)
            .requireEqual(0, fmt::format("level {}'s uncompressedByteLength", level),
                          layout.levels[level].inflatedBytes, 0, why);
}

void checkDescribedCodec(const Rules& rules, const Layout& layout, const Descriptor& descriptor, uint64_t model) {
    if (layout.header.scheme == kUastcHdr6x6 && descriptor.model != kModelUastcHdr6x6)
        rules.error(0, descriptor.model.range,
                    fmt::format("colorModel is {}, but must be {} for this supercompression scheme",
                                modelName(descriptor.model), modelName(kModelUastcHdr6x6)));
    const uint64_t size = model == kModelXubc7 ? kBlockOf4x4 : blockSizeOf({6, 6});
    if (model != kModelXuastc && descriptor.blockSize != size)
        rules.error(0, descriptor.blockSize.range,
                    fmt::format("the texel block is {}, but must be {} for {}", describeBlockSize(descriptor.blockSize),
                                describeBlockSize(size), modelName(model)));
}

} // namespace

void checkBlockStreams(DocumentBuilder& builder, const Layout& layout, uint64_t model) {
    if (layout.header.scheme == kXuastc || layout.header.scheme == kXubc7)
        checkAddedScheme(builder, layout);
    if (layout.descriptor)
        checkDescribedCodec(Rules(builder, FindingCode::Ktx2Descriptor), layout, *layout.descriptor, model);
    checkImages(Rules(builder, FindingCode::Ktx2GlobalData), layout, model);
}

} // namespace texscope::ktx2
