#pragma once

#include "blocks/astc/legality.h"
#include "blocks/bc/bc7.h"
#include "payload/block_stream.h"

#include <algorithm>
#include <stdexcept>

namespace texscope::test {
namespace stream_checks {

inline void require(bool holds, const char* otherwise) {
    if (!holds)
        throw std::runtime_error(otherwise);
}

inline void checkOutline(const StreamOutline& outline, const BlockStream& stream) {
    if (outline.fault)
        return;
    uint64_t end = stream.range.offset;
    for (const StreamField& part : outline.streams) {
        require(part.range.offset >= end && part.range.end() <= stream.range.end(),
                "streams overlap or leave the slice");
        end = part.range.end();
    }
}

inline bool isLegal(const BlockFormat& format, Bits128 block) {
    if (&format == &kBc7Format)
        return bc7::unpack(block).has_value();
    const astc::Verdict verdict = astc::examine(format, block);
    return verdict.fault == nullptr && (format.isHdr() || !verdict.isHdr);
}

inline void checkBlocks(const DecodedBlocks& plain, const DecodedBlocks& recorded, const BlockFormat& format,
                        uint64_t blocks) {
    require(plain.fault.has_value() == recorded.fault.has_value(), "counting changes the verdict");
    require(plain.bytes.size() == blocks * sizeof(Bits128) || (plain.fault && plain.bytes.empty()),
            "the surface has the wrong size");
    require(recorded.bytes.size() == plain.bytes.size(), "counting changes the size");
    uint64_t given = 0;
    for (const BlockRun& run : plain.decoded) {
        const ByteRange range{run.first * sizeof(Bits128), run.count * sizeof(Bits128)};
        require(range.fitsIn(plain.bytes.size()), "a run leaves the surface");
        require(std::ranges::equal(clip(plain.bytes, range), clip(recorded.bytes, range)), "counting changes a block");
        for (uint64_t at = range.offset; at < range.end(); at += sizeof(Bits128))
            require(isLegal(format, load<Bits128>(&plain.bytes[at])), "a decoded block is illegal");
        given += run.count;
    }
    require(plain.fault || given == blocks, "blocks are missing without a fault");
}

inline void checkTrace(const Trace& trace, Extent blocks) {
    for (const TracedPlane& plane : trace.planes) {
        require(plane.blocks.extent() == blocks, "the trace has the wrong size");
        for (const TracedBlock& block : plane.blocks.values())
            require(block.kind == TracedBlock::kUnreached || block.kind < plane.kindNames.size(), "a kind has no name");
    }
}

} // namespace stream_checks

/// Outlines, decodes, counts and traces one slice, whose blocks have `format`. Throws if the codec breaks a promise
/// that its callers rely on.
inline void exerciseBlockStream(const BlockStreamCodec& codec, const BlockFormat& format, const BlockStream& stream) {
    stream_checks::checkOutline(codec.outline(stream), stream);
    Progress progress;
    Statistics statistics;
    Trace trace;
    const DecodedBlocks plain = codec.decode(stream, {}, progress);
    const DecodedBlocks recorded = codec.decode(stream, {.statistics = &statistics, .trace = &trace}, progress);
    stream_checks::checkBlocks(plain, recorded, format, stream.blocks().area());
    stream_checks::checkTrace(trace, stream.blocks());
}

} // namespace texscope::test
