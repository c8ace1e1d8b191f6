#include "document/payloads/etc1s_payload.h"

#include "core/finding_code.h"
#include "core/limits.h"
#include "document/payloads/etc1s_salvage.h"
#include "payload/etc1s/slice.h"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>

namespace texscope {
namespace {

/// A video is one sequence of slices for each level's colour and each level's alpha.
using Sequence = std::pair<uint32_t, SliceContent>;

Sequence sequenceOf(const Slice& slice) {
    return {slice.level, slice.content};
}

/// The frame of each sequence that was decoded last, so that stepping forward does not start again.
using RecentFrames = std::map<Sequence, std::pair<uint32_t, Etc1sFrame>>;

/// Every so many frames one is kept, so that a jump decodes only from the one before it.
constexpr uint64_t kCheckpointBytes = uint64_t{64} << 20;
constexpr uint64_t kLeastCheckpointInterval = 8;

class Etc1sPayload final : public Payload {
public:
    Etc1sPayload(etc1s::Codebooks codebooks, const Document& document)
        : codebooks_(std::make_shared<const etc1s::Codebooks>(std::move(codebooks))) {
        uint64_t bytes = 0;
        std::map<Sequence, uint32_t> latest;
        for (uint32_t index = 0; index < document.slices.size() && document.shape == Shape::Video; ++index) {
            const Slice& slice = document.slices[index];
            const auto [entry, isFirst] = latest.try_emplace(sequenceOf(slice), index);
            const Slice& earlier = document.slices[entry->second];
            const bool follows = !isFirst && slice.frame == FrameType::Predicted && earlier.width == slice.width &&
                                 earlier.height == slice.height;
            previous_.push_back(follows ? std::optional(entry->second) : std::nullopt);
            entry->second = index;
            sinceIFrame_.push_back(follows ? sinceIFrame_[*previous_.back()] + 1 : 0);
            bytes += slice.blockCount() * sizeof(etc1s::Indices);
        }
        checkpointInterval_ = std::max(kLeastCheckpointInterval, bytes / kCheckpointBytes + 1);
    }

    Result<DecodedSurface> decode(const Document& document, const SurfaceEntry& surface, Effort effort,
                                  Progress& progress) const override {
        std::unique_lock lock(mutex_, std::defer_lock);
        if (!previous_.empty())
            lock.lock();
        std::array<Etc1sFrame, 2> frames;
        DecodedSurface decoded;
        for (const auto& [slice, frame] :
             {std::pair(std::optional(surface.slice), &frames[0]), std::pair(surface.alphaSlice, &frames[1])}) {
            if (!slice)
                continue;
            auto result = frameOf(document, *slice, progress);
            if (!result)
                return result.failure();
            *frame = std::move(*result);
            if (frame->fault && effort == Effort::Strict)
                return *frame->fault;
            if (!decoded.fault)
                decoded.fault = frame->fault;
            if (!decoded.checksumFault && !frame->fault)
                decoded.checksumFault = verify(document, *slice, *frame->plane);
        }
        decoded.symbols =
            etc1s::IndexedSurface{surface.width, surface.height, codebooks_, frames[0].plane, frames[1].plane};
        if (decoded.fault)
            fillInEtc1s(decoded, frames[0], frames[1]);
        return decoded;
    }

    Result<Trace> trace(const Document& document, const SurfaceEntry& surface, Progress& progress) const override {
        const std::lock_guard lock(mutex_);
        Trace trace;
        for (const std::optional<uint32_t> index : {std::optional(surface.slice), surface.alphaSlice}) {
            if (!index)
                continue;
            const Slice& slice = document.slices[*index];
            // A copied block keeps its indices, so the frame itself can stand in for the one before it.
            const auto frame = frameOf(document, *index, progress);
            if (!frame)
                return frame.failure();
            trace.planes.push_back(etc1s::traceSlice(
                *codebooks_,
                {document.bytes(), slice.range, !previous_.empty(), previousOf(*index) ? frame->plane.get() : nullptr},
                {slice.blocksAcross(), slice.blocksDown()}));
            trace.planes.back().name = slice.content == SliceContent::Alpha ? "Alpha" : "Colour";
        }
        return trace;
    }

    SliceMeter meter(const Document& document, Statistics& statistics) const override {
        return [this, &document, &statistics, recent = RecentFrames()](uint32_t slice) mutable -> Result<StreamEnd> {
            const etc1s::IndexPlane* before = nullptr;
            if (const auto previous = previousOf(slice)) {
                const auto found = recent.find(sequenceOf(document.slices[slice]));
                if (found == recent.end() || found->second.first != *previous)
                    return cancelled(); // The frame before has been reported, and this one cannot be judged.
                before = found->second.second.plane.get();
            }
            auto plane = std::make_shared<etc1s::IndexPlane>();
            auto end = decodeInto(*plane, document, slice, before,
                                  std::span(statistics.huffmanTables).last(etc1s::kSliceTableCount));
            if (!end)
                return end;
            for (const etc1s::Indices block : plane->blocks) {
                ++statistics.codebooks[0].uses[block.endpoint];
                ++statistics.codebooks[1].uses[block.selector];
            }
            remember(recent, document, slice, {plane});
            if (auto fault = verify(document, slice, *plane))
                return std::move(*fault);
            return end;
        };
    }

private:
    [[nodiscard]] std::optional<uint32_t> previousOf(uint32_t slice) const {
        return previous_.empty() ? std::nullopt : previous_[slice];
    }

