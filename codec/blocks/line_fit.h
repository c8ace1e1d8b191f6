#pragma once

#include "blocks/block_format.h"

#include <optional>

/// The steps of fitting a line of four colours through a block's texels. Alpha plays no part.
namespace texscope::line_fit {

using Vector = std::array<float, 3>;
using Axis = std::array<int, 3>;

/// Rounds as Basis Universal does, which `lround` would not match just below a half.
[[nodiscard]] inline int roundHalfUp(float value) {
    return static_cast<int>(value + 0.5F); // NOLINT(bugprone-incorrect-roundings)
}

/// How a block's colours are spread.
struct Spread {
    Rgba smallest;
    Rgba largest;
    Rgba mean;
    std::array<std::array<int, 3>, 3> covariance; ///< Sums over the texels, about the rounded mean.

    [[nodiscard]] bool isSolid() const;
    /// One round of power iteration: the covariance, times `scale`, applied to `v`.
    [[nodiscard]] Vector stretch(const Vector& v, float scale) const;
};

[[nodiscard]] Spread spreadOf(const Tile& tile);

/// `direction` in integers whose largest is `size`; the luma axis if it is shorter than `shortest`.
[[nodiscard]] Axis toAxis(const Vector& direction, float size, float shortest);

enum class Tie : uint8_t { First, Last };

/// The texels lowest and highest along `axis`. Among equal lowest ones the first is taken.
[[nodiscard]] std::array<Rgba, 2> extremes(const Tile& tile, const Axis& axis, Tie highestTie);

/// The nearest of the four colours for each texel, judged along their line.
[[nodiscard]] TileValues nearestSteps(const Tile& tile, const std::array<Rgba, 4>& line);

/// The colours at steps 0 and 3, divided by `unit`, with the least squared error. Empty if all steps are the same.
[[nodiscard]] std::optional<std::array<Vector, 2>> solveEnds(const Tile& tile, const TileValues& steps, float unit);

/// Two bits for each texel, row by row.
[[nodiscard]] uint32_t packCodes(const TileValues& steps, const std::array<uint8_t, 4>& codeOfStep);

} // namespace texscope::line_fit
