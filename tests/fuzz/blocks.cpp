#include "blocks/decoding/decode.h"
#include "document/format_codes/format_codes.h"
#include "payload/uastc/surface.h"
#include "transcode/target.h"

#include <cstdlib>

using namespace texscope;

namespace {

/// Any more would hide a read past the end.
ByteBuffer exactly(Bytes input, uint64_t count) {
    ByteBuffer bytes(count, 0);
    std::copy_n(input.begin(), std::min<uint64_t>(count, input.size()), bytes.begin());
    return bytes;
}

Extent extentFor(const BlockFormat* format, uint8_t size) {
    const auto side = [&](unsigned bits) {
        return format != nullptr && format->order == BlockOrder::Morton ? 1U << bits % 5 : bits + 1;
    };
    return {side(size & 15U), side(size >> 4U)};
}

bool decodes(const BlockFormat& format, uint8_t size, Bytes input) {
    const auto [width, height] = extentFor(&format, size);
    BlockImage blocks = BlockImage::adopt(format, width, height, exactly(input, format.bytesFor(width, height)));
    blocks.z = size % format.blockDepth;
    if (format.describe != nullptr)
        std::ignore = format.describe(format, blocks.bytes.first(format.blockBytes));
    Progress progress;
    return decodeImage(blocks, progress) && decodeFloats(blocks, progress);
}

bool transcodes(uint8_t choice, uint8_t size, Bytes input) {
    const Target& target = allTargets()[choice % allTargets().size()];
    const Extent extent = extentFor(target.format, size);
    const ByteBuffer blocks = exactly(input, extent.inCellsOf({4, 4}).area() * uastc::kBlockBytes);
    const SymbolicSurface surface = uastc::PackedSurface{extent.width, extent.height, blocks, nullptr, choice >= 128};
    Progress progress;
    return !formatFor(surface, target) || transcode(surface, target, {.alphaToOpaque = choice >= 192}, progress);
}

} // namespace

/// The first two bytes pick a format, the first also a target, and the third a size. The rest is decoded as blocks of
/// the format, and transcoded to the target as UASTC.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    if (size < 3)
        return 0;
    setThreadLimit(1);
    const Bytes rest(data + 3, size - 3);
    if (!decodes(*allFormatCodes()[load<uint16_t>(data) % allFormatCodes().size()].format, data[2], rest) ||
        !transcodes(data[0], data[2], rest))
        std::abort();
    return 0;
}
