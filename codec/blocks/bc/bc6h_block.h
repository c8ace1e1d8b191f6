// The fields of a BC6H block, which its decoder and its encoders share. bc6h.h has the layout.
//
// A *code* is the bit pattern of a half float without a sign, read as an integer. It is roughly a logarithm, with 1,024
// steps to a stop, and BC6H's lines are straight in codes. Only the unsigned format is written.

#pragma once

#include "blocks/bc/bc7.h"

namespace texscope::bc6h {

/// The largest finite half float.
inline constexpr int kLargestCode = 0x7BFF;
/// Every endpoint is widened to this many bits before it is blended.
inline constexpr unsigned kWideBits = 16;
inline constexpr unsigned kPartitions = 32;

using Color = std::array<int, 3>;
/// The first and second endpoint of a subset.
using Line = std::array<Color, 2>;
/// By subset.
using Lines = std::array<Line, 2>;

struct Mode {
    uint8_t number = 0; ///< The value of its mode bits, which is how the specification numbers it.
    uint8_t subsets = 1;
    uint8_t endpointBits = 0;
    bool hasDifferences = false;
    /// By channel, the stored bits of each endpoint but the very first.
    std::array<uint8_t, 3> laterBits{};
};

/// Null for a reserved mode.
[[nodiscard]] const Mode* findMode(unsigned number);

[[nodiscard]] constexpr unsigned selectorBitsFor(unsigned subsets) {
    return subsets == 2 ? 3 : 4;
}

/// A block's fields. Endpoints have the mode's precision, and are never differences.
struct Block {
    const Mode* mode = nullptr;
    unsigned partition = 0;
    Lines lines{};
    BlockValues selectors{};
};

/// A block that has no mode yet. Its endpoints are codes.
struct Sketch {
    unsigned subsets = 1;
    unsigned partition = 0;
    Lines lines{};
    BlockValues selectors{};
};

/// To 16 bits, or to a sign and 15. Zero and the largest value reach the ends, and the others the middle of their span.
[[nodiscard]] constexpr int widened(int value, unsigned bits, bool isSigned = false) {
    const int magnitude = value < 0 ? -value : value;
    if (bits == kWideBits || magnitude == 0)
        return value;
    const unsigned signBits = isSigned ? 1 : 0;
    const int largest = (1 << (bits - signBits)) - 1;
    const int wide = magnitude >= largest ? 0xFFFF >> signBits : ((magnitude << 15) + 0x4000) >> (bits - 1);
    return value < 0 ? -wide : wide;
}

/// Between two widened endpoints, by a weight out of 64.
[[nodiscard]] constexpr int blend(int first, int second, int weight) {
    return (first * (64 - weight) + second * weight + 32) >> 6;
}

/// The factor of 31/64, or of 31/32 with a sign, keeps the result below the bits of infinity.
[[nodiscard]] constexpr int codeOfWide(int magnitude, bool isSigned = false) {
    return magnitude * 31 >> (isSigned ? 5 : 6);
}

/// The top bits of the least wide value that gives this code.
[[nodiscard]] constexpr int quantised(int code, unsigned bits) {
    return (code * 64 + 30) / 31 >> (kWideBits - bits);
}

[[nodiscard]] Line quantised(const Line& codes, unsigned bits);

/// The sketch with its endpoints quantised for a mode, which may not be able to store them.
[[nodiscard]] Block inMode(const Sketch& sketch, const Mode& mode);
/// Whether the mode has room for each endpoint's difference from the very first. No difference wraps round.
[[nodiscard]] bool fitsMode(const Block& block);
/// The sketch in the most precise mode that fits once no anchor has its top bit set.
[[nodiscard]] Block inFinestMode(Sketch sketch);

/// Swaps endpoints and inverts selectors wherever an anchor's top bit is set. The block must then fit its mode.
[[nodiscard]] Bits128 pack(Block block);
/// Decodes to exactly these codes.
[[nodiscard]] Bits128 packSolid(const Color& codes);

/// Empty for a reserved mode.
[[nodiscard]] std::optional<Block> unpack(Bits128 bits, bool isSigned = false);

} // namespace texscope::bc6h
