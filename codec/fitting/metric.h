#pragma once

#include "blocks/block_format.h"

namespace texscope {

/// BC4 and EAC have eight colours in a block. BC1 and ETC have four.
inline constexpr unsigned kMostPaletteColors = 8;

/// `Linear` counts red, green and blue alike. `Perceptual` adds weight to Rec. 709 luma.
enum class ErrorKind : uint8_t { Perceptual, Linear };

/// The error that the encoders minimise, as a linear map from RGB to a space in which that error is the plain squared
/// distance. Every search can then be Euclidean, whatever the `ErrorKind`.
///
/// The searches round their points to whole numbers, which are small enough for floats to multiply and add exactly.
/// So no instruction set can round in its own way.
class Metric {
public:
    /// The error of one texel whose red, green and blue are all off by 1.
    static constexpr float kUnit = 64;
    using Point = std::array<float, 3>;

    explicit Metric(ErrorKind kind);

    /// The result is not rounded.
    [[nodiscard]] Point map(const Point& rgb) const {
        Point point;
        for (unsigned c = 0; c < 3; ++c)
            point[c] = rows[c][0] * rgb[0] + rows[c][1] * rgb[1] + rows[c][2] * rgb[2];
        return point;
    }
    [[nodiscard]] Point map(Rgba color) const {
        return map(Point{static_cast<float>(color[0]), static_cast<float>(color[1]), static_cast<float>(color[2])});
    }

    /// The matrix of the map. Its elements are multiples of 1/64, and none is negative.
    std::array<Point, 3> rows{};
};

template <size_t Size>
[[nodiscard]] float squaredDistance(const std::array<float, Size>& a, const std::array<float, Size>& b) {
    float sum = 0;
    for (size_t i = 0; i < Size; ++i)
        sum += (a[i] - b[i]) * (a[i] - b[i]);
    return sum;
}

/// The colours that an endpoint gives its block, by selector.
using PaletteColors = std::array<Rgba, kMostPaletteColors>;

/// Those colours in a metric's space.
///
/// The error of a texel t against a colour p is |t|² - 2 t·p + |p|². A palette holds the parts of that which depend
/// only on p, so an error takes one addition and three multiply-adds.
struct Palette {
    Palette() = default;
    Palette(const PaletteColors& colors, unsigned count, const Metric& metric);

    [[nodiscard]] Metric::Point point(unsigned selector) const {
        return {terms[selector][0] / -2, terms[selector][1] / -2, terms[selector][2] / -2};
    }
    [[nodiscard]] Metric::Point firstPoint() const { return point(0); }
    [[nodiscard]] Metric::Point lastPoint() const { return point(colorCount - 1); }

    unsigned colorCount = 0;
    /// For each selector, the three coordinates of -2 p, and then |p|².
    std::array<std::array<float, 4>, kMostPaletteColors> terms;
};

} // namespace texscope
