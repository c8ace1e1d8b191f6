#pragma once

#include "blocks/block_format.h"

namespace texscope {

extern const BlockFormat kBc6hFormat;
extern const BlockFormat kBc6hSignedFormat;

} // namespace texscope
