#include "viewport/tile_layout.h"

#include <algorithm>

namespace texscope {
namespace {

constexpr int kGap = 4;
/// In a narrower tile the caption is cut short, so such a grid counts as worse, however well a tall image would fit.
constexpr double kCaptionWidth = 190;

} // namespace

/// It tries every number of columns.
std::vector<QRect> layOutTiles(QSize area, int count, QSize imageSize, int captionHeight) {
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
    for (int i = 0; i < count; ++i) {
        const int column = i % columns;
        const int row = i / columns;
        cells.emplace_back(QPoint(kGap + column * (cell.width() + kGap), kGap + row * (cell.height() + kGap)), cell);
    }
    return cells;
}

std::vector<QRect> layOutWipe(QSize area, double divider) {
    const QRect whole = QRect(QPoint(), area).adjusted(kGap, kGap, -kGap, -kGap);
    const int x = std::max(whole.left() + 2, std::min(qRound(divider * area.width()), whole.right() - 1));
    return {QRect(whole.topLeft(), QPoint(x - 2, whole.bottom())),
            QRect(QPoint(x + 1, whole.top()), whole.bottomRight())};
}

} // namespace texscope
