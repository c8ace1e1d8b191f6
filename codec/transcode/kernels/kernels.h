// The vector kernels: the parts of a transcode that have to look at every texel.
//
// A fit is a chain of small steps that each depend on the last, which leaves little to do in parallel within one block.
// So a kernel gives each lane of a vector a block of its own. Its code reads like the scalar code for one block, in
// which an `Int` or a `Float` (blocks/vector/lanes.h) is that block's number. Lanes cannot branch apart, so where
// scalar code would have an `if`, a kernel computes both sides and calls `pick`. Data comes and goes transposed to
// match: a `Batch` holds the same field of `kBatch` blocks.
//
// Highway compiles each kernel once for every instruction set, by including its file again, and the plain functions at
// the end of the file call the best one that the processor has. All give the same bytes, which vectors_test checks.
//
//   selector_kernels  One channel of decoded texels to BC4 or EAC
//   etc1_kernels      The means of the halves and the selectors of ETC1
//   pvrtc1_kernels    The selectors of PVRTC1, from any codec
//   bc1_kernel        Decoded texels to BC1
//   chroma_filter     Smoother hues for ETC1S to BC7
//   line_fitting.h    The fit of a line that the last two share
#pragma once

#include "blocks/vector/batch.h"
#include "transcode/options.h"

namespace texscope::kernels {

/// A 64-bit block, or half of a larger one, for each lane.
using Words = std::array<uint64_t, kBatch>;

/// How hard a fit tries.
enum class Quality : uint8_t { Usual, High };

[[nodiscard]] constexpr Quality qualityOf(const TranscodeOptions& options) {
    return options.highQuality ? Quality::High : Quality::Usual;
}

} // namespace texscope::kernels
