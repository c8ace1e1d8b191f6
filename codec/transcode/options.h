#pragma once

#include "core/image.h"

#include <optional>

namespace texscope {

/// The switches of Basis Universal's transcoder that change the blocks.
struct TranscodeOptions {
    /// A format without alpha gets the alpha, as grey, in place of the colour.
    bool alphaToOpaque = false;
    /// What the first and second channel of BC4, BC5 and EAC are made from.
    std::array<uint8_t, 2> channels = {kRed, kAlpha};
    /// BC1 never has equal endpoints, which would put a block in three-colour mode.
    bool forbidThreeColor = false;
    /// Takes more time for better blocks, in the few transcodes that have such a way.
    bool highQuality = false;
    /// Whether the seams of ASTC blocks are smoothed first. Empty leaves it to the file (docs/deblocking.md).
    std::optional<bool> deblocking{};

    bool operator==(const TranscodeOptions&) const = default;
};

} // namespace texscope
