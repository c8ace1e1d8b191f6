#pragma once

#include "document/document.h"

#include <mutex>

namespace texscope {

struct SharedBytes {
    Bytes bytes;
    std::shared_ptr<const void> owner; ///< Keeps `bytes` alive.
    /// Why the bytes are fewer than wanted, or may be wrong.
    std::optional<Failure> fault{};
};

/// Gives the plain bytes of slices. It keeps the stream that it inflated last, which a level's images share.
class SliceBytes {
public:
    /// The first `size` bytes of a slice, or as many as can be had.
    [[nodiscard]] SharedBytes read(const Document& document, uint32_t index, uint64_t size);

private:
    SharedBytes streamOf(const Document& document, const Slice& slice);

    struct InflatedLevel {
        uint32_t level;
        SharedBytes stream;
    };

    std::mutex mutex_;
    std::optional<InflatedLevel> lastLevel_;
};

} // namespace texscope
