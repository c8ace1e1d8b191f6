#pragma once

#include "viewport/gl_support.h"
#include "workspace/current.h"

#include <QWidget>

#include <array>

class QComboBox;
class QLabel;
class QPushButton;
class QStackedLayout;

namespace texscope {

class Legend;
class TileCanvas;
struct Scene;
struct TexelHit;

/// The middle of the window: the tiles, or why there are none, with the reference named above them.
class Viewport : public QWidget {
    Q_OBJECT

public:
    Viewport(Current<OpenTexture> texture, Current<ViewState> view, GlSupport support);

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
    void focusOnTexel(size_t tile, const TexelHit& hit);
    void chooseDecoder();
    [[nodiscard]] bool waitsForTiles(const Scene& next) const;
    void refresh();
    void showTileChoices(const Scene& scene);

    Current<OpenTexture> texture_;
    Current<ViewState> view_;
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
    // Where `showNextWorstBlock` went last. It goes on from there only while that block is still in focus.
    QRect worstBlock_;
    size_t worstRank_ = 0;
};

} // namespace texscope
