#pragma once

#include "blocks/block_format.h"

namespace texscope {

/// The ETC1 block that Basis Universal makes of a UASTC block's alpha.
[[nodiscard]] uint64_t etc1FromGrey(const BlockValues& values);
/// The same for the solid mode.
[[nodiscard]] uint64_t etc1FromGrey(uint8_t value);

} // namespace texscope
