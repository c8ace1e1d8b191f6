#pragma once

#include "quality/comparison.h"

#include <set>

namespace texscope {

/// What a tile draws.
struct Picture {
    Shipment shipped;
    /// What goes to the GPU: the shipped blocks themselves, or their texels where the driver lacks the format.
    Shipment uploaded;
    ChannelMap channels;

    [[nodiscard]] bool isDecodedOnCpu() const { return uploaded.blocks.format != shipped.blocks.format; }
};

/// The OpenGL formats that the driver takes as they are.
using GpuFormats = std::set<uint32_t>;

[[nodiscard]] bool needsCpuDecode(const BlockFormat& format, const GpuFormats& gpuFormats);

Result<Picture> pictureOf(const Comparison& comparison, const GpuFormats& gpuFormats, Progress& progress);

} // namespace texscope
