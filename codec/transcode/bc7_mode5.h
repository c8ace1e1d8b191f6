#pragma once

#include "blocks/block_bits.h"
#include "blocks/block_format.h"
#include "transcode/fit_tables.h"

/// BC7's mode 5 without rotation, the only mode that ETC1S becomes.
namespace texscope::mode5 {

/// Colour has ends of seven bits and alpha of eight. `steps` has two bits for each texel, row by row.
template <size_t Channels>
struct Part {
    std::array<fit::Ends, Channels> ends;
    uint32_t steps;
};

using Color = Part<3>;
using Alpha = Part<1>;

inline constexpr Alpha kOpaque = {{{{255, 255}}}, 0};

/// A part's ends of `Bits` bits, and its 31 bits of steps. The first texel stores no top bit, so a part that would need
/// it is mirrored. That goes either way at random, so it is done without a branch.
template <unsigned Bits, size_t Channels>
[[nodiscard]] constexpr std::array<uint64_t, 2> storedBitsOf(const Part<Channels>& part) {
    const uint64_t mirror = 0 - uint64_t{part.steps >> 1 & 1};
    uint64_t firsts = 0;
    uint64_t seconds = 0;
    for (unsigned c = 0; c < Channels; ++c) {
        firsts |= uint64_t{part.ends[c].first} << 2 * Bits * c;
        seconds |= uint64_t{part.ends[c].second} << 2 * Bits * c;
    }
    const uint64_t swap = (firsts ^ seconds) & mirror;
    const auto steps = static_cast<uint32_t>(part.steps ^ mirror);
    return {(firsts ^ swap) | (seconds ^ swap) << Bits, (steps & 1) | steps >> 2 << 1};
}

[[nodiscard]] constexpr Bits128 pack(const Color& color, const Alpha& alpha) {
    const auto [colorEnds, colorSteps] = storedBitsOf<7>(color);
    const auto [alphaEnds, alphaSteps] = storedBitsOf<8>(alpha);
    return {1U << 5 | colorEnds << 8 | alphaEnds << 50, alphaEnds >> 14 | colorSteps << 2 | alphaSteps << 33};
}

/// The four colours between the ends.
[[nodiscard]] std::array<Rgba, 4> lineOf(const std::array<fit::Ends, 3>& ends);

/// A quick fit to texels: their bounding box if they are nearly flat, else their principal axis and least squares.
[[nodiscard]] Color fitColor(const Tile& texels);

} // namespace texscope::mode5
