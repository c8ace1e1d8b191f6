#pragma once

#include "transcode/strip.h"

namespace texscope {

void toEtc1(const etc1s::Surface& surface, const Strip& strip);
void toEtc1(const uastc::Surface& surface, const Strip& strip);
void toEtc2(const etc1s::Surface& surface, const Strip& strip);
void toEtc2(const uastc::Surface& surface, const Strip& strip);

} // namespace texscope
