#pragma once

#include "viewport/gl_support.h"

#include <QWidget>

#include <optional>

class QComboBox;
class QLabel;
class QPushButton;
class QStackedLayout;

namespace texscope {

class Legend;
class TileCanvas;
class Workspace;
struct Scene;

/// The middle of the window: the tiles, or why there are none, with the reference named above them.
class Viewport : public QWidget {
    Q_OBJECT

public:
    Viewport(Workspace& workspace, GlSupport support, QWidget* parent = nullptr);

    /// Goes to the block of tile B with the largest error, and each further time to the next. Returns what it found.
    QString showNextWorstBlock();

    /// Null without usable OpenGL.
    [[nodiscard]] TileCanvas* canvas() const { return canvas_; }

signals:
    void codebooksWanted();

protected:
    /// Watches the Shift key, which shows the reference in every tile.
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    [[nodiscard]] QWidget* makePlaceholder();
    [[nodiscard]] QLayout* makeBar();
    void addCanvas();
    void chooseDecoder();
    [[nodiscard]] bool waitsForTiles(const Scene& next) const;
    void refresh();
    void showTileChoices(const Scene& scene);

    Workspace& workspace_;
    GlSupport support_;
    QLabel* reference_;
    QLabel* viewLine_;
    QPushButton* offer_;
    std::array<QComboBox*, 2> tileChoices_{};
    Legend* legend_;
    QLabel* notice_;
    QLabel* headline_;
    QLabel* explanation_;
    QPushButton* codebooks_;
    QStackedLayout* pages_;
    TileCanvas* canvas_ = nullptr;
    bool peeksAtReference_ = false;
    bool isWaitingForTiles_ = false;
    std::optional<bool> decodesOnCpu_; ///< What the targets were last told.
    /// The block that was shown last, with its rank among the worst.
    std::pair<QRect, size_t> worst_;
};

} // namespace texscope
