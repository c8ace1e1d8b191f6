#pragma once

#include "viewport/tile_frame.h"
#include "viewport/tile_renderer.h"

#include <QOpenGLWidget>

namespace texscope {

/// The grid of tiles, with the mouse's zoom, pan and probe.
class TileCanvas : public QOpenGLWidget {
    Q_OBJECT

public:
    explicit TileCanvas(int largestTexture, QWidget* parent = nullptr);
    ~TileCanvas() override;

    /// The first tile is the reference. All pictures have one size.
    void setTiles(std::vector<TileContent> tiles);
    void setDisplay(const Display& display);

    void setMarks(Marks marks);

    void fit();
    void zoomTo(double zoom);
    /// To the next power of √2 in that direction.
    void zoomBySteps(int steps);

    [[nodiscard]] const ViewTransform& view() const { return view_; }
    [[nodiscard]] const std::vector<TileFrame*>& frames() const { return frames_; }
    [[nodiscard]] uint64_t uploadCount() const { return renderer_ ? renderer_->uploadCount() : 0; }

signals:
    void viewChanged();
    /// The texel under the cursor, in words; empty if there is none.
    void probed(const QString& text);
    void formatRefused(uint32_t glFormat);
    void failed(const QString& problem);

protected:
    void initializeGL() override;
    void resizeGL(int width, int height) override;
    void paintGL() override;
    void resizeEvent(QResizeEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void leaveEvent(QEvent* event) override;

private:
    struct Hit {
        const TileFrame* frame;
        QPointF pixel;
    };

    void releaseGl();
    void layOut();
    void drawTile(TileFrame& tile, const TileRenderer::Frame& frame);
    void afterViewChange();
    void probe();
    [[nodiscard]] std::optional<Hit> hitAt(QPointF position) const;
    [[nodiscard]] QRect toDevice(QRect rect) const;
    [[nodiscard]] double steppedZoom(int steps) const;

    int largestTexture_;
    std::unique_ptr<TileRenderer> renderer_;
    std::vector<TileFrame*> frames_;
    QSize imageSize_{1, 1};
    ViewTransform view_;
    Display display_;
    Marks marks_;
    std::optional<QPointF> cursor_;
    std::optional<QPoint> markedTexel_;
    bool isDragging_ = false;
};

} // namespace texscope
