#include "container/ktx2/header.h"

#include "core/grid.h"
#include "document/document.h"
#include "document/format_codes/vk_format.h"

#include <algorithm>

namespace texscope::ktx2 {
namespace {

constexpr std::array<Named, 7> kSchemes = {{{kNoScheme, "none"},
                                            {kBasisLz, "BasisLZ"},
                                            {kZstandard, "Zstandard"},
                                            {kZlib, "zlib"},
                                            {kUastcHdr6x6, "UASTC HDR 6×6 intermediate"},
                                            {kXuastc, "XUASTC"},
                                            {kXubc7, "XUBC7"}}};

} // namespace

uint64_t Header::imagesAt(uint32_t level) const {
    constexpr uint64_t kMost = INT64_MAX;
    const uint64_t flat = std::max<uint64_t>(layers, 1) * std::max<uint64_t>(faces, 1);
    const uint64_t deep = sizeAtLevel(depth, level);
    return flat > kMost / deep ? kMost : flat * deep;
}

uint64_t Header::imagesInAllLevels() const {
    uint64_t images = 0;
    for (uint32_t level = 0; level < std::clamp(levels.u32(), 1U, kMostLevels); ++level)
        images = ByteRange{images, imagesAt(level)}.end();
    return images;
}

uint32_t Header::fullChain() const {
    return fullChainOf({width.u32(), height.u32()}, depth.u32());
}

std::string_view schemeName(uint64_t scheme) {
    return nameIn(kSchemes, scheme);
}

Header readHeader(FieldReader& reader) {
    Header header;
    header.identifier = reader.bytes("identifier", 12, "«KTX 20», then line ends that reveal a text-mode transfer");
    header.vkFormat = reader.number("vkFormat", 4);
    reader.explain(header.vkFormat == 0 ? "none: the format descriptor says what it is"
                                        : vkFormatName(header.vkFormat));
    header.typeSize = reader.number("typeSize", 4, "bytes of the unit that byte order applies to");
    header.width = reader.number("pixelWidth", 4, "texels");
    header.height = reader.number("pixelHeight", 4, "texels; 0 for 1D");
    header.depth = reader.number("pixelDepth", 4, "texels; 0 unless 3D");
    header.layers = reader.number("layerCount", 4, "0 unless an array");
    header.faces = reader.number("faceCount", 4, "6 for a cubemap");
    header.levels = reader.number("levelCount", 4, "0 asks the loader to make mips");
    header.scheme = reader.choice("supercompressionScheme", 4, kSchemes);
    header.descriptor.offset = reader.number("dfdByteOffset", 4, "start of the format descriptor");
    header.descriptor.length = reader.number("dfdByteLength", 4, "its bytes");
    header.keyValues.offset = reader.number("kvdByteOffset", 4, "start of the key/value data");
    header.keyValues.length = reader.number("kvdByteLength", 4, "its bytes");
    header.globalData.offset = reader.number("sgdByteOffset", 8, "start of the supercompression global data");
    header.globalData.length = reader.number("sgdByteLength", 8, "its bytes");
    return header;
}

Level readLevel(FieldReader& reader) {
    Level level;
    level.data.offset = reader.number("byteOffset", 8, "start of the level");
    level.data.length = reader.number("byteLength", 8, "bytes as stored");
    level.inflatedBytes = reader.number("uncompressedByteLength", 8, "bytes once inflated; 0 with BasisLZ");
    return level;
}

} // namespace texscope::ktx2
