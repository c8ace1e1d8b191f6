#pragma once

#include "transcode/strip.h"

namespace texscope {

/// The surface's sides must be powers of two.
void toPvrtc1Rgb(const etc1s::Surface& surface, const Strip& strip);
void toPvrtc1Rgb(const uastc::Surface& surface, const Strip& strip);
void toPvrtc1Rgba(const etc1s::Surface& surface, const Strip& strip);
void toPvrtc1Rgba(const uastc::Surface& surface, const Strip& strip);

void toPvrtc2Rgb(const etc1s::Surface& surface, const Strip& strip);
void toPvrtc2Rgba(const etc1s::Surface& surface, const Strip& strip);

} // namespace texscope