    void remember(RecentFrames& recent, const Document& document, uint32_t slice, Etc1sFrame frame) const {
        if (!previous_.empty())
            recent.insert_or_assign(sequenceOf(document.slices[slice]), std::pair(slice, std::move(frame)));
    }

    Result<StreamEnd> decodeInto(etc1s::IndexPlane& plane, const Document& document, uint32_t index,
                                 const etc1s::IndexPlane* previous, std::span<HuffmanStatistics> tables) const {
        const Slice& slice = document.slices[index];

        plane.blocksAcross = slice.blocksAcross();
        plane.blocksDown = slice.blocksDown();
        auto end = etc1s::decodeSlice(*codebooks_, {document.bytes(), slice.range, !previous_.empty(), previous}, plane,
                                      tables);
        if (!end)
            return end.failure().within(document.sliceName(index));
        return end;
    }

    Result<Etc1sFrame> frameAfter(const Etc1sFrame& before, const Document& document, uint32_t index) const {
        const std::shared_ptr<const Failure>& known = document.slices[index].fault;
        if (known && !lacksOnlyBytes(*known))
            return *known;
        auto plane = std::make_shared<etc1s::IndexPlane>();
        const auto end = decodeInto(*plane, document, index, before.plane.get(), {});
        Etc1sFrame frame{plane, before.fault, plane->blocks.size(),
                         before.fault ? BlockState::Doubtful : BlockState::Intact};
        if (known || !end)
            frame.fault = known ? *known : end.failure();
        if (!end) {
            const auto [x, y] = end.failure().spot.block.value_or(std::array{0U, 0U});
            frame.decodedBlocks = size_t{y} * plane->blocksAcross + x;
            frame.stateOfDecoded = std::max(frame.stateOfDecoded, stateBefore(*frame.fault));
            std::ranges::fill(std::span(plane->blocks).subspan(frame.decodedBlocks), etc1s::Indices{});
        }
        return frame;
    }

    /// Decodes forward from the nearest frame that is an I-frame or is at hand.
    Result<Etc1sFrame> frameOf(const Document& document, uint32_t wanted, Progress& progress) const {
        const auto known = recent_.find(sequenceOf(document.slices[wanted]));
        std::vector<uint32_t> pending;
        Result<Etc1sFrame> frame = Etc1sFrame();
        for (std::optional<uint32_t> slice = wanted; slice; slice = previousOf(*slice)) {
            if (known != recent_.end() && known->second.first == *slice) {
                frame = known->second.second;
                break;
            }
            if (const auto checkpoint = checkpoints_.find(*slice); checkpoint != checkpoints_.end()) {
                frame = checkpoint->second;
                break;
            }
            pending.push_back(*slice);
        }
        if (pending.size() * document.slices[wanted].blockCount() > limits::kBlocksPerRequest)
            return unsupported(FindingCode::Limit,
                               fmt::format("reaching this frame means decoding {} frames, past the limit of {} "
                                           "blocks a request",
                                           pending.size(), limits::kBlocksPerRequest));
        progress.begin(pending.size());
        for (; frame && !pending.empty(); pending.pop_back(), progress.advance()) {
            if (progress.isCancelled())
                return cancelled();
            frame = frameAfter(*frame, document, pending.back());
            if (frame)
                remember(recent_, document, pending.back(), *frame);
            if (frame && !previous_.empty() && (sinceIFrame_[pending.back()] + 1) % checkpointInterval_ == 0)
                checkpoints_.emplace(pending.back(), *frame);
        }
        return frame;
    }

    [[nodiscard]] std::optional<Failure> verify(const Document& document, uint32_t slice,
                                                const etc1s::IndexPlane& plane) const {
        const auto stored = document.slices[slice].checksum;
        if (!stored)
            return std::nullopt;
        // Encoders before 2022 set the flip bit in the blocks that they summed.
        const uint16_t computed = etc1s::checksumAsEtc1(*codebooks_, plane, false);
        if (computed == *stored || etc1s::checksumAsEtc1(*codebooks_, plane, true) == *stored)
            return std::nullopt;
        return sliceChecksumFault(document, slice, "its decoded blocks", computed);
    }

    std::shared_ptr<const etc1s::Codebooks> codebooks_;
    std::vector<std::optional<uint32_t>> previous_; ///< By slice; empty unless the file is a video.
    std::vector<uint32_t> sinceIFrame_;             ///< The same.
    uint64_t checkpointInterval_ = 0;
    mutable std::mutex mutex_;
    mutable RecentFrames recent_;
    mutable std::map<uint32_t, Etc1sFrame> checkpoints_;
};

} // namespace

void attachEtc1sPayload(DocumentBuilder& builder, const etc1s::Sections& sections, Bytes codebookFile) {
    Document& document = builder.document();
    document.endpointCount = sections.endpointCount;
    document.selectorCount = sections.selectorCount;
    const bool hasOwnCodebooks = codebookFile.empty();
    if (hasOwnCodebooks) {
        builder.require("the endpoint codebook", RegionKind::Endpoints, sections.endpoints);
        builder.require("the selector codebook", RegionKind::Selectors, sections.selectors);
    }
    builder.require("the Huffman tables", RegionKind::Tables, sections.tables);
    if (builder.isRefused())
        return;
    auto codebooks = etc1s::readCodebooks(hasOwnCodebooks ? builder.file() : codebookFile, builder.file(), sections,
                                          document.codebookStatistics);
    if (codebooks)
        document.payload = std::make_shared<Etc1sPayload>(std::move(*codebooks), document);
    else
        builder.refuse(codebooks.failure());
}

} // namespace texscope
