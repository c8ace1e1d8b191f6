#pragma once

#include "blocks/block_format.h"

namespace texscope {

/// A format's number in one API. Zero means that there is none.
struct FormatNumber {
    uint32_t linear = 0;
    uint32_t srgb = 0;

    [[nodiscard]] uint32_t pick(bool isSrgb) const { return isSrgb && srgb != 0 ? srgb : linear; }
};

/// A run of a block's bits, as the Khronos Data Format describes it. Runs follow each other from bit 0.
struct Sample {
    uint8_t channel = 0; ///< Its meaning depends on the colour model, but 15 is always alpha.
    uint8_t bits = 0;    ///< Zero for no sample.
};

inline constexpr uint8_t kAlphaSample = 15;

/// How containers name a format.
struct FormatCodes {
    const BlockFormat* format;
    FormatNumber gl;
    FormatNumber vulkan{};
    uint8_t colorModel = 0;
    std::array<Sample, 4> samples{};
    FormatNumber dxgi{};
    std::string_view fourCc{};
    uint32_t glType = 0; ///< Of an uncompressed format.
};

/// Null for a format that no container names.
[[nodiscard]] const FormatCodes* codesOf(const BlockFormat& format);

} // namespace texscope
