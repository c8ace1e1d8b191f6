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
    Picture picture{comparison.transcoded, comparison.transcoded, comparison.carried, comparison.channels,
                    reference.layout};
    for (BlockImage* blocks : {&picture.uploaded.blocks, &picture.uploaded.alpha}) {
        if (blocks->format == nullptr || !needsCpuDecode(*blocks->format, gpuFormats))
            continue;
        if (blocks->format->isHdr()) {
            auto light = decodeFloats(*blocks, progress);
            if (!light)
                return light.failure();
            *blocks = asBlocks(std::make_shared<const FloatImage>(std::move(*light)));
            continue;
        }
        auto texels = decodeImage(*blocks, progress);
        if (!texels)
            return texels.failure();
        *blocks = asBlocks(std::make_shared<const Image>(std::move(*texels)));
    }
    return picture;
}

Picture pictureOf(const Reference& reference) {
    const TranscodedSurface texels =
        TranscodedSurface::whole(reference.light ? asBlocks(reference.light) : asBlocks(reference.image));
    return {texels, texels, kEveryChannel, kEveryChannel, reference.isAsStored ? reference.layout : ChannelLayout{}};
}

} // namespace texscope
