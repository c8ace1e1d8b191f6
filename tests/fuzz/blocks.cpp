#include "blocks/decode.h"
#include "payload/uastc/surface.h"
#include "transcode/target.h"

#include <cstdlib>

using namespace texscope;

/// The first byte picks a target and the second a size. The rest is decoded as its blocks, and transcoded to it as
/// UASTC.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    if (size < 2)
        return 0;
    setThreadLimit(1);
    const Target& target = allTargets()[data[0] % allTargets().size()];
    const bool isMorton = target.format != nullptr && target.format->order == BlockOrder::Morton;
    const auto side = [&](unsigned bits) { return isMorton ? 1U << bits % 5 : bits + 1; };
    const uint32_t width = side(data[1] & 15U);
    const uint32_t height = side(data[1] >> 4U);
    const auto exactly = [&](uint64_t count) {
        ByteBuffer bytes(data + 2, data + 2 + std::min<uint64_t>(count, size - 2));
        bytes.resize(count, 0);
        bytes.shrink_to_fit();
        return bytes;
    };

    Progress progress;
    if (target.format != nullptr &&
        !decodeImage(BlockImage::adopt(*target.format, width, height, exactly(target.format->bytesFor(width, height))),
                     progress))
        std::abort();
    const ByteBuffer blocks =
        exactly(uint64_t{divideRoundingUp(width, 4)} * divideRoundingUp(height, 4) * uastc::kBlockBytes);
    const SymbolicSurface surface = uastc::Surface{width, height, blocks, nullptr, data[0] >= 128};
    if (formatFor(surface, target) && !transcode(surface, target, {.alphaToOpaque = data[0] >= 192}, progress))
        std::abort();
    return 0;
}
