// The modes of UASTC HDR 6×6. They are a choice among ASTC's layouts that follows no rule.
#pragma once

#include "blocks/astc/layout.h"

namespace texscope::hdr6x6 {

/// ASTC's endpoint modes for HDR colour: a colour and a scale in four values, and two colours in six.
inline constexpr uint8_t kHdrRgbScale = 7;
inline constexpr uint8_t kHdrRgb = 11;

/// The layout of a block.
struct Mode {
    uint8_t endpointMode = 0;
    uint8_t subsets = 1;
    uint8_t gridWidth = 0;
    uint8_t gridHeight = 0;
    astc::RangeIndex endpointRange = 0;
    astc::RangeIndex weightRange = 0;
    uint8_t secondPlaneChannel = astc::kNoSecondPlane;

    constexpr Mode(uint8_t endpoints, uint8_t subsetCount, uint8_t width, uint8_t height, unsigned endpointLevels,
                   unsigned weightLevels, uint8_t secondPlane = astc::kNoSecondPlane)
        : endpointMode(endpoints), subsets(subsetCount), gridWidth(width), gridHeight(height),
          endpointRange(astc::rangeWithLevels(endpointLevels)), weightRange(astc::rangeWithLevels(weightLevels)),
          secondPlaneChannel(secondPlane) {}

    [[nodiscard]] constexpr unsigned planes() const { return secondPlaneChannel == astc::kNoSecondPlane ? 1 : 2; }
    [[nodiscard]] constexpr unsigned endpointCount() const { return subsets * astc::valueCount(endpointMode); }
    [[nodiscard]] constexpr unsigned weightCount() const { return planes() * gridWidth * gridHeight; }
    [[nodiscard]] constexpr unsigned endpointBits() const {
        return astc::kRanges[endpointRange].sequenceBits(endpointCount());
    }
    [[nodiscard]] constexpr unsigned weightBits() const {
        return astc::kRanges[weightRange].sequenceBits(weightCount());
    }

