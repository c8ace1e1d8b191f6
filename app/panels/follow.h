#pragma once

#include "workspace/workspace.h"

namespace texscope {

/// Calls `show(file)` now, and whenever the document or its analysis changes, for as long as `panel` lives.
template <class Show>
void followFile(Workspace& workspace, QObject* panel, const Show& show) {
    const auto update = [&workspace, show] { show(workspace.file()); };
    QObject::connect(&workspace, &Workspace::documentChanged, panel, update);
    QObject::connect(&workspace, &Workspace::analysisChanged, panel, update);
    update();
}

/// `make(file)`, or an empty table without a document.
[[nodiscard]] inline Table tableOf(const Inspection& file, Table (*make)(const Inspection&)) {
    return file.document ? make(file) : Table();
}

} // namespace texscope
