#pragma once

#include <cstdint>

namespace texscope {

// The shader knows these by their numbers.
enum class ViewMode : std::uint8_t { Image, Difference };
enum class ChannelView : std::uint8_t { Red, Green, Blue, Alpha, Color, ColorOverChecker };

/// How all tiles are drawn.
struct Display {
    ViewMode mode = ViewMode::Image;
    ChannelView channels = ChannelView::ColorOverChecker;
    /// A difference of 256 / `gain` reaches the top of the colour scale.
    int gain = 8;
};

} // namespace texscope
