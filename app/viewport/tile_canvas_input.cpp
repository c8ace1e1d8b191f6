// The canvas's answers to the mouse and the keyboard.
#include "io/text/wording.h"
#include "viewport/tile_canvas.h"

#include <QMouseEvent>

#include <cmath>

namespace texscope {
namespace {

// In logical pixels.
constexpr double kDividerGrip = 8;    ///< On each side.
constexpr double kClickTolerance = 3; ///< A hand that clicks is never quite still.
constexpr double kArrowKeyStep = 32;
constexpr double kSmallestMarkedTexel = 8; ///< The mark's two lines would cover a smaller texel.

// Inside a cubemap, in degrees.
constexpr double kNarrowestFieldOfView = 2;
constexpr double kWidestFieldOfView = 130;

/// What Qt reports for one notch of a wheel.
constexpr int kNotch = 120;

} // namespace

void TileCanvas::fit() {
    camera().view.fit();
    camera().cube = {};
    afterViewChange();
}

void TileCanvas::zoomTo(double zoom) {
    if (isInsideCube())
        camera().cube.fieldOfView = std::clamp(camera().cube.fieldOfView * camera().view.zoom() / zoom,
                                               kNarrowestFieldOfView, kWidestFieldOfView);
    else
        camera().view.zoomTo(zoom);
    afterViewChange();
}

void TileCanvas::zoomBySteps(int steps) {
    zoomTo(isInsideCube() ? camera().view.zoom() * std::exp2(steps / 4.0) : steppedZoom(steps));
}

double TileCanvas::steppedZoom(int steps) const {
    const double halfOctaves = 2 * std::log2(camera().view.zoom());
    // The margin keeps rounding from making a step land where it began.
    const double from = steps > 0 ? std::floor(halfOctaves + 0.01) : std::ceil(halfOctaves - 0.01);
    return std::exp2((from + steps) / 2);
}

void TileCanvas::showBlock(QPoint block) {
    const QSize size = toQt(blockExtentOf(scene_.surface->symbols));
    camera().view.zoomTo(std::max(camera().view.zoom(), kSmallestMarkedTexel * devicePixelRatioF()));
    camera().view.centerOn(scene_.sheet.placeOf({(block.x() + 0.5) * size.width(), (block.y() + 0.5) * size.height()}));
    afterViewChange();
}

void TileCanvas::panBy(QPointF pixels) {
    if (isInsideCube()) {
        const QSize tile = frames_[0]->pictureRect().size();
        const double degrees = camera().cube.fieldOfView / std::max(1, std::min(tile.width(), tile.height()));
        camera().cube.yaw -= pixels.x() * degrees;
        camera().cube.pitch = std::clamp(camera().cube.pitch + pixels.y() * degrees, -90.0, 90.0);
    } else {
        camera().view.panBy(pixels * devicePixelRatioF());
    }
    afterViewChange();
}

/// The tile is a dome seen from above, with the light where the cursor is.
void TileCanvas::moveLight(QPointF position) {
    const auto hit = hitAt(position);
    if (!hit)
        return;
    const QRectF tile = viewRectOf(*frames_[hit->frame]);
    const QVector2D tilt((position - tile.center()) * 2 / std::min(tile.width(), tile.height()));
    camera().light = QVector3D(tilt.x(), -tilt.y(), std::sqrt(std::max(0.01F, 1 - tilt.lengthSquared()))).normalized();
    update();
}

bool TileCanvas::isOnDivider(QPointF position) const {
    return scene_.display.arrangement == Arrangement::Wipe && !frames_.empty() &&
           std::abs(position.x() - frames_[1]->x()) <= kDividerGrip;
}

std::optional<TileCanvas::Hit> TileCanvas::hitAt(QPointF position) const {
    for (size_t i = 0; i < frames_.size(); ++i) {
        // The middle of the pixel, as the shader takes it.
        if (frames_[i]->pictureRect().contains(position.toPoint()))
            return Hit{i, (position - viewRectOf(*frames_[i]).topLeft()) * devicePixelRatioF() + QPointF(0.5, 0.5)};
    }
    return std::nullopt;
}

void TileCanvas::probe() {
    const auto hit = cursor_ ? hitAt(*cursor_) : std::nullopt;
    const auto texel = hit ? scene_.sheet.hitAt(placements_, hit->pixel) : std::nullopt;
    for (TileFrame* frame : frames_)
        frame->setTexelText(texel ? texelText(scene_, frame->content(), *texel) : QString());
    QString text;
    if (hit && texel) {
        const PreparedSurface& surface = scene_.surface->selfOrSibling(texel->surfaceIndex);
        if (showsSeveralSurfaces(scene_.sheet.surfaceLayout()))
            text = (scene_.sheet.surfaceLayout() == SurfaceLayout::AllMips
                        ? tr("mip %1").arg(surface.level)
                        : toQt(surface.document->imageName(surface.image))) +
                   ", ";
        text += tr("x %1, y %2   %3").arg(texel->texel.x()).arg(texel->texel.y()).arg(frames_[hit->frame]->texelText());
    }
    emit probed(text);
    const auto marked =
        texel && placements_[0].zoom >= kSmallestMarkedTexel * devicePixelRatioF() ? texel : std::nullopt;
    if (std::exchange(marked_, marked) != marked)
        update();
}

void TileCanvas::wheelEvent(QWheelEvent* event) {
    const int turned = event->angleDelta().y();
    const auto hit = hitAt(event->position());
    if (!hit || turned == 0)
        return;
    cursor_ = event->position();
    if (isInsideCube())
        return zoomTo(camera().view.zoom() * std::exp2(turned / (4.0 * kNotch)));
    // A wheel lands on round zooms; a touchpad glides.
    camera().view.zoomTo(turned % kNotch == 0 ? steppedZoom(turned / kNotch)
                                              : camera().view.zoom() * std::exp2(turned / (2.0 * kNotch)),
                         hit->pixel);
    afterViewChange();
}

void TileCanvas::mousePressEvent(QMouseEvent* event) {
    cursor_ = event->position();
    if (event->button() == Qt::RightButton)
        drag_ = Drag::Light;
    else
        drag_ = isOnDivider(event->position()) ? Drag::Divider : Drag::View;
    pressedAt_ = event->button() == Qt::LeftButton && drag_ == Drag::View ? cursor_ : std::nullopt;
    if (drag_ == Drag::Light)
        moveLight(event->position());
}

void TileCanvas::mouseMoveEvent(QMouseEvent* event) {
    const QPointF position = event->position();
    if (pressedAt_ && (position - *pressedAt_).manhattanLength() <= kClickTolerance)
        return;
    pressedAt_.reset();
    const QPointF moved = position - cursor_.value_or(position);
    cursor_ = position;
    if (drag_ == Drag::View)
        setCursor(Qt::ClosedHandCursor);
    else
        setCursor(isOnDivider(position) ? Qt::SplitHCursor : Qt::CrossCursor);
    if (drag_ == Drag::View && !frames_.empty()) {
        panBy(moved);
    } else if (drag_ == Drag::Divider) {
        camera().divider = position.x() / width();
        layOut();
    } else if (drag_ == Drag::Light) {
        moveLight(position);
    } else {
        probe();
    }
}

void TileCanvas::mouseReleaseEvent(QMouseEvent* event) {
    drag_ = Drag::None;
    setCursor(Qt::CrossCursor);
    const bool isClick = pressedAt_.has_value();
    pressedAt_.reset();
    const auto hit = hitAt(event->position());
    if (!isClick || !hit)
        return;
    if (const auto texel = scene_.sheet.hitAt(placements_, hit->pixel))
        emit clicked(scene_.shown[hit->frame], *texel);
}

void TileCanvas::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
    fit();
}

void TileCanvas::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    const QPointF direction(int{key == Qt::Key_Left} - int{key == Qt::Key_Right},
                            int{key == Qt::Key_Up} - int{key == Qt::Key_Down});
    if (direction.isNull() || frames_.empty())
        return QOpenGLWidget::keyPressEvent(event);
    panBy(direction * kArrowKeyStep);
}

void TileCanvas::leaveEvent(QEvent* /*event*/) {
    cursor_.reset();
    probe();
}

} // namespace texscope
