#pragma once

#include <QString>

/// The words that stand above the tiles, or in their place.
namespace texscope {

class Workspace;

[[nodiscard]] QString referenceText(const Workspace& workspace);

/// What is wrong with the file or the reference, and what the marks in the tiles mean. It may be empty.
[[nodiscard]] QString noticeText(const Workspace& workspace);

struct Placeholder {
    QString headline;
    QString explanation;
    bool asksForCodebooks = false;
};

[[nodiscard]] Placeholder placeholderFor(const Workspace& workspace, const QString& graphicsProblem);

} // namespace texscope
