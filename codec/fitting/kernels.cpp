#include "fitting/kernels.h"

#include "core/assertion.h"

#include <algorithm>
#include <cfloat>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fitting/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace texscope::fitting::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, 16>;
using Ints = hn::RebindToSigned<Floats>;
constexpr Floats kFloats;
constexpr Ints kInts;

void mapTexels(const BlockTexels& texels, const Metric& metric, Points& points) {
    const auto words = std::bit_cast<std::array<int32_t, 16>>(texels);
    for (size_t i = 0; i < kTexelsPerBlock; i += hn::Lanes(kFloats)) {
        const auto packed = hn::LoadU(kInts, &words[i]);
        const auto byte = hn::Set(kInts, 255);
        const auto red = hn::ConvertTo(kFloats, packed & byte);
        const auto green = hn::ConvertTo(kFloats, hn::ShiftRight<8>(packed) & byte);
        const auto blue = hn::ConvertTo(kFloats, hn::ShiftRight<16>(packed) & byte);
        // All of this is exact in floats (see `Metric`), so it does not matter whether a multiply-add is fused.
        auto squares = hn::Zero(kFloats);
        for (unsigned c = 0; c < 3; ++c) {
            const Metric::Point& row = metric.rows[c];
            const auto exact =
                red * hn::Set(kFloats, row[0]) + green * hn::Set(kFloats, row[1]) + blue * hn::Set(kFloats, row[2]);
            const auto whole = hn::ConvertTo(kFloats, hn::ConvertTo(kInts, exact));
            hn::Store(whole, kFloats, &points.lanes[c][i]);
            squares = hn::MulAdd(whole, whole, squares);
        }
        hn::Store(squares, kFloats, &points.lanes[3][i]);
    }
}

/// The errors against one colour of a palette, for a vector of texels from `i` on.
HWY_INLINE hn::Vec<Floats> errorsAt(const Points& points, size_t i, const std::array<float, 4>& terms) {
    auto sum = hn::Load(kFloats, &points.lanes[3][i]) + hn::Set(kFloats, terms[3]);
    for (unsigned c = 0; c < 3; ++c)
        sum = hn::MulAdd(hn::Load(kFloats, &points.lanes[c][i]), hn::Set(kFloats, terms[c]), sum);
    return sum;
}

void fillErrors(const Points& points, const Palette& palette, SelectorErrors& errors) {
    for (unsigned selector = 0; selector < palette.colorCount; ++selector) {
        for (size_t i = 0; i < kTexelsPerBlock; i += hn::Lanes(kFloats))
            hn::Store(hn::ConvertTo(kInts, errorsAt(points, i, palette.terms[selector])), kInts,
                      &errors.bySelector[selector][i]);
    }
}

int32_t sumOfNearest(const Points& points, const Palette& palette) {
    auto sum = hn::Zero(kInts);
    for (size_t i = 0; i < kTexelsPerBlock; i += hn::Lanes(kFloats)) {
        auto least = errorsAt(points, i, palette.terms[0]);
        for (unsigned selector = 1; selector < palette.colorCount; ++selector)
            least = hn::Min(least, errorsAt(points, i, palette.terms[selector]));
        sum += hn::ConvertTo(kInts, least);
    }
    return hn::GetLane(hn::SumOfLanes(kInts, sum));
}

HWY_INLINE hn::Vec<Ints> leastAt(const SelectorErrors& errors, size_t i) {
    auto least = hn::Load(kInts, &errors.bySelector[0][i]);
    for (unsigned selector = 1; selector < errors.colorCount; ++selector)
        least = hn::Min(least, hn::Load(kInts, &errors.bySelector[selector][i]));
    return least;
}

int32_t sumOfLeast(const SelectorErrors& errors) {
    auto sum = hn::Zero(kInts);
    for (size_t i = 0; i < kTexelsPerBlock; i += hn::Lanes(kInts))
        sum += leastAt(errors, i);
    return hn::GetLane(hn::SumOfLanes(kInts, sum));
}

