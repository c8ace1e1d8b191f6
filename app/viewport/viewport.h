#pragma once

#include "viewport/display.h"
#include "viewport/gl_support.h"

#include <QWidget>

class QLabel;
class QPushButton;
class QStackedLayout;

namespace texscope {

class Legend;
class TileCanvas;
class Workspace;

/// The middle of the window: the tiles, or why there are none, with the reference named above them.
class Viewport : public QWidget {
    Q_OBJECT

public:
    Viewport(Workspace& workspace, GlSupport support, QWidget* parent = nullptr);

    void setDisplay(const Display& display);
    /// Lets the CPU decode every format, to hold the driver against it.
    void setDecodesOnCpu(bool onCpu);

    /// Null without usable OpenGL.
    [[nodiscard]] TileCanvas* canvas() const { return canvas_; }

signals:
    void codebooksWanted();

private:
    void refresh();

    Workspace& workspace_;
    GlSupport support_;
    Display display_;
    QLabel* reference_;
    Legend* legend_;
    QLabel* notice_;
    QLabel* headline_;
    QLabel* explanation_;
    QPushButton* codebooks_;
    QStackedLayout* pages_;
    TileCanvas* canvas_ = nullptr;
};

} // namespace texscope
