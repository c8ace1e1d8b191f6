#include "payload/xuastc/range_coder.h"

#include <cmath>
#include <numeric>

namespace texscope::xuastc {
namespace {

/// A chance is first a fraction of this, and is then cut to the model's bits.
constexpr unsigned kScaleBits = 31;
constexpr uint32_t kShortestPeriod = 4;

constexpr uint16_t halved(uint32_t count) {
    return static_cast<uint16_t>((count + 1) / 2);
}

constexpr uint16_t nextPeriod(uint32_t period, uint32_t longest) {
    return static_cast<uint16_t>(std::clamp(period * 5 / 4, kShortestPeriod, longest));
}

} // namespace

void FlagModel::refresh() {
    constexpr uint32_t kLongestPeriod = 128;
    total_ += period_;
    if (total_ >= 1U << kBits) {
        total_ = halved(total_);
        zeros_ = halved(zeros_);
        if (zeros_ == total_)
            ++total_;
    }
    chanceOfZero_ = static_cast<uint16_t>(zeros_ * ((1U << kScaleBits) / total_) >> (kScaleBits - kBits));
    period_ = nextPeriod(period_, kLongestPeriod);
    untilRefresh_ = period_;
}

void SymbolModel::start(uint32_t symbols) {
    // With a few parts for each symbol, the guide nearly always names the right one.
    constexpr unsigned kFewestGuideBits = 6;
    const unsigned guideBits = std::max(kFewestGuideBits, static_cast<unsigned>(std::bit_width(symbols)));
    guideShift_ = static_cast<uint16_t>(kBits - guideBits);
    tables_.assign(size_t{2} * symbols + 1 + (size_t{1} << guideBits), 1);
    tables_[symbols] = 1U << kBits;
    period_ = static_cast<uint16_t>(symbols);
}

void SymbolModel::refresh(uint32_t symbols, Pace pace) {
    const bool isNew = tables_.empty();
    if (isNew)
        start(symbols);
    const std::span<uint16_t> bounds = std::span(tables_).first(symbols);
    const std::span<uint16_t> counts = std::span(tables_).subspan(symbols + 1, symbols);
    const std::span<uint16_t> guide = std::span(tables_).subspan(size_t{2} * symbols + 1);

    uint32_t total = std::accumulate(counts.begin(), counts.end(), 0U);
    while (total >= 1U << kBits) {
        std::ranges::transform(counts, counts.begin(), halved);
        total = std::accumulate(counts.begin(), counts.end(), 0U);
    }
    // Each symbol marks the part that it begins in, and a part's first symbol is the last one to mark an earlier part.
    const uint32_t scale = (1U << kScaleBits) / total;
    const unsigned guideShift = guideShift_;
    std::ranges::fill(guide, 0);
    uint32_t below = 0;
    for (uint32_t symbol = 0; symbol < symbols; ++symbol) {
        const uint32_t bound = scale * below >> (kScaleBits - kBits);
        bounds[symbol] = static_cast<uint16_t>(bound);
        guide[bound >> guideShift] = static_cast<uint16_t>(symbol);
        below += counts[symbol];
    }
    uint16_t first = 0;
    for (uint16_t& part : guide)
        first = std::max(first, std::exchange(part, first));

    // A symbol with more than half of the interval holds its middle.
    constexpr uint32_t kMiddle = 1U << (kBits - 1);
    constexpr uint32_t kLeastFavouriteWidth = kMiddle * 3 / 2;
    favourite_ = guide[kMiddle >> guideShift];
    favouriteBound_ = bounds[favourite_];
    const auto width = static_cast<uint16_t>(tables_[favourite_ + 1] - favouriteBound_);
    favouriteWidth_ = width >= kLeastFavouriteWidth ? width : 0;

    period_ = isNew && pace == Pace::Quick ? static_cast<uint16_t>(std::max((symbols + 7) / 8, kShortestPeriod))
                                           : nextPeriod(period_, 8 * symbols + 48);
    untilRefresh_ = period_;
}

double RangeDecoder::exactPosition() const {
    return static_cast<double>(next_) * 8 - std::log2(static_cast<double>(range_));
}

uint32_t RangeDecoder::wordNearEnd(Bytes bytes, size_t offset) {
    uint32_t word = 0;
    for (size_t at = offset; at < offset + 4; ++at)
        word = word << 8 | (at < bytes.size() ? bytes[at] : 0);
    return word;
}

} // namespace texscope::xuastc
