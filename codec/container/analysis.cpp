#include "container/analysis.h"

#include "container/payload.h"
#include "core/finding_list.h"
#include "core/limits.h"
#include "core/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

SliceState stateAfter(const Failure& failure) {
    if (failure.kind != FailureKind::Damaged)
        return SliceState::NotChecked;
    return failure.code == kSliceChecksumCode ? SliceState::ChecksumFails : SliceState::Damaged;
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
            findings.add({Severity::Warning, "limit",
                          fmt::format("{} and all after it were not checked or counted: that is past the limit of {} "
                                      "blocks a request",
                                      document.sliceName(index), limits::kBlocksPerRequest),
                          slice.range});
            return;
        }
        const auto end = guardMemory([&] { return meter(index); });
        analysis.sliceStates[index] = end ? SliceState::Sound : stateAfter(end.failure());
        if (end && end->unreadBytes != 0)
            findings.add({Severity::Warning,
                          "stream-ends-late",
                          fmt::format("{}: its last block is followed by {}", document.sliceName(index),
                                      counted(end->unreadBytes, "unused byte")),
                          {slice.range.end() - end->unreadBytes, end->unreadBytes}});
        // The slices of one broken stream all fail in the same words.
        if (!end && end.failure().kind != FailureKind::Cancelled &&
            std::exchange(lastMessage, end.failure().message) != end.failure().message)
            findings.add(end.failure().asFinding());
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
    for (Finding& finding : findings.list())
        analysis.findings.push_back(std::move(finding));
    analysis.statistics.complete = document.payload && std::ranges::all_of(analysis.sliceStates, [](SliceState state) {
                                       return state == SliceState::Sound || state == SliceState::ChecksumFails;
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
    constexpr std::array<std::string_view, 4> kNames = {"not checked", "sound", "CRC fails", "damaged"};
    return kNames[static_cast<size_t>(state)];
}

} // namespace texscope
