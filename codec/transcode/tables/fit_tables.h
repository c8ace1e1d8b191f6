// The fit tables: the best endpoints, in each target format, for every channel that an ETC1S block can have.
//
// One channel of an ETC1S block takes at most four values: a five-bit base plus the modifiers of one of eight intensity
// tables (Khronos Data Format Specification 1.4, "ETC1S"). That makes only 256 different channels, so the fit that an
// encoder would run for each block can be run for all of them in advance, and a transcode becomes a few look-ups.
//
// A fit is better if it ignores values that no texel takes, so the tables are also indexed by the range of selectors
// that the block uses. They come in three kinds:
//
//   LineTable     For colour, whose channels must agree on the target's selectors. Each channel lists its best
//                 endpoints and their error under each of ten mappings. The transcode takes the least sum.
//   ChannelTable  For a channel with selectors of its own, as in BC4 and EAC. The entry is the whole answer.
//   SolidTable    For a block of one colour, by the 8-bit value of a channel.
//
// The tables are not in the source tree. generate.cpp states the rule of each and runs when the library is built,
// search.cpp has the searches, and plans/etc1s_fit.h looks blocks up.
#pragma once

#include "core/assertion.h"
#include "core/bytes.h"

#include <array>

namespace texscope::fit {

inline constexpr unsigned kIntensityTableCount = 8;
inline constexpr unsigned kBaseCount = 32;
inline constexpr size_t kEtc1sChannelCount = size_t{kIntensityTableCount} * kBaseCount;
/// The intensity table with the largest modifiers. Its outer two are ±183, so they usually clamp to 0 and 255.
inline constexpr unsigned kWidestTable = 7;

[[nodiscard]] constexpr size_t channelIndex(unsigned table, unsigned base) {
    return size_t{table} * kBaseCount + base;
}

/// The lowest and the highest selector that a block uses.
struct SelectorRange {
    uint8_t lowest;
    uint8_t highest;
};

/// Every range of at least two selectors.
inline constexpr std::array<SelectorRange, 6> kSelectorRanges = {{
    {.lowest = 0, .highest = 3},
    {.lowest = 1, .highest = 3},
    {.lowest = 0, .highest = 2},
    {.lowest = 1, .highest = 2},
    {.lowest = 2, .highest = 3},
    {.lowest = 0, .highest = 1},
}};

/// The index in `kSelectorRanges`, by the lowest selector and then by the highest, which must be greater.
inline constexpr auto kSelectorRangeIndices = [] {
    std::array<std::array<uint8_t, 4>, 4> positions{};
    for (size_t i = 0; i < kSelectorRanges.size(); ++i)
        positions[kSelectorRanges[i].lowest][kSelectorRanges[i].highest] = static_cast<uint8_t>(i);
    return positions;
}();

/// What each of the four ETC1S selectors becomes in the target.
using SelectorMapping = std::array<uint8_t, 4>;

/// ETC1S spaces its four values unevenly, and clamping can merge them, while the targets space theirs almost evenly.
/// So keeping each selector is not always best. These are the mappings that Basis Universal 2.5 considers, in its
/// order, which decides ties.
inline constexpr std::array<SelectorMapping, 10> kSelectorMappings = {{
    {0, 0, 1, 1},
    {0, 0, 1, 2},
    {0, 0, 1, 3},
    {0, 0, 2, 3},
    {0, 1, 1, 1},
    {0, 1, 2, 2},
    {0, 1, 2, 3},
    {0, 2, 3, 3},
    {1, 2, 2, 2},
    {1, 2, 3, 3},
}};

/// One channel of a target's two endpoints, as stored. For EAC these are the block's first two bytes: the base, and the
/// multiplier with the table.
struct Endpoints {
    uint8_t first;
    uint8_t second;
};

/// Under each of `kSelectorMappings`, a channel's best endpoints and the squared error that they leave.
struct LineFits {
    std::array<uint16_t, kSelectorMappings.size()> errors;
    std::array<Endpoints, kSelectorMappings.size()> endpoints;
};

/// The fit of a channel that has selectors of its own.
struct ChannelFit {
    Endpoints endpoints;
    SelectorMapping storedSelectors;
};

/// By `channelIndex`, and then by the index in `kSelectorRanges`.
using LineTable = std::array<std::array<LineFits, kSelectorRanges.size()>, kEtc1sChannelCount>;
using ChannelTable = std::array<std::array<ChannelFit, kSelectorRanges.size()>, kEtc1sChannelCount>;

/// By 8-bit value, the endpoints that come nearest to it at one fixed selector. A table with `Solid` in its name aims
/// at `kSolidSelector`. One with `Nearest` aims at selector 0, so it only rounds the value to a `first` endpoint.
using SolidTable = std::array<Endpoints, 256>;

/// A blend of two endpoints reaches values that lie between those which one endpoint can store.
inline constexpr uint8_t kSolidSelector = 1;
/// The same for BC7's mode 6, whose selectors have four bits. The specification recommends 7 (UASTC, "Transcoding to
/// BC7"), but Basis Universal 2.5 writes 5.
inline constexpr uint8_t kMode6SolidSelector = 5;

/// Times a selector of two bits, this gives it to all 16 texels.
inline constexpr uint32_t kEveryTexel = 0x55555555;

// BC1 and BC4. The digit is the bits of an endpoint.
extern const LineTable kBc1Lines5, kBc1Lines6;
extern const SolidTable kBc1Solid5, kBc1Solid6, kNearest5, kNearest6;
extern const ChannelTable kBc4Fits;

// BC7's mode 5.
extern const LineTable kBc7Lines;
extern const ChannelTable kBc7AlphaFits;
extern const SolidTable kBc7Solid;
// BC7's mode 6, with both parity bits clear or both set.
extern const SolidTable kBc7EvenSolid, kBc7OddSolid;

// ASTC with weights of two bits. The number is how many values an endpoint can have.
extern const LineTable kAstcLines48, kAstcLines256;
extern const SolidTable kAstcSolid48, kAstcNearest48;

// EAC, decoded to 8 bits and to 11.
extern const ChannelTable kEacAlphaFits, kEacR11Fits;

// ATC and PVRTC2, which shares ATC's tables where their endpoints have the same size. The digits are the bits of the
// first and of the second endpoint.
extern const LineTable kAtcLines55, kAtcLines56, kPvrtcLines45;
extern const SolidTable kAtcSolid55, kAtcSolid56, kPvrtcSolid45, kPvrtcSolid44, kPvrtcSolid34, kPvrtcNearest4;
// The alpha of a translucent PVRTC2 block. The last table aims at selector 3, so only its `second` counts.
extern const SolidTable kPvrtcSolidAlpha, kPvrtcNearestAlphaA, kPvrtcNearestAlphaB;

/// One half of a grey ETC1 block, for the alpha of UASTC.
struct EtcGrey {
    uint8_t table;
    uint8_t base;
};
/// By 8-bit value.
using EtcGreyTable = std::array<EtcGrey, 256>;

/// For that value alone, with a five-bit base.
extern const EtcGreyTable kEtcGrey5;
/// For the run of 1, 2 or 4 values that starts there, with a four-bit base.
extern const std::array<EtcGreyTable, 3> kEtcGreyRuns4;

} // namespace texscope::fit
