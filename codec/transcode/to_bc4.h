#pragma once

#include "transcode/strip.h"

/// BC4 and the targets that are built from its blocks.
namespace texscope {

/// Of red or alpha. Alpha is all 255 without an alpha slice.
[[nodiscard]] uint64_t bc4Of(const Etc1sBlocks& blocks, unsigned channel);

void toBc3(const etc1s::Surface& surface, const Strip& strip);
void toBc3(const uastc::Surface& surface, const Strip& strip);

void toBc4(const etc1s::Surface& surface, const Strip& strip);
void toBc4(const uastc::Surface& surface, const Strip& strip);
void toBc5(const etc1s::Surface& surface, const Strip& strip);
void toBc5(const uastc::Surface& surface, const Strip& strip);

} // namespace texscope
