// The steps that both BC6H encoders are made of. They hold a block as a plane of 16 floats for each channel, so that
// the compiler can use vectors. blocks/bc/bc6h_block.h says what a code is.
#pragma once

#include "blocks/bc/bc6h_block.h"
#include "fitting/line_fit.h"

namespace texscope::bc6h {

using fitting::Lanes;
/// Red, green and blue of 16 texels, or of the colours of a line.
using Planes = std::array<Lanes, 3>;
using Point = std::array<float, 3>;

/// A half float has 13 bits of mantissa less than a float, and an exponent whose bias is 112 less.
inline constexpr unsigned kExtraMantissaBits = 13;
inline constexpr int kExtraBias = 112 << 23;
inline constexpr int kLeastNormalCode = 1024;
inline constexpr float kLightOfOneCode = 0x1p-24F;

/// The value that a code stands for. Unlike `floatOfHalf`, it has no case that keeps a loop from using vectors.
[[nodiscard]] inline float lightOfCode(int code) {
    const int small = std::bit_cast<int>(static_cast<float>(code) * kLightOfOneCode);
    const int normal = (code << kExtraMantissaBits) + kExtraBias;
    const int isSmall = -static_cast<int>(code < kLeastNormalCode);
    return std::bit_cast<float>((small & isSmall) | (normal & ~isSmall));
}

/// The nearest code, for any float.
[[nodiscard]] inline int codeOfLight(float light) {
    // The bits of floats are in the order of their values, with NaN above infinity and negative values below zero.
    constexpr int kInfinity = 0xFF << 23;
    constexpr int kLeastNormal = std::bit_cast<int>(kLeastNormalCode * kLightOfOneCode);
    const int given = std::bit_cast<int>(light);
    const int bits = std::clamp(given > kInfinity ? 0 : given, 0, std::bit_cast<int>(kLargestHalf));
    // Floats near this one are a code apart, so the sum has the code in its low bits.
    constexpr float kCounter = kLightOfOneCode * (1 << 23);
    const int small = std::bit_cast<int>(std::bit_cast<float>(bits) + kCounter) - std::bit_cast<int>(kCounter);
    const int normal = (bits - kExtraBias + (1 << (kExtraMantissaBits - 1))) >> kExtraMantissaBits;
    const int isSmall = -static_cast<int>(bits < kLeastNormal);
    return (small & isSmall) | (normal & ~isSmall);
}

[[nodiscard]] inline float dot(const Point& a, const Point& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

[[nodiscard]] Planes codesOf(const FloatBlockTexels& texels);
[[nodiscard]] Color colorAt(const Planes& codes, unsigned texel);
[[nodiscard]] bool isSolid(const Planes& codes);

/// 1 for each texel of a subset, and 0 for the others.
[[nodiscard]] const Lanes& membersOf(unsigned subsets, unsigned partition, unsigned subset);

/// Each texel's dot product with a direction.
[[nodiscard]] Lanes projected(const Planes& planes, const Point& direction);

/// The sums of the products of some texels' deviations from a centre, for each pair of channels.
struct Spread {
    std::array<Point, 3> rows{};

    [[nodiscard]] Point diagonal() const { return {rows[0][0], rows[1][1], rows[2][2]}; }
    [[nodiscard]] float total() const { return rows[0][0] + rows[1][1] + rows[2][2]; }
    /// One step of power iteration, which turns a direction towards the principal axis. The result has length 1.
    [[nodiscard]] Point turned(const Point& direction) const;
    /// The part of the total that lies along a direction of length 1.
    [[nodiscard]] float along(const Point& direction) const;
};

[[nodiscard]] Point centreOf(const Planes& planes, const Lanes& members);
[[nodiscard]] Spread spreadOf(const Planes& planes, const Lanes& members, const Point& centre);

/// The line from the member with the lowest position to the one with the highest.
[[nodiscard]] Line outermost(const Planes& codes, const Lanes& members, const Lanes& positions);

/// The codes that each selector decodes to, for endpoints of so many bits. With two subsets, the last eight are
/// repeats of the second endpoint.
[[nodiscard]] Planes paletteOf(const Line& line, unsigned endpointBits, unsigned subsets);

/// The endpoints, as codes, that fit these selectors best by least squares. Each value counts by its `importance`. A
/// channel whose selectors do not fix a line becomes flat.
[[nodiscard]] Line solveLine(const Planes& codes, const Planes& importance, const BlockValues& selectors,
                             unsigned subsets);

} // namespace texscope::bc6h
