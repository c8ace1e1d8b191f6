#include "workspace/view_transform.h"

#include <QRect>

#include <algorithm>
#include <cmath>

namespace texscope {

double ViewTransform::fittingZoom() const {
    return std::min(static_cast<double>(tile_.width()) / image_.width(),
                    static_cast<double>(tile_.height()) / image_.height());
}

void ViewTransform::applyLimits() {
    if (isFitted_) {
        zoom_ = fittingZoom();
        center_ = {image_.width() / 2.0, image_.height() / 2.0};
    }
    center_ = {std::clamp<double>(center_.x(), 0, image_.width()), std::clamp<double>(center_.y(), 0, image_.height())};
}

void ViewTransform::setImageSize(QSize texels) {
    const double across = static_cast<double>(texels.width()) / image_.width();
    const double down = static_cast<double>(texels.height()) / image_.height();
    center_ = {center_.x() * across, center_.y() * down};
    // The last mips of an oblong image shrink on one axis only, so the axis that changes more decides.
    zoom_ /= std::abs(std::log(across)) > std::abs(std::log(down)) ? across : down;
    image_ = texels;
    applyLimits();
}

void ViewTransform::setTileSize(QSize pixels) {
    tile_ = pixels.expandedTo({1, 1});
    applyLimits();
}

void ViewTransform::fit() {
    isFitted_ = true;
    applyLimits();
}

void ViewTransform::zoomTo(double zoom, QPointF anchor) {
    const QPointF texel = center_ + (anchor - tileCenter()) / zoom_;
    const double smallest = std::min(fittingZoom(), 1.0) * kSmallestShareOfFit;
    const double largest = std::max(kLargestZoom, fittingZoom());
    zoom_ = std::clamp(zoom, smallest, largest);
    center_ = texel - (anchor - tileCenter()) / zoom_;
    isFitted_ = false;
    applyLimits();
}

void ViewTransform::zoomTo(double zoom) {
    zoomTo(zoom, tileCenter());
}

void ViewTransform::panBy(QPointF pixels) {
    center_ -= pixels / zoom_;
    isFitted_ = false;
    applyLimits();
}

QPointF ViewTransform::imageCorner() const {
    const QPointF corner = tileCenter() - center_ * zoom_;
    return {std::round(corner.x()), std::round(corner.y())};
}

void ViewTransform::centerOn(QPointF texel) {
    center_ = texel;
    isFitted_ = false;
    applyLimits();
}

} // namespace texscope
