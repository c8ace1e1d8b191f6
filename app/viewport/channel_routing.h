#pragma once

#include "workspace/display.h"
#include "workspace/picture.h"

namespace texscope {

/// The way from a picture's stored channels to those on the screen.
struct ChannelRouting {
    ChannelLayout restoring;
    Swizzle shown;
    /// The picture's `channels`, without those that are not in view.
    ChannelMap compared;
};

[[nodiscard]] ChannelRouting routingOf(const Picture& picture, const Display& display);

} // namespace texscope
