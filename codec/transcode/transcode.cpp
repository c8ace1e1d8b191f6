#include "transcode/target.h"

#include "blocks/decoding/decode.h"
#include "blocks/uncompressed/plain.h"
#include "blocks/uncompressed/uncompressed.h"
#include "fitting/block_encoders.h"
#include "transcode/strip.h"

namespace texscope {
namespace {

constexpr uint32_t kBlocksPerStrip = 4096;
/// PVRTC1 reads a row above and below each strip.
constexpr uint32_t kLeastRowsPerStrip = 16;

/// For ETC1S and UASTC, with the options in effect.
Status transcodeInto(MutableBytes out, const SymbolicSurface& surface, const Target& target,
                     const TranscodeOptions& options, Progress& progress) {
    const Extent extent = extentOf(surface);
    const uint32_t rowsPerStrip =
        std::max(kLeastRowsPerStrip, divideRoundingUp(kBlocksPerStrip, divideRoundingUp(extent.width, 4)));
    return forEachStrip(divideRoundingUp(extent.height, 4), rowsPerStrip, progress, [&](RowRange rows) {
        transcodeStrip(surface, target, {rows, out, options});
    });
}

} // namespace

void transcodeStrip(const SymbolicSurface& surface, const Target& target, const Strip& strip) {
    if (const auto* uastc = std::get_if<uastc::PackedSurface>(&surface))
        return target.fromUastc(*uastc, strip);
    etc1s::IndexedSurface slices = std::get<etc1s::IndexedSurface>(surface);
    if (strip.options.alphaToOpaque)
        slices.color = slices.alpha;
    target.fromEtc1s(slices, strip);
}

Result<Image> decodeTexels(const SymbolicSurface& surface, Progress& progress) {
    if (const auto* native = std::get_if<BlockImage>(&surface))
        return decodeImage(*native, progress);
    return guardMemory([&]() -> Result<Image> {
        Image image(extentOf(surface).width, extentOf(surface).height);
        if (const Status status = transcodeInto(image.bytes(), surface, rgba32Target(), {}, progress); !status)
            return status.failure();
        return image;
    });
}

Result<BlockImage> transcode(const SymbolicSurface& surface, const Target& target, const TranscodeOptions& options,
                             Progress& progress) {
    const auto format = formatFor(surface, target, options);
    if (!format)
        return format.failure();
    return guardMemory([&]() -> Result<BlockImage> {
        if (const auto* native = std::get_if<BlockImage>(&surface)) {
            if (*format == native->format)
                return *native;
            if (*format == &kRgba16fFormat) {
                const auto light = decodeFloats(*native, progress);
                return light ? Result<BlockImage>(asHalves(*light)) : light.failure();
            }
            auto image = decodeImage(*native, progress);
            if (!image)
                return image.failure();
            if (isReencoded(surface, target))
                return encodeBlocks(*image, **format, {}, progress);
            return asBlocks(std::make_shared<const Image>(std::move(*image)));
        }
        const auto [width, height] = extentOf(surface);
        ByteBuffer bytes((*format)->bytesFor(width, height));
        const Status status =
            transcodeInto(bytes, surface, target, optionsInEffect(surface, target, options), progress);
        if (!status)
            return status.failure();
        return BlockImage::adopt(**format, width, height, std::move(bytes));
    });
}

} // namespace texscope
