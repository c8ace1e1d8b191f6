#include "viewport/tile_canvas.h"

#include "viewport/colors.h"
#include "viewport/gl_support.h"
#include "viewport/tile_layout.h"

#include <QOpenGLContext>

namespace texscope {

TileCanvas::TileCanvas(Current<ViewState> viewState, int largestTexture)
    : viewState_(std::move(viewState)), largestTexture_(largestTexture) {
    setFormat(requiredSurfaceFormat());
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    setContextMenuPolicy(Qt::PreventContextMenu);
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

void TileCanvas::setScene(Scene scene) {
    if (scene == scene_)
        return;
    const bool hasOtherLayout =
        scene.surface && scene_.surface && scene.sheet.surfaceLayout() != scene_.sheet.surfaceLayout();
    scene_ = std::move(scene);
    while (frames_.size() > scene_.shown.size()) {
        delete frames_.back();
        frames_.pop_back();
    }
    while (frames_.size() < scene_.shown.size())
        frames_.emplace_back(new TileFrame(this))->show();
    if (scene_.surface)
        camera().view.setImageSize(scene_.sheet.size());
    if (hasOtherLayout)
        camera().view.fit();
    for (size_t i = 0; i < frames_.size(); ++i) {
        frames_[i]->setRoomForReason(!scene_.tiles.back().reason.isEmpty());
        frames_[i]->setContent(scene_.tiles[scene_.shown[i]]);
    }
    layOut();
}

QRect TileCanvas::toDevice(QRect rect) const {
    return {rect.topLeft() * devicePixelRatioF(), rect.size() * devicePixelRatioF()};
}

QRect TileCanvas::viewRectOf(const TileFrame& frame) const {
    return scene_.display.arrangement == Arrangement::Wipe ? frames_[0]->pictureRect() | frames_[1]->pictureRect()
                                                           : frame.pictureRect();
}

void TileCanvas::layOut() {
    if (!frames_.empty()) {
        const auto cells = scene_.display.arrangement == Arrangement::Wipe
                               ? layOutWipe(size(), camera().divider)
                               : layOutTiles(size(), static_cast<int>(frames_.size()), scene_.sheet.size(),
                                             frames_[0]->captionHeight());
        for (size_t i = 0; i < cells.size(); ++i)
            frames_[i]->setGeometry(cells[i]);
        camera().view.setTileSize(toDevice(viewRectOf(*frames_[0])).size());
    }
    afterViewChange();
}

void TileCanvas::afterViewChange() {
    placements_.clear();
    const QSize tile = frames_.empty() ? QSize() : toDevice(viewRectOf(*frames_[0])).size();
    if (!tile.isEmpty())
        placements_ = scene_.sheet.placements(camera().view, camera().cube, tile);
    for (TileFrame* frame : frames_) {
        const QPoint corner = viewRectOf(*frame).topLeft() - frame->pos();
        frame->setTexelLabels(texelLabels(scene_, frame->content(), placements_, tile, devicePixelRatioF()), corner);
    }
    probe();
    update();
    emit viewChanged();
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
    renderer_ = std::make_unique<TileRenderer>(*context()->functions(), largestTexture_);
}

void TileCanvas::paintGL() {
    if (!renderer_)
        return;
    renderer_->keepOnly(scene_);
    // A wipe's divider is the gap between its halves.
    const bool isWipe = scene_.display.arrangement == Arrangement::Wipe && !frames_.empty();
    renderer_->clear(toDevice(rect()), colors::kGutter);
    if (isWipe)
        renderer_->clear(toDevice(QRect(frames_[0]->geometry().topRight(), frames_[1]->geometry().bottomLeft())),
                         colors::kAccent);
    const bool blendsMips = scene_.surface && scene_.display.sampling == Sampling::Trilinear &&
                            !showsSeveralSurfaces(scene_.sheet.surfaceLayout());
    const std::vector<Placement> drawn = blendsMips ? withMipsBlended(placements_, *scene_.surface) : placements_;
    for (TileFrame* tile : frames_)
        drawTile(*tile, {scene_, drawn, marked_, camera().light, devicePixelRatioF()});
    if (const QString problem = renderer_->problem(); !problem.isEmpty())
        emit failed(tr("The driver could not build the shaders: %1").arg(problem));
}

void TileCanvas::drawTile(TileFrame& tile, const TileRenderer::Frame& frame) {
    const auto fromBottom = [this](QRect area) {
        QRect pixels = toDevice(area);
        pixels.moveTop(toDevice(rect()).height() - pixels.y() - pixels.height());
        return pixels;
    };
    const TileRenderer::Pixels pixels{fromBottom(viewRectOf(tile)), fromBottom(tile.pictureRect())};
    renderer_->clear(pixels.clip, colors::kBackdrop);
    const TileContent& content = tile.content();
    const GlTexture::State state = renderer_->draw(pixels, content, frame);
    if (state == GlTexture::State::FormatRefused && content.picture)
        emit formatRefused(content.picture->uploaded.blocks.format->glFormat);
    else if (state == GlTexture::State::OutOfMemory)
        tile.showProblem(tr("The graphics card is out of memory. Show fewer formats or a smaller mip level."));
}

} // namespace texscope
