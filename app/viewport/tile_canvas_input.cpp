// The canvas's answers to the mouse and the keyboard.

#include "viewport/tile_canvas.h"

#include <QWheelEvent>

#include <cmath>

namespace texscope {

void TileCanvas::fit() {
    view_.fit();
    afterViewChange();
}

void TileCanvas::zoomTo(double zoom) {
    view_.zoomTo(zoom);
    afterViewChange();
}

void TileCanvas::zoomBySteps(int steps) {
    zoomTo(steppedZoom(steps));
}

double TileCanvas::steppedZoom(int steps) const {
    const double halfOctaves = 2 * std::log2(view_.zoom());
    const double from = steps > 0 ? std::floor(halfOctaves + 0.01) : std::ceil(halfOctaves - 0.01);
    return std::exp2((from + steps) / 2);
}

void TileCanvas::afterViewChange() {
    probe();
    update();
    emit viewChanged();
}

std::optional<TileCanvas::Hit> TileCanvas::hitAt(QPointF position) const {
    for (const TileFrame* frame : frames_) {
        // The middle of the pixel, as the shader takes it.
        if (const QRect picture = frame->pictureRect(); picture.contains(position.toPoint()))
            return Hit{frame, (position - picture.topLeft()) * devicePixelRatioF() + QPointF(0.5, 0.5)};
    }
    return std::nullopt;
}

void TileCanvas::probe() {
    const auto hit = cursor_ ? hitAt(*cursor_) : std::nullopt;
    const auto texel = hit ? view_.texelAt(hit->pixel) : std::nullopt;
    for (TileFrame* frame : frames_) {
        const auto& picture = frame->content().picture;
        frame->setTexelText(texel && picture ? texelText(*picture, *texel) : QString());
    }
    emit probed(hit && texel ? tr("x %1, y %2   %3").arg(texel->x()).arg(texel->y()).arg(hit->frame->texelText())
                             : QString());

    constexpr double kSmallestMarkedTexel = 8;
    const auto marked = view_.zoom() >= kSmallestMarkedTexel * devicePixelRatioF() ? texel : std::nullopt;
    if (std::exchange(markedTexel_, marked) != marked)
        update();
}

void TileCanvas::wheelEvent(QWheelEvent* event) {
    constexpr int kNotch = 120;
    const int turned = event->angleDelta().y();
    const auto hit = hitAt(event->position());
    if (!hit || turned == 0)
        return;
    // A wheel lands on round zooms; a touchpad glides.
    const double zoom =
        turned % kNotch == 0 ? steppedZoom(turned / kNotch) : view_.zoom() * std::exp2(turned / (2.0 * kNotch));
    view_.zoomTo(zoom, hit->pixel);
    cursor_ = event->position();
    afterViewChange();
}

void TileCanvas::mousePressEvent(QMouseEvent* event) {
    isDragging_ = event->button() == Qt::LeftButton || event->button() == Qt::MiddleButton;
    cursor_ = event->position();
    setCursor(isDragging_ ? Qt::ClosedHandCursor : Qt::CrossCursor);
}

void TileCanvas::mouseMoveEvent(QMouseEvent* event) {
    const QPointF moved = event->position() - cursor_.value_or(event->position());
    cursor_ = event->position();
    if (!isDragging_)
        return probe();
    view_.panBy(moved * devicePixelRatioF());
    afterViewChange();
}

void TileCanvas::mouseReleaseEvent(QMouseEvent* /*event*/) {
    isDragging_ = false;
    setCursor(Qt::CrossCursor);
}

void TileCanvas::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
    fit();
}

void TileCanvas::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    const QPointF direction(int{key == Qt::Key_Left} - int{key == Qt::Key_Right},
                            int{key == Qt::Key_Up} - int{key == Qt::Key_Down});
    if (direction.isNull())
        return QOpenGLWidget::keyPressEvent(event);
    view_.panBy(direction * 32 * devicePixelRatioF());
    afterViewChange();
}

void TileCanvas::leaveEvent(QEvent* /*event*/) {
    cursor_.reset();
    probe();
}

} // namespace texscope
