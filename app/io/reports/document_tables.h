#pragma once

#include "document/analysis.h"
#include "io/reports/table.h"

namespace texscope {

/// A document, and its analysis once there is one. Tables keep both alive.
struct Inspection {
    std::shared_ptr<const Document> document;
    std::shared_ptr<const Analysis> analysis;

    [[nodiscard]] const Statistics& statistics() const {
        return analysis ? analysis->statistics : document->codebookStatistics;
    }
    [[nodiscard]] const std::vector<Finding>& findings() const {
        return analysis ? analysis->findings : document->findings;
    }
    [[nodiscard]] SliceState stateOf(size_t slice) const {
        return analysis ? analysis->sliceStates[slice] : SliceState::NotChecked;
    }
};

[[nodiscard]] Table findingsTable(const Inspection& file);
[[nodiscard]] Table slicesTable(const Inspection& file);
[[nodiscard]] Table byteSharesTable(const Inspection& file);
[[nodiscard]] Table codebooksTable(const Inspection& file);
[[nodiscard]] Table huffmanTable(const Inspection& file);
[[nodiscard]] Table uastcModesTable(const Inspection& file);
[[nodiscard]] Table commandsTable(const Inspection& file);
/// `index` is one of `Statistics::tallies`.
[[nodiscard]] Table tallyTable(const Inspection& file, size_t index);

} // namespace texscope
