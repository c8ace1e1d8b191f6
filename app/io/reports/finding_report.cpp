#include "io/reports/finding_report.h"

#include "core/finding_table.h"
#include "core/text.h"
#include "diagnose/coverage.h"
#include "diagnose/remedies.h"
#include "io/text/json_line.h"
#include "io/text/wording.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {

std::string asSentence(std::string_view message) {
    std::string text(message);
    // A field's name keeps its spelling.
    const std::string_view firstWord = message.substr(0, message.find(' '));
    if (!text.empty() && firstWord.find_first_not_of("abcdefghijklmnopqrstuvwxyz/") == std::string_view::npos)
        text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
    return text.empty() ? text : text + '.';
}

std::string findingText(const Document& document, const Finding& finding, std::string_view indent) {
    const FindingRow& explanation = rowOf(finding.code);
    return fmt::format(
        "{0}{1} [{2}{3}] at byte {4}\n{0}  {5}\n{0}  {6}\n{0}  To do: {7}\n", indent, nameOf(finding.severity),
        nameOf(finding.code), finding.khronosId != 0 ? fmt::format(", Khronos {}", finding.khronosId) : "",
        finding.range.offset, asSentence(finding.message), explanation.consequence, remedyFor(document, finding));
}

std::string tallyOf(std::span<const Finding> findings) {
    std::string text;
    for (const Severity severity : {Severity::Error, Severity::Warning, Severity::Note}) {
        if (const auto count = static_cast<uint64_t>(std::ranges::count(findings, severity, &Finding::severity)))
            text += (text.empty() ? "" : ", ") + counted(count, nameOf(severity));
    }
    return text.empty() ? "no findings" : text;
}

QJsonObject findingJson(const Document& document, const Finding& finding) {
    const FindingRow& explanation = rowOf(finding.code);
    const auto& [slice, block] = finding.spot;
    return {{"code", toQt(nameOf(finding.code))},
            {"severity", toQt(nameOf(finding.severity))},
            {"message", toQt(finding.message)},
            {"consequence", toQt(explanation.consequence)},
            {"remedy", toQt(remedyFor(document, finding))},
            {"offset", jsonCount(finding.range.offset)},
            {"length", jsonCount(finding.range.length)},
            {"khronos_id", finding.khronosId != 0 ? QJsonValue(finding.khronosId) : QJsonValue()},
            {"slice", slice ? jsonCount(*slice) : QJsonValue()},
            {"block", block ? QJsonArray{jsonCount((*block)[0]), jsonCount((*block)[1])} : QJsonValue()}};
}

std::string coverageText(const Coverage& coverage, std::string_view indent) {
    std::string text = fmt::format("{}{}\n", indent, describeChecked(coverage));
    for (const Gap& gap : coverage.gaps)
        text += fmt::format("{}{}\n", indent, describe(gap));
    return text;
}

QJsonObject coverageJson(const Coverage& coverage) {
    QJsonArray gaps;
    for (const Gap& gap : coverage.gaps)
        gaps.append(QJsonObject{{"code", toQt(nameOf(gap.code))}, {"message", toQt(gap.message)}});
    return {{"complete", coverage.isComplete()},
            {"structure", toQt(nameOf(coverage.structure))},
            {"slices", jsonCount(coverage.slices)},
            {"slices_decoded", jsonCount(coverage.decodedSlices)},
            {"checksums", jsonCount(coverage.checksums)},
            {"checksums_held", jsonCount(coverage.holdingChecksums)},
            {"checksums_failed", jsonCount(coverage.failingChecksums)},
            {"not_checked", gaps}};
}

} // namespace texscope
