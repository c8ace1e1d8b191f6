#pragma once

#include <QObject>

class QAction;
class QComboBox;
class QMenu;
class QSpinBox;
class QToolBar;

namespace texscope {

class Workspace;

/// The controls for mip level, image and face. Each shows only if the file gives a choice.
class SurfaceSelector : public QObject {
    Q_OBJECT

public:
    SurfaceSelector(Workspace& workspace, QToolBar& toolBar, QMenu& menu);

private:
    void showSelection();
    void apply();
    void step(int images, int levels);
    [[nodiscard]] int facesPerImage() const;

    Workspace& workspace_;
    QComboBox* level_;
    QSpinBox* image_;
    QComboBox* face_;
    QAction* levelAction_;
    QAction* imageAction_;
    QAction* faceAction_;
};

} // namespace texscope
