// Joins the slices of a .basis or KTX2 file to the decoder of XUASTC, XUBC7 or UASTC HDR 6×6. Slices share nothing,
// even in a video, so this keeps no state.
//
// A decoder that fails says which runs of blocks it gave. A run that reached its own end, as an undamaged stripe of
// XUBC7 does, is intact. Any other is as the blocks before a break always are (document/payload.h). The rest is lost,
// and filled with legal magenta blocks, so that a transcoder need not check what it is given.

#include "document/payloads/block_stream_payload.h"

#include "blocks/astc/logical_block.h"
#include "blocks/bc/bc7.h"
#include "core/finding_code.h"

#include <algorithm>

namespace texscope {
namespace {

Bits128 magentaBlockOf(const BlockFormat& format) {
    if (&format == &kBc7Format) {
        // Mode 5 has colours of seven bits and alpha of eight.
        constexpr Rgba kMagenta = {127, 0, 127, 255};
        return bc7::pack({.mode = 5, .endpoints = {{{kMagenta, kMagenta}}}});
    }
    constexpr uint16_t kOneAsHalf = 0x3C00;
    const uint16_t one = format.isHdr() ? kOneAsHalf : UINT16_MAX;
    return astc::packVoidExtent({one, 0, one, one}, format.isHdr());
}

/// Fills in the blocks that the decoder did not give, and returns the state of each.
std::vector<BlockState> fillIn(DecodedBlocks& blocks, const BlockFormat& format, BlockState beforeFault) {
    std::vector<BlockState> states(blocks.bytes.size() / sizeof(Bits128), BlockState::Lost);
    for (const BlockRun& run : blocks.decoded) {
        ASSERT(run.first + run.count <= states.size());
        std::ranges::fill(std::span(states).subspan(run.first, run.count),
                          run.isWhole ? BlockState::Intact : beforeFault);
    }
    const Bits128 magenta = magentaBlockOf(format);
    for (size_t block = 0; block < states.size(); ++block) {
        if (states[block] == BlockState::Lost)
            store(&blocks.bytes[block * sizeof(Bits128)], magenta);
    }
    return states;
}

class BlockStreamPayload final : public Payload {
public:
    explicit BlockStreamPayload(const BlockStreamCodec& codec) : codec_(codec) {}

    Result<DecodedSurface> decode(const Document& document, const SurfaceEntry& surface, OnDamage onDamage,
                                  Progress& progress) const override {
        DecodedBlocks blocks = decodeSlice(document, surface.slice, {}, progress);
        const std::optional<Failure>& fault = blocks.fault;
        if (fault && (onDamage == OnDamage::Fail || blocks.bytes.empty() || fault->kind != FailureKind::Damaged))
            return *fault;
        const BlockFormat& format = *document.nativeFormat;
        ASSERT(blocks.bytes.size() == format.bytesFor(surface.width, surface.height));
        DecodedSurface decoded{.fault = fault};
        if (!document.slices[surface.slice].fault)
            decoded.checksumFault = verifyStoredBytes(document, surface.slice);
        if (fault)
            decoded.blocks = fillIn(blocks, format, stateBefore(*fault));
        decoded.symbols = NativeSurface(
            BlockImage::adopt(format, surface.width, surface.height, std::move(blocks.bytes)), document.universal);
        return decoded;
    }

    Result<Trace> trace(const Document& document, const SurfaceEntry& surface, Progress& progress) const override {
        Trace trace;
        const DecodedBlocks blocks = decodeSlice(document, surface.slice, {.trace = &trace}, progress);
        if (blocks.fault && (trace.planes.empty() || blocks.fault->kind != FailureKind::Damaged))
            return *blocks.fault;
        ASSERT(trace.planes.size() == 1);
        return trace;
    }

    SliceAnalyzer makeSliceAnalyzer(const Document& document, Statistics& statistics) const override {
        return [this, &document, &statistics](uint32_t index) -> Result<StreamEnd> {
            Progress unreported;
            const DecodedBlocks blocks = decodeSlice(document, index, {.statistics = &statistics}, unreported);
            if (blocks.fault)
                return withPlaceOfDamage(*blocks.fault, document, index);
            if (auto mismatch = verifyStoredBytes(document, index))
                return std::move(*mismatch);
            return StreamEnd{blocks.unreadBytes};
        };
    }

private:
    /// The fault names the slice. Where the file lacks some of its bytes, that is the cause of whatever the decoder
    /// met.
    DecodedBlocks decodeSlice(const Document& document, uint32_t index, StreamRecords records,
                              Progress& progress) const {
        const Slice& slice = document.slices[index];
        DecodedBlocks blocks = codec_.decode(blockStreamOf(document.bytes(), slice), records, progress);
        if (blocks.fault && blocks.fault->kind == FailureKind::Cancelled)
            return blocks;
        if (slice.fault)
            blocks.fault = *slice.fault;
        else if (blocks.fault)
            blocks.fault = blocks.fault->within(document.sliceName(index));
        return blocks;
    }

    /// Each stream steers the reading of the others, so the one in which a block goes wrong need not be the damaged
    /// one.
    [[nodiscard]] Failure withPlaceOfDamage(Failure fault, const Document& document, uint32_t index) const {
        const Slice& slice = document.slices[index];
        if (fault.spot.block && codec_.outline(blockStreamOf(document.bytes(), slice)).streams.size() > 1)
            fault.range = slice.range;
        return fault;
    }

    const BlockStreamCodec& codec_;
};

} // namespace

BlockStream blockStreamOf(Bytes file, const Slice& slice) {
    return {.file = file, .range = slice.range, .texels = {slice.width, slice.height}, .block = slice.block};
}

std::shared_ptr<const Payload> makeBlockStreamPayload(const BlockStreamCodec& codec) {
    return std::make_shared<BlockStreamPayload>(codec);
}

} // namespace texscope
