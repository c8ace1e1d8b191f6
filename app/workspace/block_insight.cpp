#include "workspace/block_insight.h"

namespace texscope {
namespace {

bool uses(const TracedPlane& plane, size_t index, CodebookEntry entry) {
    const TracedBlock& block = plane.blocks.values()[index];
    if (!plane.codebook || block.kind == TracedBlock::kUnreached)
        return false;
    if (entry.codebook == *plane.codebook)
        return block.endpoint == entry.index || block.secondEndpoint == entry.index;
    return entry.codebook == *plane.codebook + 1 && block.selector == entry.index;
}

void addMasks(BlockInsight::Answer& answer, const BlockInsight::Request& request) {
    const std::vector<TracedPlane>& planes = answer.trace->planes;
    const auto maskOf = [&](uint64_t& count, const auto& holds) {
        return blockMask(request.subject->blocks(), [&](size_t index) {
            const bool isMarked = holds(index);
            count += isMarked ? 1 : 0;
            return static_cast<uint8_t>(isMarked);
        });
    };
    if (const auto entry = request.entry)
        answer.lit = maskOf(answer.litBlocks, [&](size_t i) {
            return std::ranges::any_of(planes, [&](const TracedPlane& p) { return uses(p, i, *entry); });
        });
    if (request.marksSkipped)
        answer.skipped = maskOf(answer.skippedBlocks, [&](size_t i) {
            return std::ranges::all_of(
                planes, [&](const TracedPlane& p) { return p.blocks.values()[i].kind == p.skippedKind; });
        });
}

BlockInsight::Answer answerTo(const BlockInsight::Request& request, std::shared_ptr<const Trace> known,
                              Progress& progress) {
    const Subject& subject = *request.subject;
    BlockInsight::Answer answer{.trace = std::move(known), .block = request.block};
    if (!answer.trace) {
        if (auto trace = traceSurface(*subject.document, subject.image, subject.level, progress))
            answer.trace = std::make_shared<const Trace>(std::move(*trace));
        else
            answer.traceFailure = trace.failure();
    }
    if (answer.trace) {
        answer.maps = fileMaps(request.mode, answer.trace, blockExtentOf(subject.symbols));
        addMasks(answer, request);
    }
    for (const Target& target : allTargets()) {
        if (!request.block || progress.isCancelled())
            break;
        // A file's native format is listed once.
        if (target.format != nullptr && target.format == subject.document->nativeFormat)
            continue;
        if (auto sample = sampleBlock(subject.symbols, target, request.options, request.block->x(), request.block->y()))
            answer.samples.push_back({&target, std::move(*sample)});
    }
    return answer;
}

} // namespace

void BlockInsight::ask(const Request& request) {
    if (request == request_)
        return;
    jobs_.cancelAll();
    const bool wantsAnything =
        request.mode >= ViewMode::Bits || request.marksSkipped || request.entry || request.block || request.seeksBlock;
    const bool hasOtherSubject = std::exchange(request_, request).subject != request.subject;
    if (hasOtherSubject || !wantsAnything) {
        answer_ = {.trace = hasOtherSubject ? nullptr : answer_.trace};
        emit changed();
    }
    if (!request.subject || !wantsAnything)
        return;
    jobs_.submit(
        tr("Tracing the blocks"),
        [request, known = answer_.trace](Progress& progress) { return answerTo(request, known, progress); },
        [this](Answer answer) {
            answer_ = std::move(answer);
            emit changed();
        });
}

std::optional<ByteRange> bytesOfBlock(const TracedPlane& plane, QPoint block) {
    const TracedBlock& traced = plane.blocks.row(block.y())[block.x()];
    if (!plane.offset || traced.kind == TracedBlock::kUnreached)
        return std::nullopt;
    const uint64_t first = traced.firstBit / 8;
    return ByteRange{*plane.offset + first,
                     traced.storedBits == 0 ? 0 : (traced.firstBit + traced.storedBits + 7) / 8 - first};
}

std::optional<QPoint> blockAtByte(const Trace& trace, uint64_t offset) {
    for (const TracedPlane& plane : trace.planes) {
        if (!plane.offset || offset < *plane.offset)
            continue;
        const uint64_t bit = (offset - *plane.offset) * 8;
        const auto blocks = plane.blocks.values();
        const auto found = std::ranges::find_if(
            blocks, [bit](const TracedBlock& b) { return b.firstBit <= bit && bit < b.firstBit + b.storedBits; });
        if (const auto index = static_cast<uint32_t>(found - blocks.begin()); found != blocks.end())
            return QPoint(static_cast<int>(index % plane.blocks.width()),
                          static_cast<int>(index / plane.blocks.width()));
    }
    return std::nullopt;
}

} // namespace texscope
