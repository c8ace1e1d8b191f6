#pragma once

#include "viewport/tile_frame.h"
#include "viewport/tile_renderer.h"
#include "workspace/current.h"
#include "workspace/view_state.h"

#include <QOpenGLWidget>

namespace texscope {

/// Draws a `Scene` as tiles, and lets the mouse move the camera of the tab in view.
///
/// All tiles are parts of one OpenGL widget, so they share their textures and move in the same frame. Their captions
/// are child widgets on top of it: see `TileFrame`.
class TileCanvas : public QOpenGLWidget {
    Q_OBJECT

public:
    TileCanvas(Current<ViewState> viewState, int largestTexture);
    ~TileCanvas() override;

    void setScene(Scene scene);
    [[nodiscard]] const Scene& scene() const { return scene_; }

    void fit();
    void zoomTo(double zoom);
    /// To the next power of √2 in that direction.
    void zoomBySteps(int steps);
    /// Puts a block of the selected surface in the middle, large enough to be seen.
    void showBlock(QPoint block);

    [[nodiscard]] const ViewTransform& view() const { return camera().view; }
    [[nodiscard]] const std::vector<TileFrame*>& frames() const { return frames_; }
    [[nodiscard]] uint64_t uploadCount() const { return renderer_ ? renderer_->uploadCount() : 0; }

signals:
    void viewChanged();
    /// The texel under the cursor, in words; empty if there is none.
    void probed(const QString& text);
    /// `tile` is among the scene's.
    void clicked(size_t tile, const texscope::TexelHit& hit);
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
        size_t frame;
        QPointF pixel;
    };
    enum class Drag : uint8_t { None, View, Divider, Light };

    [[nodiscard]] Camera& camera() const { return viewState_->camera(); }
    [[nodiscard]] bool isInsideCube() const { return scene_.sheet.surfaceLayout() == SurfaceLayout::InsideCube; }
    void releaseGl();
    void layOut();
    void drawTile(TileFrame& tile, const TileRenderer::Frame& frame);
    void afterViewChange();
    /// Shows the values of the texel under the cursor, and marks it.
    void probe();
    void panBy(QPointF pixels);
    void moveLight(QPointF position);
    [[nodiscard]] bool isOnDivider(QPointF position) const;
    [[nodiscard]] std::optional<Hit> hitAt(QPointF position) const;
    /// What the view fills. The two halves of a wipe share theirs.
    [[nodiscard]] QRect viewRectOf(const TileFrame& frame) const;
    [[nodiscard]] QRect toDevice(QRect rect) const;
    [[nodiscard]] double steppedZoom(int steps) const;

    Current<ViewState> viewState_;
    int largestTexture_;
    std::unique_ptr<TileRenderer> renderer_;
    Scene scene_;
    std::vector<TileFrame*> frames_;
    std::vector<Placement> placements_;
    std::optional<QPointF> cursor_;
    std::optional<QPointF> pressedAt_; ///< Until the mouse has moved too far for a click.
    std::optional<TexelHit> marked_;
    Drag drag_ = Drag::None;
};

} // namespace texscope
