#include "core/parallel.h"

#include <algorithm>
#include <system_error>
#include <thread>

namespace texscope {
namespace {

std::atomic<unsigned> threadLimit = 0;
/// Over all loops, so that one inside another takes only the cores that are idle.
std::atomic<unsigned> helpersAtWork = 0;

bool hireHelper() {
    for (unsigned atWork = helpersAtWork; atWork + 1 < threadCount();) {
        if (helpersAtWork.compare_exchange_weak(atWork, atWork + 1))
            return true;
    }
    return false;
}

} // namespace

void setThreadLimit(unsigned threads) {
    threadLimit = threads;
}

unsigned threadCount() {
    static const unsigned cores = std::max(1U, std::thread::hardware_concurrency());
    const unsigned limit = threadLimit;
    return limit != 0 ? limit : cores;
}

Status forEachStrip(uint32_t rows, uint32_t rowsPerStrip, Progress& progress,
                    const std::function<void(RowRange)>& body) {
    const uint32_t strips = divideRoundingUp(rows, rowsPerStrip);
    std::atomic<uint32_t> next = 0;
    std::atomic<bool> exhausted = false;
    progress.begin(strips);
    const auto doStrip = [&] {
        const uint32_t strip = next++;
        if (strip >= strips || exhausted || progress.isCancelled())
            return false;
        try {
            body({strip * rowsPerStrip, std::min(rowsPerStrip, rows - strip * rowsPerStrip)});
        } catch (const std::bad_alloc&) {
            exhausted = true;
        }
        progress.advance();
        return true;
    };

    std::vector<std::thread> helpers;
    const auto help = [&] {
        while (doStrip()) {
        }
        --helpersAtWork;
    };
    do {
        while (next + helpers.size() + 1 < strips && hireHelper()) {
            try {
                helpers.emplace_back(help);
            } catch (const std::exception&) {
                --helpersAtWork; // The threads that did start share the strips.
                break;
            }
        }
    } while (doStrip());
    for (std::thread& helper : helpers)
        helper.join();
    if (exhausted)
        return outOfMemory();
    if (progress.isCancelled())
        return cancelled();
    return {};
}

} // namespace texscope
