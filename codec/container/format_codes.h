#pragma once

#include "blocks/block_format.h"

namespace texscope {

/// A format's number in one API. Zero means that there is none.
struct FormatNumber {
    uint32_t linear = 0;
    uint32_t srgb = 0;

    [[nodiscard]] uint32_t pick(bool isSrgb) const { return isSrgb && srgb != 0 ? srgb : linear; }
};

/// How containers name a format.
struct FormatCodes {
    const BlockFormat* format;
    FormatNumber gl;
    FormatNumber vulkan{};

    FormatNumber dxgi{};
    std::string_view fourCc{};
    uint32_t glType = 0; ///< Of an uncompressed format.
};

/// Null for a format that no container names.
[[nodiscard]] const FormatCodes* codesOf(const BlockFormat& format);

} // namespace texscope
