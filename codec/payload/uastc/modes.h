#pragma once

#include "blocks/astc/integers.h"

#include <bit>

/// UASTC's modes, and the sizes of their fields. block.cpp describes the block, and names the specification.
namespace texscope::uastc {

inline constexpr unsigned kModeCount = 19;
inline constexpr unsigned kSolidMode = 8;

/// Which of the three lists of partition patterns a mode draws from. `TwoOfThree` has two subsets, which BC7 can match
/// only with a partition of three.
enum class Patterns : uint8_t { None, TwoSubsets, ThreeSubsets, TwoOfThree };

struct Mode {
    uint8_t code; ///< The Huffman code that a block of this mode begins with.
    uint8_t codeBits;
    uint8_t channels; ///< 2 is luminance and alpha.
    uint16_t endpointLevels;
    uint8_t weightBits;
    Patterns patterns = Patterns::None;
    uint8_t planes = 1;
    bool hasLongHints = true; ///< The second BC1 hint and the ETC1 bias.

    [[nodiscard]] constexpr uint8_t subsets() const {
        if (patterns == Patterns::None)
            return 1;
        return patterns == Patterns::ThreeSubsets ? 3 : 2;
    }
    [[nodiscard]] constexpr bool hasAlpha() const { return channels != 3; }
    /// With luminance and alpha, the second plane always weighs alpha.
    [[nodiscard]] constexpr bool storesPlaneChannel() const { return planes == 2 && channels != 2; }
    [[nodiscard]] constexpr unsigned endpointValues() const { return subsets() * channels * 2U; }
    [[nodiscard]] constexpr astc::RangeIndex endpointRange() const { return astc::rangeWithLevels(endpointLevels); }
};

/// Sections "Mode Index" and "Interpolated blocks".
// clang-format off
inline constexpr std::array<Mode, kModeCount> kModes = {{
    /*  0 */ {.code = 0x01, .codeBits = 4, .channels = 3, .endpointLevels = 192, .weightBits = 4},
    /*  1 */ {.code = 0x35, .codeBits = 6, .channels = 3, .endpointLevels = 256, .weightBits = 2},
    /*  2 */ {.code = 0x1D, .codeBits = 5, .channels = 3, .endpointLevels =  16, .weightBits = 3,
              .patterns = Patterns::TwoSubsets},
    /*  3 */ {.code = 0x03, .codeBits = 5, .channels = 3, .endpointLevels =  12, .weightBits = 2,
              .patterns = Patterns::ThreeSubsets},
    /*  4 */ {.code = 0x13, .codeBits = 5, .channels = 3, .endpointLevels =  40, .weightBits = 2,
              .patterns = Patterns::TwoSubsets},
    /*  5 */ {.code = 0x0B, .codeBits = 5, .channels = 3, .endpointLevels = 256, .weightBits = 3},
    /*  6 */ {.code = 0x1B, .codeBits = 5, .channels = 3, .endpointLevels = 160, .weightBits = 2, .planes = 2},
    /*  7 */ {.code = 0x07, .codeBits = 5, .channels = 3, .endpointLevels =  40, .weightBits = 2,
              .patterns = Patterns::TwoOfThree},
    /*  8 */ {.code = 0x17, .codeBits = 5, .channels = 4, .endpointLevels = 256, .weightBits = 0,
              .hasLongHints = false},
    /*  9 */ {.code = 0x0F, .codeBits = 5, .channels = 4, .endpointLevels =  16, .weightBits = 2,
              .patterns = Patterns::TwoSubsets},
    /* 10 */ {.code = 0x02, .codeBits = 3, .channels = 4, .endpointLevels =  48, .weightBits = 4,
              .hasLongHints = false},
    /* 11 */ {.code = 0x00, .codeBits = 2, .channels = 4, .endpointLevels =  48, .weightBits = 2,
              .planes = 2, .hasLongHints = false},
    /* 12 */ {.code = 0x06, .codeBits = 3, .channels = 4, .endpointLevels = 192, .weightBits = 3,
              .hasLongHints = false},
    /* 13 */ {.code = 0x1F, .codeBits = 5, .channels = 4, .endpointLevels = 256, .weightBits = 1, .planes = 2},
    /* 14 */ {.code = 0x0D, .codeBits = 5, .channels = 4, .endpointLevels = 256, .weightBits = 2},
    /* 15 */ {.code = 0x05, .codeBits = 7, .channels = 2, .endpointLevels = 256, .weightBits = 4},
    /* 16 */ {.code = 0x15, .codeBits = 6, .channels = 2, .endpointLevels = 256, .weightBits = 2,
              .patterns = Patterns::TwoSubsets},
    /* 17 */ {.code = 0x25, .codeBits = 6, .channels = 2, .endpointLevels = 256, .weightBits = 2, .planes = 2},
    /* 18 */ {.code = 0x09, .codeBits = 4, .channels = 3, .endpointLevels =  32, .weightBits = 5},
}};
// clang-format on

/// A partition pattern by its numbers in the two formats that share it. A block stores its place in one of the lists
/// below. Having only patterns that both formats have is what lets UASTC become either without a search.
struct Pattern {
    uint16_t astcSeed;
    uint8_t bc7Partition;
};

inline constexpr std::array<Pattern, 30> kTwoSubsetPatterns = {
    {{28, 0},   {20, 1},   {16, 2},   {29, 3},   {91, 4},   {9, 5},    {107, 6},  {72, 7},   {149, 8},  {204, 9},
     {50, 10},  {114, 11}, {496, 12}, {17, 13},  {78, 14},  {39, 15},  {252, 17}, {828, 18}, {43, 19},  {156, 20},
     {116, 21}, {210, 22}, {476, 23}, {273, 24}, {684, 25}, {359, 26}, {246, 29}, {195, 32}, {694, 33}, {524, 52}}};

inline constexpr std::array<Pattern, 11> kThreeSubsetPatterns = {
    {{260, 4}, {74, 8}, {32, 9}, {156, 10}, {183, 11}, {15, 12}, {745, 13}, {0, 20}, {335, 35}, {902, 36}, {254, 57}}};

// clang-format off
inline constexpr std::array<Pattern, 19> kTwoOfThreePatterns = {
    {{36, 10},  {48, 11},  {61, 0},  {137, 2},  {161, 8},  {183, 13}, {226, 1},  {281, 33}, {302, 40}, {307, 20},
     {479, 21}, {495, 58}, {593, 3}, {594, 32}, {605, 59}, {799, 34}, {812, 20}, {988, 14}, {993, 31}}};
// clang-format on

constexpr std::span<const Pattern> patternsOf(const Mode& mode) {
    switch (mode.patterns) {
    case Patterns::TwoSubsets:
        return kTwoSubsetPatterns;
    case Patterns::ThreeSubsets:
        return kThreeSubsetPatterns;
    case Patterns::TwoOfThree:
        return kTwoOfThreePatterns;
    case Patterns::None:
        break;
    }
    return {};
}

constexpr unsigned patternBits(const Mode& mode) {
    return static_cast<unsigned>(std::bit_width(patternsOf(mode).size()));
}

/// Section "Configuration".
constexpr unsigned hintBits(const Mode& mode) {
    constexpr unsigned kAlways = 1 + 1 + 1 + 3 + 3; // BC1H0, ETC1F, ETC1D, ETCI0, ETCI1
    constexpr unsigned kIfLong = 1 + 5;             // BC1H1, ETCBI
    constexpr unsigned kWithAlpha = 4 + 4;          // ETC2T, ETC2M
    return kAlways + (mode.hasLongHints ? kIfLong : 0) + (mode.hasAlpha() ? kWithAlpha : 0);
}

inline constexpr unsigned kPlaneChannelBits = 2;

constexpr unsigned endpointBits(const Mode& mode) {
    return astc::kRanges[mode.endpointRange()].sequenceBits(mode.endpointValues());
}

constexpr unsigned bitsBeforeWeights(const Mode& mode) {
    const unsigned planeChannelBits = mode.storesPlaneChannel() ? kPlaneChannelBits : 0;
    return mode.codeBits + hintBits(mode) + patternBits(mode) + planeChannelBits + endpointBits(mode);
}

} // namespace texscope::uastc
