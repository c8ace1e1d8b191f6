#include "viewport/legend.h"

#include "viewport/colors.h"

#include <QPainter>

namespace texscope {

Legend::Legend(QWidget* parent) : QWidget(parent) {
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
}

void Legend::setScale(ColorScale scale) {
    scale_ = std::move(scale);
    setAccessibleName(scale_.title + ": " + scale_.labels.join(", "));
    update();
}

void Legend::paintEvent(QPaintEvent* /*event*/) {
    if (scale_.colors.empty())
        return;
    QPainter painter(this);
    QFont small = font();
    small.setPointSizeF(small.pointSizeF() * 0.9);
    painter.setFont(small);
    const auto count = static_cast<int>(scale_.labels.size());
    const bool isRamp = std::ssize(scale_.colors) != count;
    int widest = 0;
    for (const QString& label : scale_.labels)
        widest = std::max(widest, painter.fontMetrics().horizontalAdvance(label) + 14);
    const int titleWidth = painter.fontMetrics().horizontalAdvance(scale_.title) + 12;
    const int barWidth = std::min(isRamp ? 280 : widest * count, width() - titleWidth - 12);
    const QRect bar((width() - barWidth + titleWidth) / 2, 2, barWidth, 9);
    painter.drawImage(
        bar, QImage(scale_.colors[0].data(), static_cast<int>(scale_.colors.size()), 1, QImage::Format_RGBA8888));
    painter.setPen(colors::kText);
    painter.drawText(QRect(0, 0, bar.x() - 12, height() - 4), Qt::AlignRight | Qt::AlignVCenter, scale_.title);
    painter.setPen(colors::kQuietText);
    for (int i = 0; i < count; ++i) {
        const QRect below(bar.x() + bar.width() * i / count, bar.bottom() + 2, bar.width() / count,
                          height() - bar.bottom() - 2);
        // A ramp's outer labels stand at its ends.
        Qt::Alignment alignment = Qt::AlignHCenter;
        if (isRamp && i == 0)
            alignment = Qt::AlignLeft;
        else if (isRamp && i == count - 1)
            alignment = Qt::AlignRight;
        painter.drawText(below, static_cast<int>(alignment),
                         painter.fontMetrics().elidedText(scale_.labels[i], Qt::ElideRight, below.width()));
    }
}

} // namespace texscope
