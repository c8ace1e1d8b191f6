#pragma once

#include "transcode/tables/fit_tables.h"

#include <functional>

/// Exhaustive searches for the fit tables. Among equally good candidates the earliest wins, so each states its order.
namespace texscope::fit {

/// A target's channel with two stored ends and four steps between them.
struct Ramp {
    unsigned firstLevels;
    unsigned secondLevels;
    std::function<std::array<int, 4>(unsigned first, unsigned second)> values;
    /// How many times the outer steps count in a block that spans the widest intensity table. There an encoder is
    /// after pure black and white.
    int outerWeight = 1;
    /// Errors are stored in 16 bits. Larger ones are cut off or, with this, a span's errors all shrink in proportion.
    bool shrinksErrors = false;
};

/// A target's channel whose texels each take the nearest of up to eight values.
struct Candidate {
    Ends ends;
    std::array<int, 8> values;
};

/// Least squared error over the steps of each span. The second end changes slowest.
[[nodiscard]] LineTable searchLines(const Ramp& ramp);

/// Least `cost(value, first, second)`. `secondSlowest` picks the order.
[[nodiscard]] SolidTable searchSolid(unsigned firstLevels, unsigned secondLevels, bool secondSlowest,
                                     const std::function<int(int value, unsigned first, unsigned second)>& cost);

/// Least distance at one step of a ramp. The first end changes slowest.
[[nodiscard]] SolidTable searchSolid(const Ramp& ramp, unsigned step);

/// The values of a channel's steps, and how much each counts; steps outside the span count for nothing.
struct Wanted {
    std::array<int, 4> values;
    std::array<int, 4> weights;

    [[nodiscard]] int errorOf(const Candidate& candidate) const;
    [[nodiscard]] Coding codingWith(const Candidate& candidate) const;
};

/// Which spans a target searches. The others borrow the full span's answer.
enum class Spans : uint8_t { All = 6, WithBothInnerSteps = 4 };

[[nodiscard]] CodingTable tabulateCodings(Spans spans, int outerWeight,
                                          const std::function<Coding(const Wanted&)>& choose);

/// The candidate with the least squared error.
[[nodiscard]] Coding bestOf(std::span<const Candidate> candidates, const Wanted& wanted);

/// BC4 is not searched whole. See the definition.
[[nodiscard]] Coding probeBc4(const Wanted& wanted);

} // namespace texscope::fit
