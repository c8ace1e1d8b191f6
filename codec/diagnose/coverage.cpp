#include "diagnose/coverage.h"

#include "core/finding_code.h"
#include "core/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

/// Khronos's numbers for a descriptor with more blocks or samples than are checked.
constexpr uint16_t kTooManyDescriptorBlocks = 6002;
constexpr uint16_t kTooManySamples = 6029;

void countStoredChecksums(Coverage& coverage, const Document& document) {
    for (const StoredChecksum& checksum : document.checksums) {
        ++coverage.checksums;
        coverage.holdingChecksums += checksum.state == ChecksumState::Holds ? 1 : 0;
        coverage.failingChecksums += checksum.state == ChecksumState::Fails ? 1 : 0;
    }
}

void countSlices(Coverage& coverage, const Document& document, const Analysis& analysis) {
    coverage.slices = document.slices.size();
    coverage.holdingChecksums += analysis.undecodedChecksumsHeld;
    for (size_t i = 0; i < document.slices.size(); ++i) {
        const SliceState state = i < analysis.sliceStates.size() ? analysis.sliceStates[i] : SliceState::NotChecked;
        // Without a payload, a checksum of the stored bytes fails although nothing was decoded.
        if (document.payload && wasDecoded(state))
            ++coverage.decodedSlices;
        if (!document.slices[i].checksum)
            continue;
        ++coverage.checksums;
        coverage.holdingChecksums += state == SliceState::Intact ? 1 : 0;
        coverage.failingChecksums += state == SliceState::ChecksumFails ? 1 : 0;
    }
}

Gap gapOfRefusal(const Document& document, const Failure& refusal) {
    const std::string_view what = document.container == ContainerKind::Unknown ? "the whole file" : "the texels";
    // Damage has a finding of its own, which describes it in full.
    if (refusal.kind == FailureKind::Damaged)
        return {refusal.code,
                fmt::format("{}, which the error “{}” keeps from being read", what, nameOf(refusal.code))};
    return {refusal.code, fmt::format("{}, because {}", what, refusal.message)};
}

/// Why the first slice that is not checked was left out.
std::optional<Gap> causeOfSkipping(const Document& document, const Analysis& analysis, size_t slice) {
    if (const auto& fault = document.slices[slice].fault)
        return Gap{fault->code, fault->message};
    for (const Finding& finding : analysis.findings) {
        if (finding.severity != Severity::Error && (finding.spot.slice == slice || finding.code == FindingCode::Limit))
            return Gap{finding.code, finding.message};
    }
    return std::nullopt;
}

void addGapsOfSlices(Coverage& coverage, const Document& document, const Analysis& analysis) {
    const std::vector<SliceState>& states = analysis.sliceStates;
    const auto damaged = static_cast<uint64_t>(std::ranges::count(states, SliceState::Damaged));
    const uint64_t skipped = coverage.slices - coverage.decodedSlices - damaged;
    const std::string all = counted(coverage.slices, "slice");
    if (damaged != 0) {
        const auto error = std::ranges::find(analysis.findings, Severity::Error, &Finding::severity);
        coverage.gaps.push_back({error != analysis.findings.end() ? error->code : FindingCode::Damaged,
                                 fmt::format("what lies beyond the damage in {} of {}", damaged, all)});
    }
    if (skipped == 0)
        return;
    const auto first = static_cast<size_t>(std::ranges::find(states, SliceState::NotChecked) - states.begin());
    const Gap cause =
        causeOfSkipping(document, analysis, first).value_or(Gap{FindingCode::Cancelled, "the check was stopped"});
    coverage.gaps.push_back({cause.code, fmt::format("{} of {} ({})", skipped, all, cause.message)});
}

void addGapsOfFindings(Coverage& coverage, const Document& document, std::span<const Finding> findings) {
    for (const Finding& finding : findings) {
        // The refusal has its gap already.
        const bool isRefusal = document.refusal && document.refusal->message == finding.message;
        if (finding.code == FindingCode::GltfOtherImages)
            coverage.gaps.push_back({finding.code, "the other images, because " + finding.message});
        else if (finding.khronosId == kTooManyDescriptorBlocks || finding.khronosId == kTooManySamples)
            coverage.gaps.push_back({finding.code, "part of the format descriptor, because " + finding.message});
        else if (document.refusal && !isRefusal &&
                 (finding.code == FindingCode::Limit || finding.code == FindingCode::OutOfMemory))
            coverage.gaps.push_back({finding.code, "part of the file, because " + finding.message});
    }
}

std::string describeDecoding(const Coverage& coverage) {
    if (coverage.structure == StructureCheck::Partial)
        return "Only the structure was checked, as far as it could be read.";
    const std::string_view structure = coverage.isModel
                                           ? "Of the model, only the KTX2 images and their use were checked"
                                           : "The structure was checked";
    if (coverage.decodedSlices != coverage.slices || coverage.slices == 0)
        return fmt::format("{}, and {} of {} decoded whole.", structure, coverage.decodedSlices,
                           counted(coverage.slices, "slice"));
    if (coverage.slices == 1)
        return fmt::format("{}, and the one slice decodes.", structure);
    return fmt::format("{}, and all {} slices decode.", structure, coverage.slices);
}

std::string describeChecksums(const Coverage& coverage) {
    if (coverage.checksums == 0) {
        // A file that was not read whole may have some that were not reached.
        return coverage.structure == StructureCheck::Whole
                   ? " The container keeps no checksums, so changed texels can go unnoticed."
                   : "";
    }
    if (coverage.holdingChecksums == coverage.checksums)
        return coverage.checksums == 1 ? " Its checksum holds."
                                       : fmt::format(" All {} checksums hold.", coverage.checksums);
    const uint64_t unverified = coverage.checksums - coverage.holdingChecksums - coverage.failingChecksums;
    return fmt::format(" Of {}, {} held, {} failed and {} could not be verified.",
                       counted(coverage.checksums, "checksum"), coverage.holdingChecksums, coverage.failingChecksums,
                       unverified);
}

} // namespace

Coverage coverageOf(const Document& document, const Analysis& analysis) {
    Coverage coverage;
    if (document.container != ContainerKind::Unknown)
        coverage.structure = document.refusal ? StructureCheck::Partial : StructureCheck::Whole;
    coverage.isModel = document.container == ContainerKind::Gltf || document.container == ContainerKind::Glb;
    countStoredChecksums(coverage, document);
    countSlices(coverage, document, analysis);
    if (document.refusal)
        coverage.gaps.push_back(gapOfRefusal(document, *document.refusal));
    else
        addGapsOfSlices(coverage, document, analysis);
    addGapsOfFindings(coverage, document, analysis.findings);
    return coverage;
}

std::string describeChecked(const Coverage& coverage) {
    if (coverage.structure == StructureCheck::None)
        return "Nothing in it could be checked.";
    return describeDecoding(coverage) + describeChecksums(coverage);
}

std::string describe(const Gap& gap) {
    return fmt::format("Not checked: {}.", gap.message);
}

std::string describe(const Coverage& coverage) {
    std::string text = describeChecked(coverage);
    for (const Gap& gap : coverage.gaps)
        text += ' ' + describe(gap);
    return text;
}

std::string_view nameOf(StructureCheck check) {
    constexpr std::array<std::string_view, 3> kNames = {"none", "partial", "whole"};
    return kNames[static_cast<size_t>(check)];
}

} // namespace texscope
