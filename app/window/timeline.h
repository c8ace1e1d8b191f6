#pragma once

#include <QElapsedTimer>
#include <QTimer>
#include <QWidget>

class QLabel;
class QMenu;
class QSlider;
class QSpinBox;
class QToolButton;

namespace texscope {

class Workspace;

/// The sliders below the tiles for layers, depth and frames, and the playing of a video. It hides without a choice.
class Timeline : public QWidget {
    Q_OBJECT

public:
    Timeline(Workspace& workspace, QMenu& menu);

private:
    /// A slider with its number, for one of the parts of an image's index.
    struct Axis {
        QSpinBox* number;
        QSlider* slider;
    };

    [[nodiscard]] Axis makeAxis(const char* name, QSlider* slider, const QString& toolTip);
    /// How many images a step of the first slider passes.
    [[nodiscard]] uint32_t stride() const;
    void showSelection();
    void showFrameKind();
    void apply(int first, int depth);
    void setPlaying(bool isPlaying);
    void tick();

    Workspace& workspace_;
    Axis first_{};
    Axis depth_{};
    QAction* play_;
    QAction* marks_;
    std::array<QToolButton*, 2> buttons_{};
    QLabel* frameKind_;
    QTimer timer_;
    QElapsedTimer clock_;
    uint32_t startFrame_ = 0;
};

} // namespace texscope
