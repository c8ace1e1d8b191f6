// BC6H (chapter "BPTC Compressed Texture Image Formats", section "BC6H"). From bit 0, a block of 128 bits has:
//
//     Mode       two bits if they are below 2, and otherwise five
//     Endpoints  two RGB colours for each subset, with their bits scattered in an order that the mode fixes
//     Partition  five bits that name one of BC7's first 32 patterns, if there are two subsets
//     Selectors  three bits for each texel with two subsets, and four with one. An anchor stores no top bit
//
// Most modes store the other endpoints as differences from the first. Endpoints are widened and blended as integers,
// and only the result is read as a half float.

#pragma once

#include "blocks/block_format.h"

namespace texscope {

extern const BlockFormat kBc6hFormat;
extern const BlockFormat kBc6hSignedFormat;

} // namespace texscope
