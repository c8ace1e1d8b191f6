#pragma once

#include "transcode/strip.h"

namespace texscope {

void toFxt1(const etc1s::Surface& surface, const Strip& strip);

} // namespace texscope
