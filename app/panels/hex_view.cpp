#include "panels/hex_view.h"

#include "core/text.h"
#include "io/text/wording.h"

#include <QClipboard>
#include <QFontDatabase>
#include <QGuiApplication>
#include <QMouseEvent>
#include <QPainter>
#include <QScrollBar>

#include <QtMath>
#include <algorithm>
#include <map>

namespace texscope {
namespace {

// A row has the offset, then each byte as two digits and a space, then each byte as a letter. These count characters.
constexpr int kCharactersPerByte = 3;
constexpr int kHexStart = 11;
constexpr int kLetterStart = kHexStart + kCharactersPerByte * HexView::kBytesPerRow + 2;
constexpr int kColumns = kLetterStart + HexView::kBytesPerRow + 1;

constexpr size_t kMostBytesCopied = 1 << 20;

} // namespace

QColor colorOf(RegionKind kind) {
    // In the order of `RegionKind`.
    constexpr std::array<QRgb, 10> kColors = {0x0072B2, 0x56B4E9, 0xCC79A7, 0xE69F00, 0xF0E442,
                                              0x785EF0, 0x009E73, 0x44AA99, 0x909090, 0xD55E00};
    return QColor(kColors[static_cast<size_t>(kind)]);
}

HexView::HexView() {
    setObjectName("hex");
    setAccessibleName(tr("Bytes"));
    setFont(QFontDatabase::systemFont(QFontDatabase::FixedFont));
    setFrameShape(NoFrame);
    setFocusPolicy(Qt::StrongFocus);
    viewport()->setMouseTracking(true);
}

QSize HexView::sizeHint() const {
    return {kColumns * digitWidth() + verticalScrollBar()->sizeHint().width() + 2, 100};
}

void HexView::setDocument(std::shared_ptr<const Document> document) {
    document_ = std::move(document);
    selection_.reset();
    anchor_ = cursor_ = 0;
    updateScrollBars();
    viewport()->update();
}

int HexView::rowsInView() const {
    return std::max(1, viewport()->height() / fontMetrics().height());
}

void HexView::updateScrollBars() {
    // One more row says where the file ends.
    const auto rows = static_cast<int>((size() + kBytesPerRow - 1) / kBytesPerRow) + 1;
    verticalScrollBar()->setRange(0, std::max(0, rows - rowsInView()));
    verticalScrollBar()->setPageStep(rowsInView());
    horizontalScrollBar()->setRange(0, std::max(0, kColumns * digitWidth() - viewport()->width()));
    horizontalScrollBar()->setPageStep(viewport()->width());
}

void HexView::setSelection(std::optional<ByteRange> range) {
    if (std::exchange(selection_, range) == range)
        return;
    viewport()->update();
    if (!range || size() == 0)
        return;
    anchor_ = cursor_ = std::min(range->offset, size() - 1);
    const auto row = static_cast<int>(cursor_ / kBytesPerRow);
    if (const int top = verticalScrollBar()->value(); row < top || row >= top + rowsInView() - 1)
        verticalScrollBar()->setValue(row - rowsInView() / 3);
}

QRect HexView::cellOf(uint64_t offset) const {
    const auto column = static_cast<int>(offset % kBytesPerRow);
    const auto row = static_cast<int>(offset / kBytesPerRow) - verticalScrollBar()->value();
    return {(kHexStart + kCharactersPerByte * column) * digitWidth() - horizontalScrollBar()->value(),
            std::clamp(row, -1, rowsInView() + 1) * fontMetrics().height(), kCharactersPerByte * digitWidth(),
            fontMetrics().height()};
}

QRect HexView::letterOf(uint64_t offset) const {
    const int x = (kLetterStart + static_cast<int>(offset % kBytesPerRow)) * digitWidth();
    return {x - horizontalScrollBar()->value(), cellOf(offset).y(), digitWidth(), fontMetrics().height()};
}

std::optional<uint64_t> HexView::offsetAt(QPoint position) const {
    const int digit = (position.x() + horizontalScrollBar()->value()) / digitWidth();
    if (digit < kHexStart)
        return std::nullopt;
    const int column = digit >= kLetterStart ? digit - kLetterStart : (digit - kHexStart) / kCharactersPerByte;
    const int64_t row = int64_t{verticalScrollBar()->value()} + qFloor(1.0 * position.y() / fontMetrics().height());
    const auto offset = static_cast<uint64_t>(row * kBytesPerRow + column);
    return column < kBytesPerRow && row >= 0 && offset < size() ? std::optional(offset) : std::nullopt;
}

void HexView::drawByte(QPainter& painter, uint64_t offset) const {
    const bool isSelected = selection_ && offset >= selection_->offset && offset < selection_->end();
    const Region& region = document_->regionAt(offset);
    QColor fill = colorOf(region.kind);
    // Neighbours of one kind, such as slices, alternate in strength.
    fill.setAlpha((&region - document_->regions.data()) % 2 == 0 ? 70 : 40);
    const uint8_t byte = document_->bytes()[offset];
    painter.setPen(palette().color(isSelected ? QPalette::HighlightedText : QPalette::Text));
    for (const auto& [cell, text] :
         {std::pair(cellOf(offset), QString::asprintf("%02X", byte)),
          std::pair(letterOf(offset), QString(byte >= ' ' && byte <= '~' ? QChar(byte) : u'·'))}) {
        painter.fillRect(cell, isSelected ? palette().color(QPalette::Highlight) : fill);
        painter.drawText(cell, Qt::AlignCenter, text);
    }
}

void HexView::drawEnd(QPainter& painter) const {
    const uint64_t nextRow = (size() + kBytesPerRow - 1) / kBytesPerRow * kBytesPerRow;
    QRect line = cellOf(nextRow);
    line.setRight(letterOf(kBytesPerRow - 1).right());
    const bool isSelected = selection_ && selection_->offset >= size();
    if (isSelected)
        painter.fillRect(line, palette().highlight());
    painter.setPen(palette().color(isSelected ? QPalette::HighlightedText : QPalette::PlaceholderText));
    const QString bytes = toQt(formatCount(size()));
    painter.drawText(line, Qt::AlignCenter,
                     size() == document_->fileSize ? tr("The file ends here, after %1 bytes").arg(bytes)
                                                   : tr("Only the first %1 bytes were read").arg(bytes));
}

void HexView::paintEvent(QPaintEvent* /*event*/) {
    if (!document_)
        return;
    QPainter painter(viewport());
    const uint64_t first = static_cast<uint64_t>(verticalScrollBar()->value()) * kBytesPerRow;
    const uint64_t end = std::min(size(), first + static_cast<uint64_t>(rowsInView() + 1) * kBytesPerRow);
    for (uint64_t offset = first; offset < end; ++offset) {
        if (offset % kBytesPerRow == 0) {
            painter.setPen(palette().color(QPalette::PlaceholderText));
            const QRect cell = cellOf(offset);
            painter.drawText(
                QRect(cell.x() - kHexStart * digitWidth(), cell.y(), (kHexStart - 1) * digitWidth(), cell.height()),
                Qt::AlignRight | Qt::AlignVCenter, QString::number(offset));
        }
        drawByte(painter, offset);
    }
    drawEnd(painter);
}

void HexView::resizeEvent(QResizeEvent* /*event*/) {
    updateScrollBars();
}

void HexView::moveTo(uint64_t offset, bool extends) {
    cursor_ = offset;
    anchor_ = extends ? anchor_ : offset;
    const auto [first, last] = std::minmax(anchor_, cursor_);
    selection_ = ByteRange{first, last - first + 1};
    const auto row = static_cast<int>(offset / kBytesPerRow);
    verticalScrollBar()->setValue(std::clamp(verticalScrollBar()->value(), row - rowsInView() + 1, row));
    viewport()->update();
    emit selected(*selection_);
}

void HexView::mousePressEvent(QMouseEvent* event) {
    if (const auto offset = offsetAt(event->pos()); offset && event->button() == Qt::LeftButton)
        moveTo(*offset, event->modifiers().testFlag(Qt::ShiftModifier));
}

void HexView::mouseMoveEvent(QMouseEvent* event) {
    const auto offset = offsetAt(event->pos());
    if (offset && offset != cursor_ && event->buttons().testFlag(Qt::LeftButton))
        moveTo(*offset, true);
    emit hovered(offset);
}

void HexView::keyPressEvent(QKeyEvent* event) {
    if (event->matches(QKeySequence::Copy) && selection_)
        return QGuiApplication::clipboard()->setText(
            toQt(hexDump(clip(document_->bytes(), *selection_), kMostBytesCopied)));
    const auto last = static_cast<int64_t>(size()) - 1;
    const int64_t page = int64_t{rowsInView()} * kBytesPerRow;
    const std::map<int, int64_t> steps = {
        {Qt::Key_Left, -1},      {Qt::Key_Right, 1},       {Qt::Key_Up, -kBytesPerRow}, {Qt::Key_Down, kBytesPerRow},
        {Qt::Key_PageUp, -page}, {Qt::Key_PageDown, page}, {Qt::Key_Home, -last},       {Qt::Key_End, last}};
    const auto step = steps.find(event->key());
    if (step == steps.end() || last < 0)
        return QAbstractScrollArea::keyPressEvent(event);
    moveTo(std::clamp<int64_t>(static_cast<int64_t>(cursor_) + step->second, 0, last),
           event->modifiers().testFlag(Qt::ShiftModifier));
}

bool HexView::viewportEvent(QEvent* event) {
    if (event->type() == QEvent::Leave)
        emit hovered(std::nullopt);
    return QAbstractScrollArea::viewportEvent(event);
}

bool HexView::event(QEvent* event) {
    // These are the window's shortcuts too, but here they are meant for the bytes.
    if (event->type() == QEvent::ShortcutOverride) {
        const auto& key = *static_cast<QKeyEvent*>(event);
        if (key.matches(QKeySequence::Copy) || key.key() == Qt::Key_PageUp || key.key() == Qt::Key_PageDown)
            event->accept();
    }
    return QAbstractScrollArea::event(event);
}

} // namespace texscope
