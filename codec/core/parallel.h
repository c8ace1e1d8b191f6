#pragma once

#include "core/progress.h"
#include "core/result.h"
#include "core/thread_pool.h"

#include <functional>

namespace texscope {

/// Consecutive rows, of texels or of blocks.
struct RowRange {
    uint32_t first = 0;
    uint32_t count = 0;

    [[nodiscard]] constexpr uint32_t end() const { return first + count; }
};

/// Calls `body` for each strip of `rowsPerStrip` rows, in parallel and in no fixed order. The strips are the same for
/// any number of threads. Fails if cancelled or out of memory.
Status forEachStrip(uint32_t rows, uint32_t rowsPerStrip, Progress& progress,
                    const std::function<void(RowRange)>& body);

} // namespace texscope
