// Joins the slices of a .basis or KTX2 file to the ETC1S decoder, which is in payload/etc1s.
//
// A still slice decodes alone. In a video, a P-frame may copy blocks from the frame before it, so reaching a frame
// means decoding every frame since the last I-frame. Two caches shorten that. The frame that was decoded last makes
// stepping forward cost one frame, and checkpoints at even distances bound the cost of a jump.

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
struct Sequence {
    uint32_t level;
    SliceContent content;

    auto operator<=>(const Sequence&) const = default;
};

Sequence sequenceOf(const Slice& slice) {
    return {slice.level, slice.content};
}

struct RecentFrame {
    uint32_t slice;
    Etc1sFrame frame;
};

/// The frame of each sequence that was decoded last.
using RecentFrames = std::map<Sequence, RecentFrame>;

/// These trade memory for the time of a jump. Checkpoints lie as close together as the interval allows, or further
/// apart if all of a file's would otherwise take more than this many bytes.
constexpr uint64_t kCheckpointBytes = uint64_t{64} << 20;
constexpr uint64_t kLeastCheckpointInterval = 8;

/// The colour slice, and then the alpha slice if there is one.
std::vector<uint32_t> slicesOf(const SurfaceEntry& surface) {
    std::vector<uint32_t> slices = {surface.slice};
    if (surface.alphaSlice)
        slices.push_back(*surface.alphaSlice);
    return slices;
}

class Etc1sPayload final : public Payload {
public:
    Etc1sPayload(etc1s::Codebooks codebooks, const Document& document)
        : codebooks_(std::make_shared<const etc1s::Codebooks>(std::move(codebooks))) {
        if (document.shape == Shape::Video)
            linkFrames(document);
    }

    Result<DecodedSurface> decode(const Document& document, const SurfaceEntry& surface, OnDamage onDamage,
                                  Progress& progress) const override {
        // Only a video writes to the caches, so stills decode in parallel.
        std::unique_lock lock(mutex_, std::defer_lock);
        if (isVideo())
            lock.lock();
        const std::vector<uint32_t> slices = slicesOf(surface);
        std::array<Etc1sFrame, 2> frames;
        DecodedSurface decoded;
        for (size_t i = 0; i < slices.size(); ++i) {
            TRY_ASSIGN(frames[i], frameOf(document, slices[i], progress));
            const Etc1sFrame& frame = frames[i];
            if (frame.fault && onDamage == OnDamage::Fail)
                return *frame.fault;
            if (!decoded.fault)
                decoded.fault = frame.fault;
            if (!decoded.checksumFault && !frame.fault)
                decoded.checksumFault = verify(document, slices[i], *frame.plane);
        }
        const auto& [color, alpha] = frames;
        decoded.symbols = etc1s::IndexedSurface{surface.width, surface.height, codebooks_, color.plane, alpha.plane};
        if (decoded.fault)
            fillInEtc1s(decoded, color, alpha);
        return decoded;
    }

    Result<Trace> trace(const Document& document, const SurfaceEntry& surface, Progress& progress) const override {
        const std::lock_guard lock(mutex_);
        Trace trace;
        for (const uint32_t index : slicesOf(surface)) {
            const Slice& slice = document.slices[index];
            // A copied block keeps its indices, so the frame itself can stand in for the one before it.
            TRY_ASSIGN(const Etc1sFrame frame, frameOf(document, index, progress));
            const etc1s::IndexPlane* before = previousOf(index) ? frame.plane.get() : nullptr;
            trace.planes.push_back(etc1s::traceSlice(*codebooks_, {document.bytes(), slice.range, isVideo(), before},
                                                     {slice.blocksAcross(), slice.blocksDown()}));
            trace.planes.back().name = slice.content == SliceContent::Alpha ? "Alpha" : "Colour";
        }
        return trace;
    }

    SliceAnalyzer makeSliceAnalyzer(const Document& document, Statistics& statistics) const override {
        return [this, &document, &statistics, recent = RecentFrames()](uint32_t slice) mutable {
            return analyzeSlice(document, slice, statistics, recent);
        };
    }

private:
    /// Finds the frame that each P-frame is predicted from.
    void linkFrames(const Document& document) {
        uint64_t bytesOfAllFrames = 0;
        std::map<Sequence, uint32_t> latest;
        for (uint32_t index = 0; index < document.slices.size(); ++index) {
            const Slice& slice = document.slices[index];
            std::optional<uint32_t> previous;
            if (const auto found = latest.find(sequenceOf(slice)); found != latest.end()) {
                const Slice& earlier = document.slices[found->second];
                if (slice.frame == FrameType::Predicted && earlier.width == slice.width &&
                    earlier.height == slice.height)
                    previous = found->second;
            }
            latest[sequenceOf(slice)] = index;
            previous_.push_back(previous);
            sinceIFrame_.push_back(previous ? sinceIFrame_[*previous] + 1 : 0);
            bytesOfAllFrames += slice.blockCount() * sizeof(etc1s::Indices);
        }
        checkpointInterval_ = std::max(kLeastCheckpointInterval, bytesOfAllFrames / kCheckpointBytes + 1);
    }

