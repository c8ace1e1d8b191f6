#pragma once

#include "workspace/display.h"
#include "workspace/picture.h"
#include "workspace/prepared_surface.h"

namespace texscope {

/// How a picture's stored channels reach the screen. The shader applies `restoring` and then `shown`.
struct ChannelRouting {
    ChannelLayout restoring; ///< Undoes how the file and the format have arranged the channels.
    Swizzle shown;           ///< The user's swizzle and choice of channel.
    /// The picture's `channels`, without those that are not in view.
    ChannelMap compared;
};

[[nodiscard]] ChannelRouting routingOf(const Picture& picture, const Display& display);

/// What the alpha on the screen means: what the file says, unless the user's swizzle puts another channel there.
[[nodiscard]] AlphaMode alphaModeShown(const PreparedSurface& surface, const Display& display);

} // namespace texscope