/// With the selector in the three bits below its error, one minimum finds both, and a tie goes to the lower selector.
void findBestSelectors(const SelectorErrors& errors, BlockValues& selectors) {
    std::array<int32_t, 16> keys;
    for (size_t i = 0; i < kTexelsPerBlock; i += hn::Lanes(kInts)) {
        auto least = hn::Set(kInts, INT32_MAX);
        for (unsigned selector = 0; selector < errors.colorCount; ++selector)
            least = hn::Min(least, hn::ShiftLeft<3>(hn::Load(kInts, &errors.bySelector[selector][i])) |
                                       hn::Set(kInts, static_cast<int>(selector)));
        hn::StoreU(least, kInts, &keys[i]);
    }
    for (size_t i = 0; i < kTexelsPerBlock; ++i)
        selectors[i] = keys[i] & 7;
}

/// Each lane keeps the best of the palettes that pass through it. These sums are too large to be exact. To round alike
/// on every instruction set, they use no fused multiply-add, and each lane adds its terms in the same order.
template <unsigned ColorCount>
uint32_t searchPalettes(std::span<const float> terms, const PaletteSearch::Query& query, const float* prices) {
    constexpr size_t kGroupSize = PaletteSearch::kGroupSize;
    auto least = hn::Set(kFloats, FLT_MAX);
    auto best = hn::Zero(kFloats);
    auto index = hn::Iota(kFloats, 0);
    const size_t count = terms.size() / (size_t{ColorCount} * 4);
    for (size_t first = 0; first < count; first += hn::Lanes(kFloats)) {
        const size_t lane = first % kGroupSize;
        const float* group = &terms[(first - lane) * ColorCount * 4 + lane];
        auto sum = hn::LoadU(kFloats, prices + first);
        HWY_UNROLL(8)
        for (size_t selector = 0; selector < ColorCount; ++selector) {
            const auto term = [&](size_t c) HWY_ATTR {
                return hn::LoadU(kFloats, group + (selector * 4 + c) * kGroupSize) *
                       hn::Set(kFloats, query[selector][c]);
            };
            sum += (term(0) + term(1)) + (term(2) + term(3));
        }
        best = hn::IfThenElse(sum < least, index, best);
        least = hn::Min(least, sum);
        index += hn::Set(kFloats, static_cast<float>(hn::Lanes(kFloats)));
    }
    // Of the lanes that tie, the lowest index wins, so the width of the vector makes no difference.
    const auto firsts = hn::IfThenElse(least == hn::MinOfLanes(kFloats, least), best, hn::Set(kFloats, FLT_MAX));
    return static_cast<uint32_t>(hn::GetLane(hn::MinOfLanes(kFloats, firsts)));
}

uint32_t bestPalette(std::span<const float> terms, unsigned colorCount, const PaletteSearch::Query& query,
                     const float* prices) {
    return (colorCount == 4 ? searchPalettes<4> : searchPalettes<8>)(terms, query, prices);
}

/// At most one table for each texel, and one for the prices.
using Tables = std::array<std::array<uint8_t, 16>, kTexelsPerBlock + 1>;
/// For each texel, a byte for each of four selectors. The second array has selectors 4 to 7.
using PackedCosts = std::array<std::array<int32_t, kTexelsPerBlock>, 2>;

/// A cost is the error above that of the texel's best selector, scaled and rounded to a byte.
HWY_INLINE void packCosts(const SelectorErrors& errors, float scale, PackedCosts& costs) {
    for (size_t i = 0; i < kTexelsPerBlock; i += hn::Lanes(kInts)) {
        const auto least = leastAt(errors, i);
        auto word = hn::Zero(kInts);
        for (unsigned selector = errors.colorCount; selector-- > 0;) {
            const auto excess = hn::ConvertTo(kFloats, hn::Load(kInts, &errors.bySelector[selector][i]) - least);
            const auto scaled = excess * hn::Set(kFloats, scale) + hn::Set(kFloats, 0.5F);
            const auto cost = hn::ConvertTo(kInts, hn::Min(scaled, hn::Set(kFloats, SelectorSetSearch::kSaturated)));
            word = hn::ShiftLeft<8>(word) | cost;
            if (selector % 4 == 0) {
                hn::StoreU(word, kInts, &costs[selector / 4][i]);
                word = hn::Zero(kInts);
            }
        }
    }
}

