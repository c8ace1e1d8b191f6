#pragma once

#include "blocks/block_format.h"

/// The forms of BC4, BC5 and EAC whose values run from -1 to 1 (sections "BC4 signed", "BC5 signed", "Format Signed
/// R11 EAC" and "Format Signed RG11 EAC"). The blocks are laid out as in bc/bc4.h and etc/eac.h, but the endpoints and
/// the base are signed bytes.
namespace texscope {

extern const BlockFormat kBc4SignedFormat;
extern const BlockFormat kBc5SignedFormat;
extern const BlockFormat kEacR11SignedFormat;
extern const BlockFormat kEacRg11SignedFormat;

} // namespace texscope
