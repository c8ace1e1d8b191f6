#pragma once

#include "transcode/strip.h"

/// BC4 and the targets that are built from its blocks.
namespace texscope {

/// Of the block's red channel.
[[nodiscard]] uint64_t bc4Of(const etc1s::Block& block);
/// All 255 without an alpha slice.
[[nodiscard]] uint64_t bc4AlphaOf(const Etc1sBlocks& blocks);

void toBc3(const etc1s::Surface& surface, const Strip& strip);
void toBc3(const uastc::Surface& surface, const Strip& strip);

} // namespace texscope
