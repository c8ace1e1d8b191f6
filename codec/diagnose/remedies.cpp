#include "diagnose/remedies.h"

#include "core/finding_code.h"
#include "core/finding_list.h"
#include "core/finding_table.h"
#include "diagnose/bit_errors.h"
#include "diagnose/repair.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

bool isConversion(const Finding& finding) {
    return finding.code == FindingCode::TextMode || finding.code == FindingCode::Utf8Mangled;
}

/// `repair` writes only a file without errors, except for the broken rules of KTX2 that no transfer causes.
bool keepsAnError(const Document& document) {
    return std::ranges::any_of(document.findings, [&](const Finding& finding) {
        const bool isUndone = isConversion(finding) && !document.undone.empty();
        return finding.severity == Severity::Error && !isUndone && !rowOf(finding.code).isKtx2Rule;
    });
}

/// The findings that a wrong field of a DDS header leads to.
bool mayFollowFromDdsField(const Finding& finding) {
    constexpr std::array kCodes = {FindingCode::DdsHeader, FindingCode::DdsOddity, FindingCode::Size,
                                   FindingCode::Limit,     FindingCode::Truncated, FindingCode::TrailingBytes};
    return std::ranges::count(kCodes, finding.code) != 0;
}

/// Empty if a repair would do nothing about the finding, or be refused.
std::string_view offerFor(const Document& document, const Finding& finding) {
    if (document.wholeFileFault || document.fileSize != document.bytes().size())
        return {};
    if (document.container == ContainerKind::Dds && mayFollowFromDdsField(finding) &&
        ddsCorrectionsFor(document).size() == 1)
        return "Repair corrects the one field of the header that is wrong.";
    const bool hasBitToTry = mayHaveBitError(document);
    if (hasBitToTry && !oneBitFitsTheChecksums(document))
        return {};
    if (hasBitToTry && finding.severity == Severity::Error && !isConversion(finding))
        return "If just one bit has flipped, repair may find it.";
    if (!hasBitToTry && keepsAnError(document))
        return {};
    if (finding.code == FindingCode::Gzip)
        return "Repair unpacks it.";
    if (isConversion(finding))
        return "Repair undoes the conversion.";
    return finding.code == FindingCode::TrailingBytes && isPadding(clip(document.bytes(), finding.range))
               ? "Repair removes them."
               : "";
}

} // namespace

bool isWorthRepairing(const Document& document) {
    return std::ranges::any_of(document.findings,
                               [&](const Finding& finding) { return !offerFor(document, finding).empty(); });
}

std::string remedyFor(const Document& document, const Finding& finding) {
    const std::string_view offer = finding.severity != Severity::Note ? offerFor(document, finding) : "";
    return fmt::format("{}{}{}", offer, offer.empty() ? "" : " ", rowOf(finding.code).remedy);
}

} // namespace texscope
