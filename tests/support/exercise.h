#pragma once

#include "document/analysis.h"

namespace texscope::test {

/// Does all that the product does with a file, and throws if something fails that must hold for any bytes. Surfaces
/// are decoded only while they are small, so that a header's claim cannot make it slow.
Analysis exercise(const Document& document);

/// Throws if a repair is offered that leaves the file needing another.
void exerciseRepair(const Document& document);

} // namespace texscope::test
