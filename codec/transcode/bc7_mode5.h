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

[[nodiscard]] Bits128 pack(Color color, Alpha alpha);

/// The four colours between the ends.
[[nodiscard]] std::array<Rgba, 4> lineOf(const std::array<fit::Ends, 3>& ends);

/// A quick fit to texels: their bounding box if they are nearly flat, else their principal axis and least squares.
[[nodiscard]] Color fitColor(const Tile& texels);

} // namespace texscope::mode5
