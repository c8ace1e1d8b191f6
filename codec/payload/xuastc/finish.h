#pragma once

#include "payload/xuastc/dct.h"

namespace texscope::xuastc {

/// Works out the weights of each block, and writes it as ASTC at its place among `surface`'s blocks.
void finishStrip(const CodedStrip& strip, const InverseDct& dct, MutableBytes surface);

} // namespace texscope::xuastc