    [[nodiscard]] bool isVideo() const { return !previous_.empty(); }

    [[nodiscard]] std::optional<uint32_t> previousOf(uint32_t slice) const {
        return isVideo() ? previous_[slice] : std::nullopt;
    }

    /// Slices come in order, so `recent` has the frame before unless that was damaged.
    Result<StreamEnd> analyzeSlice(const Document& document, uint32_t slice, Statistics& statistics,
                                   RecentFrames& recent) const {
        const etc1s::IndexPlane* before = nullptr;
        if (const auto previous = previousOf(slice)) {
            const auto found = recent.find(sequenceOf(document.slices[slice]));
            if (found == recent.end() || found->second.slice != *previous)
                return cancelled(); // The frame before has been reported, and this one cannot be judged.
            before = found->second.frame.plane.get();
        }
        auto plane = std::make_shared<etc1s::IndexPlane>();
        const auto tables = std::span(statistics.huffmanTables).last(etc1s::kSliceTableCount);
        TRY_ASSIGN(const StreamEnd end, decodeInto(*plane, document, slice, before, tables));
        for (const etc1s::Indices block : plane->blocks) {
            ++statistics.codebooks[0].uses[block.endpoint];
            ++statistics.codebooks[1].uses[block.selector];
        }
        remember(recent, document, slice, {plane});
        if (auto fault = verify(document, slice, *plane))
            return std::move(*fault);
        return end;
    }

    void remember(RecentFrames& recent, const Document& document, uint32_t slice, Etc1sFrame frame) const {
        if (isVideo())
            recent.insert_or_assign(sequenceOf(document.slices[slice]), RecentFrame{slice, std::move(frame)});
    }

    Result<StreamEnd> decodeInto(etc1s::IndexPlane& plane, const Document& document, uint32_t index,
                                 const etc1s::IndexPlane* previous, std::span<HuffmanStatistics> tables) const {
        const Slice& slice = document.slices[index];

        plane.blocksAcross = slice.blocksAcross();
        plane.blocksDown = slice.blocksDown();
        auto end = etc1s::decodeSlice(*codebooks_, {document.bytes(), slice.range, isVideo(), previous}, plane, tables);
        if (!end)
            return end.failure().within(document.sliceName(index));
        return end;
    }

    /// Decodes one slice as far as it goes. A frame that builds on a damaged one inherits its fault, and is doubtful.
    Result<Etc1sFrame> frameAfter(const Etc1sFrame& before, const Document& document, uint32_t index) const {
        const std::shared_ptr<const Failure>& known = document.slices[index].fault;
        if (known && !lacksOnlyBytes(*known))
            return *known;
        auto plane = std::make_shared<etc1s::IndexPlane>();
        const auto end = decodeInto(*plane, document, index, before.plane.get(), {});
        Etc1sFrame frame{.plane = plane,
                         .fault = before.fault,
                         .decodedBlocks = plane->blocks.size(),
                         .stateOfDecoded = before.fault ? BlockState::Doubtful : BlockState::Intact};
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
        std::vector<uint32_t> pending; // From the wanted frame backwards.
        Etc1sFrame frame;
        for (std::optional<uint32_t> slice = wanted; slice; slice = previousOf(*slice)) {
            if (known != recent_.end() && known->second.slice == *slice) {
                frame = known->second.frame;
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
        std::ranges::reverse(pending);
        for (const uint32_t slice : pending) {
            if (progress.isCancelled())
                return cancelled();
            TRY_ASSIGN(frame, frameAfter(frame, document, slice));
            remember(recent_, document, slice, frame);
            if (isVideo() && (sinceIFrame_[slice] + 1) % checkpointInterval_ == 0)
                checkpoints_.emplace(slice, frame);
            progress.advance();
        }
        return frame;
    }

    [[nodiscard]] std::optional<Failure> verify(const Document& document, uint32_t slice,
                                                const etc1s::IndexPlane& plane) const {
        const auto stored = document.slices[slice].checksum;
        if (!stored)
            return std::nullopt;
        // Section 4.2.1 of the .basis specification has the CRC cover the stored bytes, but in real files it covers the
        // decoded ETC1 blocks. Encoders before 2022 set the flip bit in those.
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
