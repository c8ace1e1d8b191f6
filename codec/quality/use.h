#pragma once

#include "blocks/block_format.h"
#include "core/channel_layout.h"

/// What a texture is for, which decides the channels that a format must keep.
namespace texscope {

enum class Use : uint8_t { Color, ColorAndAlpha, NormalMap };

struct UseName {
    Use use;
    std::string_view name; ///< On the command line.
    std::string_view label;
};

inline constexpr std::array<UseName, 3> kUses = {
    {{.use = Use::Color, .name = "color", .label = "Colour"},
     {.use = Use::ColorAndAlpha, .name = "color-alpha", .label = "Colour with alpha"},
     {.use = Use::NormalMap, .name = "normal", .label = "Normal map"}}};

[[nodiscard]] constexpr const UseName& nameOf(Use use) {
    return kUses[static_cast<size_t>(use)];
}

/// A flag for each of red, green, blue and alpha.
using ChannelSet = std::array<bool, 4>;

/// What a use asks of one texture, whatever the format.
struct Needs {
    Use use = Use::Color;
    /// The channels of the picture that count. A normal's X and Y are its red and green.
    ChannelSet channels{};
    /// How the picture is got from the texture's stored channels.
    ChannelLayout layout{};
    /// Whether the reference has its channels where the texture stores them, and not where the picture has them.
    bool isReferenceAsStored = true;
};

/// How a shader reads one format for a use.
struct UseReading {
    /// Takes a decoded texel to the channels of the reference.
    ChannelLayout layout{};
    /// The channels of the reference that count.
    ChannelSet compared{};
    /// A letter for each channel that the use needs and the format drops: of "rgba", or of "xy" for a normal map.
    std::string lost{};
};

/// The channels that a use needs of a picture that has them all.
[[nodiscard]] ChannelSet channelsOf(Use use);

/// `carried` has the texture's channel in each of the format's.
[[nodiscard]] UseReading readingOf(const Needs& needs, const ChannelMap& carried);

} // namespace texscope
