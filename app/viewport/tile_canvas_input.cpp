// The canvas's answers to the mouse and the keyboard.
#include "io/text/wording.h"
#include "viewport/tile_canvas.h"

#include <QMouseEvent>

#include <cmath>

namespace texscope {

void TileCanvas::fit() {
    camera_.view.fit();
    camera_.gaze = {};
    afterViewChange();
}

void TileCanvas::setCamera(const Camera& camera) {
    camera_ = camera;
    layOut();
}

void TileCanvas::zoomTo(double zoom) {
    if (scene_.sheet.spread() == Spread::LookAround)
        camera_.gaze.field = std::clamp(camera_.gaze.field * camera_.view.zoom() / zoom, 2.0, 130.0);
    else
        camera_.view.zoomTo(zoom);
    afterViewChange();
}

void TileCanvas::zoomBySteps(int steps) {
    zoomTo(scene_.sheet.spread() == Spread::LookAround ? camera_.view.zoom() * std::exp2(steps / 4.0)
                                                       : steppedZoom(steps));
}

double TileCanvas::steppedZoom(int steps) const {
    const double halfOctaves = 2 * std::log2(camera_.view.zoom());
    const double from = steps > 0 ? std::floor(halfOctaves + 0.01) : std::ceil(halfOctaves - 0.01);
    return std::exp2((from + steps) / 2);
}

void TileCanvas::showBlock(QPoint block) {
    const QSize size = toQt(blockExtentOf(scene_.subject->symbols));
    camera_.view.zoomTo(std::max(camera_.view.zoom(), 8 * devicePixelRatioF()));
    camera_.view.centerOn(scene_.sheet.placeOf({(block.x() + 0.5) * size.width(), (block.y() + 0.5) * size.height()}));
    afterViewChange();
}

void TileCanvas::panBy(QPointF pixels) {
    if (scene_.sheet.spread() == Spread::LookAround) {
        const QSize tile = frames_[0]->pictureRect().size();
        const double degrees = camera_.gaze.field / std::max(1, std::min(tile.width(), tile.height()));
        camera_.gaze.yaw -= pixels.x() * degrees;
        camera_.gaze.pitch = std::clamp(camera_.gaze.pitch + pixels.y() * degrees, -90.0, 90.0);
    } else {
        camera_.view.panBy(pixels * devicePixelRatioF());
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
    camera_.light = QVector3D(tilt.x(), -tilt.y(), std::sqrt(std::max(0.01F, 1 - tilt.lengthSquared()))).normalized();
    update();
}

bool TileCanvas::isOnDivider(QPointF position) const {
    return scene_.display.arrangement == Arrangement::Wipe && !frames_.empty() &&
           std::abs(position.x() - frames_[1]->x()) <= 8;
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
        const Subject& surface = scene_.subject->surface(texel->surface);
        if (scene_.sheet.spread() >= Spread::Mips)
            text = (scene_.sheet.spread() == Spread::Mips ? tr("mip %1").arg(surface.level)
                                                          : toQt(surface.document->imageName(surface.image))) +
                   ", ";
        text += tr("x %1, y %2   %3").arg(texel->texel.x()).arg(texel->texel.y()).arg(frames_[hit->frame]->texelText());
    }
    emit probed(text);
    constexpr double kSmallestMarkedTexel = 8;
    const auto marked =
        texel && placements_[0].zoom >= kSmallestMarkedTexel * devicePixelRatioF() ? texel : std::nullopt;
    if (std::exchange(marked_, marked) != marked)
        update();
}

void TileCanvas::wheelEvent(QWheelEvent* event) {
    constexpr int kNotch = 120;
    const int turned = event->angleDelta().y();
    const auto hit = hitAt(event->position());
    if (!hit || turned == 0)
        return;
    cursor_ = event->position();
    if (scene_.sheet.spread() == Spread::LookAround)
        return zoomTo(camera_.view.zoom() * std::exp2(turned / (4.0 * kNotch)));
    // A wheel lands on round zooms; a touchpad glides.
    camera_.view.zoomTo(turned % kNotch == 0 ? steppedZoom(turned / kNotch)
                                             : camera_.view.zoom() * std::exp2(turned / (2.0 * kNotch)),
                        hit->pixel);
    afterViewChange();
}

void TileCanvas::mousePressEvent(QMouseEvent* event) {
    cursor_ = event->position();
    drag_ = event->button() == Qt::RightButton ? Drag::Light
            : isOnDivider(event->position())   ? Drag::Divider
                                               : Drag::View;
    pressedAt_ = event->button() == Qt::LeftButton && drag_ == Drag::View ? cursor_ : std::nullopt;
    if (drag_ == Drag::Light)
        moveLight(event->position());
}

void TileCanvas::mouseMoveEvent(QMouseEvent* event) {
    const QPointF position = event->position();
    // A hand that clicks is never quite still.
    if (pressedAt_ && (position - *pressedAt_).manhattanLength() <= 3)
        return;
    pressedAt_.reset();
    const QPointF moved = position - std::exchange(cursor_, position).value_or(position);
    setCursor(drag_ == Drag::View ? Qt::ClosedHandCursor : isOnDivider(position) ? Qt::SplitHCursor : Qt::CrossCursor);
    if (drag_ == Drag::View && !frames_.empty()) {
        panBy(moved);
    } else if (drag_ == Drag::Divider) {
        camera_.divider = position.x() / width();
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
    const auto hit = std::exchange(pressedAt_, std::nullopt) ? hitAt(event->position()) : std::nullopt;
    if (const auto texel = hit ? scene_.sheet.hitAt(placements_, hit->pixel) : std::nullopt; hit && texel)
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
    panBy(direction * 32);
}

void TileCanvas::leaveEvent(QEvent* /*event*/) {
    cursor_.reset();
    probe();
}

} // namespace texscope
