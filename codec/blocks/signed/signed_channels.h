#pragma once

#include "blocks/block_format.h"

/// The forms of BC4, BC5 and EAC whose values run from -1 to 1.
namespace texscope {

extern const BlockFormat kBc4SignedFormat;
extern const BlockFormat kBc5SignedFormat;
extern const BlockFormat kEacR11SignedFormat;
extern const BlockFormat kEacRg11SignedFormat;

} // namespace texscope
