#pragma once

#include "workspace/camera.h"
#include "workspace/display.h"
#include "workspace/prepared_surface.h"

#include <QTransform>

namespace texscope {

/// One surface as it lies in a tile.
struct Placement {
    size_t surfaceIndex = 0; ///< For `PreparedSurface::selfOrSibling`.
    QTransform toTexels;     ///< From the tile's pixels to stored texels.
    double zoom = 1;
    float opacity = 1;
};

struct TexelHit {
    size_t surfaceIndex;
    QPoint texel;

    bool operator==(const TexelHit&) const = default;
};

/// The selected surface and its siblings, laid out as one picture that is zoomed and panned.
class Sheet {
public:
    Sheet() = default;
    Sheet(const PreparedSurface& surface, SurfaceLayout surfaceLayout, bool honoursOrientation);

    [[nodiscard]] QSize size() const { return size_; }
    [[nodiscard]] SurfaceLayout surfaceLayout() const { return surfaceLayout_; }
    /// Where a point of the selected surface lies on the sheet.
    [[nodiscard]] QPointF placeOf(QPointF texel) const;

    [[nodiscard]] std::vector<Placement> placements(const ViewTransform& view, const CubeCamera& cube,
                                                    QSize tile) const;
    [[nodiscard]] std::optional<TexelHit> hitAt(const std::vector<Placement>& placements, QPointF pixel) const;

private:
    /// Where one surface lies on the sheet.
    struct Patch {
        size_t surfaceIndex;
        QPoint corner;
        uint32_t face = 0;
    };

    void addRepeats();
    void addMips(const PreparedSurface& surface);
    void addFaces(const PreparedSurface& surface);
    /// From a patch's own texels as they are shown to those as they are stored, and back.
    [[nodiscard]] QTransform mirrorOf(size_t surfaceIndex) const;
    [[nodiscard]] Placement lookAt(const Patch& patch, const CubeCamera& cube, QSize tile) const;

    SurfaceLayout surfaceLayout_ = SurfaceLayout::Single;
    QSize size_{1, 1};
    std::vector<QSize> sizes_;   ///< By surface.
    std::vector<Patch> patches_; ///< The selected surface comes first.
    bool mirrorsX_ = false;
    bool mirrorsY_ = false;
};

/// What trilinear sampling draws in place of a minified surface: the two nearest levels, one over the other.
[[nodiscard]] std::vector<Placement> withMipsBlended(const std::vector<Placement>& placements,
                                                     const PreparedSurface& surface);

} // namespace texscope