    /// The layout of the ASTC block. It differs only for a grid of 2×2, whose weights would fall short of the 24 bits
    /// that ASTC demands: two planes get a finer range, and one plane gets a larger grid too.
    [[nodiscard]] constexpr Mode inAstc() const {
        if (gridWidth != 2)
            return *this;
        return planes() == 2 ? Mode(endpointMode, 1, 2, 2, 256, 8, secondPlaneChannel)
                             : Mode(endpointMode, 1, 4, 4, 256, 3);
    }
};

/// As the stream codes them: the endpoint mode, the subsets, the grid's width and height, the levels of endpoints and
/// of weights, and the channel of a second plane.
inline constexpr std::array<Mode, 75> kModes = {{
    {kHdrRgb, 1, 6, 6, 256, 3},         // 0
    {kHdrRgb, 1, 6, 6, 80, 4},          // 1
    {kHdrRgb, 1, 6, 5, 96, 5},          // 2
    {kHdrRgb, 1, 5, 6, 96, 5},          // 3
    {kHdrRgb, 1, 6, 4, 80, 8},          // 4
    {kHdrRgb, 1, 4, 6, 80, 8},          // 5
    {kHdrRgb, 1, 6, 3, 80, 16},         // 6
    {kHdrRgb, 1, 3, 6, 80, 16},         // 7
    {kHdrRgb, 1, 5, 5, 64, 8},          // 8
    {kHdrRgb, 1, 4, 4, 192, 16},        // 9
    {kHdrRgb, 1, 3, 3, 256, 16},        // 10
    {kHdrRgbScale, 1, 6, 6, 96, 5},     // 11
    {kHdrRgbScale, 1, 6, 6, 256, 3},    // 12
    {kHdrRgbScale, 1, 6, 6, 256, 4},    // 13
    {kHdrRgbScale, 1, 5, 6, 256, 6},    // 14
    {kHdrRgbScale, 1, 6, 5, 256, 6},    // 15
    {kHdrRgbScale, 1, 3, 6, 256, 20},   // 16
    {kHdrRgbScale, 1, 6, 3, 256, 20},   // 17
    {kHdrRgb, 2, 6, 6, 32, 2},          // 18
    {kHdrRgb, 2, 6, 3, 48, 3},          // 19
    {kHdrRgb, 2, 3, 6, 48, 3},          // 20
    {kHdrRgb, 2, 3, 6, 32, 4},          // 21
    {kHdrRgb, 2, 6, 3, 32, 4},          // 22
    {kHdrRgb, 2, 4, 6, 32, 3},          // 23
    {kHdrRgb, 2, 6, 4, 32, 3},          // 24
    {kHdrRgbScale, 2, 5, 6, 80, 3},     // 25
    {kHdrRgbScale, 2, 6, 5, 80, 3},     // 26
    {kHdrRgbScale, 2, 4, 6, 80, 4},     // 27
    {kHdrRgbScale, 2, 6, 4, 80, 4},     // 28
    {kHdrRgbScale, 2, 6, 6, 32, 3},     // 29
    {kHdrRgbScale, 2, 6, 6, 192, 2},    // 30
    {kHdrRgbScale, 2, 5, 5, 64, 4},     // 31
    {kHdrRgbScale, 2, 3, 6, 48, 8},     // 32
    {kHdrRgbScale, 2, 6, 3, 48, 8},     // 33
    {kHdrRgbScale, 2, 3, 6, 80, 6},     // 34
    {kHdrRgbScale, 2, 6, 3, 80, 6},     // 35
    {kHdrRgb, 1, 3, 6, 64, 4, kRed},    // 36
    {kHdrRgb, 1, 3, 6, 64, 4, kGreen},  // 37
    {kHdrRgb, 1, 3, 6, 64, 4, kBlue},   // 38
    {kHdrRgb, 1, 6, 3, 64, 4, kRed},    // 39
    {kHdrRgb, 1, 6, 3, 64, 4, kGreen},  // 40
    {kHdrRgb, 1, 6, 3, 64, 4, kBlue},   // 41
    {kHdrRgb, 1, 3, 3, 64, 16, kRed},   // 42
    {kHdrRgb, 1, 3, 3, 64, 16, kGreen}, // 43
    {kHdrRgb, 1, 3, 3, 64, 16, kBlue},  // 44
    {kHdrRgb, 1, 4, 4, 48, 5, kRed},    // 45
    {kHdrRgb, 1, 4, 4, 48, 5, kGreen},  // 46
    {kHdrRgb, 1, 4, 4, 48, 5, kBlue},   // 47
    {kHdrRgb, 1, 5, 5, 256, 2, kRed},   // 48
    {kHdrRgb, 1, 5, 5, 256, 2, kGreen}, // 49
    {kHdrRgb, 1, 5, 5, 256, 2, kBlue},  // 50
    {kHdrRgb, 1, 2, 2, 64, 4, kRed},    // 51
    {kHdrRgb, 1, 2, 2, 64, 4, kGreen},  // 52
    {kHdrRgb, 1, 2, 2, 64, 4, kBlue},   // 53
    {kHdrRgb, 1, 2, 2, 128, 2},         // 54
    {kHdrRgbScale, 3, 6, 6, 32, 2},     // 55
    {kHdrRgbScale, 3, 5, 5, 64, 2},     // 56
    {kHdrRgbScale, 3, 4, 4, 64, 3},     // 57
    {kHdrRgbScale, 3, 4, 4, 40, 4},     // 58
    {kHdrRgbScale, 3, 4, 4, 32, 5},     // 59
    {kHdrRgbScale, 3, 3, 3, 64, 8},     // 60
    {kHdrRgbScale, 3, 6, 4, 64, 2},     // 61
    {kHdrRgbScale, 3, 4, 6, 64, 2},     // 62
    {kHdrRgbScale, 3, 6, 4, 32, 3},     // 63
    {kHdrRgbScale, 3, 4, 6, 32, 3},     // 64
    {kHdrRgbScale, 3, 6, 5, 48, 2},     // 65
    {kHdrRgbScale, 3, 5, 6, 48, 2},     // 66
    {kHdrRgbScale, 3, 6, 3, 48, 3},     // 67
    {kHdrRgbScale, 3, 3, 6, 48, 3},     // 68
    {kHdrRgbScale, 3, 6, 3, 32, 4},     // 69
    {kHdrRgbScale, 3, 3, 6, 32, 4},     // 70
    {kHdrRgbScale, 3, 6, 3, 24, 5},     // 71
    {kHdrRgbScale, 3, 3, 6, 24, 5},     // 72
    {kHdrRgbScale, 3, 5, 4, 40, 3},     // 73
    {kHdrRgbScale, 3, 4, 5, 40, 3},     // 74
}};

} // namespace texscope::hdr6x6
