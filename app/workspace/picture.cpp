#include "workspace/picture.h"

#include "blocks/decode.h"
#include "blocks/uncompressed.h"

namespace texscope {

bool needsCpuDecode(const BlockFormat& format, const GpuFormats& gpuFormats) {
    return &format != &kRgba32Format && !gpuFormats.contains(format.glFormat);
}

Result<Picture> pictureOf(const Comparison& comparison, const GpuFormats& gpuFormats, Progress& progress) {
    Picture picture{comparison.shipment, comparison.shipment, comparison.channels};
    for (BlockImage* blocks : {&picture.uploaded.blocks, &picture.uploaded.alpha}) {
        if (blocks->format == nullptr || !needsCpuDecode(*blocks->format, gpuFormats))
            continue;
        auto texels = decodeImage(*blocks, progress);
        if (!texels)
            return texels.failure();
        *blocks = asBlocks(std::make_shared<const Image>(std::move(*texels)));
    }
    return picture;
}

} // namespace texscope
