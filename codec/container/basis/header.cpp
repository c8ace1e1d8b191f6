#include "container/basis/header.h"

#include "blocks/astc/library.h"
#include "blocks/bc/bc7.h"

#include <fmt/core.h>

namespace texscope::basis {
namespace {

constexpr std::array<Named, 5> kHeaderFlags = {{{kIsEtc1s, "ETC1S"},
                                                {kYFlipped, "Y flipped"},
                                                {kHasAlpha, "has alpha"},
                                                {kCodebooksElsewhere, "codebooks in another file"},
                                                {kSrgb, "sRGB"}}};
constexpr std::array<Named, 5> kTypes = {
    {{0, "2D images"}, {1, "2D array"}, {2, "cubemaps"}, {3, "video"}, {4, "volume"}}};
constexpr std::array<Named, 2> kSliceFlags = {{{kAlphaSlice, "alpha"}, {kIFrame, "I-frame"}}};

ByteRange readSection(FieldReader& reader, std::string_view prefix, unsigned sizeBytes, std::string_view what) {
    const uint64_t offset = reader.number(fmt::format("{}_file_ofs", prefix), 4, fmt::format("start of the {}", what));
    return {offset, reader.number(fmt::format("{}_file_size", prefix), sizeBytes, "its bytes")};
}

} // namespace

Codec codecOf(uint64_t format) {
    // The specification has only the first two. The other numbers are those that Basis Universal 2 writes.
    constexpr uint64_t kFirstXuastc = 5;
    constexpr uint64_t kFirstAstc = 19;
    constexpr uint64_t kXubc7 = 33;
    // Indices into `astc::kBlockSizes`. Both runs of formats have the block sizes in the order of their area.
    constexpr std::array<uint8_t, 14> kSizesByArea = {0, 1, 2, 3, 4, 5, 6, 8, 9, 7, 10, 11, 12, 13};
    constexpr size_t kSize4x4 = 0;
    constexpr size_t kSize6x6 = 4;
    if (format < kFirstXuastc) {
        const std::array<Codec, kFirstXuastc> codecs = {{
            {.kind = CodecKind::Etc1s, .name = "etc1s", .label = "ETC1S"},
            {.kind = CodecKind::Uastc, .name = "uastc", .label = "UASTC"},
            {.name = "uastc-hdr-4x4",
             .label = "UASTC HDR 4×4",
             .blocks = &astc::formatOf(kSize4x4, astc::Profile::Hdr),
             .universal = UniversalCodec::UastcHdr4x4},
            {.name = "astc-hdr-6x6",
             .label = "ASTC HDR 6×6",
             .blocks = &astc::formatOf(kSize6x6, astc::Profile::Hdr),
             .universal = UniversalCodec::AstcHdr6x6},
            {.name = "uastc-hdr-6x6",
             .label = "UASTC HDR 6×6",
             .blocks = &astc::formatOf(kSize6x6, astc::Profile::Hdr),
             .universal = UniversalCodec::UastcHdr6x6},
        }};
        return codecs[format];
    }
    if (format < kFirstAstc) {
        const BlockFormat& blocks = astc::formatOf(kSizesByArea[format - kFirstXuastc], astc::Profile::Ldr);
        return {.name = "xuastc",
                .label = fmt::format("XU{}", blocks.name),
                .blocks = &blocks,
                .universal = UniversalCodec::Xuastc};
    }
    if (format < kXubc7) {
        const BlockFormat& blocks = astc::formatOf(kSizesByArea[format - kFirstAstc], astc::Profile::Ldr);
        return {
            .name = "astc", .label = std::string(blocks.name), .blocks = &blocks, .universal = UniversalCodec::AstcLdr};
    }
    if (format == kXubc7)
        return {.name = "xubc7", .label = "XUBC7", .blocks = &kBc7Format, .universal = UniversalCodec::Xubc7};
    return {.label = "unknown"};
}

Header readHeader(FieldReader& reader) {
    Header header;
    reader.hex("sig", 2, "“sB”, the signature of .basis");
    header.version = reader.hex("ver", 2);
    reader.explain(header.version == kCurrentVersion ? "the current version" : "not the current version, 0x13");
    header.headerSize = reader.number("header_size", 2, "bytes");
    header.headerCrc = reader.hex("header_crc16", 2);
    header.dataSize = reader.number("data_size", 4, "bytes after the header");
    header.dataCrc = reader.hex("data_crc16", 2);
    header.sliceCount = reader.number("total_slices", 3, "slices, over all images and levels");
    header.imageCount = reader.number("total_images", 3, "images, each with its own levels");
    header.format = reader.number("tex_format", 1);
    reader.explain(codecOf(header.format).label);
    header.flags = reader.flags("flags", 2, kHeaderFlags);
    if (header.version != kOldestVersion) {
        header.type = reader.choice("tex_type", 1, kTypes);
        header.frameMicroseconds = reader.number("us_per_frame", 3, "microseconds a video frame");
        if (header.frameMicroseconds != 0)
            reader.explain(fmt::format("{:.4g} frames a second", 1e6 / static_cast<double>(header.frameMicroseconds)));
    }
    reader.number("reserved", 4, "unused");
    reader.hex("userdata0", 4, "free for the application");
    reader.hex("userdata1", 4, "free for the application");
    header.sections.endpointCount = reader.number("total_endpoints", 2, "entries of the endpoint codebook").u32();
    header.sections.endpoints = readSection(reader, "endpoint_cb", 3, "endpoint codebook");
    header.sections.selectorCount = reader.number("total_selectors", 2, "entries of the selector codebook").u32();
    header.sections.selectors = readSection(reader, "selector_cb", 3, "selector codebook");
    header.sections.tables = readSection(reader, "tables", 4, "Huffman tables");
    header.sliceTable = reader.number("slice_desc_file_ofs", 4, "start of the slice descriptors");
    header.extended = readSection(reader, "extended", 4, "key/value data");
    header.range = {0, reader.offset()};
    return header;
}

SliceDescriptor readSliceDescriptor(FieldReader& reader, uint64_t format) {
    SliceDescriptor slice;
    slice.range = {reader.offset(), kSliceDescriptorBytes};
    slice.image = reader.number("image_index", 3).u32();
    slice.level = reader.number("level_index", 1, "0 is the largest").u32();
    slice.flags = reader.flags("flags", 1, kSliceFlags).u32();
    slice.sizeFields = {reader.offset(), 4};
    slice.width = reader.number("orig_width", 2, "texels").u32();
    slice.height = reader.number("orig_height", 2, "texels").u32();
    slice.blocksAcross = reader.number("num_blocks_x", 2, "blocks across").u32();
    slice.blocksDown = reader.number("num_blocks_y", 2, "blocks down").u32();
    slice.data.offset = reader.number("file_ofs", 4, "start of its data");
    slice.data.length = reader.number("file_size", 4, "bytes");
    slice.crc =
        reader.hex("slice_data_crc16", 2, format == kEtc1s ? "of the decoded ETC1 blocks" : "of the stored bytes");
    return slice;
}

} // namespace texscope::basis
