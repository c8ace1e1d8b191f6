#include "viewport/sheet.h"

#include <QtMath>

#include <numeric>

namespace texscope {
namespace {

using Vector = std::array<double, 3>;

/// For each face, the directions of its rows, of its columns and of its middle.
constexpr std::array<std::array<Vector, 3>, 6> kFaceAxes = {{{{{0, 0, -1}, {0, -1, 0}, {1, 0, 0}}},
                                                             {{{0, 0, 1}, {0, -1, 0}, {-1, 0, 0}}},
                                                             {{{1, 0, 0}, {0, 0, 1}, {0, 1, 0}}},
                                                             {{{1, 0, 0}, {0, 0, -1}, {0, -1, 0}}},
                                                             {{{1, 0, 0}, {0, -1, 0}, {0, 0, 1}}},
                                                             {{{-1, 0, 0}, {0, -1, 0}, {0, 0, -1}}}}};
constexpr std::array<QPoint, 6> kPlaceInCross = {{{2, 1}, {0, 1}, {1, 0}, {1, 2}, {1, 1}, {3, 1}}};

} // namespace

Sheet::Sheet(const Subject& subject, Spread spread, bool honoursOrientation)
    : spread_(spread), mirrorsX_(honoursOrientation && subject.document->xFlipped),
      mirrorsY_(honoursOrientation && subject.document->yFlipped) {
    for (size_t i = 0; i <= subject.companions.size(); ++i)
        sizes_.push_back(toQt(extentOf(subject.surface(i).symbols)));
    size_ = sizes_[0];
    if (spread == Spread::Mips) {
        addMips(subject);
    } else if (spread >= Spread::Cross) {
        addFaces(subject);
    } else {
        const int side = spread == Spread::Repeated ? 3 : 1;
        for (int i = side * side / 2; std::ssize(panes_) < qsizetype{side} * side; i = (i + 1) % (side * side))
            panes_.push_back({0, {i % side * size_.width(), i / side * size_.height()}});
        size_ *= side;
    }
}

/// The largest level stands on the left, and the others in a column beside it.
void Sheet::addMips(const Subject& subject) {
    std::vector<size_t> order(sizes_.size());
    std::iota(order.begin(), order.end(), 0);
    std::erase_if(order, [&](size_t i) { return subject.surface(i).image != subject.image; });
    std::ranges::sort(order, {}, [&](size_t i) { return subject.surface(i).level; });
    const QSize largest = sizes_[order[0]];
    const int gap = std::max(1, std::max(largest.width(), largest.height()) / 128);
    QRect bounds;
    for (QPoint corner; const size_t surface : order) {
        panes_.insert(surface == 0 ? panes_.begin() : panes_.end(), {surface, corner});
        bounds |= QRect(corner, sizes_[surface]);
        corner += surface == order[0] ? QPoint(largest.width() + gap, 0) : QPoint(0, sizes_[surface].height() + gap);
    }
    size_ = bounds.size();
}

void Sheet::addFaces(const Subject& subject) {
    for (size_t i = 0; i < sizes_.size(); ++i) {
        const uint32_t face = subject.surface(i).image % 6;
        if (subject.surface(i).level == subject.level)
            panes_.push_back(
                {i, {kPlaceInCross[face].x() * size_.width(), kPlaceInCross[face].y() * size_.height()}, face});
    }
    size_ = {4 * size_.width(), 3 * size_.height()};
}

QTransform Sheet::mirrorOf(size_t surface) const {
    const QSizeF size = sizes_[surface];
    return {mirrorsX_ ? -1.0 : 1.0,       0, 0, mirrorsY_ ? -1.0 : 1.0, mirrorsX_ ? size.width() : 0,
            mirrorsY_ ? size.height() : 0};
}

QPointF Sheet::placeOf(QPointF texel) const {
    return panes_.empty() ? texel : mirrorOf(0).map(texel) + panes_[0].corner;
}

Placement Sheet::lookAt(const Pane& pane, const Gaze& gaze, QSize tile) const {
    const double yaw = qDegreesToRadians(gaze.yaw);
    const double pitch = qDegreesToRadians(gaze.pitch);
    const double focus = std::min(tile.width(), tile.height()) / 2.0 / std::tan(qDegreesToRadians(gaze.field) / 2);
    const Vector right = {std::cos(yaw), 0, -std::sin(yaw)};
    const Vector down = {std::sin(yaw) * std::sin(pitch), -std::cos(pitch), std::cos(yaw) * std::sin(pitch)};
    const Vector ahead = {std::sin(yaw) * std::cos(pitch), std::sin(pitch), std::cos(yaw) * std::cos(pitch)};
    const auto along = [&](const Vector& v, size_t axis) {
        return std::inner_product(v.begin(), v.end(), kFaceAxes[pane.face][axis].begin(), 0.0);
    };
    const QTransform toFace(along(right, 0), along(right, 1), along(right, 2), along(down, 0), along(down, 1),
                            along(down, 2), focus * along(ahead, 0), focus * along(ahead, 1), focus * along(ahead, 2));
    const QSizeF half = QSizeF(sizes_[pane.surface]) / 2;
    return {pane.surface,
            QTransform::fromTranslate(-tile.width() / 2.0, -tile.height() / 2.0) * toFace *
                QTransform(half.width(), 0, 0, half.height(), half.width(), half.height()) * mirrorOf(pane.surface),
            focus / half.width()};
}

std::vector<Placement> Sheet::placements(const ViewTransform& view, const Gaze& gaze, QSize tile) const {
    std::vector<Placement> result;
    for (const Pane& pane : panes_) {
        const QPointF corner = view.imageCorner() / view.zoom() + pane.corner;
        const QTransform toPane(1 / view.zoom(), 0, 0, 1 / view.zoom(), -corner.x(), -corner.y());
        result.push_back(spread_ == Spread::LookAround
                             ? lookAt(pane, gaze, tile)
                             : Placement{pane.surface, toPane * mirrorOf(pane.surface), view.zoom()});
    }
    return result;
}

std::optional<TexelHit> Sheet::hitAt(const std::vector<Placement>& placements, QPointF pixel) const {
    for (const Placement& placement : placements) {
        const QTransform& to = placement.toTexels;
        const QPointF place = to.map(pixel);
        const bool isAhead = to.m13() * pixel.x() + to.m23() * pixel.y() + to.m33() > 0;
        const QSize size = sizes_[placement.surface];
        if (isAhead && place.x() >= 0 && place.y() >= 0 && place.x() < size.width() && place.y() < size.height())
            return TexelHit{placement.surface, {qFloor(place.x()), qFloor(place.y())}};
    }
    return std::nullopt;
}

std::vector<Placement> withMipsBlended(const std::vector<Placement>& placements, const Subject& subject) {
    std::vector<Placement> result;
    for (const Placement& placement : placements) {
        const double detail = subject.surface(placement.surface).level + std::max(0.0, -std::log2(placement.zoom));
        const QSizeF full = toQt(extentOf(subject.surface(placement.surface).symbols));
        // Levels come in order, so the last that is not too small is the one to start from.
        std::vector<Placement> levels = {placement};
        for (size_t i = 1; i <= subject.companions.size() && placement.surface == 0; ++i) {
            const Subject& other = subject.surface(i);
            const QSizeF size = toQt(extentOf(other.symbols));
            const double share = std::min(1.0, detail + 1 - other.level);
            if (other.image != subject.image || other.level < subject.level || share <= 0)
                continue;
            if (share == 1)
                levels.clear();
            levels.push_back(
                {i,
                 placement.toTexels * QTransform::fromScale(size.width() / full.width(), size.height() / full.height()),
                 placement.zoom * full.width() / size.width(), static_cast<float>(share)});
        }
        result.insert(result.end(), levels.begin(), levels.end());
    }
    return result;
}

} // namespace texscope
