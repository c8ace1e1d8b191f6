#include "document/payloads/slice_bytes.h"

#include "core/finding_code.h"

#include <fmt/core.h>

namespace texscope {
namespace {

/// A stream that breaks gives what came before the break, for salvage.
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
    if (!lastLevel_ || lastLevel_->level != slice.level) {
        // Freed first, so that two levels are never in memory at once.
        lastLevel_.reset();
        lastLevel_ = InflatedLevel{slice.level, inflateLevel(document, slice, *slice.inflated)};
    }
    return lastLevel_->stream;
}

SharedBytes SliceBytes::read(const Document& document, uint32_t index, uint64_t size) {
    const Slice& slice = document.slices[index];
    SharedBytes stored = streamOf(document, slice);
    stored.bytes = clip(stored.bytes, {slice.inflated ? slice.inflated->offset : 0, size});
    if (slice.fault)
        stored.fault = *slice.fault;
    else if (!stored.fault && stored.bytes.size() < size)
        stored.fault = damaged(FindingCode::StreamEndsEarly,
                               fmt::format("it has {} bytes, but {}×{} texels need {}", stored.bytes.size(),
                                           slice.width, slice.height, size),
                               slice.range)
                           .within(document.sliceName(index));
    return stored;
}

} // namespace texscope
