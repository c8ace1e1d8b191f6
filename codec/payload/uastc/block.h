#pragma once

#include "blocks/astc.h"

#include <optional>
#include <string>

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

/// What the encoder found out for transcoders.
struct Hints {
    bool bc1Endpoints = false; ///< Endpoints and weights can be scaled to BC1.
    bool bc1Weights = false;   ///< The weights can; the endpoints must be solved for.
    bool etcFlipped = false;
    bool etcDifferential = false;
    std::array<uint8_t, 2> etcTables{};
    std::optional<uint8_t> etcBias;
    uint8_t eacTable = 0;
    uint8_t eacMultiplier = 0;
    uint8_t etcSolidStep = 0;
    std::array<uint8_t, 3> etcSolidColor{};
};

struct Block {
    uint8_t mode = 0;
    Hints hints;
    Rgba solidColor{};       ///< In the solid mode.
    astc::DirectBlock ramps; ///< In all others.
    uint8_t bc7Partition = 0;

    [[nodiscard]] bool isSolid() const { return mode == kSolidMode; }
    [[nodiscard]] Tile texels() const;
};

/// A block that begins with this byte has the reserved mode.
inline constexpr uint8_t kReservedModeByte = 0x45;

/// `kModeCount` for the reserved mode.
[[nodiscard]] unsigned modeOf(Bits128 bits);

/// Why the block is illegal, or null.
[[nodiscard]] const char* faultOf(Bits128 bits);

/// An illegal block becomes a solid one of ASTC's error colour.
[[nodiscard]] Block unpack(Bits128 bits);

[[nodiscard]] std::string describeMode(unsigned mode);

} // namespace texscope::uastc
