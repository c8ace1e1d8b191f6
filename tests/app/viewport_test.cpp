// The tiles of the real window: what they draw, and how keys and the mouse move them.

#include "blocks/astc.h"
#include "blocks/bc7.h"
#include "blocks/decode.h"
#include "io/files.h"
#include "support/window_driver.h"
#include "viewport/colors.h"
#include "viewport/legend.h"

#include <QTest>
#include <QWheelEvent>

using namespace texscope;
using namespace texscope::test;

namespace {

Image decoded(const TileContent& tile) {
    Progress progress;
    return must(decodeImage(tile.picture.value().blocks, progress));
}

/// The largest difference in red, green or blue between what is shown and `expected(x, y)`.
template <class Expected>
int worstDifference(const QImage& shown, const Expected& expected) {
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

int worstDifferenceFromDecode(WindowDriver& driver, size_t tile) {
    const Image texels = decoded(driver.tile(tile));
    return worstDifference(driver.shownAtActualSize(tile), [&](int x, int y) { return texels.row(y)[x]; });
}

void turnWheel(WindowDriver& driver, QPoint place, int notches) {
    QWheelEvent event(place, driver.canvas().mapToGlobal(place), {}, {0, 120 * notches}, {}, {}, Qt::NoScrollPhase,
                      false);
    QCoreApplication::sendEvent(&driver.canvas(), &event);
    driver.settle();
}

} // namespace

class ViewportTest : public QObject {
    Q_OBJECT

private slots:
    void tilesDrawTheirCompressedBlocks() {
        WindowDriver driver;
        driver.open(fixturePath("uastc-badge.ktx2"), fixturePath("badge.png"));
        QCOMPARE(driver.tileTitles(), (QStringList{"Source", "BC7", "ASTC 4×4", "ETC2 RGBA", "BC3", "BC1"}));
        QCOMPARE(driver.tile(5).details, "2.0 KiB · GPU");
        QVERIFY(driver.tile(1).score.endsWith(" dB"));
        driver.press(Qt::Key_O);
        for (size_t tile = 0; tile < 6; ++tile) {
            QCOMPARE(driver.tile(tile).picture.value().uploaded.format->isCompressed(), tile != 0);
            QVERIFY2(worstDifferenceFromDecode(driver, tile) <= (tile < 4 ? 0 : 2),
                     qPrintable(driver.tile(tile).title));
        }
    }

    void sizesThatAreNoMultipleOfFourAreDrawnWhole() {
        WindowDriver driver;
        driver.open(fixturePath("unity-etc1.crn"));
        QCOMPARE(driver.tileTitles(), (QStringList{"File's decode", "ETC1 (native)"}));
        for (int level = 0; level < 6; ++level, driver.press(Qt::Key_PageDown))
            QCOMPARE(worstDifferenceFromDecode(driver, 1), 0);
    }

    void theCpuDecodesWhatTheDriverLacks() {
        GlSupport support = probeGl();
        support.formats.erase(kAstc4x4Format.glFormat);
        WindowDriver driver(support);
        driver.open(fixturePath("etc1s-array.basis"));
        QCOMPARE(driver.tile(1).details, "256 B · GPU");
        QCOMPARE(driver.tile(2).details, "256 B · CPU decode");
        QCOMPARE(worstDifferenceFromDecode(driver, 2), 0);

        emit driver.canvas().formatRefused(kBc7Format.glFormat);
        driver.settle();
        QCOMPARE(driver.tile(1).details, "256 B · CPU decode");
    }

    void alphaShowsACheckerboard() {
        WindowDriver driver;
        driver.open(fixturePath("uastc-badge.basis"), fixturePath("badge.png"));
        const QImage corner = driver.shownAtActualSize(0).copy(0, 0, 9, 1);
        QCOMPARE((QSet{corner.pixel(0, 0), corner.pixel(8, 0)}), (QSet{qRgb(102, 102, 102), qRgb(153, 153, 153)}));
        driver.press(Qt::Key_A);
        const Image texels = decoded(driver.tile(1));
        QCOMPARE(worstDifference(driver.shownAtActualSize(1),
                                 [&](int x, int y) {
                                     const uint8_t alpha = texels.row(y)[x][kAlpha];
                                     return Rgba{alpha, alpha, alpha, 255};
                                 }),
                 0);
    }

