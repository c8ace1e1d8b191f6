// The inner loops of the encoders, in the widest vector instructions that the processor has. Every instruction set
// gives the same results, so the same input gives the same file on every machine.
#pragma once

#include "fitting/metric.h"

namespace texscope::fitting {

/// A block's texels in a metric's space.
struct alignas(64) Points {
    Points(const BlockTexels& texels, const Metric& metric);
    /// The three coordinates of each texel, and then its squared length.
    std::array<std::array<float, kTexelsPerBlock>, 4> lanes;
};

/// The error that each texel of a block would have with each selector of a palette. From this table, the error of any
/// selector set is 16 lookups.
struct alignas(64) SelectorErrors {
    SelectorErrors() = default;
    SelectorErrors(const Points& points, const Palette& palette);

    [[nodiscard]] int32_t sumWith(const BlockValues& selectors) const {
        int32_t sum = 0;
        for (unsigned i = 0; i < kTexelsPerBlock; ++i)
            sum += bySelector[selectors[i]][i];
        return sum;
    }
    /// The sum with `bestSelectors`.
    [[nodiscard]] int32_t least() const;
    [[nodiscard]] BlockValues bestSelectors() const;

    std::array<std::array<int32_t, kTexelsPerBlock>, kMostPaletteColors> bySelector;
    unsigned colorCount = 0;
};

/// The same as `SelectorErrors::least`, without storing the table.
[[nodiscard]] int32_t leastError(const Points& points, const Palette& palette);

/// Finds the best of many palettes for texels whose selectors are given.
///
/// The texels that share a selector can be added up first, because the part of their error that depends on the palette
/// is linear in them (see `Palette`). A palette then takes four products for each selector, however many texels there
/// are.
class PaletteSearch {
public:
    /// Palettes are interleaved in groups of this many, which is as many floats as the widest vector holds.
    static constexpr size_t kGroupSize = 16;
    /// For each selector, the sum of its texels' points, and then their number.
    using Query = std::array<std::array<float, 4>, kMostPaletteColors>;

    /// There must be at least one.
    explicit PaletteSearch(std::span<const Palette> palettes);
    /// The index of the first palette with the least error plus price. `prices` has one for each palette, and must be
    /// readable up to the next multiple of `kGroupSize`.
    [[nodiscard]] uint32_t best(const Query& query, const float* prices) const;

private:
    unsigned colorCount_ = 0;
    std::vector<float> terms_; ///< By group, selector, term and palette.
};

/// Finds the best of many selector sets for texels whose palette is given.
///
/// A byte shuffle looks up a whole vector of keys in a table of 16 bytes. So each texel's errors are scaled to bytes
/// and made such a table, and the keys are that texel's selectors in up to 64 sets. With four colours, one table serves
/// two texels. A last table adds the price, which is why prices come in 16 classes.
class SelectorSetSearch {
public:
    /// Sets are interleaved in groups of this many, which is as many bytes as the widest vector holds.
    static constexpr size_t kGroupSize = 64;
    static constexpr uint8_t kLastClass = 15;
    /// Sums stop at this cost.
    static constexpr uint8_t kSaturated = 255;
    using ClassPrices = std::array<uint8_t, kLastClass + 1>;
    struct Match {
        uint32_t index;
        uint8_t cost; ///< If it is `kSaturated`, the index means nothing.
    };

    /// Every set starts in price class 0.
    SelectorSetSearch(std::span<const BlockValues> sets, unsigned colorCount);
    void setPriceClass(size_t set, uint8_t priceClass);
    /// The first set with the least cost. That is `scale` times its error above `errors.least()`, plus the price of its
    /// class.
    [[nodiscard]] Match best(const SelectorErrors& errors, float scale, const ClassPrices& prices) const;

private:
    size_t tableCount_;
    size_t setCount_;
    ByteBuffer keys_; ///< By group, table and set.
};

} // namespace texscope::fitting
