#pragma once

#include <cstdint>

namespace texscope {

// The shader knows these by their numbers.
enum class ViewMode : std::uint8_t { Image, Difference };
enum class ChannelView : std::uint8_t { Red, Green, Blue, Alpha, Color, ColorOverChecker };

/// What the stored channels are taken for. A normal map's X and Y are shown with the Z that follows from them.
enum class Reading : std::uint8_t { AsStored, Color, NormalMap };

/// How all tiles are drawn.
struct Display {
    ViewMode mode = ViewMode::Image;
    ChannelView channels = ChannelView::ColorOverChecker;
    /// A difference of 256 / `gain` reaches the top of the colour scale.
    int gain = 8;
    Reading reading = Reading::AsStored;
};

} // namespace texscope
