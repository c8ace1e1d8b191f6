#pragma once

#include "transcode/strip.h"

namespace texscope {

void toAstc(const etc1s::Surface& surface, const Strip& strip);
void toAstc(const uastc::Surface& surface, const Strip& strip);

} // namespace texscope
