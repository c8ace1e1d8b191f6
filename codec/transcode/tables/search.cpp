#include "transcode/tables/search.h"

#include "blocks/bc/bc4.h"
#include "blocks/channels.h"
#include "blocks/etc/etc.h"

#include <algorithm>
#include <climits>
#include <cstdlib>

namespace texscope::fit {
namespace {

Goal goalFor(unsigned table, uint8_t base, SelectorRange range, int extremeImportance) {
    const auto shades = etc::shades({base, base, base}, 5, table);
    Goal goal{};
    for (unsigned selector = range.lowest; selector <= range.highest; ++selector) {
        goal.values[selector] = shades[selector][kGreen];
        goal.importance[selector] = 1;
    }
    if (table == kWidestTable && range.lowest == 0 && range.highest == 3) {
        goal.importance[0] = extremeImportance;
        goal.importance[3] = extremeImportance;
    }
    return goal;
}

int squared(int value) {
    return value * value;
}

/// Decodes every pair of endpoints once, since each is then tried against thousands of goals.
class LineSearch {
public:
    struct Best {
        Endpoints endpoints{};
        int error = INT_MAX;
    };

    explicit LineSearch(const LineFormat& format)
        : pairs_(allEndpointPairs(format.firstCount, format.secondCount, SearchOrder::SecondOutermost)) {
        for (const Endpoints pair : pairs_) {
            const std::array<int, 4> values = format.decode(pair);
            for (unsigned selector = 0; selector < 4; ++selector)
                decoded_[selector].push_back(values[selector]);
        }
    }

