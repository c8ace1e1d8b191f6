#pragma once

#include "blocks/block_bits.h"
#include "blocks/block_format.h"

namespace texscope::astc {

inline constexpr size_t kBlockBytes = 16;

/// What a block's header fields show, without decoding its texels.
struct Verdict {
    /// Why every decoder gives the error colour, worded to follow "the block". Null for a legal block.
    const char* fault = nullptr;
    /// Whether a legal block needs the HDR profile.
    bool isHdr = false;
};

/// Holds a block of an ASTC format to the section "Illegal Encodings" of the Khronos Data Format Specification.
[[nodiscard]] Verdict examine(const BlockFormat& format, Bits128 block);

} // namespace texscope::astc
