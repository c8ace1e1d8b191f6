#include "viewport/legend.h"

#include "viewport/colors.h"

#include <QPainter>

namespace texscope {

Legend::Legend(QWidget* parent) : QWidget(parent) {
    const Image scale = colors::differenceScale();
    scale_ = QImage(scale.bytes().data(), static_cast<int>(scale.width()), 1, QImage::Format_RGBA8888).copy();
    setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
    setToolTip(tr("A texel's largest difference from the reference in any channel shown, in steps of 0 to 255"));
}

void Legend::setGain(int gain) {
    gain_ = gain;
    setAccessibleName(tr("Difference scale: %1").arg(labels().join(", ")));
    update();
}

QStringList Legend::labels() const {
    return {"0", QString::number(128 / gain_), gain_ == 1 ? "255" : QString("≥ %1").arg(256 / gain_)};
}

QSize Legend::sizeHint() const {
    return {220, fontMetrics().height() + 8};
}

void Legend::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    const QRect bar(0, 0, width(), 8);
    painter.drawImage(bar, scale_);
    painter.setPen(colors::kQuietText);
    const QStringList texts = labels();
    const QRect below = rect().adjusted(0, bar.height(), 0, 0);
    painter.drawText(below, Qt::AlignLeft, texts[0]);
    painter.drawText(below, Qt::AlignHCenter, texts[1]);
    painter.drawText(below, Qt::AlignRight, texts[2]);
}

} // namespace texscope
