#pragma once

#include "payload/uastc/block.h"

namespace texscope::uastc {

/// Gives a block the hints with which its BC1, ETC1 and EAC come nearest to `decoded`, its own texels.
void chooseHints(Block& block, const BlockTexels& decoded, bool isDraft);

} // namespace texscope::uastc
