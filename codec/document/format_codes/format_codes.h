#pragma once

#include "blocks/block_format.h"
#include "core/channel_layout.h"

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
    std::string_view fourCcs{}; ///< Four letters each, end to end. The first is the one that is written.
    uint32_t glType = 0;        ///< Of an uncompressed format.
};

/// The one table of formats. Where several have the same number, that number is read as the first.
[[nodiscard]] std::span<const FormatCodes> allFormatCodes();

/// Null for a format that no container names.
[[nodiscard]] const FormatCodes* codesOf(const BlockFormat& format);

/// What a container's name for a format says.
struct NamedFormat {
    const BlockFormat* format = nullptr; ///< Null if it is not known.
    bool isSrgb = false;
    bool statesTransfer = false;
    ChannelLayout layout{};
};

[[nodiscard]] NamedFormat formatNumbered(FormatNumber FormatCodes::*api, uint64_t number);
[[nodiscard]] const BlockFormat* formatWithFourCc(std::string_view fourCc);
/// For the names that ATI, crunch and NVTT give to BC3 with its channels moved.
[[nodiscard]] std::optional<ChannelLayout> layoutWithFourCc(std::string_view fourCc);

/// An uncompressed format by a name in Vulkan's manner, which Vulkan itself need not have.
[[nodiscard]] const BlockFormat& plainFormatNamed(const std::string& name);

} // namespace texscope
