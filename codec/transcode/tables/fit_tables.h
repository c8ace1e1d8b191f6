#pragma once

#include "core/bytes.h"

#include <array>

/// The best way to say one channel of an ETC1S block in each target. tables/ derives them when the library is built.
namespace texscope::fit {

/// An endpoint's channel: eight intensity tables by 32 base values.
inline constexpr size_t kChannels = 256;

[[nodiscard]] constexpr size_t channelIndex(unsigned table, unsigned base) {
    return size_t{table} * 32 + base;
}

/// The lowest and highest step that a block uses.
struct Span {
    uint8_t lowest;
    uint8_t highest;
};

inline constexpr std::array<Span, 6> kSpans = {{{0, 3}, {1, 3}, {0, 2}, {1, 2}, {2, 3}, {0, 1}}};

/// `lowest` must be below `highest`.
[[nodiscard]] constexpr size_t spanIndex(unsigned lowest, unsigned highest) {
    constexpr auto kIndices = [] {
        std::array<uint8_t, 16> indices{};
        for (size_t i = 0; i < kSpans.size(); ++i)
            indices[kSpans[i].lowest * 4U + kSpans[i].highest] = static_cast<uint8_t>(i);
        return indices;
    }();
    return kIndices[lowest * 4 + highest];
}

/// The target's step for each ETC1S step.
using Mapping = std::array<uint8_t, 4>;

/// The mappings that Basis Universal considers; the first of equally good ones wins.
inline constexpr std::array<Mapping, 10> kMappings = {{{0, 0, 1, 1},
                                                       {0, 0, 1, 2},
                                                       {0, 0, 1, 3},
                                                       {0, 0, 2, 3},
                                                       {0, 1, 1, 1},
                                                       {0, 1, 2, 2},
                                                       {0, 1, 2, 3},
                                                       {0, 2, 3, 3},
                                                       {1, 2, 2, 2},
                                                       {1, 2, 3, 3}}};

/// Two stored endpoint values.
struct Ends {
    uint8_t first;
    uint8_t second;
};

/// Where channels share their steps: the best ends under each mapping, and the error that they leave.
struct Lines {
    std::array<uint16_t, kMappings.size()> errors;
    std::array<Ends, kMappings.size()> ends;
};

/// Where a channel has steps of its own: the block's first two bytes, and the code for each ETC1S step.
struct Coding {
    Ends ends;
    Mapping codes;
};

using LineTable = std::array<std::array<Lines, kSpans.size()>, kChannels>;
using CodingTable = std::array<std::array<Coding, kSpans.size()>, kChannels>;
/// By 8-bit value: the ends that come nearest to it at one fixed step.
using SolidTable = std::array<Ends, 256>;

/// Solid tables aim at step 1 unless they say otherwise. A `Nearest` table aims at step 0, so only `first` counts.
extern const LineTable kBc1Lines5, kBc1Lines6;
extern const SolidTable kBc1Solid5, kBc1Solid6, kNearest5, kNearest6;
extern const CodingTable kBc4Codings;
extern const LineTable kBc7Lines;
extern const CodingTable kBc7AlphaCodings;
extern const SolidTable kBc7Solid;
/// Mode 6 at index 5, with both parity bits clear or both set.
extern const SolidTable kBc7EvenSolid, kBc7OddSolid;
extern const LineTable kAstcLines48, kAstcLines256;
extern const SolidTable kAstcSolid48, kAstcNearest48;
extern const CodingTable kEacAlphaCodings, kEacR11Codings;
/// The digits are the bits of the first and of the second end. PVRTC2 shares ATC's tables where they fit.
extern const LineTable kAtcLines55, kAtcLines56, kPvrtcLines45;
extern const SolidTable kAtcSolid55, kAtcSolid56, kPvrtcSolid45, kPvrtcSolid44, kPvrtcSolid34, kPvrtcNearest4;
/// The alpha of a translucent PVRTC2 word. The last aims at step 3, so only `second` counts.
extern const SolidTable kPvrtcSolidAlpha, kPvrtcNearestAlphaA, kPvrtcNearestAlphaB;
/// ETC1's intensity table and base for a grey: with a five-bit base, and with a four-bit one for the 1, 2 or 4 values
/// from that grey up.
extern const SolidTable kEtcGrey5;
extern const std::array<SolidTable, 3> kEtcGreyRuns4;

} // namespace texscope::fit
