#include "workspace/picture.h"

#include "blocks/decoding/decode.h"
#include "blocks/uncompressed/plain.h"
#include "blocks/uncompressed/uncompressed.h"

namespace texscope {

bool needsCpuDecode(const BlockFormat& format, const GpuFormats& gpuFormats) {
    return &format != &kRgba32Format && &format != &kRgba32fFormat && !gpuFormats.contains(format.glFormat);
}

Result<Picture> pictureOf(const Comparison& comparison, const Reference& reference, const GpuFormats& gpuFormats,
                          Progress& progress) {
    Picture picture{.transcoded = comparison.transcoded,
                    .uploaded = comparison.transcoded,
                    .carried = comparison.carried,
                    .channels = comparison.channels,
                    .layout = reference.layout};
    for (BlockImage* blocks : {&picture.uploaded.blocks, &picture.uploaded.alpha}) {
        if (blocks->format == nullptr || !needsCpuDecode(*blocks->format, gpuFormats))
            continue;
        if (blocks->format->isHdr()) {
            TRY_ASSIGN(FloatImage light, decodeFloats(*blocks, progress));
            *blocks = asBlocks(std::make_shared<const FloatImage>(std::move(light)));
        } else {
            TRY_ASSIGN(Image texels, decodeImage(*blocks, progress));
            *blocks = asBlocks(std::make_shared<const Image>(std::move(texels)));
        }
    }
    return picture;
}

Picture pictureOf(const Reference& reference) {
    const TranscodedSurface texels =
        TranscodedSurface::whole(reference.light ? asBlocks(reference.light) : asBlocks(reference.image));
    return {.transcoded = texels,
            .uploaded = texels,
            .carried = kEveryChannel,
            .channels = kEveryChannel,
            .layout = reference.isAsStored ? reference.layout : ChannelLayout{}};
}

} // namespace texscope
