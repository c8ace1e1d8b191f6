#pragma once

#include <QRect>

#include <vector>

namespace texscope {

/// Equal cells for `count` tiles, in the grid that shows an image of `imageSize` largest. Each cell gives up
/// `captionHeight` to its captions.
[[nodiscard]] std::vector<QRect> layOutTiles(QSize area, int count, QSize imageSize, int captionHeight);

/// Two cells that fill the area, with a narrow gap at `divider`, from 0 to 1.
[[nodiscard]] std::vector<QRect> layOutWipe(QSize area, double divider);

} // namespace texscope
