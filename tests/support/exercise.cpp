#include "support/exercise.h"

#include "container/open.h"
#include "core/finding_code.h"
#include "core/finding_list.h"
#include "core/finding_table.h"
#include "core/text.h"
#include "diagnose/coverage.h"
#include "diagnose/diagnosis.h"
#include "diagnose/remedies.h"
#include "diagnose/repair.h"
#include "document/payload.h"
#include "transcode/block_sample.h"

#include <algorithm>
#include <stdexcept>

namespace texscope::test {
namespace {

void require(bool holds, const std::string& otherwise) {
    if (!holds)
        throw std::runtime_error(otherwise);
}

void requireText(const std::string& text) {
    require(isUtf8(asBytes(text)) && std::ranges::none_of(text, [](uint8_t byte) { return byte < ' '; }),
            "this is not printable: " + printable(text));
}

void checkFields(const Field& field, uint64_t fileSize) {
    require(field.range.fitsIn(fileSize) || field.range.length == 0, field.name + " lies outside the file");
    requireText(field.name + field.value + field.meaning);
    for (size_t i = 0; i < std::min<size_t>(field.childCount(), 40); ++i)
        checkFields(field.child(i), fileSize);
}

void checkStructure(const Document& document) {
    uint64_t covered = 0;
    for (const Region& region : document.regions) {
        require(region.range.offset == covered && region.range.length != 0 && !region.name.empty(),
                "the regions leave a gap or overlap");
        covered = region.range.end();
    }
    require(covered == document.fileSize && (document.payload != nullptr) != document.refusal.has_value(),
            "the document contradicts itself");
    for (const Field& group : document.structure)
        checkFields(group, document.fileSize);
}

bool isSmall(const Document& document) {
    constexpr uint64_t kMostBlocks = 1 << 14;
    uint64_t blocks = 0;
    for (const Slice& slice : document.slices)
        blocks += slice.blockCount() * (slice.image ? 1 : document.images);
    return blocks <= kMostBlocks || document.refusal;
}

void checkCoverage(const Document& document, const Analysis& analysis) {
    const Coverage coverage = coverageOf(document, analysis);
    requireText(describe(coverage));
    require(coverage.holdingChecksums + coverage.failingChecksums <= coverage.checksums, "checksums are counted twice");
    require(!coverage.isComplete() || analysis.statistics.complete, "a file that was not decoded is fully checked");
}

void checkSurface(const Document& document, const Analysis& analysis, uint32_t image, uint32_t level) {
    Progress progress;
    const auto strict = decodeSurface(document, image, level, progress);
    const auto surface = decodeSurface(document, image, level, progress, OnDamage::Salvage);
    if (!strict)
        require(!analysis.findings.empty(), "no finding explains this: " + strict.failure().message);
    require(surface || !strict, "salvage gives less than strict decoding");
    if (!surface)
        return;
    // A cubemap's face can be whole in a stream that is cut later.
    require(strict ? !surface->fault : damageOf(*surface).has_value(), "salvage and strict decoding disagree");
    require(surface->blocks.empty() || surface->blocks.size() == damageOf(*surface).value().blocks,
            "blocks have no state");
    std::ignore = traceSurface(document, image, level, progress);
    std::ignore =
        sampleBlock(surface->symbols,
                    *findTarget(std::holds_alternative<NativeSurface>(surface->symbols) ? "native" : "astc"), {}, 0, 0);
    for (const Target& target : allTargets()) {
        // Re-encoding sees only texels, which no file can make wrong.
        if (!formatFor(surface->symbols, target) || isReencoded(surface->symbols, target))
            continue;
        // Only UASTC HDR 4×4 can hold blocks that decode but do not transcode, and that must give a finding.
        const auto blocks = transcode(surface->symbols, target, {}, progress);
        require(blocks || (blocks.failure().code == FindingCode::UastcBlock && hasError(analysis.findings)),
                "a transcode fails");
    }
}

} // namespace

Analysis exercise(const Document& document) {
    checkStructure(document);
    if (!isSmall(document))
        return {.findings = document.findings};
    Progress progress;
    Analysis analysis = diagnose(document, progress);
    for (const Finding& finding : analysis.findings) {
        requireText(finding.message);
        require(!rowOf(finding.code).remedy.empty(), "nothing explains the code " + std::string(nameOf(finding.code)));
        require(finding.spot.slice.value_or(0) < std::max<size_t>(document.slices.size(), 1), "no such slice");
        std::ignore = fieldPathAt(document.structure, finding.range.offset);
    }
    checkCoverage(document, analysis);
    std::erase_if(analysis.findings,
                  [](const Finding& f) { return f.severity == Severity::Note && f.code != FindingCode::Codec; });
    checkSurface(document, analysis, 0, 0);
    if (document.surfaces.size() > 1)
        checkSurface(document, analysis, document.surfaces.back().image, document.surfaces.back().level);
    return analysis;
}

void exerciseRepair(const Document& document) {
    Progress progress;
    for (const Finding& finding : document.findings)
        requireText(remedyFor(document, finding));
    for (const Checksums checksums : {Checksums::Trust, Checksums::Recompute}) {
        if (!isSmall(document))
            return;
        if (const auto once = repair(document, checksums, progress)) {
            const auto twice = repair(readDocument(once->bytes, document.options), Checksums::Trust, progress);
            require(!twice || twice->bytes == once->bytes, "a repaired file needs another repair");
        }
    }
}

} // namespace texscope::test
