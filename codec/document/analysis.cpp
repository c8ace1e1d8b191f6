// The second half of validation. The reader has checked what the fields say, and here every slice is decoded once, to
// find what only decoding shows and to count its symbols. The findings of both halves are then put in the order in
// which they are most likely to be the cause of the others.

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
    return failure.code == FindingCode::SliceCrc ? SliceState::ChecksumFails : SliceState::Damaged;
}

Finding findingFor(const Failure& failure, const Document& document, uint32_t index) {
    Finding finding = failure.asFinding();
    finding.spot.slice = index;
    const bool blocksStandAlone = failure.code == FindingCode::UastcBlock || failure.code == FindingCode::AstcBlock;
    if (failure.spot.block && !blocksStandAlone) {
        // In a stream of codes, the damage lies anywhere from its start to the end of the code at which decoding
        // stopped. A code of 16 bits can touch three bytes. A payload may name more than that one code.
        constexpr uint64_t kLongestCodeBytes = 3;
        const ByteRange slice = document.slices[index].range;
        const uint64_t bytesRead =
            finding.range.offset - slice.offset + std::max(finding.range.length, kLongestCodeBytes);
        finding.range = {slice.offset, std::min(slice.length, bytesRead)};
    }
    if (failure.code == FindingCode::AstcBlock && document.container == ContainerKind::Ktx2)
        return lowered(std::move(finding));
    return finding;
}

/// Without a decoder, checksums of stored bytes and supercompression can still be checked.
void checkUndecoded(const Document& document, Analysis& analysis, FindingList& findings) {
    // Any number of slices may name the same bytes, so the size of the file does not bound the work.
    uint64_t bytesLeft = limits::kStreamBytes;
    for (uint32_t index = 0; index < document.slices.size(); ++index) {
        const Slice& slice = document.slices[index];
        if (slice.fault || slice.range.length > bytesLeft)
            continue;
        bytesLeft -= slice.range.length;
        if (bytesLeft == 0)
            break;
        if (const auto fault = verifyStoredBytes(document, index)) {
            analysis.sliceStates[index] = SliceState::ChecksumFails;
            findings.add(findingFor(*fault, document, index));
        } else if (slice.checksum) {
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

/// The order of findings, with causes before what follows from them. A wrong header can cause anything. Bytes outside
/// the file follow from a wrong field, and the checksum of all data says least about the place.
enum class Rank : uint8_t { HeaderChecksum, OtherError, OutsideFile, DataChecksum, Warning, Note };

Rank rankOf(const Finding& finding) {
    if (finding.severity != Severity::Error)
        return finding.severity == Severity::Warning ? Rank::Warning : Rank::Note;
    switch (finding.code) {
    case FindingCode::HeaderCrc:
        return Rank::HeaderChecksum;
    case FindingCode::OutsideFile:
        return Rank::OutsideFile;
    case FindingCode::DataCrc:
        return Rank::DataChecksum;
    default:
        return Rank::OtherError;
    }
}

Finding unusedBytesFinding(const Document& document, uint32_t index, uint64_t unusedBytes) {
    Finding finding = makeFinding(FindingCode::StreamEndsLate,
                                  fmt::format("{}: its last block is followed by {}", document.sliceName(index),
                                              counted(unusedBytes, "unused byte")),
                                  {document.slices[index].range.end() - unusedBytes, unusedBytes});
    finding.spot.slice = index;
    return finding;
}

void analyzeSlices(const Document& document, Analysis& analysis, FindingList& findings, Progress& progress) {
    const SliceAnalyzer analyzeSlice = document.payload->makeSliceAnalyzer(document, analysis.statistics);
    uint64_t blocks = 0;
    std::string lastMessage;
    progress.begin(document.slices.size());
    for (uint32_t index = 0; index < document.slices.size() && !progress.isCancelled(); ++index, progress.advance()) {
        const Slice& slice = document.slices[index];
        if (slice.fault)
            continue;
        const uint64_t imagesInSlice = slice.image ? 1 : document.images;
        blocks += slice.blockCount() * imagesInSlice;
        if (blocks > limits::kBlocksPerRequest) {
            findings.add(
                makeFinding(FindingCode::Limit,
                            fmt::format("{} and all after it were not checked or counted: that is past the limit of {} "
                                        "blocks a request",
                                        document.sliceName(index), limits::kBlocksPerRequest),
                            slice.range));
            return;
        }
        const auto end = guardMemory([&] { return analyzeSlice(index); });
        if (end) {
            analysis.sliceStates[index] = SliceState::Intact;
            if (end->unreadBytes != 0)
                findings.add(unusedBytesFinding(document, index, end->unreadBytes));
            continue;
        }
        const Failure& failure = end.failure();
        analysis.sliceStates[index] = stateAfter(failure);
        // The slices of one broken stream all fail in the same words.
        if (failure.kind != FailureKind::Cancelled && failure.message != lastMessage) {
            lastMessage = failure.message;
            findings.add(findingFor(failure, document, index));
        }
    }
}

} // namespace

Analysis analyze(const Document& document, Progress& progress) {
    Analysis analysis{.statistics = document.codebookStatistics, .findings = document.findings};
    for (const Slice& slice : document.slices)
        analysis.sliceStates.push_back(slice.fault ? stateAfter(*slice.fault) : SliceState::NotChecked);
    FindingList findings;
    if (document.payload)
        analyzeSlices(document, analysis, findings, progress);
    else if (document.refusal && document.refusal->code == FindingCode::Codec)
        checkUndecoded(document, analysis, findings);
    // Where the whole file is in doubt, whatever fails in it follows from that.
    if (!document.wholeFileFault) {
        for (Finding& finding : findings.list())
            analysis.findings.push_back(std::move(finding));
    }
    std::ranges::stable_sort(analysis.findings, {}, rankOf);
    analysis.statistics.complete = document.payload && std::ranges::all_of(analysis.sliceStates, wasDecoded);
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