    void theDifferenceFollowsTheScaleAndTheGain() {
        WindowDriver driver;
        driver.open(fixturePath("etc1s-badge.basis"), fixturePath("badge.png"));
        QVERIFY(!driver.child<Legend>().isVisible());
        driver.press(Qt::Key_D);
        const Image source = must(loadImage(fixturePath("badge.png")));
        const Image ours = decoded(driver.tile(1));
        const Image scale = colors::differenceScale();
        for (const int gain : {8, 4}) {
            QCOMPARE(driver.child<Legend>().labels().last(), QString("≥ %1").arg(256 / gain));
            QCOMPARE(worstDifference(driver.shownAtActualSize(1),
                                     [&](int x, int y) {
                                         int largest = 0;
                                         for (size_t c = 0; c < 4; ++c)
                                             largest =
                                                 std::max(largest, std::abs(ours.row(y)[x][c] - source.row(y)[x][c]));
                                         return scale.row(0)[std::min(largest * gain, 255)];
                                     }),
                     0);
            driver.press(Qt::Key_BracketLeft);
        }
        QVERIFY(driver.child<Legend>().isVisible());
    }

    void theWheelZoomsAtTheCursorAndTexelsStaySharp() {
        WindowDriver driver;
        driver.open(fixturePath("uastc-patchwork.basis"));
        driver.press(Qt::Key_O);
        const QPoint texel(20, 41);
        const QPoint cursor = driver.placeOf(2, texel);
        turnWheel(driver, cursor, 5);
        QVERIFY(driver.canvas().view().zoom() > 10);
        QVERIFY((driver.placeOf(2, texel) - cursor).manhattanLength() <= 8);

        // Every tile has followed, and the neighbour is flat right up to its edges.
        const QImage shown = driver.canvas().grabFramebuffer();
        const QPoint neighbor = texel + QPoint(1, 0);
        const int reach = static_cast<int>(driver.canvas().view().zoom() / 2) - 1;
        for (const size_t tile : {0, 1, 2}) {
            const Rgba value = decoded(driver.tile(tile)).row(neighbor.y())[neighbor.x()];
            for (const QPoint offset : {QPoint(-reach, -reach), QPoint(reach, reach)})
                QCOMPARE(shown.pixel(driver.placeOf(tile, neighbor) + offset), qRgb(value[0], value[1], value[2]));
        }
    }

    void draggingPansAndUploadsNothing() {
        WindowDriver driver;
        driver.open(fixturePath("etc1s-badge.ktx2"));
        const QPoint start = driver.placeOf(1, {32, 32});
        const QPoint elsewhere = driver.placeOf(4, {32, 32});
        const uint64_t uploads = driver.canvas().uploadCount();
        const auto onScreen = [&](QPoint place) { return driver.canvas().mapTo(&driver.window, place); };
        QTest::mousePress(driver.window.windowHandle(), Qt::LeftButton, {}, onScreen(start));
        QTest::mouseMove(driver.window.windowHandle(), onScreen(start + QPoint(30, -20)));
        QTest::mouseRelease(driver.window.windowHandle(), Qt::LeftButton, {}, onScreen(start + QPoint(30, -20)));
        driver.settle();
        QCOMPARE(driver.placeOf(4, {32, 32}), elsewhere + QPoint(30, -20));
        driver.press(Qt::Key_Plus);
        driver.press(Qt::Key_F);
        QCOMPARE(driver.placeOf(4, {32, 32}), elsewhere);
        QVERIFY(uploads >= 6 && driver.canvas().uploadCount() == uploads);
    }

    void theCursorShowsATexelInEveryTile() {
        WindowDriver driver;
        driver.open(fixturePath("etc1s-odd.basis"));
        QTest::mouseMove(driver.window.windowHandle(),
                         driver.canvas().mapTo(&driver.window, driver.placeOf(5, {30, 7})));
        driver.settle();
        const Rgba bc1 = decoded(driver.tile(5)).row(7)[30];
        QCOMPARE(driver.label("texel"), QString("x 30, y 7   R %1  G %2  B %3").arg(bc1[0]).arg(bc1[1]).arg(bc1[2]));
        const Rgba own = texelsOf(fixture("etc1s-odd.basis")).row(7)[30];
        QCOMPARE(driver.canvas().frames()[0]->texelText(),
                 QString("R %1  G %2  B %3  A %4").arg(own[0]).arg(own[1]).arg(own[2]).arg(own[3]));
    }

    void aSurfaceTooLargeForTheDriverSaysSo() {
        GlSupport support = probeGl();
        support.largestTexture = 32;
        WindowDriver driver(support);
        driver.open(fixturePath("etc1s-badge.basis"));
        QVERIFY(driver.tile(1).message.contains("at most 32 texels"));
        driver.press(Qt::Key_PageDown);
        QVERIFY(driver.tile(1).picture);
    }
};

QTEST_MAIN(ViewportTest)
#include "viewport_test.moc"
