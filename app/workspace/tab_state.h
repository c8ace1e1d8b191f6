#pragma once

#include "document/read_options.h"
#include "workspace/display.h"
#include "workspace/encodings.h"
#include "workspace/focus.h"
#include "workspace/target_choices.h"

#include <QDateTime>

namespace texscope {

/// A focus that waits for its file to be read again. It names bytes and blocks, so it holds only for the same file.
struct KeptFocus {
    Focus focus;
    uint64_t fileSize = 0;
    QDateTime modified;
};

/// Which file a tab reads, how it reads it, and which part of it is selected.
struct FileChoices {
    QString path{};
    /// One source, or one for each face, layer or frame.
    QStringList sourcePaths{};
    /// The image that a single source belongs to: the one that was in view when it was chosen.
    uint32_t imageOfSource = 0;
    ReadOptions readOptions{};
    uint32_t image = 0;
    uint32_t level = 0;
    std::optional<KeptFocus> keptFocus{};

    void setSources(const QStringList& paths) {
        sourcePaths = paths;
        imageOfSource = image;
    }
};

/// All that belongs to one tab and cannot be read from its file again.
///
/// `Workspace`, `TargetResults` and `Encodings` keep the user's choices in these types and nowhere else, and
/// `Workspace::open` replaces each of them whole. So a member that is added to one of them is kept for each tab, and
/// starts from its default for each new file, with no further code.
struct TabState {
    FileChoices file{};
    Display display{}; ///< Its preferences are not the tab's, and are ignored.
    TargetChoices targets{};
    Encodings::State encodings{};
};

} // namespace texscope
