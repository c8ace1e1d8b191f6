#include "core/parallel.h"

#include <algorithm>
#include <system_error>
#include <thread>

namespace texscope {
namespace {

std::atomic<unsigned> threadLimit = 0;

unsigned threadsFor(uint32_t strips) {
    const unsigned limit = threadLimit;
    return std::min(strips, limit != 0 ? limit : std::max(1U, std::thread::hardware_concurrency()));
}

} // namespace

void setThreadLimit(unsigned threads) {
    threadLimit = threads;
}

Status forEachStrip(uint32_t rows, uint32_t rowsPerStrip, Progress& progress,
                    const std::function<void(RowRange)>& body) {
    const uint32_t strips = divideRoundingUp(rows, rowsPerStrip);
    std::atomic<uint32_t> next = 0;
    std::atomic<bool> exhausted = false;
    progress.begin(strips);

    const auto work = [&] {
        try {
            for (uint32_t strip = next++; strip < strips && !exhausted && !progress.isCancelled(); strip = next++) {
                const uint32_t first = strip * rowsPerStrip;
                body({first, std::min(rowsPerStrip, rows - first)});
                progress.advance();
            }
        } catch (const std::bad_alloc&) {
            exhausted = true;
        }
    };

    std::vector<std::thread> helpers;
    try {
        for (unsigned i = 1; i < threadsFor(strips); ++i)
            helpers.emplace_back(work);
    } catch (const std::system_error&) {
        // The threads that did start share the strips.
    } catch (const std::bad_alloc&) {
        exhausted = true;
    }
    work();
    for (std::thread& helper : helpers)
        helper.join();

    if (exhausted)
        return outOfMemory();
    if (progress.isCancelled())
        return cancelled();
    return {};
}

} // namespace texscope
