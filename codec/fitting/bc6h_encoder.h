#pragma once

#include "blocks/block_bits.h"
#include "blocks/block_format.h"

/// Two encoders of unsigned BC6H. Both take NaN and negative values as 0, and any above the largest half float as that.
namespace texscope::fitting {

/// The best block that we find, by the error that HDR is scored with.
[[nodiscard]] Bits128 encodeBc6h(const FloatBlockTexels& texels);

/// A block that loses about as much as the one from Basis Universal's transcoder, without or with its high-quality
/// flag.
[[nodiscard]] Bits128 modelBc6h(const FloatBlockTexels& texels, bool isHighQuality);

} // namespace texscope::fitting
