#pragma once

#include "workspace/settings.h"

#include <QObject>

#include <optional>

class QMenu;

namespace texscope {

class Workspace;

/// Decides which formats get tiles when a file opens, remembers the user's changes, and offers them in a menu.
class TileChoice : public QObject {
    Q_OBJECT

public:
    TileChoice(Workspace& workspace, Settings& settings, QMenu& menu, QObject* parent);

    /// For the next file only, in place of the remembered choice.
    void request(std::vector<const Target*> targets) { requested_ = std::move(targets); }

private:
    void chooseForDocument();
    void remember();

    Workspace& workspace_;
    Settings& settings_;
    std::vector<const Target*> requested_;
    std::optional<FileKind> kind_; ///< Empty while a change is not the user's.
};

} // namespace texscope
