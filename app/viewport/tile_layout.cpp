#include "viewport/tile_layout.h"

#include <algorithm>

namespace texscope {

constexpr int kGap = 4;

std::vector<QRect> layOutTiles(QSize area, int count, QSize imageSize, int captionHeight) {

    // Narrower than this a caption is unreadable, however well a tall image would fit.
    constexpr double kCaptionWidth = 190;
    int columns = 1;
    QSize cell(1, 1);
    double bestScale = -1;
    for (int across = 1; across <= count; ++across) {
        const int down = (count + across - 1) / across;
        const QSize size =
            QSize((area.width() - kGap) / across - kGap, (area.height() - kGap) / down - kGap).expandedTo({1, 1});
        const double fit =
            std::min(static_cast<double>(size.width()) / imageSize.width(),
                     static_cast<double>(std::max(size.height() - captionHeight, 1)) / imageSize.height());
        if (const double scale = fit * std::min(1.0, size.width() / kCaptionWidth); scale > bestScale) {
            bestScale = scale;
            columns = across;
            cell = size;
        }
    }
    std::vector<QRect> cells;
    cells.reserve(static_cast<size_t>(count));
    for (int i = 0; i < count; ++i)
        cells.emplace_back(
            QPoint(kGap + i % columns * (cell.width() + kGap), kGap + i / columns * (cell.height() + kGap)), cell);
    return cells;
}

std::vector<QRect> layOutWipe(QSize area, double divider) {
    const QRect whole = QRect(QPoint(), area).adjusted(kGap, kGap, -kGap, -kGap);
    const int x = std::max(whole.left() + 2, std::min(qRound(divider * area.width()), whole.right() - 1));
    return {QRect(whole.topLeft(), QPoint(x - 2, whole.bottom())),
            QRect(QPoint(x + 1, whole.top()), whole.bottomRight())};
}

} // namespace texscope
