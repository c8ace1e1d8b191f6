#pragma once

namespace texscope {

/// On in the builds of `./dev test` and `./dev sanitize`, and off in what users run.
#ifdef TEXSCOPE_ASSERTIONS
inline constexpr bool kChecksAssertions = true;
#else
inline constexpr bool kChecksAssertions = false;
#endif

/// Names the condition and its place on standard error, and aborts.
[[noreturn]] void assertionFailed(const char* condition, const char* file, int line);

} // namespace texscope

/// States a precondition or an invariant. Only a mistake in this program may make one false: what a file or a user
/// can get wrong is a `Failure`. The condition is always compiled, so it cannot go stale.
#define ASSERT(...)                                                                                                    \
    (!::texscope::kChecksAssertions || static_cast<bool>(__VA_ARGS__)                                                  \
         ? static_cast<void>(0)                                                                                        \
         : ::texscope::assertionFailed(#__VA_ARGS__, __FILE__, __LINE__))
