#pragma once

#include <atomic>
#include <cstdint>

namespace texscope {

/// Joins a long operation to whoever waits for it. Every member may be called from any thread.
class Progress {
public:
    void cancel() { cancelled_ = true; }
    [[nodiscard]] bool isCancelled() const { return cancelled_.load(std::memory_order_relaxed); }

    /// Starts a stage of `steps` steps.
    void begin(std::uint64_t steps) {
        done_ = 0;
        steps_ = steps;
    }
    void advance(std::uint64_t steps = 1) { done_.fetch_add(steps, std::memory_order_relaxed); }

    /// How much of the current stage is done, from 0 to 1.
    [[nodiscard]] double fraction() const {
        const std::uint64_t steps = steps_;
        const std::uint64_t done = done_;
        return steps == 0 ? 0.0 : done >= steps ? 1.0 : static_cast<double>(done) / static_cast<double>(steps);
    }

private:
    std::atomic<bool> cancelled_ = false;
    std::atomic<std::uint64_t> done_ = 0;
    std::atomic<std::uint64_t> steps_ = 0;
};

} // namespace texscope
