#pragma once

#include "container/open.h"
#include "core/parallel.h"
#include "support/exercise.h"

#include <algorithm>

namespace texscope::test {

/// Reads the input with `signature` in place of its first bytes, so that no mutation is spent on another reader.
inline Document readAs(std::string_view signature, Bytes input, const ReadOptions& options = {}) {
    setThreadLimit(1);
    ByteBuffer bytes(input.begin(), input.end());
    std::copy_n(signature.begin(), std::min(signature.size(), bytes.size()), bytes.begin());
    return readDocument(std::move(bytes), options);
}

} // namespace texscope::test
