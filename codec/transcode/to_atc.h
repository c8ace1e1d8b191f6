#pragma once

#include "transcode/strip.h"

namespace texscope {

void toAtcRgb(const etc1s::Surface& surface, const Strip& strip);
void toAtcRgba(const etc1s::Surface& surface, const Strip& strip);

} // namespace texscope
