#pragma once

#include "blocks/block_bits.h"
#include "core/result.h"
#include "fitting/metric.h"

namespace texscope {

struct BlockOptions {
    ErrorKind error = ErrorKind::Perceptual;
    bool isDraft = false; ///< Several times as fast, and worse.
};

[[nodiscard]] bool canEncodeBlocks(const BlockFormat& format);
/// Encodes each block on its own, in a format that `canEncodeBlocks`. A format of one or two channels takes red, or red
/// and green.
Result<BlockImage> encodeBlocks(const Image& image, const BlockFormat& format, const BlockOptions& options,
                                Progress& progress);

namespace fitting {
[[nodiscard]] uint64_t encodeEtc1(const BlockTexels& texels, const Metric& metric, bool isDraft);
/// Of ETC2's own modes, only the planar one is tried.
[[nodiscard]] uint64_t encodeEtc2(const BlockTexels& texels, const Metric& metric, bool isDraft);
[[nodiscard]] Bits128 encodeBc7(const BlockTexels& texels, const Metric& metric, bool isDraft);
} // namespace fitting

} // namespace texscope
