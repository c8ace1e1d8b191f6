#pragma once

#include "container/document.h"
#include "io/wording.h"

#include <QStringList>

namespace texscope {

/// The other files that a document was read from, which are inputs as much as its own.
[[nodiscard]] inline QStringList sideFilesOf(const Document& document) {
    QStringList paths;
    for (const std::string& path : document.sideFiles)
        paths << toQt(path);
    return paths;
}

} // namespace texscope
