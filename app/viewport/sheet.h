#pragma once

#include "viewport/view_transform.h"
#include "workspace/display.h"
#include "workspace/subject.h"

#include <QTransform>

namespace texscope {

/// Where the eye inside a cubemap looks. Angles are in degrees.
struct Gaze {
    double yaw = 0;
    double pitch = 0;
    double field = 90; ///< Across the tile's shorter side.
};

/// One surface as it lies in a tile.
struct Placement {
    size_t surface = 0;  ///< For `Subject::surface`.
    QTransform toTexels; ///< From the tile's pixels to stored texels.
    double zoom = 1;
    float opacity = 1;
};

struct TexelHit {
    size_t surface;
    QPoint texel;

    bool operator==(const TexelHit&) const = default;
};

/// How a subject's surfaces are laid out, as one picture that is zoomed and panned.
class Sheet {
public:
    Sheet() = default;
    Sheet(const Subject& subject, Spread spread, bool honoursOrientation);

    [[nodiscard]] QSize size() const { return size_; }
    [[nodiscard]] Spread spread() const { return spread_; }
    /// Where a point of the selected surface lies on the sheet.
    [[nodiscard]] QPointF placeOf(QPointF texel) const;

    [[nodiscard]] std::vector<Placement> placements(const ViewTransform& view, const Gaze& gaze, QSize tile) const;
    [[nodiscard]] std::optional<TexelHit> hitAt(const std::vector<Placement>& placements, QPointF pixel) const;

private:
    struct Pane {
        size_t surface;
        QPoint corner;
        uint32_t face = 0;
    };

    void addMips(const Subject& subject);
    void addFaces(const Subject& subject);
    /// From a pane's own texels as they are shown to those as they are stored, and back.
    [[nodiscard]] QTransform mirrorOf(size_t surface) const;
    [[nodiscard]] Placement lookAt(const Pane& pane, const Gaze& gaze, QSize tile) const;

    Spread spread_ = Spread::Single;
    QSize size_{1, 1};
    std::vector<QSize> sizes_; ///< By surface.
    std::vector<Pane> panes_;  ///< The selected surface comes first.
    bool mirrorsX_ = false;
    bool mirrorsY_ = false;
};

/// What trilinear sampling draws in place of a minified surface: the two nearest levels, one over the other.
[[nodiscard]] std::vector<Placement> withMipsBlended(const std::vector<Placement>& placements, const Subject& subject);

[[nodiscard]] inline QSize toQt(Extent extent) {
    return {static_cast<int>(extent.width), static_cast<int>(extent.height)};
}

} // namespace texscope
