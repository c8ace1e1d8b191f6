#pragma once

#include "core/finding.h"

#include <map>

namespace texscope {

/// Collects findings, and keeps only the first few of each rule: one cause can have a million consequences.
class FindingList {
public:
    void add(Finding finding);

    /// In the order added. The last one kept of a rule says how many more there were.
    [[nodiscard]] std::vector<Finding> list() const;

private:
    struct Rule {
        FindingCode code;
        uint16_t khronosId;

        auto operator<=>(const Rule&) const = default;
    };

    struct Tally {
        uint64_t count = 0;
        size_t lastKept = 0; ///< An index into `findings_`.
    };

    std::vector<Finding> findings_;
    std::map<Rule, Tally> tallies_;
};

[[nodiscard]] bool hasError(std::span<const Finding> findings);
[[nodiscard]] bool hasCode(std::span<const Finding> findings, FindingCode code);

} // namespace texscope
