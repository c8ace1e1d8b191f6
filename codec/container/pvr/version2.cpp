// Version 2, which Apple's texturetool, TexturePacker and PVRTexTool before 3.0 write:
//
//   header, 52 bytes   its own length, the size, the count of mips, the pixel type and flags, "PVR!", the image count
//   data               for each face, layer or depth slice, all levels from the largest down
//
// The header calls an image a surface. The rules follow those programs' files and the loader of Imagination's SDK.

#include "blocks/pvrtc/pvrtc.h"
#include "container/pvr/pixel_format.h"
#include "container/pvr/pvr.h"
#include "container/pvr/twiddled.h"
#include "core/finding_code.h"
#include "core/limits.h"
#include "document/payloads/stored_blocks.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace texscope::pvr {
namespace {

constexpr uint64_t kPixelTypeMask = 0xFF;
constexpr uint64_t kHasMips = 1 << 8;
constexpr uint64_t kTwiddled = 1 << 9;
constexpr uint64_t kCubemap = 1 << 12;
constexpr uint64_t kVolume = 1 << 14;
constexpr uint64_t kHasAlpha = 1 << 15;
constexpr uint64_t kFlipped = 1 << 16;
constexpr auto kFlags = std::to_array<Named>({{kHasMips, "mips"},
                                              {kTwiddled, "twiddled"},
                                              {1 << 10, "normal map"},
                                              {1 << 11, "border for tiling"},
                                              {kCubemap, "cubemap"},
                                              {1 << 13, "mips in false colours"},
                                              {kVolume, "volume"},
                                              {kHasAlpha, "alpha"},
                                              {kFlipped, "flipped vertically"}});

struct Header {
    Located height;
    Located width;
    Located mips;
    Located flags;
    Located dataBytes;
    Located surfaces;
    PixelFormat format;

