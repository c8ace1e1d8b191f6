#pragma once

#include "container/document.h"

#include <mutex>

namespace texscope {

struct SharedBytes {
    Bytes bytes;
    std::shared_ptr<const void> owner;
};

/// Gives the plain bytes of slices. It keeps the stream that it inflated last, which a level's images share.
class SliceBytes {
public:
    /// The first `size` bytes of a slice, or why it does not have them.
    Result<SharedBytes> read(const Document& document, uint32_t index, uint64_t size);

private:
    using Stream = Result<std::shared_ptr<const ByteBuffer>>;

    Stream streamOf(const Document& document, const Slice& slice);

    std::mutex mutex_;
    std::optional<std::pair<uint32_t, Stream>> lastLevel_;
};

} // namespace texscope