/// Entry a + 4 b of a pair's table is the cost of selector a for its first texel plus that of b for its second.
HWY_INLINE void fillPairTables(const PackedCosts& costs, Tables& tables) {
    constexpr uint32_t kInEveryByte = 0x01010101;
    const hn::CappedTag<uint8_t, 16> tag;
    const auto costsOfTexel = std::bit_cast<std::array<std::array<uint8_t, 4>, kTexelsPerBlock>>(costs[0]);
    for (size_t pair = 0; pair < kTexelsPerBlock / 2; ++pair) {
        std::array<uint32_t, 4> second;
        for (size_t selector = 0; selector < 4; ++selector)
            second[selector] = costsOfTexel[2 * pair + 1][selector] * kInEveryByte;
        const int32_t first = costs[0][2 * pair];
        const auto a = std::bit_cast<std::array<uint8_t, 16>>(std::array{first, first, first, first});
        const auto b = std::bit_cast<std::array<uint8_t, 16>>(second);
        for (size_t i = 0; i < 16; i += hn::Lanes(tag))
            hn::StoreU(hn::SaturatedAdd(hn::LoadU(tag, &a[i]), hn::LoadU(tag, &b[i])), tag, &tables[pair][i]);
    }
}

void fillTables(const SelectorErrors& errors, float scale, Tables& tables) {
    PackedCosts costs{};
    packCosts(errors, scale, costs);
    if (errors.colorCount == 4) {
        fillPairTables(costs, tables);
        return;
    }
    for (size_t i = 0; i < kTexelsPerBlock; ++i)
        store(tables[i].data(), std::array{costs[0][i], costs[1][i], 0, 0});
}

template <size_t TableCount>
SelectorSetSearch::Match searchSets(Bytes keys, const Tables& tables) {
    constexpr size_t kGroupSize = SelectorSetSearch::kGroupSize;
    const hn::CappedTag<uint8_t, kGroupSize> tag;
    SelectorSetSearch::Match best{.index = 0, .cost = SelectorSetSearch::kSaturated};
    for (size_t first = 0; first < keys.size() / TableCount; first += hn::Lanes(tag)) {
        const uint8_t* group = &keys[first / kGroupSize * kGroupSize * TableCount + first % kGroupSize];
        auto sum = hn::Zero(tag);
        HWY_UNROLL(17)
        for (size_t i = 0; i < TableCount; ++i) {
#if HWY_TARGET == HWY_SCALAR
            sum = hn::SaturatedAdd(sum, hn::Set(tag, tables[i][group[i * kGroupSize]]));
#else
            sum = hn::SaturatedAdd(sum, hn::TableLookupBytes(hn::LoadDup128(tag, tables[i].data()),
                                                             hn::LoadU(tag, group + i * kGroupSize)));
#endif
        }
        // Few vectors hold a better set than the best so far, so this loop is seldom entered.
        for (auto lower = sum < hn::Set(tag, best.cost); !hn::AllFalse(tag, lower);
             lower = sum < hn::Set(tag, best.cost)) {
            std::array<uint8_t, kGroupSize> sums;
            hn::StoreU(sum, tag, sums.data());
            const auto lane = static_cast<size_t>(hn::FindFirstTrue(tag, lower));
            best = {static_cast<uint32_t>(first + lane), sums[lane]};
        }
    }
    return best;
}

SelectorSetSearch::Match bestSelectorSet(Bytes keys, const SelectorErrors& errors, float scale,
                                         const SelectorSetSearch::ClassPrices& prices) {
    alignas(16) Tables tables;
    fillTables(errors, scale, tables);
    if (errors.colorCount == 4) {
        constexpr size_t kPairs = kTexelsPerBlock / 2;
        tables[kPairs] = prices;
        return searchSets<kPairs + 1>(keys, tables);
    }
    tables[kTexelsPerBlock] = prices;
    return searchSets<kTexelsPerBlock + 1>(keys, tables);
}

} // namespace texscope::fitting::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace texscope::fitting {