    [[nodiscard]] Best search(const Goal& goal, const SelectorMapping& mapping) const {
        Best best;
        for (size_t pair = 0; pair < pairs_.size() && best.error > 0; ++pair) {
            int error = 0;
            for (unsigned selector = 0; selector < 4 && error < best.error; ++selector)
                error += goal.importance[selector] * squared(goal.values[selector] - decoded_[mapping[selector]][pair]);
            if (error < best.error)
                best = {.endpoints = pairs_[pair], .error = error};
        }
        return best;
    }

private:
    std::vector<Endpoints> pairs_;
    std::array<std::vector<int>, 4> decoded_; ///< By the target's selector, and then by pair.
};

LineFits fitsForEachMapping(const LineSearch& lines, const Goal& goal, bool scalesErrors) {
    LineFits fits{};
    std::array<int64_t, kSelectorMappings.size()> errors{};
    for (size_t mapping = 0; mapping < kSelectorMappings.size(); ++mapping) {
        const LineSearch::Best best = lines.search(goal, kSelectorMappings[mapping]);
        fits.endpoints[mapping] = best.endpoints;
        errors[mapping] = best.error;
    }
    constexpr int64_t kLargestStored = UINT16_MAX;
    const int64_t fullScale = scalesErrors ? std::max(kLargestStored, std::ranges::max(errors)) : kLargestStored;
    for (size_t mapping = 0; mapping < kSelectorMappings.size(); ++mapping) {
        const int64_t scaled = errors[mapping] * kLargestStored / fullScale;
        fits.errors[mapping] = static_cast<uint16_t>(std::min(scaled, kLargestStored));
    }
    return fits;
}

Candidate bc4Candidate(int first, int second) {
    const Endpoints endpoints{static_cast<uint8_t>(first), static_cast<uint8_t>(second)};
    Candidate candidate{.endpoints = endpoints};
    std::ranges::copy(bc4::palette(endpoints.first, endpoints.second), candidate.palette.begin());
    return candidate;
}

/// In ascending order. Clamping can give two selectors the same value.
std::vector<int> distinctValuesOf(const Goal& goal) {
    std::vector<int> distinct;
    for (unsigned selector = 0; selector < 4; ++selector) {
        const bool isNew = distinct.empty() || distinct.back() != goal.values[selector];
        if (goal.importance[selector] != 0 && isNew)
            distinct.push_back(goal.values[selector]);
    }
    return distinct;
}

} // namespace

std::vector<Endpoints> allEndpointPairs(unsigned firstCount, unsigned secondCount, SearchOrder order) {
    ASSERT(firstCount <= 256 && secondCount <= 256);
    std::vector<Endpoints> pairs;
    if (order == SearchOrder::FirstOutermost) {
        for (unsigned first = 0; first < firstCount; ++first) {
            for (unsigned second = 0; second < secondCount; ++second)
                pairs.push_back({static_cast<uint8_t>(first), static_cast<uint8_t>(second)});
        }
    } else {
        for (unsigned second = 0; second < secondCount; ++second) {
            for (unsigned first = 0; first < firstCount; ++first)
                pairs.push_back({static_cast<uint8_t>(first), static_cast<uint8_t>(second)});
        }
    }
    return pairs;
}

LineTable searchLines(const LineFormat& format) {
    const LineSearch lines(format);
    LineTable result{};
    for (unsigned table = 0; table < kIntensityTableCount; ++table) {
        for (uint8_t base = 0; base < uint8_t{kBaseCount}; ++base) {
            for (size_t range = 0; range < kSelectorRanges.size(); ++range) {
                const Goal goal = goalFor(table, base, kSelectorRanges[range], format.extremeImportance);
                result[channelIndex(table, base)][range] = fitsForEachMapping(lines, goal, format.scalesErrors);
            }
        }
    }
    return result;
}

SolidTable searchSolid(std::span<const Endpoints> candidates, const std::function<int(int, Endpoints)>& costOf) {
    SolidTable table{};
    for (size_t value = 0; value < table.size(); ++value) {
        int leastCost = INT_MAX;
        for (size_t i = 0; i < candidates.size() && leastCost > 0; ++i) {
            if (const int cost = costOf(static_cast<int>(value), candidates[i]); cost < leastCost) {
                leastCost = cost;
                table[value] = candidates[i];
            }
        }
    }
    return table;
}

SolidTable searchSolid(const LineFormat& format, unsigned selector) {
    return searchSolid(allEndpointPairs(format.firstCount, format.secondCount, SearchOrder::FirstOutermost),
                       [&](int value, Endpoints pair) { return std::abs(format.decode(pair)[selector] - value); });
}

int Goal::errorOf(const Candidate& candidate) const {
    int error = 0;
    for (unsigned selector = 0; selector < 4; ++selector) {
        int nearest = INT_MAX;
        for (const int entry : candidate.palette)
            nearest = std::min(nearest, squared(entry - values[selector]));
        error += importance[selector] * nearest;
    }
    return error;
}

ChannelFit Goal::fitWith(const Candidate& candidate) const {
    ChannelFit result{.endpoints = candidate.endpoints};
    for (unsigned selector = 0; selector < 4; ++selector) {
        if (importance[selector] != 0)
            result.storedSelectors[selector] = nearestEntry(candidate.palette, values[selector]);
    }
    return result;
}

ChannelTable searchChannels(SearchedRanges ranges, int extremeImportance,
                            const std::function<ChannelFit(const Goal&)>& search) {
    constexpr size_t kFullRange = kSelectorRangeIndices[0][3];
    static_assert(kFullRange == 0, "The full range must be searched before another reuses its fit.");
    ChannelTable result{};
    for (unsigned table = 0; table < kIntensityTableCount; ++table) {
        for (uint8_t base = 0; base < uint8_t{kBaseCount}; ++base) {
            auto& fits = result[channelIndex(table, base)];
            for (size_t i = 0; i < kSelectorRanges.size(); ++i) {
                const SelectorRange range = kSelectorRanges[i];
                const bool isSearched = ranges == SearchedRanges::All || (range.lowest <= 1 && range.highest >= 2);
                fits[i] = isSearched ? search(goalFor(table, base, range, extremeImportance)) : fits[kFullRange];
            }
        }
    }
    return result;
}

ChannelFit bestOf(std::span<const Candidate> candidates, const Goal& goal) {
    ASSERT(!candidates.empty());
    size_t best = 0;
    int leastError = INT_MAX;
    for (size_t i = 0; i < candidates.size() && leastError > 0; ++i) {
        if (const int error = goal.errorOf(candidates[i]); error < leastError) {
            leastError = error;
            best = i;
        }
    }
    return goal.fitWith(candidates[best]);
}

// The search tries each pair of the goal's values as endpoints, and then a square window around the best pair. The
// window's centre moves whenever a better pair is found, even in the middle of the scan. Each pair is tried in both
// orders, which BC4 reads as an eight-value block and as a six-value one.
ChannelFit searchBc4Locally(const Goal& goal) {
    constexpr int kWindowRadius = 16;

    const std::vector<int> values = distinctValuesOf(goal);
    int centerA = values[0];
    int centerB = values[0];
    Candidate best = bc4Candidate(centerA, centerB);
    int leastError = values.size() == 1 ? 0 : INT_MAX;
    const auto consider = [&](int a, int b) {
        const auto [low, high] = std::minmax(a, b);
        if (low < 0 || high > 255)
            return;
        for (const Candidate& candidate : {bc4Candidate(high, low), bc4Candidate(low, high)}) {
            if (const int error = goal.errorOf(candidate); error < leastError) {
                leastError = error;
                best = candidate;
                centerA = a;
                centerB = b;
            }
        }
    };

    for (size_t i = 0; i < values.size(); ++i) {
        for (size_t j = i + 1; j < values.size(); ++j)
            consider(values[i], values[j]);
    }
    for (int offsetA = -kWindowRadius; offsetA <= kWindowRadius; ++offsetA) {
        const int a = centerA + offsetA;
        for (int offsetB = -kWindowRadius; offsetB <= kWindowRadius; ++offsetB)
            consider(a, centerB + offsetB);
    }
    return goal.fitWith(best);
}

} // namespace texscope::fit
