#include "transcode/target.h"

#include "blocks/bc/bc6h.h"
#include "blocks/decoding/decode.h"
#include "blocks/uncompressed/plain.h"
#include "blocks/uncompressed/uncompressed.h"
#include "fitting/block_encoders.h"
#include "transcode/strip.h"
#include "transcode/to_bc6h.h"

namespace texscope {
namespace {

/// A strip has at least this many blocks, so that handing it to a thread costs little beside transcoding it.
constexpr uint32_t kLeastBlocksPerStrip = 4096;
/// PVRTC1 and the chroma filter also read the rows above and below a strip. With 16 rows, that adds at most an eighth.
constexpr uint32_t kLeastRowsPerStrip = 16;
/// Strips of a multiple of 120 texels divide no block of ASTC, which would then be decoded twice.
constexpr uint32_t kRowsOfWholeBlocks = 30;

/// For a target that `transcodeStrip` serves, with the options in effect.
Status transcodeInto(MutableBytes out, const SymbolicSurface& surface, const Target& target,
                     const TranscodeOptions& options, Progress& progress) {
    const Extent extent = extentOf(surface);
    const uint32_t blocksAcross = divideRoundingUp(extent.width, 4);
    const uint32_t blocksDown = divideRoundingUp(extent.height, 4);
    uint32_t rowsPerStrip = std::max(kLeastRowsPerStrip, divideRoundingUp(kLeastBlocksPerStrip, blocksAcross));
    if (blockExtentOf(surface).height != 4)
        rowsPerStrip = divideRoundingUp(rowsPerStrip, kRowsOfWholeBlocks) * kRowsOfWholeBlocks;
    return forEachStrip(blocksDown, rowsPerStrip, progress, [&](RowRange rows) {
        transcodeStrip(surface, target, {.rows = rows, .out = out, .options = options});
    });
}

/// For a file of GPU blocks, and a target that `transcodeStrip` does not serve. `format` is the one of `formatFor`.
Result<BlockImage> convertNative(const NativeSurface& native, const BlockFormat& format,
                                 const TranscodeOptions& options, Progress& progress) {
    if (&format == native.format)
        return BlockImage(native);
    if (&format == &kBc6hFormat)
        return transcodeToBc6h(native, options, progress);
    if (&format == &kRgba16fFormat) {
        TRY_ASSIGN(const auto floats, decodeFloats(native, progress));
        return asHalves(floats);
    }
    TRY_ASSIGN(Image image, decodeTexels(native, progress, options.deblocking));
    if (format.isCompressed())
        return encodeBlocks(image, format, {}, progress);
    return asBlocks(std::make_shared<const Image>(std::move(image)));
}

} // namespace

void transcodeStrip(const SymbolicSurface& surface, const Target& target, const Strip& strip) {
    ASSERT(strip.rows.end() <= divideRoundingUp(extentOf(surface).height, 4));
    if (const auto* uastc = std::get_if<uastc::PackedSurface>(&surface)) {
        ASSERT(target.fromUastc != nullptr);
        return target.fromUastc(*uastc, strip);
    }
    if (const auto* native = std::get_if<NativeSurface>(&surface)) {
        ASSERT(target.fromBlocks != nullptr && isTranscoded(surface, target));
        return target.fromBlocks(*native, strip);
    }
    etc1s::IndexedSurface slices = std::get<etc1s::IndexedSurface>(surface);
    if (strip.options.alphaToOpaque)
        slices.color = slices.alpha;
    ASSERT(target.fromEtc1s != nullptr && slices.color != nullptr);
    target.fromEtc1s(slices, strip);
}

Result<Image> decodeTexels(const SymbolicSurface& surface, Progress& progress, std::optional<bool> deblocking) {
    const TranscodeOptions options = optionsInEffect(surface, rgba32Target(), {.deblocking = deblocking});
    const auto* native = std::get_if<NativeSurface>(&surface);
    if (native != nullptr && !isDeblocked(surface, rgba32Target(), options))
        return decodeImage(*native, progress);
    return guardMemory([&]() -> Result<Image> {
        Image image(extentOf(surface).width, extentOf(surface).height);
        TRY(transcodeInto(image.bytes(), surface, rgba32Target(), options, progress));
        return image;
    });
}

Result<BlockImage> transcode(const SymbolicSurface& surface, const Target& target, const TranscodeOptions& options,
                             Progress& progress) {
    TRY_ASSIGN(const BlockFormat* format, formatFor(surface, target, options));
    return guardMemory([&]() -> Result<BlockImage> {
        const TranscodeOptions inEffect = optionsInEffect(surface, target, options);
        if (isHdr(surface) || !isTranscoded(surface, target))
            return convertNative(std::get<NativeSurface>(surface), *format, inEffect, progress);
        const auto [width, height] = extentOf(surface);
        ByteBuffer bytes(format->bytesFor(width, height));
        TRY(transcodeInto(bytes, surface, target, inEffect, progress));
        return BlockImage::adopt(*format, width, height, std::move(bytes));
    });
}

} // namespace texscope
