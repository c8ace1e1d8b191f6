#pragma once

#include "payload/uastc/block.h"

namespace texscope::uastc {

/// Gives a block the hints with which its BC1, ETC1 and EAC come nearest to `texels`, its own decode.
void chooseHints(Block& block, const BlockTexels& texels, bool isDraft);

} // namespace texscope::uastc
