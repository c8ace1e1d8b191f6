#pragma once

#include "document/document.h"

#include <QAbstractScrollArea>

namespace texscope {

/// A file's bytes, coloured by region. It touches only the rows in view, so a file's size costs nothing.
class HexView : public QAbstractScrollArea {
    Q_OBJECT

public:
    static constexpr int kBytesPerRow = 16;

    HexView();

    void setDocument(std::shared_ptr<const Document> document);
    /// Scrolls to it, unless part of it is in view. An empty range marks the place between two bytes.
    void setSelection(std::optional<ByteRange> range);
    [[nodiscard]] std::optional<ByteRange> selection() const { return selection_; }

    /// Where a byte's digits are, in the coordinates of `viewport()`.
    [[nodiscard]] QRect cellOf(uint64_t offset) const;
    [[nodiscard]] QSize sizeHint() const override;

signals:
    void selected(texscope::ByteRange range);
    /// Empty when the cursor leaves the bytes.
    void hovered(std::optional<uint64_t> offset);

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    bool event(QEvent* event) override;
    bool viewportEvent(QEvent* event) override;

private:
    [[nodiscard]] uint64_t size() const { return document_ ? document_->bytes().size() : 0; }
    [[nodiscard]] int rowsInView() const;
    [[nodiscard]] int digitWidth() const { return fontMetrics().horizontalAdvance('0'); }
    [[nodiscard]] QRect letterOf(uint64_t offset) const;
    [[nodiscard]] std::optional<uint64_t> offsetAt(QPoint position) const;
    void drawByte(QPainter& painter, uint64_t offset) const;
    void drawEnd(QPainter& painter) const;
    void moveTo(uint64_t offset, bool extends);
    void updateScrollBars();

    std::shared_ptr<const Document> document_;
    std::optional<ByteRange> selection_;
    uint64_t anchor_ = 0;
    uint64_t cursor_ = 0;
};

/// A hue for each kind of region, from a set that colour-blind eyes tell apart.
[[nodiscard]] QColor colorOf(RegionKind kind);

} // namespace texscope
