#include "document/analysis.h"

#include "core/finding_code.h"
#include "core/finding_list.h"
#include "core/limits.h"
#include "core/text.h"
#include "document/payload.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

SliceState stateAfter(const Failure& failure) {
    if (failure.kind != FailureKind::Damaged)
        return SliceState::NotChecked;
    return failure.code == kSliceChecksumCode ? SliceState::ChecksumFails : SliceState::Damaged;
}

/// In a stream of codes, the damage lies anywhere from its start to where decoding stopped.
Finding findingFor(const Failure& failure, const Document& document, uint32_t index) {
    constexpr uint64_t kLongestCodeBytes = 3;
    const ByteRange slice = document.slices[index].range;
    Finding finding = failure.asFinding();
    finding.spot.slice = index;
    // A KTX2 file gets the verdict of Khronos's validator, which does not look at the blocks.
    if (failure.code == FindingCode::AstcBlock && document.container == ContainerKind::Ktx2)
        finding.severity = Severity::Warning;
    if (failure.spot.block && failure.code != FindingCode::UastcBlock && failure.code != FindingCode::AstcBlock)
        finding.range = {slice.offset, std::min(slice.length, finding.range.offset - slice.offset + kLongestCodeBytes)};
    return finding;
}

/// Without a decoder, checksums of stored bytes and supercompression can still be checked.
void checkUndecoded(const Document& document, Analysis& analysis, FindingList& findings) {
    uint64_t budget = limits::kStreamBytes;
    const auto affords = [&](uint64_t bytes) { return bytes <= budget && (budget -= bytes) > 0; };
    for (uint32_t index = 0; index < document.slices.size(); ++index) {
        if (document.slices[index].fault || !affords(document.slices[index].range.length))
            continue;
        if (const auto fault = verifyStoredBytes(document, index)) {
            analysis.sliceStates[index] = SliceState::ChecksumFails;
            findings.add(findingFor(*fault, document, index));
        } else if (document.slices[index].checksum) {
            ++analysis.undecodedChecksumsHeld;
        }
    }
    for (const UndecodedStream& stream : document.undecodedStreams) {
        const auto bytes =
            guardMemory([&] { return inflate(stream.compression, document.bytes(), stream.range, stream.bytes); });
        if (!bytes)
            findings.add(bytes.failure().within(fmt::format("level {}", stream.level)).asFinding());
    }
}

/// Causes come before what follows from them. The checksum of all data says least about the place.
int rankOf(const Finding& finding) {
    if (finding.severity != Severity::Error)
        return finding.severity == Severity::Warning ? 4 : 5;
    if (finding.code == FindingCode::HeaderCrc)
        return 0;
    return finding.code == FindingCode::DataCrc ? 3 : finding.code == FindingCode::OutsideFile ? 2 : 1;
}

void measureSlices(const Document& document, Analysis& analysis, FindingList& findings, Progress& progress) {
    const SliceMeter meter = document.payload->meter(document, analysis.statistics);
    uint64_t blocks = 0;
    std::string lastMessage;
    progress.begin(document.slices.size());
    for (uint32_t index = 0; index < document.slices.size() && !progress.isCancelled(); ++index, progress.advance()) {
        const Slice& slice = document.slices[index];
        if (slice.fault)
            continue;
        blocks += slice.blockCount() * (slice.image ? 1 : document.images);
        if (blocks > limits::kBlocksPerRequest) {
            findings.add({Severity::Warning, FindingCode::Limit,
                          fmt::format("{} and all after it were not checked or counted: that is past the limit of {} "
                                      "blocks a request",
                                      document.sliceName(index), limits::kBlocksPerRequest),
                          slice.range});
            return;
        }
        const auto end = guardMemory([&] { return meter(index); });
        analysis.sliceStates[index] = end ? SliceState::Intact : stateAfter(end.failure());
        if (end && end->unreadBytes != 0)
            findings.add({Severity::Warning,
                          FindingCode::StreamEndsLate,
                          fmt::format("{}: its last block is followed by {}", document.sliceName(index),
                                      counted(end->unreadBytes, "unused byte")),
                          {slice.range.end() - end->unreadBytes, end->unreadBytes},
                          0,
                          {index}});
        // The slices of one broken stream all fail in the same words.
        if (!end && end.failure().kind != FailureKind::Cancelled &&
            std::exchange(lastMessage, end.failure().message) != end.failure().message)
            findings.add(findingFor(end.failure(), document, index));
    }
}

} // namespace

Analysis analyze(const Document& document, Progress& progress) {
    Analysis analysis{document.codebookStatistics, {}, document.findings};
    for (const Slice& slice : document.slices)
        analysis.sliceStates.push_back(slice.fault ? stateAfter(*slice.fault) : SliceState::NotChecked);
    FindingList findings;
    if (document.payload)
        measureSlices(document, analysis, findings, progress);
    else if (document.refusal && document.refusal->code == FindingCode::Codec)
        checkUndecoded(document, analysis, findings);
    // Where the whole file is in doubt, whatever fails in it follows from that.
    for (Finding& finding : document.doubt ? std::vector<Finding>() : findings.list())
        analysis.findings.push_back(std::move(finding));
    std::ranges::stable_sort(analysis.findings, {}, rankOf);
    analysis.statistics.complete = document.payload && std::ranges::all_of(analysis.sliceStates, [](SliceState state) {
                                       return state == SliceState::Intact || state == SliceState::ChecksumFails;
                                   });
    return analysis;
}

std::vector<ByteShare> byteShares(const Document& document) {
    std::map<RegionKind, uint64_t> bytesByKind;
    for (const Region& region : document.regions)
        bytesByKind[region.kind] += region.range.length;
    std::vector<ByteShare> shares;
    shares.reserve(bytesByKind.size());
    for (const auto& [kind, bytes] : bytesByKind)
        shares.push_back({kind, bytes});
    return shares;
}

std::string_view nameOf(SliceState state) {
    constexpr std::array<std::string_view, 4> kNames = {"not checked", "intact", "CRC fails", "damaged"};
    return kNames[static_cast<size_t>(state)];
}

} // namespace texscope
