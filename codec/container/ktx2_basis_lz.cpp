#include "container/ktx2_basis_lz.h"

#include "container/etc1s_payload.h"

#include <fmt/core.h>

namespace texscope::ktx2 {
namespace {

constexpr uint32_t kGlobalHeaderBytes = 20;
constexpr uint32_t kImageBytes = 20;
constexpr uint64_t kPFrame = 2;

struct ImageDescriptor {
    bool isPFrame = false;
    ByteRange color; ///< Both lie within the level.
    ByteRange alpha;
    ByteRange range;
};

ImageDescriptor readImage(FieldReader& reader) {
    constexpr std::array<Named, 1> kFlags = {{{kPFrame, "P-frame"}}};
    ImageDescriptor image;
    image.range = {reader.offset(), kImageBytes};
    image.isPFrame = (reader.flags("imageFlags", 4, kFlags) & kPFrame) != 0;
    image.color.offset = reader.number("rgbSliceByteOffset", 4, "from the start of its level");
    image.color.length = reader.number("rgbSliceByteLength", 4, "bytes");
    image.alpha.offset = reader.number("alphaSliceByteOffset", 4, "from the start of its level");
    image.alpha.length = reader.number("alphaSliceByteLength", 4, "bytes; 0 without alpha");
    return image;
}

void addImage(DocumentBuilder& builder, const Header& header, const Level& level, Surface surface,
              const ImageDescriptor& image) {
    const auto add = [&](SliceContent content, ByteRange inLevel) {
        Slice slice{.image = surface.image,
                    .level = surface.level,
                    .width = surface.width,
                    .height = surface.height,
                    .content = content,
                    .range = {ByteRange{level.data.offset, inLevel.offset}.end(), inLevel.length}};
        if (builder.document().shape == Shape::Video)
            slice.frame = image.isPFrame ? FrameType::Predicted : FrameType::Intra;
        const bool fits = inLevel.length != 0 && inLevel.fitsIn(level.data.length);
        if (!fits)
            slice.fault = std::make_shared<const Failure>(
                damaged("slice-descriptor",
                        fmt::format("it claims {} bytes from byte {} of a level that has {}", inLevel.length,
                                    inLevel.offset, level.data.length),
                        image.range));
        const uint32_t index = builder.addSlice(std::move(slice), header.sizeFields());
        if (fits)
            builder.claimSlice(index);
        return index;
    };
    surface.slice = add(SliceContent::Color, image.color);
    if (image.alpha.length != 0)
        surface.alphaSlice = add(SliceContent::Alpha, image.alpha);
    builder.document().surfaces.push_back(surface);
}

void addImages(DocumentBuilder& builder, const Header& header, std::span<const Level> levels, ByteRange table) {
    // A P-frame makes the file a video even where the animation metadata is missing.
    for (FieldReader reader(builder.file(), table.offset, nullptr); reader.offset() < table.end();) {
        if (readImage(reader).isPFrame)
            builder.document().shape = Shape::Video;
    }
    FieldReader reader(builder.file(), table.offset, nullptr);
    for (uint32_t level = 0; level < levels.size(); ++level) {
        for (uint32_t image = 0; image < header.imagesAt(level); ++image)
            addImage(builder, header, levels[level],
                     {image, level, sizeAtLevel(header.width, level), sizeAtLevel(header.height, level), 0, {}},
                     readImage(reader));
    }
}

} // namespace

void readBasisLz(DocumentBuilder& builder, const Header& header, std::span<const Level> levels) {
    const ByteRange global = header.globalData;
    if (global.length < kGlobalHeaderBytes)
        return builder.refuse(damaged("global-data",
                                      fmt::format("BasisLZ needs global data, but sgdByteLength is {}", global.length),
                                      {kHeaderBytes - 8, 8}));
    Field& group = builder.addGroup("BasisLZ global data");
    FieldReader reader(builder.file(), global.offset, &group);
    etc1s::Sections sections;
    sections.endpointCount = reader.number("endpointCount", 2, "entries of the endpoint codebook").u32();
    sections.selectorCount = reader.number("selectorCount", 2, "entries of the selector codebook").u32();
    const uint64_t endpointBytes = reader.number("endpointsByteLength", 4, "bytes of the endpoint codebook");
    const uint64_t selectorBytes = reader.number("selectorsByteLength", 4, "bytes of the selector codebook");
    const uint64_t tableBytes = reader.number("tablesByteLength", 4, "bytes of the Huffman tables");
    const uint64_t extendedBytes = reader.number("extendedByteLength", 4, "0 for ETC1S");
    if (!builder.require("the BasisLZ header", RegionKind::Header, {global.offset, kGlobalHeaderBytes}))
        return;

    uint64_t images = 0;
    for (uint32_t level = 0; level < levels.size(); ++level)
        images += header.imagesAt(level);
    const ByteRange table{reader.offset(), images * kImageBytes};
    sections.endpoints = table.following(endpointBytes);
    sections.selectors = sections.endpoints.following(selectorBytes);
    sections.tables = sections.selectors.following(tableBytes);
    const ByteRange extended = sections.tables.following(extendedBytes);
    group.range = {global.offset, clip(builder.file(), global).size()};
    group.children.push_back(recordTable("Images", "Image", builder.file(), table.offset, images, kImageBytes,
                                         [](FieldReader& r, size_t /*index*/) {
                                             const ImageDescriptor image = readImage(r);
                                             return fmt::format("{} bytes{}", image.color.length + image.alpha.length,
                                                                image.isPFrame ? ", P-frame" : "");
                                         }));
    if (extended.end() != global.end()) {
        Failure mismatch = damaged("global-data",
                                   fmt::format("the parts of the global data add up to {} bytes for {} images, but "
                                               "sgdByteLength is {}",
                                               extended.end() - global.offset, images, global.length),
                                   {global.offset, kGlobalHeaderBytes});
        if (extended.end() > global.end())
            return builder.refuse(std::move(mismatch));
        builder.report(mismatch.asFinding());
    }
    builder.claim("the extended global data", RegionKind::Metadata, extended);
    if (builder.require("the image descriptors", RegionKind::Index, table))
        addImages(builder, header, levels, table);
    attachEtc1sPayload(builder, sections);
}

} // namespace texscope::ktx2
