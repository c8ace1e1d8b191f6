#pragma once

#include <QPointF>
#include <QSize>

#include <optional>

namespace texscope {

/// The zoom and pan that all tiles share. Pixels are the device's, counted from a tile's top left corner.
class ViewTransform {
public:
    static constexpr double kLargestZoom = 256;
    /// How far the user can zoom out, so that the image is never lost as a dot.
    static constexpr double kSmallestShareOfFit = 1.0 / 8;

    /// Another size, as for another mip level, keeps the same part of the picture in view.
    void setImageSize(QSize texels);
    void setTileSize(QSize pixels);

    /// Shows the whole image, also after later changes of size, until the user zooms or pans.
    void fit();
    /// The texel under `anchor` stays there.
    void zoomTo(double zoom, QPointF anchor);
    void zoomTo(double zoom);
    void panBy(QPointF pixels);
    void centerOn(QPointF texel);

    /// Pixels for each texel.
    [[nodiscard]] double zoom() const { return zoom_; }
    /// Where the image's corner is: on a whole pixel, so that whole zooms give texels of equal size.
    [[nodiscard]] QPointF imageCorner() const;

private:
    [[nodiscard]] double fittingZoom() const;
    [[nodiscard]] QPointF tileCenter() const { return {tile_.width() / 2.0, tile_.height() / 2.0}; }
    /// Fits again if the view is fitted, and keeps some of the image in the middle of the tile.
    void applyLimits();

    QSize image_{1, 1};
    QSize tile_{1, 1};
    QPointF center_{0.5, 0.5}; ///< In texels.
    double zoom_ = 1;
    bool isFitted_ = true;
};

} // namespace texscope
