#pragma once

#include "blocks/block_format.h"
#include "core/channel_layout.h"

namespace texscope {

enum class Api : uint8_t { OpenGl, Vulkan, Dxgi };

/// A format's number in one API. Zero means that there is none.
struct FormatNumber {
    uint32_t linear = 0;
    uint32_t srgb = 0;

    [[nodiscard]] uint32_t pick(bool isSrgb) const { return isSrgb && srgb != 0 ? srgb : linear; }
};

/// How containers name a format: KTX by `gl`, KTX2 by `vulkan`, and DDS by `dxgi` or a FourCC.
struct FormatCodes {
    const BlockFormat* format;
    FormatNumber gl;
    FormatNumber vulkan{};
    FormatNumber dxgi{};
    std::array<std::string_view, 3> fourCcs{}; ///< Its names in DDS. The first is the one that is written.
    uint32_t glType = 0;                       ///< Of an uncompressed format.
};

/// The one table of formats. Where several have the same number, that number is read as the first.
[[nodiscard]] std::span<const FormatCodes> allFormatCodes();

/// Null for a format that no container names.
[[nodiscard]] const FormatCodes* codesOf(const BlockFormat& format);

/// What a container's name for a format says.
struct NamedFormat {
    const BlockFormat* format = nullptr; ///< Null if it is not known.
    bool isSrgb = false;
    bool statesTransfer = false; ///< Most names are used for linear and sRGB data alike.
    ChannelLayout layout{};
};

[[nodiscard]] NamedFormat formatWithNumber(Api api, uint64_t number);
/// Null if it is not known.
[[nodiscard]] const BlockFormat* formatWithFourCc(std::string_view fourCc);
/// For the names that ATI, crunch and NVTT give to BC3 with its channels moved.
[[nodiscard]] std::optional<ChannelLayout> layoutWithFourCc(std::string_view fourCc);
[[nodiscard]] std::optional<std::string_view> fourCcOfLayout(ChannelLayout layout);

/// Where BC3 and BC5 keep the X and Y of a normal.
inline constexpr ChannelLayout kNormalInAlphaAndGreen{.swizzle = {kAlpha, kGreen, kZero, kOne},
                                                      .coding = ChannelCoding::NormalXy};
inline constexpr ChannelLayout kNormalInRedAndGreen{.swizzle = {kRed, kGreen, kZero, kOne},
                                                    .coding = ChannelCoding::NormalXy};
/// Luminance is stored in red.
inline constexpr ChannelLayout kLuminanceLayout{.swizzle = {kRed, kRed, kRed, kAlpha}};

/// An uncompressed format by a name in Vulkan's manner, which Vulkan itself need not have.
[[nodiscard]] const BlockFormat& plainFormatNamed(const std::string& name);

} // namespace texscope
