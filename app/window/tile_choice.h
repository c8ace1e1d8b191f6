#pragma once

#include "workspace/settings.h"

#include <QObject>

class QMenu;

namespace texscope {

class Workspace;

/// Decides which formats get tiles when a file opens, remembers the user's changes, and offers them in a menu.
class TileChoice : public QObject {
    Q_OBJECT

public:
    TileChoice(Workspace& workspace, Settings& settings, QMenu& menu, QObject* parent);

private:
    void chooseForDocument();
    void remember();

    Workspace& workspace_;
    Settings& settings_;
};

} // namespace texscope
