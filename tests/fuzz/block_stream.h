#pragma once

#include "blocks/astc/library.h"
#include "core/parallel.h"
#include "support/exercise_stream.h"

namespace texscope::test {

/// A container's fields would stop most mutations, so the input is a bare slice after three bytes: its width and its
/// height less one, and its place among ASTC's block sizes. The seeds are in tests/fixtures/slices. `format` is null
/// for a codec that has all those sizes.
inline void fuzzBlockStream(const BlockStreamCodec& codec, const BlockFormat* format, Bytes input) {
    constexpr size_t kClaimBytes = 3;
    if (input.size() < kClaimBytes)
        return;
    setThreadLimit(1);
    if (format == nullptr)
        format = &astc::formatOf(input[2] % astc::kFlatSizes, astc::Profile::Ldr);
    exerciseBlockStream(codec, *format,
                        {.file = input,
                         .range = {kClaimBytes, input.size() - kClaimBytes},
                         .texels = {input[0] + 1U, input[1] + 1U},
                         .block = format->groupExtent()});
}

} // namespace texscope::test
