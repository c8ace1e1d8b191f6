#include "core/parallel.h"

#include <algorithm>

namespace texscope {

Status forEachStrip(uint32_t rows, uint32_t rowsPerStrip, Progress& progress,
                    const std::function<void(RowRange)>& body) {
    ASSERT(rowsPerStrip > 0);
    const uint32_t strips = divideRoundingUp(rows, rowsPerStrip);
    std::atomic<uint32_t> nextStrip = 0;
    std::atomic<bool> isOutOfMemory = false;
    progress.begin(strips);

    const auto takeStrips = [&]() noexcept {
        for (uint32_t strip = nextStrip++; strip < strips; strip = nextStrip++) {
            if (isOutOfMemory || progress.isCancelled())
                return;
            const uint32_t firstRow = strip * rowsPerStrip;
            try {
                body({.first = firstRow, .count = std::min(rowsPerStrip, rows - firstRow)});
            } catch (const std::bad_alloc&) {
                isOutOfMemory = true;
            }
            progress.advance();
        }
    };
    const uint32_t stripsForWorkers = strips > 0 ? strips - 1 : 0;
    shareWork(stripsForWorkers, std::ref(takeStrips));

    if (isOutOfMemory)
        return outOfMemory();
    if (progress.isCancelled())
        return cancelled();
    return {};
}

} // namespace texscope
