#pragma once

#include "document/document.h"

namespace texscope {

/// With `ChecksumFails` a slice decodes to its end, and with `Damaged` it does not.
enum class SliceState : uint8_t { NotChecked, Intact, ChecksumFails, Damaged };

[[nodiscard]] constexpr bool wasDecoded(SliceState state) {
    return state == SliceState::Intact || state == SliceState::ChecksumFails;
}

struct ByteShare {
    RegionKind kind;
    uint64_t bytes;
};

/// What decoding every slice adds to a document.
struct Analysis {
    Statistics statistics;
    std::vector<SliceState> sliceStates;
    std::vector<Finding> findings; ///< The document's and those of its slices, the likeliest cause first.
    /// For a codec without a decoder: how many slices have a checksum of their stored bytes that holds.
    uint64_t undecodedChecksumsHeld = 0;
};

/// Decodes, verifies and counts every slice, up to `limits::kBlocksPerRequest` blocks.
[[nodiscard]] Analysis analyze(const Document& document, Progress& progress);

/// Where a file's bytes go, by kind of region, without the kinds that it lacks.
[[nodiscard]] std::vector<ByteShare> byteShares(const Document& document);

[[nodiscard]] std::string_view nameOf(SliceState state);

} // namespace texscope
