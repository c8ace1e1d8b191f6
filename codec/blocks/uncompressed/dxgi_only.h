#pragma once

#include "blocks/block_format.h"

/// The uncompressed formats of Direct3D that no list of components can describe.
namespace texscope {

/// Eight texels a byte, from its top bit down.
extern const BlockFormat kR1Format;

/// Ten bits for each colour from the bottom of a word up, and two for alpha. The colours are fixed-point numbers from
/// −0.75 to 1.25, or the Xbox's small floats with three or four bits of exponent.
extern const BlockFormat kXrBiasFormat;
extern const BlockFormat kFloat7e3Format;
extern const BlockFormat kFloat6e4Format;

} // namespace texscope
