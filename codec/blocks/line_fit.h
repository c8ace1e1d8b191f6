#pragma once

#include "blocks/block_format.h"

#include <optional>

/// What lines of four colours through a block's texels start from. Alpha plays no part.
namespace texscope::line_fit {

using Vector = std::array<float, 3>;

/// Rounds as Basis Universal does, which `lround` would not match just below a half.
[[nodiscard]] inline int roundHalfUp(float value) {
    return static_cast<int>(value + 0.5F); // NOLINT(bugprone-incorrect-roundings)
}

/// How a block's colours are spread.
struct Spread {

    Rgba mean;
    std::array<std::array<int, 3>, 3> covariance; ///< Sums over the texels, about the rounded mean.

    /// One round of power iteration: the covariance, times `scale`, applied to `v`.
    [[nodiscard]] Vector stretch(const Vector& v, float scale) const;
};

[[nodiscard]] Spread spreadOf(const Tile& tile);

/// Two bits for each texel, row by row.
[[nodiscard]] uint32_t packCodes(const TileValues& steps, const std::array<uint8_t, 4>& codeOfStep);

} // namespace texscope::line_fit
