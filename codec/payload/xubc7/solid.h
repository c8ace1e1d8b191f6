#pragma once

#include "payload/xubc7/neighbours.h"

namespace texscope::xubc7 {

/// Reads a block of one colour.
void readSolidBlock(StripeReader& reader, const Neighbours& neighbours, bool hasAlpha, UnpackedBlock& block);

} // namespace texscope::xubc7
