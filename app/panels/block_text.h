#pragma once

#include "workspace/block_inspector.h"

/// The words of the block inspector.
namespace texscope {

/// How the file codes a block: its kind, its entries, its fields and its bits.
[[nodiscard]] QString describeStoredBlock(const PreparedSurface& surface, const BlockInspector::Answer& answer,
                                          QPoint block);

/// A block's fields and bytes in one format.
[[nodiscard]] QString describeSample(const BlockSample& sample);

} // namespace texscope
