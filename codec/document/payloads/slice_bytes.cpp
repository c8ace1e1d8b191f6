#include "document/payloads/slice_bytes.h"

#include "core/finding_code.h"

#include <fmt/core.h>

namespace texscope {
namespace {

SharedBytes inflateLevel(const Document& document, const Slice& slice, const InflatedPlace& place) {
    const auto share = [](ByteBuffer bytes, std::optional<Failure> fault) {
        const auto owner = std::make_shared<const ByteBuffer>(std::move(bytes));
        return SharedBytes{*owner, owner, std::move(fault)};
    };
    auto whole = inflate(place.compression, document.bytes(), slice.range, place.streamBytes);
    if (whole)
        return share(std::move(*whole), {});
    const Failure fault = whole.failure().within(fmt::format("level {}", slice.level));
    if (fault.kind != FailureKind::Damaged)
        return share({}, fault);
    return share(inflatePrefix(place.compression, clip(document.bytes(), slice.range), place.streamBytes).bytes, fault);
}

} // namespace

SharedBytes SliceBytes::streamOf(const Document& document, const Slice& slice) {
    if (!slice.inflated)
        return {clip(document.bytes(), slice.range), document.storage};
    const std::lock_guard lock(mutex_);
    if (!lastLevel_ || lastLevel_->first != slice.level) {
        lastLevel_.reset();
        lastLevel_.emplace(slice.level, inflateLevel(document, slice, *slice.inflated));
    }
    return lastLevel_->second;
}

SharedBytes SliceBytes::read(const Document& document, uint32_t index, uint64_t size) {
    const Slice& slice = document.slices[index];
    SharedBytes part = streamOf(document, slice);
    part.bytes = clip(part.bytes, {slice.inflated ? slice.inflated->offset : 0, size});
    if (slice.fault)
        part.fault = *slice.fault;
    else if (!part.fault && part.bytes.size() < size)
        part.fault = damaged(FindingCode::StreamEndsEarly,
                             fmt::format("it has {} bytes, but {}×{} texels need {}", part.bytes.size(), slice.width,
                                         slice.height, size),
                             slice.range)
                         .within(document.sliceName(index));
    return part;
}

} // namespace texscope
