#pragma once

#include "support/fixtures.h"
#include "support/window_driver.h"

#include <QCoreApplication>
#include <QWheelEvent>

namespace texscope::test {

inline Image decoded(const TileContent& tile) {
    Progress progress;
    return must(sampleAll(tile.picture.value().transcoded, progress));
}

/// The largest difference in red, green or blue between what is shown and `expected(x, y)`.
template <class Expected>
int worstDifference(const QImage& shown, const Expected& expected) {
    if (shown.isNull())
        throw std::runtime_error("nothing is shown, so nothing could differ");
    int worst = 0;
    for (int y = 0; y < shown.height(); ++y) {
        for (int x = 0; x < shown.width(); ++x) {
            const Rgba wanted = expected(x, y);
            for (int c = 0; c < 3; ++c)
                worst = std::max(worst, std::abs(shown.constScanLine(y)[x * 4 + c] - wanted[c]));
        }
    }
    return worst;
}

inline int worstDifference(const QImage& shown, const Image& expected) {
    return worstDifference(shown, [&](int x, int y) { return expected.row(y)[x]; });
}

inline QRgb rgbOf(Rgba texel) {
    return qRgb(texel[kRed], texel[kGreen], texel[kBlue]);
}

inline void turnWheel(WindowDriver& driver, QPoint place, int notches) {
    QWheelEvent event(place, driver.canvas().mapToGlobal(place), {}, {0, 120 * notches}, {}, {}, Qt::NoScrollPhase,
                      false);
    QCoreApplication::sendEvent(&driver.canvas(), &event);
    driver.settle();
}

} // namespace texscope::test
