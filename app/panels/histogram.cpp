#include "panels/histogram.h"

#include "io/text/wording.h"

#include <QHelpEvent>
#include <QPainter>
#include <QToolTip>

#include <algorithm>

namespace texscope {

Histogram::Histogram(const char* name) {
    setObjectName(name);
    setBackgroundRole(QPalette::Base);
    setAutoFillBackground(true);
    setMinimumWidth(120);
}

void Histogram::setData(Data data) {
    data_ = std::move(data);
    setAccessibleName(data_.title);
    update();
}

QRect Histogram::plotRect() const {
    const int line = fontMetrics().height();
    return rect().adjusted(10, line + 8, -10, -line - 4);
}

size_t Histogram::tallestAt(int x) const {
    const auto columns = static_cast<size_t>(plotRect().width());
    const size_t first = static_cast<size_t>(x) * data_.counts.size() / columns;
    const size_t end = std::max(first + 1, static_cast<size_t>(x + 1) * data_.counts.size() / columns);
    const auto bars = std::span(data_.counts).subspan(first, end - first);
    return first + static_cast<size_t>(std::ranges::max_element(bars) - bars.begin());
}

void Histogram::paintEvent(QPaintEvent* /*event*/) {
    const QRect plot = plotRect();
    if (data_.counts.empty() || plot.isEmpty())
        return;
    QPainter painter(this);
    const uint64_t tallest = std::ranges::max(data_.counts);
    const bool hasGaps = data_.counts.size() * 4 <= static_cast<size_t>(plot.width());
    for (int x = 0; x < plot.width(); ++x) {
        const size_t bar = tallestAt(x);
        if (data_.counts[bar] == 0 || (hasGaps && x + 1 < plot.width() && tallestAt(x + 1) != bar))
            continue;
        const int height =
            std::max(1, qRound(plot.height() * static_cast<double>(data_.counts[bar]) / static_cast<double>(tallest)));
        painter.fillRect(plot.x() + x, plot.bottom() + 1 - height, 1, height, palette().highlight());
    }

    const QRect above(plot.x(), 3, plot.width(), fontMetrics().height());
    const QRect below = above.translated(0, plot.bottom());
    painter.drawText(above, Qt::AlignLeft, data_.title);
    painter.setPen(palette().color(QPalette::PlaceholderText));
    if (const QString peak = tr("peak %1").arg(toQt(formatCount(tallest)));
        fontMetrics().horizontalAdvance(data_.title + "  " + peak) < plot.width())
        painter.drawText(above, Qt::AlignRight, peak);
    painter.drawLine(plot.bottomLeft() + QPoint(0, 1), plot.bottomRight() + QPoint(0, 1));
    painter.drawText(below, Qt::AlignLeft, toQt(formatCount(data_.firstNumber)));
    painter.drawText(below, Qt::AlignRight, toQt(formatCount(data_.firstNumber + data_.counts.size() - 1)));
}

bool Histogram::event(QEvent* event) {
    if (event->type() != QEvent::ToolTip)
        return QWidget::event(event);
    const auto& help = *static_cast<QHelpEvent*>(event);
    const bool onBars = !data_.counts.empty() && plotRect().contains(help.pos());
    QToolTip::showText(help.globalPos(), onBars ? data_.describe(tallestAt(help.x() - plotRect().x())) : QString(),
                       this);
    return true;
}

} // namespace texscope
