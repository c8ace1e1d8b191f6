#include "viewport/tile_canvas.h"

#include "viewport/colors.h"
#include "viewport/gl_support.h"
#include "viewport/tile_layout.h"

#include <QOpenGLContext>

namespace texscope {

TileCanvas::TileCanvas(int largestTexture, QWidget* parent) : QOpenGLWidget(parent), largestTexture_(largestTexture) {
    setFormat(requiredSurfaceFormat());
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    setCursor(Qt::CrossCursor);
    setAccessibleName(tr("Tiles"));
}

TileCanvas::~TileCanvas() {
    // The base class destroys the context after this object is gone.
    if (context() != nullptr)
        context()->disconnect(this);
    releaseGl();
}

void TileCanvas::releaseGl() {
    if (!renderer_)
        return;
    makeCurrent();
    renderer_.reset();
    doneCurrent();
}

void TileCanvas::setTiles(std::vector<TileContent> tiles) {
    for (; frames_.size() > tiles.size(); frames_.pop_back())
        delete frames_.back();
    while (frames_.size() < tiles.size())
        frames_.emplace_back(new TileFrame(this))->show();
    if (!tiles.empty() && tiles[0].picture) {
        const auto [width, height] = tiles[0].picture->shipped.extent;
        imageSize_ = QSize(static_cast<int>(width), static_cast<int>(height));
        view_.setImageSize(imageSize_);
    }
    const bool hasReasons = !tiles.empty() && !tiles.back().reason.isEmpty();
    for (size_t i = 0; i < tiles.size(); ++i) {
        frames_[i]->setRoomForReason(hasReasons);
        frames_[i]->setContent(std::move(tiles[i]));
        if (std::max(imageSize_.width(), imageSize_.height()) > largestTexture_)
            frames_[i]->showProblem(
                tr("This graphics driver draws at most %1 texels a side. Choose a smaller mip level.")
                    .arg(largestTexture_));
    }
    layOut();
}

void TileCanvas::setDisplay(const Display& display) {
    display_ = display;
    update();
}

void TileCanvas::setMarks(Marks marks) {
    marks_ = std::move(marks);
    update();
}

QRect TileCanvas::toDevice(QRect rect) const {
    return {rect.topLeft() * devicePixelRatioF(), rect.size() * devicePixelRatioF()};
}

void TileCanvas::layOut() {
    if (!frames_.empty()) {
        const auto cells =
            layOutTiles(size(), static_cast<int>(frames_.size()), imageSize_, frames_[0]->captionHeight());
        for (size_t i = 0; i < cells.size(); ++i)
            frames_[i]->setGeometry(cells[i]);
        view_.setTileSize(toDevice(frames_[0]->pictureRect()).size());
    }
    afterViewChange();
}

void TileCanvas::resizeEvent(QResizeEvent* event) {
    layOut();
    QOpenGLWidget::resizeEvent(event);
}

void TileCanvas::resizeGL(int /*width*/, int /*height*/) {
    // Also called when the window moves to a screen of another scale.
    layOut();
}

void TileCanvas::initializeGL() {
    connect(context(), &QOpenGLContext::aboutToBeDestroyed, this, &TileCanvas::releaseGl);
    renderer_ = std::make_unique<TileRenderer>(*context()->functions());
    if (const QString problem = renderer_->problem(); !problem.isEmpty()) {
        renderer_.reset();
        emit failed(tr("The driver could not build the shaders: %1").arg(problem));
    }
}

void TileCanvas::paintGL() {
    if (!renderer_)
        return;
    renderer_->clear(toDevice(rect()), colors::kGutter);
    if (!frames_.empty()) {
        const std::optional<Picture> reference = frames_[0]->content().picture;
        const TileRenderer::Frame frame{view_, reference ? &*reference : nullptr, markedTexel_, devicePixelRatioF(),
                                        marks_};
        for (TileFrame* tile : frames_)
            drawTile(*tile, frame);
    }
    renderer_->endFrame();
}

void TileCanvas::drawTile(TileFrame& tile, const TileRenderer::Frame& frame) {
    QRect pixels = toDevice(tile.pictureRect());
    pixels.moveTop(toDevice(rect()).height() - pixels.y() - pixels.height());
    renderer_->clear(pixels, colors::kBackdrop);
    const TileContent& content = tile.content();
    if (!content.picture)
        return;
    // The reference stays a picture, to show where the differences are.
    Display display = display_;
    display.mode = content.isReference ? ViewMode::Image : display.mode;
    const GlTexture::State state = renderer_->draw(pixels, *content.picture, display, frame);
    if (state == GlTexture::State::FormatRefused)
        emit formatRefused(content.picture->uploaded.blocks.format->glFormat);
    else if (state == GlTexture::State::OutOfMemory)
        tile.showProblem(tr("The graphics card is out of memory. Show fewer formats or a smaller mip level."));
}

} // namespace texscope
