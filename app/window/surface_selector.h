#pragma once

#include <QObject>

class QAction;
class QComboBox;
class QMenu;

class QToolBar;

namespace texscope {

class Workspace;

/// The controls for mip level and face. Each shows only if the file gives a choice.
class SurfaceSelector : public QObject {
    Q_OBJECT

public:
    SurfaceSelector(Workspace& workspace, QToolBar& toolBar, QMenu& menu);

private:
    void showSelection();
    void apply();
    void step(int images, int levels);

    Workspace& workspace_;
    QComboBox* level_;

    QComboBox* face_;
    QAction* levelAction_;

    QAction* faceAction_;
};

} // namespace texscope
