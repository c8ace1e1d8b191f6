#include "viewport/sheet.h"

#include "workspace/cube_faces.h"

#include <QtMath>

#include <numeric>

namespace texscope {
namespace {

using Vector = std::array<double, 3>;

double dot(const Vector& a, const Vector& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

struct CubeFace {
    // Seen from the middle of the cube: where its texels' x grows, where their y grows, and where the face lies.
    Vector right;
    Vector down;
    Vector outward;
    QPoint placeInCross;
};

constexpr std::array<CubeFace, kFacesOfCube> kCubeFaces = {{
    {.right = {0, 0, -1}, .down = {0, -1, 0}, .outward = {1, 0, 0}, .placeInCross = {2, 1}},
    {.right = {0, 0, 1}, .down = {0, -1, 0}, .outward = {-1, 0, 0}, .placeInCross = {0, 1}},
    {.right = {1, 0, 0}, .down = {0, 0, 1}, .outward = {0, 1, 0}, .placeInCross = {1, 0}},
    {.right = {1, 0, 0}, .down = {0, 0, -1}, .outward = {0, -1, 0}, .placeInCross = {1, 2}},
    {.right = {1, 0, 0}, .down = {0, -1, 0}, .outward = {0, 0, 1}, .placeInCross = {1, 1}},
    {.right = {-1, 0, 0}, .down = {0, -1, 0}, .outward = {0, 0, -1}, .placeInCross = {3, 1}},
}};
constexpr QSize kFacesInCross(4, 3);

} // namespace

Sheet::Sheet(const PreparedSurface& surface, SurfaceLayout surfaceLayout, bool honoursOrientation)
    : surfaceLayout_(surfaceLayout), mirrorsX_(honoursOrientation && surface.document->xFlipped),
      mirrorsY_(honoursOrientation && surface.document->yFlipped) {
    for (size_t i = 0; i < surface.countWithSiblings(); ++i)
        sizes_.push_back(toQt(extentOf(surface.selfOrSibling(i).symbols)));
    size_ = sizes_[0];
    if (surfaceLayout == SurfaceLayout::AllMips)
        addMips(surface);
    else if (showsAllFaces(surfaceLayout))
        addFaces(surface);
    else if (surfaceLayout == SurfaceLayout::Repeated)
        addRepeats();
    else
        patches_.push_back({.surfaceIndex = 0, .corner = {}});
}

/// Three by three. The copy in the middle counts as the selected surface.
void Sheet::addRepeats() {
    constexpr int kRepeats = 3;
    for (int row = 0; row < kRepeats; ++row) {
        for (int column = 0; column < kRepeats; ++column)
            patches_.push_back({.surfaceIndex = 0, .corner = {column * size_.width(), row * size_.height()}});
    }
    std::swap(patches_.front(), patches_[patches_.size() / 2]);
    size_ *= kRepeats;
}

/// The largest level stands on the left, and the others in a column beside it.
void Sheet::addMips(const PreparedSurface& surface) {
    std::vector<size_t> order(sizes_.size());
    std::iota(order.begin(), order.end(), 0);
    std::erase_if(order, [&](size_t i) { return surface.selfOrSibling(i).image != surface.image; });
    std::ranges::sort(order, {}, [&](size_t i) { return surface.selfOrSibling(i).level; });
    const QSize largest = sizes_[order[0]];
    const int gap = std::max(1, std::max(largest.width(), largest.height()) / 128);
    QRect bounds;
    QPoint corner;
    for (const size_t surfaceIndex : order) {
        patches_.insert(surfaceIndex == 0 ? patches_.begin() : patches_.end(), {surfaceIndex, corner});
        bounds |= QRect(corner, sizes_[surfaceIndex]);
        corner += surfaceIndex == order[0] ? QPoint(largest.width() + gap, 0)
                                           : QPoint(0, sizes_[surfaceIndex].height() + gap);
    }
    size_ = bounds.size();
}

void Sheet::addFaces(const PreparedSurface& surface) {
    for (size_t i = 0; i < sizes_.size(); ++i) {
        if (surface.selfOrSibling(i).level != surface.level)
            continue;
        const uint32_t face = faceOf(surface.selfOrSibling(i).image);
        const QPoint place = kCubeFaces[face].placeInCross;
        patches_.push_back(
            {.surfaceIndex = i, .corner = {place.x() * size_.width(), place.y() * size_.height()}, .face = face});
    }
    size_ = {kFacesInCross.width() * size_.width(), kFacesInCross.height() * size_.height()};
}

QTransform Sheet::mirrorOf(size_t surfaceIndex) const {
    const QSizeF size = sizes_[surfaceIndex];
    return QTransform::fromScale(mirrorsX_ ? -1 : 1, mirrorsY_ ? -1 : 1) *
           QTransform::fromTranslate(mirrorsX_ ? size.width() : 0, mirrorsY_ ? size.height() : 0);
}

QPointF Sheet::placeOf(QPointF texel) const {
    return patches_.empty() ? texel : mirrorOf(0).map(texel) + patches_[0].corner;
}

/// A pixel at (x, y) from the tile's middle looks along x · right + y · down + focalLength · ahead. Written in a face's
/// axes and divided by its outward part, that ray is a point of the face, from -1 to 1. This is a projective transform,
/// so a face needs no geometry: the shader draws it as it does a flat picture.
Placement Sheet::lookAt(const Patch& patch, const CubeCamera& cube, QSize tile) const {
    const double yaw = qDegreesToRadians(cube.yaw);
    const double pitch = qDegreesToRadians(cube.pitch);
    const double focalLength =
        std::min(tile.width(), tile.height()) / 2.0 / std::tan(qDegreesToRadians(cube.fieldOfView) / 2);
    const Vector right = {std::cos(yaw), 0, -std::sin(yaw)};
    const Vector down = {std::sin(yaw) * std::sin(pitch), -std::cos(pitch), std::cos(yaw) * std::sin(pitch)};
    const Vector ahead = {std::sin(yaw) * std::cos(pitch), std::sin(pitch), std::cos(yaw) * std::cos(pitch)};
    const CubeFace& face = kCubeFaces[patch.face];
    const QTransform fromMiddle = QTransform::fromTranslate(-tile.width() / 2.0, -tile.height() / 2.0);
    const QTransform toFace(dot(right, face.right), dot(right, face.down), dot(right, face.outward), //
                            dot(down, face.right), dot(down, face.down), dot(down, face.outward),    //
                            focalLength * dot(ahead, face.right), focalLength * dot(ahead, face.down),
                            focalLength * dot(ahead, face.outward));
    const QSizeF half = QSizeF(sizes_[patch.surfaceIndex]) / 2;
    const QTransform toTexels(half.width(), 0, 0, half.height(), half.width(), half.height());
    return {.surfaceIndex = patch.surfaceIndex,
            .toTexels = fromMiddle * toFace * toTexels * mirrorOf(patch.surfaceIndex),
            .zoom = focalLength / half.width()};
}

std::vector<Placement> Sheet::placements(const ViewTransform& view, const CubeCamera& cube, QSize tile) const {
    std::vector<Placement> result;
    for (const Patch& patch : patches_) {
        const QPointF corner = view.imageCorner() / view.zoom() + patch.corner;
        const QTransform toPatch(1 / view.zoom(), 0, 0, 1 / view.zoom(), -corner.x(), -corner.y());
        result.push_back(surfaceLayout_ == SurfaceLayout::InsideCube
                             ? lookAt(patch, cube, tile)
                             : Placement{patch.surfaceIndex, toPatch * mirrorOf(patch.surfaceIndex), view.zoom()});
    }
    return result;
}

std::optional<TexelHit> Sheet::hitAt(const std::vector<Placement>& placements, QPointF pixel) const {
    for (const Placement& placement : placements) {
        const QTransform& to = placement.toTexels;
        const QPointF place = to.map(pixel);
        // The face behind the eye projects onto the tile too, but with a negative divisor.
        const bool isAhead = to.m13() * pixel.x() + to.m23() * pixel.y() + to.m33() > 0;
        const QSize size = sizes_[placement.surfaceIndex];
        if (isAhead && place.x() >= 0 && place.y() >= 0 && place.x() < size.width() && place.y() < size.height())
            return TexelHit{placement.surfaceIndex, {qFloor(place.x()), qFloor(place.y())}};
    }
    return std::nullopt;
}

std::vector<Placement> withMipsBlended(const std::vector<Placement>& placements, const PreparedSurface& surface) {
    std::vector<Placement> result;
    for (const Placement& placement : placements) {
        const double levelOfDetail =
            surface.selfOrSibling(placement.surfaceIndex).level + std::max(0.0, -std::log2(placement.zoom));
        const QSizeF full = toQt(extentOf(surface.selfOrSibling(placement.surfaceIndex).symbols));
        // Levels come in order, so the last that is not too small is the one to start from.
        std::vector<Placement> levels = {placement};
        for (size_t i = 1; i <= surface.siblings.size() && placement.surfaceIndex == 0; ++i) {
            const PreparedSurface& other = surface.selfOrSibling(i);
            const QSizeF size = toQt(extentOf(other.symbols));
            const double share = std::min(1.0, levelOfDetail + 1 - other.level);
            if (other.image != surface.image || other.level < surface.level || share <= 0)
                continue;
            if (share == 1)
                levels.clear();
            const QTransform toLevel =
                QTransform::fromScale(size.width() / full.width(), size.height() / full.height());
            levels.push_back({.surfaceIndex = i,
                              .toTexels = placement.toTexels * toLevel,
                              .zoom = placement.zoom * full.width() / size.width(),
                              .opacity = static_cast<float>(share)});
        }
        result.insert(result.end(), levels.begin(), levels.end());
    }
    return result;
}

} // namespace texscope
