#include "fitting/kernels.h"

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

void mapTexels(const BlockTexels& tile, const Metric& metric, Points& points) {
    const auto words = std::bit_cast<std::array<int32_t, 16>>(tile);
    for (size_t i = 0; i < 16; i += hn::Lanes(kFloats)) {
        const auto texels = hn::LoadU(kInts, &words[i]);
        const auto byte = hn::Set(kInts, 255);
        const auto red = hn::ConvertTo(kFloats, texels & byte);
        const auto green = hn::ConvertTo(kFloats, hn::ShiftRight<8>(texels) & byte);
        const auto blue = hn::ConvertTo(kFloats, hn::ShiftRight<16>(texels) & byte);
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

HWY_INLINE hn::Vec<Floats> errorsAt(const Points& points, size_t i, const std::array<float, 4>& terms) {
    auto sum = hn::Load(kFloats, &points.lanes[3][i]) + hn::Set(kFloats, terms[3]);
    for (unsigned c = 0; c < 3; ++c)
        sum = hn::MulAdd(hn::Load(kFloats, &points.lanes[c][i]), hn::Set(kFloats, terms[c]), sum);
    return sum;
}

void fillErrors(const Points& points, const Palette& palette, SelectorErrors& errors) {
    for (unsigned step = 0; step < palette.steps; ++step) {
        for (size_t i = 0; i < 16; i += hn::Lanes(kFloats))
            hn::Store(hn::ConvertTo(kInts, errorsAt(points, i, palette.terms[step])), kInts,
                      &errors.bySelector[step][i]);
    }
}

int32_t sumOfNearest(const Points& points, const Palette& palette) {
    auto sum = hn::Zero(kInts);
    for (size_t i = 0; i < 16; i += hn::Lanes(kFloats)) {
        auto least = errorsAt(points, i, palette.terms[0]);
        for (unsigned step = 1; step < palette.steps; ++step)
            least = hn::Min(least, errorsAt(points, i, palette.terms[step]));
        sum += hn::ConvertTo(kInts, least);
    }
    return hn::GetLane(hn::SumOfLanes(kInts, sum));
}

HWY_INLINE hn::Vec<Ints> leastAt(const SelectorErrors& errors, size_t i) {
    auto least = hn::Load(kInts, &errors.bySelector[0][i]);
    for (unsigned step = 1; step < errors.steps; ++step)
        least = hn::Min(least, hn::Load(kInts, &errors.bySelector[step][i]));
    return least;
}

int32_t sumOfLeast(const SelectorErrors& errors) {
    auto sum = hn::Zero(kInts);
    for (size_t i = 0; i < 16; i += hn::Lanes(kInts))
        sum += leastAt(errors, i);
    return hn::GetLane(hn::SumOfLanes(kInts, sum));
}

void findBestSteps(const SelectorErrors& errors, BlockValues& steps) {
    std::array<int32_t, 16> keys;
    for (size_t i = 0; i < 16; i += hn::Lanes(kInts)) {
        auto least = hn::Set(kInts, INT32_MAX);
        for (unsigned step = 0; step < errors.steps; ++step)
            least = hn::Min(least, hn::ShiftLeft<3>(hn::Load(kInts, &errors.bySelector[step][i])) |
                                       hn::Set(kInts, static_cast<int>(step)));
        hn::StoreU(least, kInts, &keys[i]);
    }
    for (size_t i = 0; i < 16; ++i)
        steps[i] = keys[i] & 7;
}

/// These sums are not exact, so they are never fused, and each lane adds in the same order.
template <unsigned Steps>
uint32_t searchPalettes(std::span<const float> terms, const PaletteSearch::Query& query, const float* prices) {
    constexpr size_t kGroup = PaletteSearch::kGroup;
    auto least = hn::Set(kFloats, FLT_MAX);
    auto best = hn::Zero(kFloats);
    auto index = hn::Iota(kFloats, 0);
    const size_t count = terms.size() / (size_t{Steps} * 4);
    for (size_t first = 0; first < count; first += hn::Lanes(kFloats)) {
        const float* group = &terms[first / kGroup * kGroup * Steps * 4 + first % kGroup];
        auto sum = hn::LoadU(kFloats, prices + first);
        HWY_UNROLL(8)
        for (size_t step = 0; step < Steps; ++step) {
            const auto term = [&](size_t c) HWY_ATTR {
                return hn::LoadU(kFloats, group + (step * 4 + c) * kGroup) * hn::Set(kFloats, query[step][c]);
            };
            sum += (term(0) + term(1)) + (term(2) + term(3));
        }
        best = hn::IfThenElse(sum < least, index, best);
        least = hn::Min(least, sum);
        index += hn::Set(kFloats, static_cast<float>(hn::Lanes(kFloats)));
    }
    const auto firsts = hn::IfThenElse(least == hn::MinOfLanes(kFloats, least), best, hn::Set(kFloats, FLT_MAX));
    return static_cast<uint32_t>(hn::GetLane(hn::MinOfLanes(kFloats, firsts)));
}

uint32_t bestPalette(std::span<const float> terms, unsigned steps, const PaletteSearch::Query& query,
                     const float* prices) {
    return (steps == 4 ? searchPalettes<4> : searchPalettes<8>)(terms, query, prices);
}

using Lookups = std::array<std::array<uint8_t, 16>, 17>;

/// With four steps a lookup serves two texels, and with eight steps one.
void fillLookups(const SelectorErrors& errors, float scale, Lookups& lookups) {
    std::array<std::array<int32_t, 16>, 2> words{};
    for (size_t i = 0; i < 16; i += hn::Lanes(kInts)) {
        const auto least = leastAt(errors, i);
        auto word = hn::Zero(kInts);
        for (unsigned step = errors.steps; step-- > 0;) {
            const auto excess = hn::ConvertTo(kFloats, hn::Load(kInts, &errors.bySelector[step][i]) - least);
            word = hn::ShiftLeft<8>(word) |
                   hn::ConvertTo(kInts, hn::Min(excess * hn::Set(kFloats, scale) + hn::Set(kFloats, 0.5F),
                                                hn::Set(kFloats, 255)));
            if (step % 4 == 0)
                hn::StoreU(std::exchange(word, hn::Zero(kInts)), kInts, &words[step / 4][i]);
        }
    }
    const auto bytes = std::bit_cast<std::array<std::array<uint8_t, 4>, 16>>(words[0]);
    for (size_t i = 0; i < 16 && errors.steps == 8; ++i)
        store(lookups[i].data(), std::array{words[0][i], words[1][i], 0, 0});
    for (size_t pair = 0; pair < 8 && errors.steps == 4; ++pair) {
        const hn::CappedTag<uint8_t, 16> tag;
        std::array<uint32_t, 4> seconds;
        for (size_t step = 0; step < 4; ++step)
            seconds[step] = bytes[2 * pair + 1][step] * 0x01010101U;
        const int32_t first = words[0][2 * pair];
        const auto a = std::bit_cast<std::array<uint8_t, 16>>(std::array{first, first, first, first});
        const auto b = std::bit_cast<std::array<uint8_t, 16>>(seconds);
        for (size_t i = 0; i < 16; i += hn::Lanes(tag))
            hn::StoreU(hn::SaturatedAdd(hn::LoadU(tag, &a[i]), hn::LoadU(tag, &b[i])), tag, &lookups[pair][i]);
    }
}

template <size_t Count>
SelectorSearch::Match searchSelectors(Bytes codes, const Lookups& lookups) {
    constexpr size_t kGroup = SelectorSearch::kGroup;
    const hn::CappedTag<uint8_t, kGroup> tag;
    SelectorSearch::Match best{0, 255};
    for (size_t first = 0; first < codes.size() / Count; first += hn::Lanes(tag)) {
        const uint8_t* group = &codes[first / kGroup * kGroup * Count + first % kGroup];
        auto sum = hn::Zero(tag);
        HWY_UNROLL(17)
        for (size_t i = 0; i < Count; ++i) {
#if HWY_TARGET == HWY_SCALAR
            sum = hn::SaturatedAdd(sum, hn::Set(tag, lookups[i][group[i * kGroup]]));
#else
            sum = hn::SaturatedAdd(
                sum, hn::TableLookupBytes(hn::LoadDup128(tag, lookups[i].data()), hn::LoadU(tag, group + i * kGroup)));
#endif
        }
        for (auto lower = sum < hn::Set(tag, best.cost); !hn::AllFalse(tag, lower);
             lower = sum < hn::Set(tag, best.cost)) {
            std::array<uint8_t, kGroup> sums;
            hn::StoreU(sum, tag, sums.data());
            const auto lane = static_cast<size_t>(hn::FindFirstTrue(tag, lower));
            best = {static_cast<uint32_t>(first + lane), sums[lane]};
        }
    }
    return best;
}

SelectorSearch::Match bestSelector(Bytes codes, const SelectorErrors& errors, float scale,
                                   const SelectorSearch::ClassPrices& prices) {
    alignas(16) Lookups lookups;
    fillLookups(errors, scale, lookups);
    lookups[size_t{errors.steps} * 2] = prices;
    return (errors.steps == 4 ? searchSelectors<9> : searchSelectors<17>)(codes, lookups);
}

} // namespace texscope::fitting::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace texscope::fitting {

HWY_EXPORT(mapTexels);
HWY_EXPORT(fillErrors);
HWY_EXPORT(sumOfNearest);
HWY_EXPORT(sumOfLeast);
HWY_EXPORT(findBestSteps);
HWY_EXPORT(bestPalette);
HWY_EXPORT(bestSelector);

Points::Points(const BlockTexels& tile, const Metric& metric) {
    HWY_DYNAMIC_DISPATCH(mapTexels)(tile, metric, *this);
}

SelectorErrors::SelectorErrors(const Points& points, const Palette& palette) : steps(palette.steps) {
    HWY_DYNAMIC_DISPATCH(fillErrors)(points, palette, *this);
}

int32_t SelectorErrors::least() const {
    return HWY_DYNAMIC_DISPATCH(sumOfLeast)(*this);
}

BlockValues SelectorErrors::bestSelectors() const {
    BlockValues best;
    HWY_DYNAMIC_DISPATCH(findBestSteps)(*this, best);
    return best;
}

int32_t leastError(const Points& points, const Palette& palette) {
    return HWY_DYNAMIC_DISPATCH(sumOfNearest)(points, palette);
}

PaletteSearch::PaletteSearch(std::span<const Palette> palettes) : steps_(palettes[0].steps) {
    constexpr float kOutOfReach = 1e30F;
    for (size_t first = 0; first < palettes.size(); first += kGroup) {
        for (unsigned term = 0; term < steps_ * 4; ++term) {
            for (size_t i = first; i < first + kGroup; ++i)
                terms_.push_back(i < palettes.size() ? palettes[i].terms[term / 4][term % 4] : kOutOfReach);
        }
    }
}

uint32_t PaletteSearch::best(const Query& query, const float* prices) const {
    return HWY_DYNAMIC_DISPATCH(bestPalette)(terms_, steps_, query, prices);
}

/// The last group is filled with copies of the last selector, which never come first.
SelectorSearch::SelectorSearch(std::span<const BlockValues> selectors, unsigned steps)
    : lookups_(steps * 2 + 1), count_(selectors.size()) {
    for (size_t first = 0; first < count_; first += kGroup) {
        for (size_t lookup = 0; lookup < lookups_; ++lookup) {
            for (size_t i = first; i < first + kGroup; ++i) {
                const BlockValues& texels = selectors[std::min(i, count_ - 1)];
                codes_.push_back(static_cast<uint8_t>(lookup + 1 == lookups_ ? 0
                                                      : steps == 8           ? texels[lookup]
                                                                   : texels[2 * lookup] + 4 * texels[2 * lookup + 1]));
            }
        }
    }
}

void SelectorSearch::setClass(size_t index, uint8_t priceClass) {
    const size_t lane = index % kGroup;
    std::fill_n(&codes_[(index / kGroup * lookups_ + lookups_ - 1) * kGroup + lane],
                index + 1 == count_ ? kGroup - lane : 1, priceClass);
}

SelectorSearch::Match SelectorSearch::best(const SelectorErrors& errors, float scale, const ClassPrices& prices) const {
    return HWY_DYNAMIC_DISPATCH(bestSelector)(codes_, errors, scale, prices);
}

} // namespace texscope::fitting
#endif
