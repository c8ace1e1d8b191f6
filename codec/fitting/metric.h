#pragma once

#include "blocks/block_format.h"

namespace texscope {

/// `Linear` counts red, green and blue alike. `Perceptual` adds weight to Rec. 709 luma.
enum class ErrorKind : uint8_t { Perceptual, Linear };

/// A space in which an encoder's error is the squared distance. Its points are whole numbers and small enough for
/// floats to be exact, so that no instruction set rounds in its own way.
class Metric {
public:
    /// The error of one texel that is one step of grey off.
    static constexpr float kUnit = 64;
    using Point = std::array<float, 3>;

    explicit Metric(ErrorKind kind);

    /// Not rounded.
    [[nodiscard]] Point map(const Point& rgb) const {
        Point point;
        for (unsigned c = 0; c < 3; ++c)
            point[c] = rows[c][0] * rgb[0] + rows[c][1] * rgb[1] + rows[c][2] * rgb[2];
        return point;
    }
    [[nodiscard]] Point map(Rgba color) const {
        return map(Point{static_cast<float>(color[0]), static_cast<float>(color[1]), static_cast<float>(color[2])});
    }

    /// Multiples of 1/64 that are not negative.
    std::array<Point, 3> rows{};
};

template <size_t Size>
[[nodiscard]] float squaredDistance(const std::array<float, Size>& a, const std::array<float, Size>& b) {
    float sum = 0;
    for (size_t i = 0; i < Size; ++i)
        sum += (a[i] - b[i]) * (a[i] - b[i]);
    return sum;
}

/// The colours that an endpoint gives, by step.
using Shades = std::array<Rgba, 8>;

/// Shades in a metric's space: -2 times the point, and then its squared length.
struct Palette {
    Palette() = default;
    Palette(const Shades& shades, unsigned count, const Metric& metric);
    [[nodiscard]] Metric::Point point(unsigned step) const {
        return {terms[step][0] / -2, terms[step][1] / -2, terms[step][2] / -2};
    }

    unsigned steps = 0;
    std::array<std::array<float, 4>, 8> terms;
};

} // namespace texscope
