#include "transcode/target.h"

#include "blocks/decode.h"
#include "blocks/uncompressed.h"
#include "transcode/strip.h"

#include <fmt/core.h>

namespace texscope {
namespace {

constexpr uint32_t kBlocksPerStrip = 4096;

/// For ETC1S and UASTC.
Status transcodeInto(MutableBytes out, const SymbolicSurface& surface, const Target& target, Progress& progress) {
    const Extent extent = extentOf(surface);
    const uint32_t rowsPerStrip = divideRoundingUp(kBlocksPerStrip, divideRoundingUp(extent.width, 4));
    return forEachStrip(divideRoundingUp(extent.height, 4), rowsPerStrip, progress, [&](RowRange rows) {
        if (const auto* etc1s = std::get_if<etc1s::Surface>(&surface))
            target.fromEtc1s(*etc1s, {rows, out});
        else
            target.fromUastc(std::get<uastc::Surface>(surface), {rows, out});
    });
}

} // namespace

Result<const BlockFormat*> formatFor(const SymbolicSurface& surface, const Target& target) {
    const auto refuse = [](std::string why) { return unsupported("no-such-transcode", std::move(why)); };
    if (const auto* native = std::get_if<BlockImage>(&surface)) {
        if (target.format == nullptr || target.format == native->format)
            return native->format;
        if (target.format == &kRgba32Format)
            return target.format;
        return refuse(fmt::format("the file holds {} blocks, and only ETC1S and UASTC transcode to other formats",
                                  native->format->name));
    }
    const bool isEtc1s = std::holds_alternative<etc1s::Surface>(surface);
    const std::string_view codec = isEtc1s ? "ETC1S" : "UASTC";
    if (target.format == nullptr)
        return refuse(fmt::format("{} is no GPU format, so the file has no native blocks", codec));
    if (isEtc1s ? target.fromEtc1s == nullptr : target.fromUastc == nullptr)
        return refuse(fmt::format("Basis Universal has no transcode from {} to {}", codec, target.name));
    return target.format;
}

Result<Image> decodeTexels(const SymbolicSurface& surface, Progress& progress) {
    if (const auto* native = std::get_if<BlockImage>(&surface))
        return decodeImage(*native, progress);
    return guardMemory([&]() -> Result<Image> {
        Image image(extentOf(surface).width, extentOf(surface).height);
        if (const Status status = transcodeInto(image.bytes(), surface, rgba32Target(), progress); !status)
            return status.failure();
        return image;
    });
}

Result<BlockImage> transcode(const SymbolicSurface& surface, const Target& target, Progress& progress) {
    const auto format = formatFor(surface, target);
    if (!format)
        return format.failure();
    return guardMemory([&]() -> Result<BlockImage> {
        if (const auto* native = std::get_if<BlockImage>(&surface)) {
            if (*format == native->format)
                return *native;
            auto image = decodeImage(*native, progress);
            if (!image)
                return image.failure();
            return asBlocks(std::make_shared<const Image>(std::move(*image)));
        }
        const auto [width, height] = extentOf(surface);
        ByteBuffer bytes((*format)->bytesFor(width, height));
        if (const Status status = transcodeInto(bytes, surface, target, progress); !status)
            return status.failure();
        return BlockImage::adopt(**format, width, height, std::move(bytes));
    });
}

} // namespace texscope
