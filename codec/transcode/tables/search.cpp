#include "transcode/tables/search.h"

#include "blocks/bc/bc4.h"
#include "blocks/channels.h"
#include "blocks/etc/etc.h"

#include <algorithm>
#include <climits>
#include <cstdlib>

namespace texscope::fit {
namespace {

Wanted wantedFor(size_t channel, Span span, int outerWeight) {
    const auto base = static_cast<uint8_t>(channel % 32);
    const auto table = static_cast<unsigned>(channel / 32);
    const auto shades = etc::shades({base, base, base}, 5, table);
    const bool isWidest = table == 7 && span.lowest == 0 && span.highest == 3;
    Wanted wanted{};
    for (unsigned step = span.lowest; step <= span.highest; ++step) {
        wanted.values[step] = shades[step][kGreen];
        wanted.weights[step] = isWidest && (step == 0 || step == 3) ? outerWeight : 1;
    }
    return wanted;
}

int squared(int value) {
    return value * value;
}

/// Every pair of ends in search order, with one array for each step.
struct AllLines {
    explicit AllLines(const Ramp& ramp) : perSecond(ramp.firstLevels) {
        for (unsigned second = 0; second < ramp.secondLevels; ++second) {
            for (unsigned first = 0; first < ramp.firstLevels; ++first) {
                const auto values = ramp.values(first, second);
                for (unsigned step = 0; step < 4; ++step)
                    atStep[step].push_back(values[step]);
            }
        }
    }

    /// Returns the error, and sets `ends`.
    int search(const Wanted& wanted, const Mapping& mapping, Ends& ends) const {
        int least = INT_MAX;
        for (size_t i = 0; i < atStep[0].size() && least > 0; ++i) {
            int error = 0;
            for (unsigned step = 0; step < 4 && error < least; ++step)
                error += wanted.weights[step] * squared(wanted.values[step] - atStep[mapping[step]][i]);
            if (error < least) {
                least = error;
                ends = {static_cast<uint8_t>(i % perSecond), static_cast<uint8_t>(i / perSecond)};
            }
        }
        return least;
    }

    unsigned perSecond;
    std::array<std::vector<int>, 4> atStep;
};

Candidate bc4Candidate(int first, int second) {
    Candidate candidate{{static_cast<uint8_t>(first), static_cast<uint8_t>(second)}, {}};
    std::ranges::copy(bc4::palette(candidate.ends.first, candidate.ends.second), candidate.values.begin());
    return candidate;
}

} // namespace

LineTable searchLines(const Ramp& ramp) {
    const AllLines all(ramp);
    LineTable table{};
    for (size_t channel = 0; channel < kChannels; ++channel) {
        for (size_t span = 0; span < kSpans.size(); ++span) {
            const Wanted wanted = wantedFor(channel, kSpans[span], ramp.outerWeight);
            Lines& lines = table[channel][span];
            std::array<int64_t, kMappings.size()> errors{};
            for (size_t m = 0; m < errors.size(); ++m)
                errors[m] = all.search(wanted, kMappings[m], lines.ends[m]);
            constexpr int64_t kMost = UINT16_MAX;
            const int64_t full = ramp.shrinksErrors ? std::max(kMost, std::ranges::max(errors)) : kMost;
            for (size_t m = 0; m < errors.size(); ++m)
                lines.errors[m] = static_cast<uint16_t>(std::min(errors[m] * kMost / full, kMost));
        }
    }
    return table;
}

SolidTable searchSolid(unsigned firstLevels, unsigned secondLevels, bool secondSlowest,
                       const std::function<int(int, unsigned, unsigned)>& cost) {
    SolidTable table{};
    for (size_t value = 0; value < table.size(); ++value) {
        int least = INT_MAX;
        for (unsigned i = 0; i < firstLevels * secondLevels && least > 0; ++i) {
            const unsigned first = secondSlowest ? i % firstLevels : i / secondLevels;
            const unsigned second = secondSlowest ? i / firstLevels : i % secondLevels;
            if (const int error = cost(static_cast<int>(value), first, second); error < least) {
                least = error;
                table[value] = {static_cast<uint8_t>(first), static_cast<uint8_t>(second)};
            }
        }
    }
    return table;
}

SolidTable searchSolid(const Ramp& ramp, unsigned step) {
    return searchSolid(ramp.firstLevels, ramp.secondLevels, false, [&](int value, unsigned first, unsigned second) {
        return std::abs(ramp.values(first, second)[step] - value);
    });
}

int Wanted::errorOf(const Candidate& candidate) const {
    int error = 0;
    for (unsigned step = 0; step < 4; ++step) {
        int nearest = INT_MAX;
        for (const int value : candidate.values)
            nearest = std::min(nearest, squared(value - values[step]));
        error += weights[step] * nearest;
    }
    return error;
}

Coding Wanted::codingWith(const Candidate& candidate) const {
    Coding coding{candidate.ends, {}};
    for (unsigned step = 0; step < 4; ++step)
        coding.codes[step] = weights[step] != 0 ? nearestEntry(candidate.values, values[step]) : 0;
    return coding;
}

CodingTable tabulateCodings(Spans spans, int outerWeight, const std::function<Coding(const Wanted&)>& choose) {
    CodingTable table{};
    for (size_t channel = 0; channel < kChannels; ++channel) {
        for (size_t span = 0; span < kSpans.size(); ++span)
            table[channel][span] = span < static_cast<size_t>(spans)
                                       ? choose(wantedFor(channel, kSpans[span], outerWeight))
                                       : table[channel][0];
    }
    return table;
}

Coding bestOf(std::span<const Candidate> candidates, const Wanted& wanted) {
    size_t best = 0;
    int least = INT_MAX;
    for (size_t i = 0; i < candidates.size() && least > 0; ++i) {
        if (const int error = wanted.errorOf(candidates[i]); error < least) {
            least = error;
            best = i;
        }
    }
    return wanted.codingWith(candidates[best]);
}

// Basis Universal ships what a local search found. It tries each pair of the wanted values as ends, then every offset
// of up to 16 from the best pair so far, so the window drifts as the pair improves. Each pair is tried as an
// eight-value block and then as a six-value one.
Coding probeBc4(const Wanted& wanted) {
    std::vector<int> distinct;
    for (unsigned step = 0; step < 4; ++step) {
        if (wanted.weights[step] != 0 && (distinct.empty() || distinct.back() != wanted.values[step]))
            distinct.push_back(wanted.values[step]);
    }
    std::array<int, 2> center = {distinct[0], distinct[0]};
    Candidate best = bc4Candidate(center[0], center[1]);
    int least = distinct.size() == 1 ? 0 : INT_MAX;
    const auto consider = [&](int a, int b) {
        const auto [low, high] = std::minmax(a, b);
        if (low < 0 || high > 255)
            return;
        for (const Candidate& candidate : {bc4Candidate(high, low), bc4Candidate(low, high)}) {
            if (const int error = wanted.errorOf(candidate); error < least) {
                least = error;
                best = candidate;
                center = {a, b};
            }
        }
    };
    for (size_t i = 0; i < distinct.size(); ++i) {
        for (size_t j = i + 1; j < distinct.size(); ++j)
            consider(distinct[i], distinct[j]);
    }
    constexpr int kReach = 16;
    for (int down = -kReach; down <= kReach; ++down) {
        const int a = center[0] + down;
        for (int across = -kReach; across <= kReach; ++across)
            consider(a, center[1] + across);
    }
    return wanted.codingWith(best);
}

} // namespace texscope::fit
