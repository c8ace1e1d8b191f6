#pragma once

#include "workspace/current.h"

#include <QWidget>

namespace texscope {

struct Codec;

/// PSNR against file size, a curve for each codec. A click gives the nearest point's codec that quality.
class RatePlot : public QWidget {
    Q_OBJECT

public:
    struct Mark {
        const Codec* codec;
        unsigned quality;
        QPointF place;
        QString text;
    };

    explicit RatePlot(const Current<Encodings>& encodings);
    /// By codec, then quality. A lossless point has no place, and is left out.
    [[nodiscard]] std::vector<Mark> marks() const;

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    bool event(QEvent* event) override;

private:
    [[nodiscard]] QRectF plotRect() const;
    /// From the logarithm of the size, and the PSNR, to pixels.
    [[nodiscard]] QTransform toPixels() const;
    [[nodiscard]] std::optional<Mark> markNear(QPointF place) const;
    void drawAxes(QPainter& painter) const;

    Current<Encodings> encodings_;
};

} // namespace texscope
