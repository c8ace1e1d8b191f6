#include "container/slice_bytes.h"

#include <fmt/core.h>

namespace texscope {

SliceBytes::Stream SliceBytes::streamOf(const Document& document, const Slice& slice) {
    const std::lock_guard lock(mutex_);
    if (!lastLevel_ || lastLevel_->first != slice.level) {
        lastLevel_.reset();
        auto bytes = inflate(slice.inflated->compression, document.bytes(), slice.range, slice.inflated->streamBytes);
        lastLevel_.emplace(slice.level, bytes ? Stream(std::make_shared<const ByteBuffer>(std::move(*bytes)))
                                              : bytes.failure().within(fmt::format("level {}", slice.level)));
    }
    return lastLevel_->second;
}

Result<SharedBytes> SliceBytes::read(const Document& document, uint32_t index, uint64_t size) {
    const Slice& slice = document.slices[index];
    SharedBytes whole{clip(document.bytes(), slice.range), document.storage};
    if (slice.inflated) {
        const Stream stream = streamOf(document, slice);
        if (!stream)
            return stream.failure();
        whole = {clip(**stream, {slice.inflated->offset, size}), *stream};
    }
    if (whole.bytes.size() < size)
        return damaged("stream-ends-early",
                       fmt::format("it has {} bytes, but {}×{} texels need {}", whole.bytes.size(), slice.width,
                                   slice.height, size),
                       slice.range)
            .within(document.sliceName(index));
    return SharedBytes{whole.bytes.first(size), std::move(whole.owner)};
}

} // namespace texscope
