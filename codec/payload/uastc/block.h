#pragma once

#include "blocks/astc/astc.h"
#include "payload/uastc/modes.h"

#include <optional>
#include <string>

namespace texscope::uastc {

/// Choices that the encoder has searched for, so that a transcoder need not. They have no effect on the texels.
struct Hints {
    bool bc1Endpoints = false; ///< Endpoints and weights can be scaled to BC1.
    bool bc1Weights = false;   ///< The weights can; the endpoints must be solved for.
    bool etcFlipped = false;
    bool etcDifferential = false;
    std::array<uint8_t, 2> etcTables{};
    std::optional<uint8_t> etcBias;
    uint8_t eacTable = 0;
    uint8_t eacMultiplier = 0;
    /// In the solid mode only.
    uint8_t etcSolidSelector = 0;
    std::array<uint8_t, 3> etcSolidColor{};
};

struct Block {
    uint8_t mode = 0;
    Hints hints;
    Rgba solidColor{};              ///< In the solid mode.
    astc::DirectBlock interpolated; ///< In all others.
    uint8_t bc7Partition = 0;

    [[nodiscard]] bool isSolid() const { return mode == kSolidMode; }
    [[nodiscard]] BlockTexels texels() const;
};

/// A block that begins with this byte has the reserved mode.
inline constexpr uint8_t kReservedModeByte = 0x45;

/// `kModeCount` for the reserved mode.
[[nodiscard]] unsigned modeOf(Bits128 bits);

/// Why the block is illegal, or null.
[[nodiscard]] const char* faultOf(Bits128 bits);

/// An illegal block becomes a solid one of ASTC's error colour.
void unpackInto(Block& block, Bits128 bits);
[[nodiscard]] inline Block unpack(Bits128 bits) {
    Block block;
    unpackInto(block, bits);
    return block;
}

[[nodiscard]] std::string describeMode(unsigned number);

/// A block whose hints, endpoints, weights and second plane are still to be set. `pattern` is an index of the mode's
/// `patternsOf`.
[[nodiscard]] Block blockOfMode(uint8_t number, size_t pattern);
/// The weights of the first texel of each subset must have their top bit clear.
[[nodiscard]] Bits128 pack(const Block& block);

} // namespace texscope::uastc