HWY_EXPORT(mapTexels);
HWY_EXPORT(fillErrors);
HWY_EXPORT(sumOfNearest);
HWY_EXPORT(sumOfLeast);
HWY_EXPORT(findBestSelectors);
HWY_EXPORT(bestPalette);
HWY_EXPORT(bestSelectorSet);

Points::Points(const BlockTexels& texels, const Metric& metric) {
    HWY_DYNAMIC_DISPATCH(mapTexels)(texels, metric, *this);
}

SelectorErrors::SelectorErrors(const Points& points, const Palette& palette) : colorCount(palette.colorCount) {
    HWY_DYNAMIC_DISPATCH(fillErrors)(points, palette, *this);
}

int32_t SelectorErrors::least() const {
    return HWY_DYNAMIC_DISPATCH(sumOfLeast)(*this);
}

BlockValues SelectorErrors::bestSelectors() const {
    BlockValues best;
    HWY_DYNAMIC_DISPATCH(findBestSelectors)(*this, best);
    return best;
}

int32_t leastError(const Points& points, const Palette& palette) {
    return HWY_DYNAMIC_DISPATCH(sumOfNearest)(points, palette);
}

PaletteSearch::PaletteSearch(std::span<const Palette> palettes) {
    ASSERT(!palettes.empty());
    // The last group is padded with terms so large that they never win.
    constexpr float kPadding = 1e30F;
    colorCount_ = palettes[0].colorCount;
    for (size_t first = 0; first < palettes.size(); first += kGroupSize) {
        for (unsigned selector = 0; selector < colorCount_; ++selector) {
            for (unsigned term = 0; term < 4; ++term) {
                for (size_t i = first; i < first + kGroupSize; ++i)
                    terms_.push_back(i < palettes.size() ? palettes[i].terms[selector][term] : kPadding);
            }
        }
    }
}

uint32_t PaletteSearch::best(const Query& query, const float* prices) const {
    return HWY_DYNAMIC_DISPATCH(bestPalette)(terms_, colorCount_, query, prices);
}

/// The last group is padded with copies of the last set. A copy only ties with it, and so never wins.
SelectorSetSearch::SelectorSetSearch(std::span<const BlockValues> sets, unsigned colorCount)
    : tableCount_((colorCount == 4 ? kTexelsPerBlock / 2 : kTexelsPerBlock) + 1), setCount_(sets.size()) {
    ASSERT(colorCount == 4 || colorCount == 8);
    for (size_t first = 0; first < setCount_; first += kGroupSize) {
        for (size_t table = 0; table + 1 < tableCount_; ++table) {
            for (size_t i = first; i < first + kGroupSize; ++i) {
                const BlockValues& set = sets[std::min(i, setCount_ - 1)];
                const int key = colorCount == 4 ? set[2 * table] + 4 * set[2 * table + 1] : set[table];
                keys_.push_back(static_cast<uint8_t>(key));
            }
        }
        // The keys of the last table are the price classes.
        keys_.insert(keys_.end(), kGroupSize, 0);
    }
}

void SelectorSetSearch::setPriceClass(size_t set, uint8_t priceClass) {
    ASSERT(set < setCount_ && priceClass <= kLastClass);
    const size_t group = set / kGroupSize;
    const size_t lane = set % kGroupSize;
    const size_t priceTable = group * tableCount_ + tableCount_ - 1;
    const size_t withPadding = set + 1 == setCount_ ? kGroupSize - lane : 1;
    std::fill_n(&keys_[priceTable * kGroupSize + lane], withPadding, priceClass);
}

SelectorSetSearch::Match SelectorSetSearch::best(const SelectorErrors& errors, float scale,
                                                 const ClassPrices& prices) const {
    return HWY_DYNAMIC_DISPATCH(bestSelectorSet)(keys_, errors, scale, prices);
}

} // namespace texscope::fitting
#endif
