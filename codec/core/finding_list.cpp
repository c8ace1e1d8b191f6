#include "core/finding_list.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

constexpr uint64_t kKeptPerCode = 8;

} // namespace

void FindingList::add(Finding finding) {
    if (++countByCode_[finding.code] <= kKeptPerCode)
        findings_.push_back(std::move(finding));
}

std::vector<Finding> FindingList::list() const {
    std::vector<Finding> result = findings_;
    for (const auto& [code, count] : countByCode_) {
        if (count > kKeptPerCode)
            std::ranges::find(result.rbegin(), result.rend(), code, &Finding::code)->message +=
                fmt::format("; {} more like it", count - kKeptPerCode);
    }
    return result;
}

bool hasError(std::span<const Finding> findings) {
    return std::ranges::any_of(findings, [](const Finding& f) { return f.severity == Severity::Error; });
}

} // namespace texscope
