#pragma once

#include "viewport/texel_values.h"

#include <QWidget>

namespace texscope {

/// A tile's captions, above and below the picture that the canvas draws through its open middle.
class TileFrame : public QWidget {
    Q_OBJECT

public:
    explicit TileFrame(QWidget* canvas);

    void setContent(TileContent content);
    [[nodiscard]] const TileContent& content() const { return content_; }
    /// Shown in place of the details while the cursor is on a texel.
    void setTexelText(const QString& text);
    [[nodiscard]] const QString& texelText() const { return texelText_; }
    /// Their places count from `corner`.
    void setTexelLabels(std::vector<TexelLabel> labels, QPoint corner);
    [[nodiscard]] const std::vector<TexelLabel>& texelLabels() const { return labels_; }
    /// Takes the picture away and says why.
    void showProblem(const QString& message);

    /// All tiles of a grid have the room, or none, so that their pictures line up.
    void setRoomForReason(bool hasRoom) { hasRoomForReason_ = hasRoom; }

    /// Of both captions together.
    [[nodiscard]] int captionHeight() const;
    /// In the canvas's coordinates.
    [[nodiscard]] QRect pictureRect() const;

protected:
    void paintEvent(QPaintEvent* event) override;
    bool event(QEvent* event) override;

private:
    [[nodiscard]] int headerHeight() const { return fontMetrics().height() + 8; }
    [[nodiscard]] int lineHeight() const { return fontMetrics().height() + 3; }
    [[nodiscard]] int footerHeight() const;
    [[nodiscard]] QFont smallFont() const;
    void drawFooter(QPainter& painter) const;
    void drawLabels(QPainter& painter) const;

    TileContent content_;
    QString texelText_;
    std::vector<TexelLabel> labels_;
    QPoint labelCorner_;
    bool hasRoomForReason_ = false;
};

} // namespace texscope
