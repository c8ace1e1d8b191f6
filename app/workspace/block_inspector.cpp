#include "workspace/block_inspector.h"

namespace texscope {
namespace {

bool usesEntry(const TracedPlane& plane, size_t blockNumber, CodebookEntry entry) {
    const TracedBlock& block = plane.blocks.values()[blockNumber];
    if (!plane.codebook || block.kind == TracedBlock::kUnreached)
        return false;
    const size_t endpointCodebook = *plane.codebook;
    const size_t selectorCodebook = endpointCodebook + 1;
    if (entry.codebook == endpointCodebook)
        return block.endpoint == entry.index || block.secondEndpoint == entry.index;
    return entry.codebook == selectorCodebook && block.selector == entry.index;
}

MarkedBlocks markBlocks(Extent blocks, const std::function<bool(size_t)>& isMarked) {
    uint64_t count = 0;
    BlockImage mask = blockMask(blocks, [&](size_t block) -> uint8_t {
        if (!isMarked(block))
            return 0;
        ++count;
        return 1;
    });
    return {.mask = std::move(mask), .count = count};
}

void addMarkedBlocks(BlockInspector::Answer& answer, const BlockInspector::Request& request) {
    const std::vector<TracedPlane>& planes = answer.trace->planes;
    if (const std::optional<CodebookEntry> entry = request.entry) {
        answer.highlighted = markBlocks(request.surface->blocks(), [&](size_t block) {
            return std::ranges::any_of(planes,
                                       [&](const TracedPlane& plane) { return usesEntry(plane, block, *entry); });
        });
    }
    if (request.marksSkipped) {
        answer.skipped = markBlocks(request.surface->blocks(), [&](size_t block) {
            return std::ranges::all_of(planes, [&](const TracedPlane& plane) {
                return plane.blocks.values()[block].kind == plane.skippedKind;
            });
        });
    }
}

std::vector<TargetSample> sampleEveryTarget(const PreparedSurface& surface, QPoint block,
                                            const TranscodeOptions& options, const Progress& progress) {
    std::vector<TargetSample> samples;
    for (const Target& target : allTargets()) {
        if (progress.isCancelled())
            break;
        // The target "native" has listed the file's own format already.
        if (target.format != nullptr && target.format == surface.document->nativeFormat)
            continue;
        if (auto sample = sampleBlock(surface.symbols, target, options, block.x(), block.y()))
            samples.push_back({.target = &target, .sample = std::move(*sample)});
    }
    return samples;
}

BlockInspector::Answer answerTo(const BlockInspector::Request& request, std::shared_ptr<const Trace> knownTrace,
                                Progress& progress) {
    const PreparedSurface& surface = *request.surface;
    BlockInspector::Answer answer{.trace = std::move(knownTrace), .block = request.block};
    if (!answer.trace) {
        if (auto trace = traceSurface(*surface.document, surface.image, surface.level, progress))
            answer.trace = std::make_shared<const Trace>(std::move(*trace));
        else
            answer.traceFailure = trace.failure();
    }
    if (answer.trace) {
        answer.maps = fileMaps(request.mode, answer.trace, blockExtentOf(surface.symbols));
        addMarkedBlocks(answer, request);
    }
    if (request.block)
        answer.samples = sampleEveryTarget(surface, *request.block, request.options, progress);
    return answer;
}

} // namespace

void BlockInspector::ask(const Request& request) {
    if (request == request_)
        return;
    jobs_.cancelAll();
    const bool hasOtherSurface = request.surface != request_.surface;
    const bool wantsAnything =
        isFileMap(request.mode) || request.marksSkipped || request.entry || request.block || request.needsTrace;
    request_ = request;
    if (hasOtherSurface || !wantsAnything) {
        // Tracing decodes the whole surface again, so the trace is kept for as long as that is in view.
        answer_ = {.trace = hasOtherSurface ? nullptr : answer_.trace};
        emit changed();
    }
    if (!request.surface || !wantsAnything)
        return;
    jobs_.submit(
        tr("Tracing the blocks"),
        [request, trace = answer_.trace](Progress& progress) { return answerTo(request, trace, progress); },
        [this](Answer answer) {
            answer_ = std::move(answer);
            emit changed();
        });
}

std::optional<ByteRange> bytesOfBlock(const TracedPlane& plane, QPoint block) {
    const TracedBlock& traced = plane.blocks.row(block.y())[block.x()];
    if (!plane.offset || traced.kind == TracedBlock::kUnreached)
        return std::nullopt;
    const uint64_t firstByte = traced.firstBit / 8;
    const uint64_t endByte = traced.storedBits == 0 ? firstByte : (traced.firstBit + traced.storedBits + 7) / 8;
    return ByteRange{*plane.offset + firstByte, endByte - firstByte};
}

std::optional<QPoint> blockAtByte(const Trace& trace, uint64_t offset) {
    for (const TracedPlane& plane : trace.planes) {
        if (!plane.offset || offset < *plane.offset)
            continue;
        const uint64_t bit = (offset - *plane.offset) * 8;
        for (uint32_t y = 0; y < plane.blocks.height(); ++y) {
            for (uint32_t x = 0; x < plane.blocks.width(); ++x) {
                const TracedBlock& block = plane.blocks.row(y)[x];
                if (block.firstBit <= bit && bit < block.firstBit + block.storedBits)
                    return QPoint(static_cast<int>(x), static_cast<int>(y));
            }
        }
    }
    return std::nullopt;
}

} // namespace texscope
