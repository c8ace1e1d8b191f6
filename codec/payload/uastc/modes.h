#pragma once

#include "blocks/astc/integers.h"

#include <bit>

namespace texscope::uastc {

inline constexpr unsigned kModeCount = 19;
inline constexpr unsigned kSolidMode = 8;

/// Which of the three lists of partition patterns a mode draws from.
enum class Patterns : uint8_t { None, TwoSubsets, ThreeSubsets, TwoOfThree };

struct Mode {
    uint8_t code;
    uint8_t codeBits;
    uint8_t channels; ///< 2 is luminance and alpha.
    Patterns patterns;
    uint8_t planes;
    uint16_t endpointLevels;
    uint8_t weightBits;
    bool hasLongHints; ///< The second BC1 hint and the ETC1 bias.

    [[nodiscard]] constexpr uint8_t subsets() const {
        return patterns == Patterns::None ? 1 : patterns == Patterns::ThreeSubsets ? 3 : 2;
    }
    [[nodiscard]] constexpr bool hasAlpha() const { return channels != 3; }
};

inline constexpr std::array<Mode, kModeCount> kModes = {{
    {0x01, 4, 3, Patterns::None, 1, 192, 4, true},       {0x35, 6, 3, Patterns::None, 1, 256, 2, true},
    {0x1D, 5, 3, Patterns::TwoSubsets, 1, 16, 3, true},  {0x03, 5, 3, Patterns::ThreeSubsets, 1, 12, 2, true},
    {0x13, 5, 3, Patterns::TwoSubsets, 1, 40, 2, true},  {0x0B, 5, 3, Patterns::None, 1, 256, 3, true},
    {0x1B, 5, 3, Patterns::None, 2, 160, 2, true},       {0x07, 5, 3, Patterns::TwoOfThree, 1, 40, 2, true},
    {0x17, 5, 4, Patterns::None, 1, 256, 0, false},      {0x0F, 5, 4, Patterns::TwoSubsets, 1, 16, 2, true},
    {0x02, 3, 4, Patterns::None, 1, 48, 4, false},       {0x00, 2, 4, Patterns::None, 2, 48, 2, false},
    {0x06, 3, 4, Patterns::None, 1, 192, 3, false},      {0x1F, 5, 4, Patterns::None, 2, 256, 1, true},
    {0x0D, 5, 4, Patterns::None, 1, 256, 2, true},       {0x05, 7, 2, Patterns::None, 1, 256, 4, true},
    {0x15, 6, 2, Patterns::TwoSubsets, 1, 256, 2, true}, {0x25, 6, 2, Patterns::None, 2, 256, 2, true},
    {0x09, 4, 3, Patterns::None, 1, 32, 5, true},
}};

/// A partition pattern by its numbers in the two formats that share it.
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

inline constexpr std::array<Pattern, 19> kTwoOfThreePatterns = {{{36, 10},
                                                                 {48, 11},
                                                                 {61, 0},
                                                                 {137, 2},
                                                                 {161, 8},
                                                                 {183, 13},
                                                                 {226, 1},
                                                                 {281, 33},
                                                                 {302, 40},
                                                                 {307, 20},
                                                                 {479, 21},
                                                                 {495, 58},
                                                                 {593, 3},
                                                                 {594, 32},
                                                                 {605, 59},
                                                                 {799, 34},
                                                                 {812, 20},
                                                                 {988, 14},
                                                                 {993, 31}}};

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

constexpr unsigned hintBits(const Mode& mode) {
    return 9U + (mode.hasLongHints ? 6 : 0) + (mode.hasAlpha() ? 8 : 0);
}

constexpr unsigned bitsBeforeWeights(const Mode& mode) {
    return mode.codeBits + hintBits(mode) + patternBits(mode) + (mode.planes == 2 && mode.channels != 2 ? 2 : 0) +
           astc::kRanges[astc::rangeWithLevels(mode.endpointLevels)].sequenceBits(mode.subsets() * mode.channels * 2U);
}

} // namespace texscope::uastc
