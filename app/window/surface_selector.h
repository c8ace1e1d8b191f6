#pragma once

#include "workspace/current.h"

#include <QObject>

class QAction;
class QComboBox;
class QMenu;
class QToolBar;

namespace texscope {

/// The controls for mip level and face. Each shows only if the file gives a choice.
class SurfaceSelector : public QObject {
    Q_OBJECT

public:
    SurfaceSelector(Current<DocumentModel> file, Current<Selection> selection, QToolBar& toolBar, QMenu& menu);

private:
    void showSelection();
    void apply();
    void step(int images, int levels);

    Current<DocumentModel> file_;
    Current<Selection> selection_;
    QComboBox* level_;
    QComboBox* face_;
    QAction* levelAction_;
    QAction* faceAction_;
};

} // namespace texscope
