#pragma once

#include "fitting/metric.h"

/// The inner loops of the encoders. Every instruction set gives the same results.
namespace texscope::fitting {

/// A block's texels in a metric's space: three coordinates, and the squared length.
struct alignas(64) Points {
    Points(const BlockTexels& tile, const Metric& metric);
    std::array<std::array<float, 16>, 4> lanes;
};

/// The error of each texel at each step of a palette.
struct alignas(64) SelectorErrors {
    SelectorErrors() = default;
    SelectorErrors(const Points& points, const Palette& palette);

    [[nodiscard]] int32_t sumAt(const BlockValues& chosen) const {
        int32_t sum = 0;
        for (unsigned i = 0; i < 16; ++i)
            sum += bySelector[chosen[i]][i];
        return sum;
    }
    /// The sum if each texel takes its best step.
    [[nodiscard]] int32_t least() const;
    [[nodiscard]] BlockValues bestSelectors() const;

    std::array<std::array<int32_t, 16>, 8> bySelector;
    unsigned steps = 0;
};

/// The same as `SelectorErrors::least`.
[[nodiscard]] int32_t leastError(const Points& points, const Palette& palette);

/// Palettes laid out for finding the one that suits texels whose steps are given.
class PaletteSearch {
public:
    static constexpr size_t kGroup = 16;
    /// For each step, the sum of its texels' points and then their number.
    using Query = std::array<std::array<float, 4>, 8>;

    explicit PaletteSearch(std::span<const Palette> palettes);
    /// The first whose error and price together are least. `prices` is readable up to a multiple of `kGroup`.
    [[nodiscard]] uint32_t best(const Query& query, const float* prices) const;

private:
    unsigned steps_;
    std::vector<float> terms_;
};

/// Selectors laid out for adding up their errors in bytes, many at a time.
class SelectorSearch {
public:
    static constexpr size_t kGroup = 64;
    static constexpr uint8_t kLastClass = 15;
    using ClassPrices = std::array<uint8_t, kLastClass + 1>;
    struct Match {
        uint32_t index;
        uint8_t cost; ///< 255 if none is below that.
    };

    SelectorSearch(std::span<const BlockValues> selectors, unsigned steps);
    /// Each starts in class 0.
    void setClass(size_t index, uint8_t priceClass);
    /// The first with the least cost: its error above the least possible one, times `scale`, and its class's price.
    [[nodiscard]] Match best(const SelectorErrors& errors, float scale, const ClassPrices& prices) const;

private:
    size_t lookups_;
    size_t count_;
    ByteBuffer codes_;
};

} // namespace texscope::fitting
