#pragma once

#include "core/finding.h"

#include <map>

namespace texscope {

/// Collects findings, and keeps only the first few of each code: one cause can have a million consequences.
class FindingList {
public:
    void add(Finding finding);
    [[nodiscard]] bool has(std::string_view code) const { return countByCode_.contains(code); }

    /// In the order added. The last one kept of a code says how many more there were.
    [[nodiscard]] std::vector<Finding> list() const;

private:
    std::vector<Finding> findings_;
    std::map<std::string, uint64_t, std::less<>> countByCode_;
};

[[nodiscard]] bool hasError(std::span<const Finding> findings);

} // namespace texscope
