#pragma once

#include "workspace/current.h"
#include "workspace/document_model.h"

namespace texscope {

/// Calls `show` with the document and its analysis: now, and whenever either changes, for as long as `panel` lives.
inline void followInspection(const Current<DocumentModel>& file, QObject* panel,
                             const std::function<void(const Inspection&)>& show) {
    file.follow({&DocumentModel::documentChanged, &DocumentModel::analysisChanged}, panel,
                [file, show] { show(file->inspection()); });
}

/// `make(file)`, or an empty table without a document.
[[nodiscard]] inline Table tableOf(const Inspection& file, Table (*make)(const Inspection&)) {
    return file.document ? make(file) : Table();
}

} // namespace texscope