    [[nodiscard]] bool has(uint64_t flag) const { return (flags & flag) != 0; }
    /// Early writers leave the count at 0.
    [[nodiscard]] uint32_t chains() const { return std::max(surfaces.u32(), has(kCubemap) ? kFacesOfCubemap : 1); }
};

std::string describeFlags(const Header& header) {
    std::string meaning = header.format.name();
    for (const Named& flag : kFlags) {
        if (header.has(flag.value))
            meaning += fmt::format(", {}", flag.name);
    }
    return meaning;
}

Header readHeader(DocumentBuilder& builder, std::endian order) {
    constexpr uint64_t kAlphaMaskOffset = 40;
    const uint64_t alphaMask = FieldReader(builder.file(), kAlphaMaskOffset, nullptr, order).number("", 4);
    FieldReader reader(builder.file(), 0, &builder.addGroup("Header"), order);
    reader.number("headerSize", 4, order == std::endian::big ? "PVR 2, big-endian" : "PVR 2, little-endian");
    Header header;
    header.height = reader.number("height", 4, "texels");
    header.width = reader.number("width", 4, "texels");
    header.mips = reader.number("mipMapCount", 4, "levels after the largest");
    header.flags = reader.hex("flags", 4);
    // The flag for alpha came late. Before it, writers set a bit of the mask.
    header.format = formatOfVersion2(header.flags & kPixelTypeMask, header.has(kHasAlpha) || alphaMask != 0);
    reader.explain(describeFlags(header));
    header.dataBytes = reader.number("dataSize", 4, "bytes of all images, or of one");
    reader.number("bitCount", 4, "bits of a texel");
    for (const char* name : {"redMask", "greenMask", "blueMask"})
        reader.hex(name, 4, "ignored");
    reader.hex("alphaMask", 4, "not 0 if it has alpha");
    reader.bytes("tag", kVersion2Tag.size(), "“PVR!”");
    header.surfaces = reader.number("numSurfaces", 4, "faces, layers or slices of depth; 0 stands for 1");
    return header;
}

void describe(Document& document, const Header& header) {
    document.width = std::max(header.width.u32(), 1U);
    document.height = std::max(header.height.u32(), 1U);
    document.levels = static_cast<uint32_t>(std::min<uint64_t>(header.mips + 1, document.fullChain()));
    document.images = header.chains();
    document.sizeFields = {header.height.range.offset, 8};
    document.yFlipped = header.has(kFlipped);
    if (header.has(kCubemap) && document.images % kFacesOfCubemap == 0)
        document.shape = Shape::Cubemap;
    else if (document.images > 1)
        document.shape = header.has(kVolume) ? Shape::Volume : Shape::Array;
    // With mips, a volume keeps its depth at every level, which the document states by a depth of 1.
    if (document.shape == Shape::Volume && document.levels == 1)
        document.depth = header.chains();
    adoptPixelFormat(document, header.format);
}

void checkHeader(DocumentBuilder& builder, const Header& header) {
    const auto require = [&](bool holds, std::string_view name, Located field, std::string_view expected) {
        builder.checkField(holds, FindingCode::PvrHeader, name, field, expected);
    };
    if (header.width == 0)
        builder.refuse(wrongField(FindingCode::PvrHeader, "width", header.width, "at least 1"));
    if (header.height == 0)
        builder.refuse(wrongField(FindingCode::PvrHeader, "height", header.height, "at least 1"));
    const uint32_t fullChain = fullChainOf({header.width.u32(), header.height.u32()});
    if (header.mips == fullChain)
        builder.report(
            FindingCode::PvrOddity,
            fmt::format("mipMapCount is {}, so it counts the largest level too, which it must not", header.mips.value),
            header.mips.range);
    require(header.mips <= fullChain, "mipMapCount", header.mips,
            fmt::format("at most {} for this size", fullChain - 1));
    if (header.has(kCubemap)) {
        require(header.chains() % kFacesOfCubemap == 0, "numSurfaces", header.surfaces, "a multiple of 6 in a cubemap");
        require(header.width == header.height, "height", header.height, "the width, in a cubemap");
    }
}

/// The bytes of one surface at each level. Writers differ on whether PVRTC1 keeps 2×2 blocks at its smallest levels,
/// and on whether `dataSize` counts one image or all, so that field chooses.
std::vector<uint64_t> levelBytesOf(DocumentBuilder& builder, const Header& header) {
    const Document& document = builder.document();
    std::vector<uint64_t> padded;
    std::vector<uint64_t> tight;
    for (uint32_t level = 0; level < document.levels; ++level) {
        const Extent extent = Extent{document.width, document.height}.atLevel(level);
        padded.push_back(document.nativeFormat->gpuBytesFor(extent.width, extent.height));
        tight.push_back(document.nativeFormat->bytesFor(extent.width, extent.height));
    }
    const auto isStated = [&](const std::vector<uint64_t>& levels) {
        const uint64_t chain = std::accumulate(levels.begin(), levels.end(), uint64_t{0});
        return header.dataBytes == chain || header.dataBytes == chain * header.chains();
    };
    if (isStated(padded))
        return padded;
    if (isStated(tight))
        return tight;
    builder.report(FindingCode::PvrOddity,
                   fmt::format("dataSize is {}, but the size and the format give {} for each image",
                               header.dataBytes.value, std::accumulate(padded.begin(), padded.end(), uint64_t{0})),
                   header.dataBytes.range);
    return padded;
}

void addSurfaces(DocumentBuilder& builder, const Header& header) {
    const Document& document = builder.document();
    const std::vector<uint64_t> levelBytes = levelBytesOf(builder, header);
    // The depth slices of a volume without mips are added at once.
    const uint32_t chains = header.chains() / document.depth;
    ByteRange data{kHeaderBytes, 0};
    for (uint32_t image = 0; image < chains; ++image) {
        for (uint32_t level = 0; level < document.levels; ++level) {
            const StoredImages images{
                .level = level, .firstImage = image, .imageBytes = levelBytes[level], .place = data.following(0)};
            data = data.following(addStoredImages(builder, images));
            const std::string owner = chains > 1 ? document.imageName(image) + ", " : "";
            builder.claim(fmt::format("{}level {}", owner, level), RegionKind::Color, data, level);
        }
    }
}

/// Writers also set the flag for PVRTC, whose order of blocks is part of the format.
bool needsUntwiddling(DocumentBuilder& builder, const Header& header) {
    const Document& document = builder.document();
    const BlockFormat* format = document.nativeFormat;
    const bool isPvrtc =
        format->order == BlockOrder::Morton || format == &kPvrtc2RgbaFormat || format == &kPvrtc2Rgba2BitFormat;
    if (!header.has(kTwiddled) || isPvrtc)
        return false;
    if (format->blockWidth == 1 && std::has_single_bit(document.width) && std::has_single_bit(document.height))
        return true;
    builder.report(FindingCode::PvrOddity,
                   "the data is marked as twiddled, which needs plain texels and sides that are powers of two, so it "
                   "is read row by row",
                   header.flags.range);
    return false;
}

} // namespace

void readVersion2(DocumentBuilder& builder, std::endian order) {
    const Header header = readHeader(builder, order);
    if (!builder.require("the header", RegionKind::Header, {0, kHeaderBytes}))
        return;
    Document& document = builder.document();
    describe(document, header);
    checkHeader(builder, header);
    if (document.nativeFormat == nullptr)
        return refuseFormat(builder, kHeaderBytes, header.flags.range);
    if (builder.isRefused() ||
        !builder.ensure(limits::checkSize(document.width, document.height, document.sizeFields)) ||
        !builder.ensure(checkSurfaceCount(document, header.chains() / document.depth)))
        return;

    addSurfaces(builder, header);
    const uint32_t swappedBytes = swappedBytesOf(*document.nativeFormat, order);
    if (needsUntwiddling(builder, header))
        attachTwiddledTexels(builder, swappedBytes);
    else
        attachStoredBlocks(builder, {.swappedBytes = swappedBytes});
}

} // namespace texscope::pvr
