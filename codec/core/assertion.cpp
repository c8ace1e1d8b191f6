#include "core/assertion.h"

#include <cstdio>
#include <cstdlib>

namespace texscope {

void assertionFailed(const char* condition, const char* file, int line) {
    std::fprintf(stderr, "%s:%d: assertion failed: %s\n", file, line, condition);
    std::abort();
}

} // namespace texscope
