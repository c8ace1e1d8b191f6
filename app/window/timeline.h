#pragma once

#include "workspace/current.h"

#include <QElapsedTimer>
#include <QTimer>
#include <QWidget>

class QLabel;
class QMenu;
class QSlider;
class QSpinBox;
class QToolButton;

namespace texscope {

/// The sliders below the tiles for layers, depth and frames, and the playing of a video. It hides without a choice.
class Timeline : public QWidget {
    Q_OBJECT

public:
    Timeline(Current<OpenTexture> texture, Current<DocumentModel> file, Current<Selection> selection,
             const Current<ViewState>& view, QMenu& menu);

private:
    /// A slider with its number, for one of the parts of an image's index.
    struct Axis {
        QSpinBox* number;
        QSlider* slider;
    };

    [[nodiscard]] Axis makeAxis(const char* name, QSlider* slider, const QString& toolTip);
    /// The faces of a cube, the depth of a volume at the selected level, or else 1.
    [[nodiscard]] uint32_t imagesInLayer() const;
    /// Returns whether there is a choice, without which the axis hides.
    static bool showOn(const Axis& axis, uint64_t count, uint32_t value);
    void showSelection();
    void showFrameKind();
    void apply(int layer, int depth);
    void setPlaying(bool isPlaying);
    void tick();

    Current<OpenTexture> texture_;
    Current<DocumentModel> file_;
    Current<Selection> selection_;
    Axis layer_{}; ///< Also for the frames of a video, and the cubes of an array.
    Axis depth_{};
    QAction* play_;
    QAction* marks_;
    QToolButton* playButton_;
    QToolButton* marksButton_;
    QLabel* frameKind_;
    QTimer timer_;
    QElapsedTimer clock_;
    uint32_t startFrame_ = 0;
};

} // namespace texscope
