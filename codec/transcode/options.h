#pragma once

#include "core/image.h"

namespace texscope {

/// The switches of Basis Universal's transcoder that change the blocks.
struct TranscodeOptions {
    /// A format without alpha gets the alpha, as grey, in place of the colour.
    bool alphaToOpaque = false;
    /// What the first and second channel of BC4, BC5 and EAC are made from.
    std::array<uint8_t, 2> channels = {kRed, kAlpha};
    /// BC1 never has equal endpoints, which would put a block in three-colour mode.
    bool forbidThreeColor = false;

    bool operator==(const TranscodeOptions&) const = default;
};

} // namespace texscope
