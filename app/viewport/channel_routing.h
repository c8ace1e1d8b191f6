#pragma once

#include "workspace/display.h"
#include "workspace/picture.h"
#include "workspace/subject.h"

namespace texscope {

/// The way from a picture's stored channels to those on the screen.
struct ChannelRouting {
    ChannelLayout restoring;
    Swizzle shown;
    /// The picture's `channels`, without those that are not in view.
    ChannelMap compared;
};

[[nodiscard]] ChannelRouting routingOf(const Picture& picture, const Display& display);

/// What the alpha on the screen means: what the file says, unless the user's swizzle puts another channel there.
[[nodiscard]] AlphaMode alphaModeShown(const Subject& subject, const Display& display);

} // namespace texscope
