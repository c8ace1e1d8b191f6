#pragma once

#include <functional>

namespace texscope {

/// The most threads that one operation uses; 0 means one for each core.
void setThreadLimit(unsigned threads);
[[nodiscard]] unsigned threadCount();

/// Runs `work` on the calling thread, and at the same time on up to `mostWorkers` of the pool's workers as they become
/// idle. Each call of `work` must take items from a shared supply until none is left, and must not throw. Returns when
/// every call has returned.
void shareWork(unsigned mostWorkers, const std::function<void()>& work);

} // namespace texscope
