#pragma once

#include "quality/comparison.h"

#include <set>

namespace texscope {

/// What a tile draws of one surface.
struct Picture {
    TranscodedSurface transcoded; ///< What a game would upload, and what is scored.
    /// What goes to the GPU: those blocks themselves, or their texels where the driver lacks the format.
    TranscodedSurface uploaded;
    ChannelMap carried;  ///< The texture's channel in each of its own.
    ChannelMap channels; ///< The reference's channel that each is held against.
    ChannelLayout layout;

    bool operator==(const Picture&) const = default;
    [[nodiscard]] bool isDecodedOnCpu() const { return uploaded.blocks.format != transcoded.blocks.format; }
};

/// The OpenGL formats that the driver takes as they are.
using GpuFormats = std::set<uint32_t>;

[[nodiscard]] bool needsCpuDecode(const BlockFormat& format, const GpuFormats& gpuFormats);

Result<Picture> pictureOf(const Comparison& comparison, const Reference& reference, const GpuFormats& gpuFormats,
                          Progress& progress);
[[nodiscard]] Picture pictureOf(const Reference& reference);

} // namespace texscope
