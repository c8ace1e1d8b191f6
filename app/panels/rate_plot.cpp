#include "panels/rate_plot.h"

#include "io/text/wording.h"
#include "panels/panels.h"
#include "workspace/encodings.h"

#include <QMouseEvent>
#include <QPainter>
#include <QToolTip>

#include <cmath>

namespace texscope {
namespace {

/// Okabe and Ito's colours, which stay apart for the colour-blind.
constexpr std::array<QRgb, 7> kCurveColors = {0x0072B2, 0xE69F00, 0x009E73, 0xD55E00, 0xCC79A7, 0x56B4E9, 0x999999};

QPointF valuesOf(const Encodings::CurvePoint& point) {
    return {std::log2(static_cast<double>(point.bytes)), point.psnr};
}

} // namespace

RatePlot::RatePlot(const Current<Encodings>& encodings) : encodings_(encodings) {
    setObjectName("ratePlot");
    setAccessibleName(tr("PSNR against file size"));
    setBackgroundRole(QPalette::Base);
    setAutoFillBackground(true);
    setMinimumHeight(90);
    encodings.follow({&Encodings::changed}, this, [this] { update(); });
}

QRectF RatePlot::plotRect() const {
    return rect().adjusted(fontMetrics().horizontalAdvance("00 dB") + 14, 6,
                           -fontMetrics().horizontalAdvance("CRN DXT5 AGBR") - 40, -fontMetrics().height() - 6);
}

QTransform RatePlot::toPixels() const {
    QPolygonF values;
    for (const Encodings::Entry& entry : encodings_->entries()) {
        for (const auto& [quality, point] : entry.curve) {
            if (std::isfinite(point.psnr))
                values << valuesOf(point);
        }
    }
    // The margins keep the outer marks inside, and give a single point a range.
    const QRectF range = values.boundingRect().adjusted(-0.2, -1.5, 0.2, 1.5);
    const QRectF plot = plotRect();
    return QTransform::fromTranslate(plot.left(), plot.bottom())
        .scale(plot.width() / range.width(), -plot.height() / range.height())
        .translate(-range.left(), -range.top());
}

std::vector<RatePlot::Mark> RatePlot::marks() const {
    const QTransform transform = toPixels();
    std::vector<Mark> all;
    for (const Encodings::Entry& entry : encodings_->entries()) {
        for (const auto& [quality, point] : entry.curve) {
            const QString name =
                toQt(entry.codec->label) + (entry.codec->hasQuality() ? tr(" at quality %1").arg(quality) : QString());
            if (std::isfinite(point.psnr))
                all.push_back(
                    {entry.codec, quality, transform.map(valuesOf(point)),
                     QString("%1: %2, %3").arg(name, toQt(formatBytes(point.bytes)), toQt(formatPsnr(point.psnr)))});
        }
    }
    return all;
}

void RatePlot::drawAxes(QPainter& painter) const {
    const QTransform transform = toPixels();
    const QRectF plot = plotRect();
    const QRectF range = transform.inverted().mapRect(plot);
    const QColor text = palette().color(QPalette::PlaceholderText);
    const auto rule = [&](QLineF line, QRectF labelPlace, Qt::Alignment alignment, const QString& label) {
        painter.setPen(QColor(text.red(), text.green(), text.blue(), 40));
        painter.drawLine(line);
        painter.setPen(text);
        painter.drawText(labelPlace, static_cast<int>(alignment), label);
    };
    const double line = fontMetrics().height();
    for (int power = qCeil(range.left()); power <= range.right(); ++power) {
        const double x = transform.map(QPointF(power, 0)).x();
        rule({x, plot.top(), x, plot.bottom()}, {x - 50, plot.bottom() + 3, 100, line}, Qt::AlignHCenter,
             toQt(formatBytes(uint64_t{1} << power)));
    }
    // The smallest multiple of 5 dB that leaves room between the labels.
    const int step = 5 * qCeil(range.height() * line * 1.3 / plot.height() / 5);
    for (int decibels = qCeil(range.top() / step) * step; decibels <= range.bottom(); decibels += step) {
        const double y = transform.map(QPointF(0, decibels)).y();
        rule({plot.left(), y, plot.right(), y}, {0, y - line / 2, plot.left() - 6, line}, Qt::AlignRight,
             tr("%1 dB").arg(decibels));
    }
}

void RatePlot::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    const std::vector<Mark> all = marks();
    if (all.empty() || plotRect().isEmpty())
        return painter.drawText(rect(), Qt::AlignCenter,
                                encodings_->jobs().isIdle()
                                    ? tr("Every result is lossless, so there is nothing to plot.")
                                    : tr("Encoding…"));
    drawAxes(painter);
    painter.setRenderHint(QPainter::Antialiasing);
    for (size_t i = 0; i < encodings_->entries().size(); ++i) {
        const Encodings::Entry& entry = encodings_->entries()[i];
        const QColor color(kCurveColors[i % kCurveColors.size()]);
        const QPointF key(plotRect().right() + 16,
                          plotRect().top() + (static_cast<double>(i) + 0.5) * fontMetrics().height());
        QPolygonF curve;
        painter.setPen(QPen(color, 1.5));
        for (const Mark& mark : all) {
            if (mark.codec != entry.codec)
                continue;
            const bool isShown = mark.quality == entry.quality;
            painter.setBrush(isShown ? QBrush(color) : palette().base());
            painter.drawEllipse(mark.place, isShown ? 5 : 2.5, isShown ? 5 : 2.5);
            curve << mark.place;
        }
        painter.drawPolyline(curve);
        painter.setBrush(color);
        painter.drawEllipse(key, 4, 4);
        painter.setPen(palette().color(QPalette::Text));
        painter.drawText(key + QPointF(10, fontMetrics().capHeight() / 2.0), toQt(entry.codec->label));
    }
}

std::optional<RatePlot::Mark> RatePlot::markNear(QPointF place) const {
    constexpr double kPickRadius = 24;
    const std::vector<Mark> all = marks();
    const auto distanceOf = [&](const Mark& mark) { return QLineF(mark.place, place).length(); };
    const auto nearest = std::ranges::min_element(all, {}, distanceOf);
    return nearest != all.end() && distanceOf(*nearest) <= kPickRadius ? std::optional(*nearest) : std::nullopt;
}

void RatePlot::mousePressEvent(QMouseEvent* event) {
    if (const auto mark = markNear(event->position())) {
        encodings_->select(*mark->codec);
        encodings_->setQuality(mark->codec, mark->quality);
    }
}

bool RatePlot::event(QEvent* event) {
    if (event->type() != QEvent::ToolTip)
        return QWidget::event(event);
    const auto& help = *static_cast<QHelpEvent*>(event);
    const auto mark = markNear(help.pos());
    QToolTip::showText(help.globalPos(), mark ? mark->text : QString(), this);
    return true;
}

QWidget* makeRatePanel(const Current<Encodings>& encodings) {
    return new RatePlot(encodings);
}

} // namespace texscope
