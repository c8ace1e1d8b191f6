#include "core/finding_list.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

/// Enough to show whether a fault repeats, and few enough to leave the other findings in view.
constexpr uint64_t kKeptPerRule = 3;

} // namespace

void FindingList::add(Finding finding) {
    Tally& tally = tallies_[{finding.code, finding.khronosId}];
    if (++tally.count > kKeptPerRule)
        return;
    tally.lastKept = findings_.size();
    findings_.push_back(std::move(finding));
}

std::vector<Finding> FindingList::list() const {
    std::vector<Finding> result = findings_;
    for (const auto& [rule, tally] : tallies_) {
        if (tally.count > kKeptPerRule)
            result[tally.lastKept].message += fmt::format("; {} more like it", tally.count - kKeptPerRule);
    }
    return result;
}

bool hasError(std::span<const Finding> findings) {
    return std::ranges::any_of(findings, [](const Finding& f) { return f.severity == Severity::Error; });
}

bool hasCode(std::span<const Finding> findings, FindingCode code) {
    return std::ranges::find(findings, code, &Finding::code) != findings.end();
}

} // namespace texscope
