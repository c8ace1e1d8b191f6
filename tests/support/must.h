#pragma once

#include "core/result.h"

#include <stdexcept>

namespace texscope::test {

/// The value of a result that must have one. The exception says why it has none.
template <class T>
T must(Result<T> result) {
    if (!result)
        throw std::runtime_error(result.failure().describe());
    return std::move(*result);
}

} // namespace texscope::test
