#pragma once

#include "container/dds/header.h"
#include "document/format_codes/format_codes.h"

namespace texscope::dds {

/// A FourCC of Direct3D or one that is as widely read, or a number of Direct3D 9's D3DFORMAT in its place.
[[nodiscard]] NamedFormat formatOfFourCc(Located fourCc);

/// A FourCC that one family of tools has made up.
[[nodiscard]] NamedFormat formatOfPrivateFourCc(Located fourCc);

/// The dxgiFormat of the DX10 header.
[[nodiscard]] NamedFormat formatOfDxgi(uint64_t number);

} // namespace texscope::dds
