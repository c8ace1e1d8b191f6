#include "viewport/tile_frame.h"

#include "io/text/wording.h"
#include "viewport/colors.h"

#include <QHelpEvent>
#include <QPainter>
#include <QToolTip>

namespace texscope {
namespace {

constexpr int kMargin = 8;

/// Returns the width that the text took.
int drawLine(QPainter& painter, QRect bar, const QString& text, QColor color, Qt::Alignment side) {
    const QRect inner = bar.adjusted(kMargin, 0, -kMargin, 0);
    const QString shown = painter.fontMetrics().elidedText(text, Qt::ElideRight, inner.width());
    painter.setPen(color);
    painter.drawText(inner, static_cast<int>(side | Qt::AlignVCenter), shown);
    return painter.fontMetrics().horizontalAdvance(shown);
}

} // namespace

TileFrame::TileFrame(QWidget* canvas) : QWidget(canvas) {
    // Mouse events go on to the canvas, which needs to hear of moves without a button.
    setMouseTracking(true);
}

void TileFrame::setContent(TileContent content) {
    content_ = std::move(content);
    setAccessibleName(content_.title);
    QStringList caption = {content_.score, content_.warning, content_.details};
    caption.removeAll(QString());
    setAccessibleDescription(content_.picture || content_.map ? caption.join(", ") : content_.message);
    update();
}

void TileFrame::setTexelText(const QString& text) {
    if (std::exchange(texelText_, text) != text)
        update(0, height() - footerHeight(), width(), footerHeight());
}

void TileFrame::setTexelLabels(std::vector<TexelLabel> labels, QPoint corner) {
    if (!labels.empty() || !labels_.empty())
        update();
    labels_ = std::move(labels);
    labelCorner_ = corner;
}

void TileFrame::showProblem(const QString& message) {
    TileContent content = content_;
    content.picture.reset();
    content.siblings.clear();
    content.map = nullptr;
    content.message = message;
    setContent(std::move(content));
}

QFont TileFrame::smallFont() const {
    QFont small = font();
    small.setPointSizeF(small.pointSizeF() * (hasRoomForReason_ ? 0.85 : 0.92));
    return small;
}

int TileFrame::footerHeight() const {
    return lineHeight() + (hasRoomForReason_ ? 2 * QFontMetrics(smallFont()).height() + 2 : 0);
}

int TileFrame::captionHeight() const {
    return headerHeight() + footerHeight();
}

QRect TileFrame::pictureRect() const {
    return geometry().adjusted(0, headerHeight(), 0, -footerHeight());
}

void TileFrame::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    const QRect header(0, 0, width(), headerHeight());
    const QRect footer(0, height() - footerHeight(), width(), footerHeight());
    painter.fillRect(header, colors::kCaption);
    painter.fillRect(footer, colors::kCaption);
    drawLabels(painter);
    if (!content_.picture && !content_.map) {
        painter.setPen(colors::kQuietText);
        painter.drawText(rect().adjusted(2 * kMargin, headerHeight(), -2 * kMargin, -footerHeight()),
                         Qt::AlignCenter | Qt::TextWordWrap, content_.message);
    }

    QFont style = font();
    style.setBold(!content_.isReference);
    painter.setFont(style);
    const QColor scoreColor = content_.warning.isEmpty() ? colors::kAccent : colors::kCaution;
    const int taken = drawLine(painter, header, content_.score, content_.isReference ? colors::kQuietText : scoreColor,
                               Qt::AlignRight);
    style.setBold(true);
    painter.setFont(style);
    drawLine(painter, header.adjusted(0, 0, -taken - kMargin, 0), content_.title, colors::kText, Qt::AlignLeft);

    drawFooter(painter);
}

/// White on a dark plate reads on any colour.
void TileFrame::drawLabels(QPainter& painter) const {
    if (labels_.empty())
        return;
    painter.save();
    painter.setClipRect(pictureRect().translated(-pos()));
    painter.translate(labelCorner_);
    QFont style = font();
    style.setPixelSize(std::clamp(qRound(labels_[0].place.height() / 7), 9, 16));
    painter.setFont(style);
    painter.setPen(Qt::white);
    for (const TexelLabel& label : labels_) {
        constexpr int kFlags = Qt::AlignCenter | Qt::TextWordWrap;
        painter.fillRect(painter.boundingRect(label.place, kFlags, label.text).adjusted(-2, 0, 2, 0),
                         QColor(0, 0, 0, 110));
        painter.drawText(label.place, kFlags, label.text);
    }
    painter.restore();
}

void TileFrame::drawFooter(QPainter& painter) const {
    QRect line(0, height() - footerHeight(), width(), lineHeight());
    painter.setFont(smallFont());
    painter.setPen(colors::kQuietText);
    painter.drawText(QRect(line.bottomLeft(), rect().bottomRight()).adjusted(kMargin, 0, -kMargin, 0), Qt::TextWordWrap,
                     content_.reason);
    if (!content_.warning.isEmpty())
        line.setLeft(drawLine(painter, line, content_.warning, colors::kCaution, Qt::AlignLeft) + kMargin);
    if (!texelText_.isEmpty()) {
        drawLine(painter, line, texelText_, colors::kText, Qt::AlignLeft);
        return;
    }
    if (!content_.format.isEmpty())
        line.setLeft(line.left() + drawLine(painter, line, content_.format, colors::kText, Qt::AlignLeft) + kMargin);
    const bool onCpu = content_.picture && content_.picture->isDecodedOnCpu();
    drawLine(painter, line, content_.details, onCpu ? colors::kCaution : colors::kQuietText, Qt::AlignLeft);
}

bool TileFrame::event(QEvent* event) {
    if (event->type() != QEvent::ToolTip)
        return QWidget::event(event);
    // Over the picture a tooltip would hide what is being looked at.
    const auto& help = *static_cast<QHelpEvent*>(event);
    const bool onCaption = !pictureRect().contains(mapToParent(help.pos()));
    QToolTip::showText(help.globalPos(), onCaption ? plainToolTip(content_.toolTip) : QString(), this);
    return true;
}

} // namespace texscope
