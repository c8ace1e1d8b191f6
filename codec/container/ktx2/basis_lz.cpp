// BasisLZ is ETC1S inside KTX2 (appendix "BasisLZ Global Data"). It has the same sections as a .basis file, and those
// that the levels share are in the global data:
//
//   header, 20 bytes    the counts of endpoints and selectors, and the lengths of the sections below
//   image descriptors   20 bytes for each image of each level: whether it is a P-frame, and where its two slices lie
//   endpoint codebook
//   selector codebook
//   Huffman tables
//   extended data       empty for ETC1S

#include "container/ktx2/basis_lz.h"

#include "container/ktx2/rules.h"
#include "core/finding_code.h"
#include "document/payloads/etc1s_payload.h"
#include "document/reading/key_values.h"

#include <fmt/core.h>

namespace texscope::ktx2 {
namespace {

constexpr uint32_t kGlobalHeaderBytes = 20;
constexpr uint32_t kImageBytes = 20;

struct ImageDescriptor {
    Located flags;
    Section color; ///< Both lie within the level.
    Section alpha;

    [[nodiscard]] bool isPFrame() const { return (flags & kPFrame) != 0; }
};

ImageDescriptor readImage(FieldReader& reader) {
    constexpr std::array<Named, 1> kFlags = {{{kPFrame, "P-frame"}}};
    ImageDescriptor image;
    image.flags = reader.flags("imageFlags", 4, kFlags);
    image.color.offset = reader.number("rgbSliceByteOffset", 4, "from the start of its level");
    image.color.length = reader.number("rgbSliceByteLength", 4, "bytes");
    image.alpha.offset = reader.number("alphaSliceByteOffset", 4, "from the start of its level");
    image.alpha.length = reader.number("alphaSliceByteLength", 4, "bytes; 0 without alpha");
    return image;
}

/// A file may have a million images, so no text is put together for a rule that holds.
void checkImage(const Rules& rules, const Layout& layout, const SurfaceEntry& surface, const ImageDescriptor& image) {
    const auto report = [&](uint16_t id, std::string_view field, Located value, std::string_view expected) {
        rules.require(false, id, fmt::format("the {} of image {}, level {}", field, surface.image, surface.level),
                      value, expected);
    };
    const uint64_t levelBytes = layout.levels[surface.level].data.length;
    const auto inLevel = [&](const Section& slice) {
        return fmt::format("such that its {} bytes lie in the level's {}", slice.length.value, levelBytes);
    };
    if ((image.flags & ~kPFrame) != 0)
        report(8104, "imageFlags", image.flags, "0 or 2");
    if (image.color.length == 0)
        report(8106, "rgbSliceByteLength", image.color.length, "more than 0");
    if (!image.color.range().fitsIn(levelBytes))
        report(8107, "rgbSliceByteOffset", image.color.offset, inLevel(image.color));
    if (!image.alpha.range().fitsIn(levelBytes))
        report(8108, "alphaSliceByteOffset", image.alpha.offset, inLevel(image.alpha));
    const size_t samples = layout.descriptor ? layout.descriptor->samples.size() : 0;
    if (samples == 2 && image.alpha.length == 0)
        report(8109, "alphaSliceByteLength", image.alpha.length, "more than 0, since the descriptor has two samples");
    if (samples == 1 && image.alpha.length != 0)
        report(8110, "alphaSliceByteLength", image.alpha.length, "0, since the descriptor has one sample");
}

/// A slice that leaves its level is decoded all the same, since the level's length may be what is wrong.
void addImage(DocumentBuilder& builder, const Layout& layout, SurfaceEntry surface, const ImageDescriptor& image) {
    const Section& level = layout.levels[surface.level].data;
    const auto add = [&](SliceContent content, const Section& inLevel) {
        Slice slice{.image = surface.image,
                    .level = surface.level,
                    .width = surface.width,
                    .height = surface.height,
                    .content = content,
                    .range = {ByteRange{level.offset, inLevel.offset}.end(), inLevel.length},
                    .entry = {inLevel.offset.range.offset, 8}};
        if (builder.document().shape == Shape::Video)
            slice.frame = image.isPFrame() ? FrameType::Predicted : FrameType::Intra;
        const uint32_t index = builder.addSlice(std::move(slice), layout.header.sizeFields());
        if (inLevel.range().fitsIn(level.length))
            builder.claimSlice(index);
        return index;
    };
    surface.slice = add(SliceContent::Color, image.color);
    if (image.alpha.length != 0)
        surface.alphaSlice = add(SliceContent::Alpha, image.alpha);
    builder.document().surfaces.push_back(surface);
}

/// A P-frame makes the file a video even where the animation metadata is missing.
void detectVideo(Document& document, const Rules& rules, ByteRange table) {
    FieldReader reader(document.bytes(), table.offset, nullptr);
    while (reader.offset() < table.end() && document.shape != Shape::Video) {
        const ImageDescriptor image = readImage(reader);
        if (!image.isPFrame())
            continue;
        document.shape = Shape::Video;
        if (!findValue(document, "KTXanimData"))
            rules.error(8105, image.flags.range,
                        "an image is marked as a P-frame, but the KTXanimData that a video needs is missing");
    }
}

void addImages(DocumentBuilder& builder, const Rules& rules, const Layout& layout, ByteRange table) {
    detectVideo(builder.document(), rules, table);
    const Header& header = layout.header;
    FieldReader reader(layout.file, table.offset, nullptr);
    for (uint32_t level = 0; level < layout.levels.size(); ++level) {
        for (uint32_t index = 0; index < header.imagesAt(level); ++index) {
            const SurfaceEntry surface{.image = index,
                                       .level = level,
                                       .width = sizeAtLevel(header.width, level),
                                       .height = sizeAtLevel(header.height, level)};
            const ImageDescriptor image = readImage(reader);
            checkImage(rules, layout, surface, image);
            addImage(builder, layout, surface, image);
        }
    }
}

Field imageTable(Bytes file, ByteRange table) {
    return recordTable("Images", "Image", file, table.offset, table.length / kImageBytes, kImageBytes,
                       [](FieldReader& reader, size_t /*index*/) {
                           const ImageDescriptor image = readImage(reader);
                           return fmt::format("{} bytes{}", image.color.length + image.alpha.length,
                                              image.isPFrame() ? ", P-frame" : "");
                       });
}

} // namespace

void readBasisLz(DocumentBuilder& builder, const Layout& layout) {
    const Rules rules(builder, FindingCode::Ktx2GlobalData);
    const Section& global = layout.header.globalData;
    if (global.length != 0)
        rules.require(global.length >= kGlobalHeaderBytes, 8101, "sgdByteLength", global.length,
                      "at least 20 with BasisLZ");
    // The parts state their own sizes, so a wrong total does not stop them from being read.
    if (global.offset == 0)
        return builder.refuseWithoutFinding(damaged(
            FindingCode::Ktx2GlobalData, "BasisLZ needs global data, but sgdByteOffset is 0", global.offset.range));
    Field& group = builder.addGroup("BasisLZ global data");
    FieldReader reader(layout.file, global.offset, &group);
    etc1s::Sections sections;
    sections.endpointCount = reader.number("endpointCount", 2, "entries of the endpoint codebook").u32();
    sections.selectorCount = reader.number("selectorCount", 2, "entries of the selector codebook").u32();
    const uint64_t endpointBytes = reader.number("endpointsByteLength", 4, "bytes of the endpoint codebook");
    const uint64_t selectorBytes = reader.number("selectorsByteLength", 4, "bytes of the selector codebook");
    const uint64_t tableBytes = reader.number("tablesByteLength", 4, "bytes of the Huffman tables");
    const Located extendedBytes = reader.number("extendedByteLength", 4, "0 for ETC1S");
    if (!builder.require("the BasisLZ header", RegionKind::Header, {global.offset, kGlobalHeaderBytes}))
        return;

    const ByteRange table{reader.offset(), layout.header.imagesInAllLevels() * kImageBytes};
    sections.endpoints = table.following(endpointBytes);
    sections.selectors = sections.endpoints.following(selectorBytes);
    sections.tables = sections.selectors.following(tableBytes);
    const ByteRange extended = sections.tables.following(extendedBytes);
    group.range = {global.offset, clip(layout.file, {global.offset, extended.end() - global.offset}).size()};
    group.children.push_back(imageTable(layout.file, table));
    rules.requireEqual(8102, "sgdByteLength", global.length, extended.end() - global.offset, "(the sum of its parts)");
    rules.requireEqual(8103, "extendedByteLength", extendedBytes, 0, "for ETC1S");
    builder.claim("the extended global data", RegionKind::Metadata, extended);
    if (builder.require("the image descriptors", RegionKind::Index, table))
        addImages(builder, rules, layout, table);
    attachEtc1sPayload(builder, sections);
}

} // namespace texscope::ktx2
