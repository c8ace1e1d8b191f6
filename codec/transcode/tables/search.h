// The searches that fill the fit tables. They run once, when the library is built, so all but BC4's simply try every
// pair of endpoints and keep the one with the least error.
//
// Many pairs tie, and the earliest then wins. Tied pairs look alike but are different bytes, so the order of a search
// is part of its rule: each has the order that reproduces the output of Basis Universal 2.5.
#pragma once

#include "transcode/tables/fit_tables.h"

#include <functional>
#include <vector>

namespace texscope::fit {

/// Which endpoint the outer loop of a search runs over.
enum class SearchOrder : uint8_t { FirstOutermost, SecondOutermost };

/// Every pair of endpoints that can have `firstCount` and `secondCount` values.
[[nodiscard]] std::vector<Endpoints> allEndpointPairs(unsigned firstCount, unsigned secondCount, SearchOrder order);

/// How a target stores one channel of a line of four colours.
struct LineFormat {
    unsigned firstCount;  ///< How many values the first endpoint can have.
    unsigned secondCount; ///< The same for the second.
    /// The 8-bit value of each selector.
    std::function<std::array<int, 4>(Endpoints)> decode;
    /// How many times the errors at selectors 0 and 3 count, in a block that uses both with the widest intensity table.
    /// There the encoder was after pure black and white, so a larger number keeps those at the cost of the inner two.
    int extremeImportance = 1;
    /// Errors are stored in 16 bits. Larger ones saturate or, with this, the ten errors of an entry shrink in
    /// proportion.
    bool scalesErrors = false;
};

/// For every channel, range of selectors and mapping, the endpoints with the least squared error.
[[nodiscard]] LineTable searchLines(const LineFormat& format);

/// For every 8-bit value, the candidate with the least cost.
[[nodiscard]] SolidTable searchSolid(std::span<const Endpoints> candidates,
                                     const std::function<int(int value, Endpoints)>& costOf);

/// For every 8-bit value, the endpoints that decode nearest to it at `selector`.
[[nodiscard]] SolidTable searchSolid(const LineFormat& format, unsigned selector);

/// One way to store a channel that has selectors of its own, and the value of each stored selector.
struct Candidate {
    Endpoints endpoints;
    std::array<int, 8> palette;
};

/// What a search has to match: the value of each ETC1S selector, and how many times its error counts. Selectors outside
/// the block's range have an importance of 0.
struct Goal {
    std::array<int, 4> values;
    std::array<int, 4> importance;

    /// The squared error when each value takes its nearest entry of the palette.
    [[nodiscard]] int errorOf(const Candidate& candidate) const;
    [[nodiscard]] ChannelFit fitWith(const Candidate& candidate) const;
};

/// Which ranges of selectors get a search of their own. The others reuse the fit of the full range.
enum class SearchedRanges : uint8_t { All, ThoseWithBothInnerSelectors };

/// What `search` gives for every channel and range of selectors. `extremeImportance` is as in `LineFormat`.
[[nodiscard]] ChannelTable searchChannels(SearchedRanges ranges, int extremeImportance,
                                          const std::function<ChannelFit(const Goal&)>& search);

/// The candidate with the least squared error.
[[nodiscard]] ChannelFit bestOf(std::span<const Candidate> candidates, const Goal& goal);

/// A local search, which can miss the best BC4 block, as the table of Basis Universal 2.5 does.
[[nodiscard]] ChannelFit searchBc4Locally(const Goal& goal);

} // namespace texscope::fit
