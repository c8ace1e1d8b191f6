// The tiles of the real window: what they draw, and how keys and the mouse move them.

#include "blocks/astc/astc.h"
#include "blocks/bc/bc7.h"
#include "io/files/files.h"
#include "io/images/images.h"
#include "support/pixels.h"
#include "support/window_driver.h"
#include "viewport/colors.h"
#include "viewport/legend.h"

#include <QCheckBox>
#include <QTest>
#include <QWheelEvent>

using namespace texscope;
using namespace texscope::test;

namespace {

int worstDifferenceFromDecode(WindowDriver& driver, size_t tile) {
    const Image texels = decoded(driver.tile(tile));
    return worstDifference(driver.shownAtActualSize(tile), [&](int x, int y) { return texels.row(y)[x]; });
}

auto greyOf(const Image& texels, unsigned channel) {
    return [&texels, channel](int x, int y) {
        const uint8_t value = texels.row(y)[x][channel];
        return Rgba{value, value, value, 255};
    };
}

} // namespace

class ViewportTest : public QObject {
    Q_OBJECT

private slots:
    void tilesDrawTheirCompressedBlocks() {
        WindowDriver driver;
        driver.open(fixturePath("uastc-badge.ktx2"), fixturePath("badge.png"));
        QCOMPARE(driver.tileTitles(), (QStringList{"Source", "BC7", "ASTC 4×4", "ETC2 RGBA", "BC3", "BC1"}));
        QCOMPARE(driver.tile(5).details, "2.7 KiB · GPU");
        QVERIFY(driver.tile(1).score.endsWith(" dB"));
        driver.press(Qt::Key_O);
        for (size_t tile = 0; tile < 6; ++tile) {
            QCOMPARE(driver.tile(tile).picture.value().uploaded.blocks.format->isCompressed(), tile != 0);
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
        QCOMPARE(driver.tile(1).details, "768 B · GPU");
        QCOMPARE(driver.tile(2).details, "768 B · CPU decode");
        QCOMPARE(worstDifferenceFromDecode(driver, 2), 0);

        emit driver.canvas().formatRefused(kBc7Format.glFormat);
        driver.settle();
        QCOMPARE(driver.tile(1).details, "768 B · CPU decode");
    }

    void everyTargetDrawsItsDecode() {
        WindowDriver driver;
        driver.open(fixturePath("etc1s-badge.basis"));
        driver.press(Qt::Key_O);
        for (const Target& target : allTargets().subspan(2)) {
            if (target.format->isHdr())
                continue;
            driver.texture().targets().setChosen({&target});
            driver.settle();
            QVERIFY2(worstDifferenceFromDecode(driver, 1) <= 2, target.name.data());
            QVERIFY(driver.tile(1).toolTip.contains(target.name == "pvrtc2-rgba" ? "A model" : "Byte-identical"));
            QCOMPARE(driver.tile(1).title.endsWith(", model"), target.name == "pvrtc2-rgba");
        }
    }

    void aMissingPairSaysWhyInItsTile() {
        WindowDriver driver;
        driver.open(fixturePath("etc1s-odd.basis"));
        driver.texture().targets().setChosen({findTarget("pvrtc1-rgb")});
        QVERIFY(driver.tile(1).message.contains("powers of two, and this surface is 37×21"));
    }

    void optionsChangeTheTilesThatUseThem() {
        WindowDriver driver;
        driver.open(fixturePath("etc1s-badge.basis"));
        driver.child<QCheckBox>("alphaToOpaque").click();
        driver.settle();
        QCOMPARE(driver.tileTitles().mid(4), (QStringList{"BC3", "BC1 of alpha"}));
        const Image own = decoded(driver.tile(0));
        const auto grey = greyOf(own, kAlpha);
        QVERIFY(worstDifference(driver.shownAtActualSize(5), grey) < 40);

        // A channel is shown wherever the format carries it.
        driver.texture().targets().setChosen({findTarget("bc5")});
        driver.press(Qt::Key_A);
        QVERIFY(worstDifference(driver.shownAtActualSize(1), grey) < 20);
        QCOMPARE(driver.tile(1).warning, "No green or blue");
    }

    void theShaderRecombinesEachRoute() {
        WindowDriver driver;
        driver.open(fixturePath("etc1s-badge.basis"));
        driver.press(Qt::Key_3, Qt::ControlModifier);
        QCOMPARE(driver.tileTitles().size(), 12);
        QCOMPARE(driver.tile(5).format, "2 × ETC1");
        QCOMPARE(driver.tile(5).details, "5.4 KiB · GPU");
        QVERIFY(driver.tile(8).toolTip.contains("close model"));
        for (const auto& [key, channel] : {std::pair(Qt::Key_A, kAlpha), std::pair(Qt::Key_G, kGreen)}) {
            driver.press(key);
            for (const size_t tile : {5, 7, 8}) {
                const Image texels = decoded(driver.tile(tile));
                QCOMPARE(worstDifference(driver.shownAtActualSize(tile), greyOf(texels, channel)), 0);
            }
        }
        driver.press(Qt::Key_1, Qt::ControlModifier);
        QCOMPARE(driver.tileTitles().size(), 6);
    }

    void aNormalMapIsShownWithItsZ() {
        WindowDriver driver;
        driver.open(fixturePath("etc1s-badge.basis"));
        driver.press(Qt::Key_4, Qt::ControlModifier);
        QCOMPARE(driver.tile(1).format, "BC5");
        const Image own = decoded(driver.tile(0));
        const auto normal = [&](int x, int y) {
            const Rgba texel = own.row(y)[x];
            const double z = std::sqrt(
                std::max(0.0, 1 - std::pow(texel[kRed] / 127.5 - 1, 2) - std::pow(texel[kAlpha] / 127.5 - 1, 2)));
            return Rgba{texel[kRed], texel[kAlpha], static_cast<uint8_t>(std::lround((z + 1) * 127.5)), 255};
        };
        for (const size_t tile : {0, 5})
            QVERIFY(worstDifference(driver.shownAtActualSize(tile), normal) <= 1);
    }

    void aCrnFileHasNoRoutes() {
        WindowDriver driver;
        driver.press(Qt::Key_2, Qt::ControlModifier);
        driver.open(fixturePath("unity-dxt1.crn"));
        QCOMPARE(driver.tileTitles().last(), "BC1 (native)");
        QVERIFY(driver.label("notice").contains("serves only devices with that format"));
    }

    void alphaShowsACheckerboard() {
        WindowDriver driver;
        driver.open(fixturePath("uastc-badge.basis"), fixturePath("badge.png"));
        const QImage corner = driver.shownAtActualSize(0).copy(0, 0, 9, 1);
        QCOMPARE((QSet{corner.pixel(0, 0), corner.pixel(8, 0)}), (QSet{qRgb(102, 102, 102), qRgb(153, 153, 153)}));
        driver.press(Qt::Key_A);
        const Image texels = decoded(driver.tile(1));
        QCOMPARE(worstDifference(driver.shownAtActualSize(1), greyOf(texels, kAlpha)), 0);
    }

    void theDifferenceFollowsTheScaleAndTheGain() {
        WindowDriver driver;
        driver.open(fixturePath("etc1s-badge.basis"), fixturePath("badge.png"));
        QVERIFY(!driver.child<Legend>().isVisible());
        driver.press(Qt::Key_D);
        const Image source = *must(loadPlainImage(fixturePath("badge.png"))).image;
        const Image ours = decoded(driver.tile(1));

        for (const int gain : {8, 4}) {
            QCOMPARE(driver.child<Legend>().labels().last(), QString("≥ %1").arg(256 / gain));
            QCOMPARE(worstDifference(driver.shownAtActualSize(1),
                                     [&](int x, int y) {
                                         int largest = 0;
                                         for (size_t c = 0; c < 4; ++c)
                                             largest =
                                                 std::max(largest, std::abs(ours.row(y)[x][c] - source.row(y)[x][c]));
                                         return heatRamp()[std::min(largest * gain, 255)];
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
        const int toEdge = static_cast<int>(driver.canvas().view().zoom() / 2) - 1;
        for (const size_t tile : {0, 1, 2}) {
            const Rgba value = decoded(driver.tile(tile)).row(neighbor.y())[neighbor.x()];
            for (const QPoint offset : {QPoint(-toEdge, -toEdge), QPoint(toEdge, toEdge)})
                QCOMPARE(shown.pixel(driver.placeOf(tile, neighbor) + offset), qRgb(value[0], value[1], value[2]));
        }
    }

    void draggingPansAndUploadsNothing() {
        WindowDriver driver;
        driver.open(fixturePath("etc1s-badge.ktx2"));
        const QPoint start = driver.placeOf(1, {32, 32});
        const QPoint elsewhere = driver.placeOf(4, {32, 32});
        const uint64_t uploads = driver.canvas().uploadCount();
        driver.drag(start, start + QPoint(30, -20));
        QCOMPARE(driver.placeOf(4, {32, 32}), elsewhere + QPoint(30, -20));
        driver.press(Qt::Key_Plus);
        driver.press(Qt::Key_F);
        QCOMPARE(driver.placeOf(4, {32, 32}), elsewhere);
        QVERIFY(uploads >= 6 && driver.canvas().uploadCount() == uploads);
    }

    void theCursorShowsATexelInEveryTile() {
        WindowDriver driver;
        driver.open(fixturePath("etc1s-odd.basis"));
        QTest::mouseMove(
            driver.window.windowHandle(),
            driver.canvas().mapTo(&driver.window, driver.placeOf(5, {30, 20 - 7}))); // It is stored upside down.

        driver.settle();
        const Rgba bc1 = decoded(driver.tile(5)).row(7)[30];
        QCOMPARE(driver.label("texel"), QString("x 30, y 7   R %1  G %2  B %3").arg(bc1[0]).arg(bc1[1]).arg(bc1[2]));
        const Rgba own = texelsOf(fixture("etc1s-odd.basis")).row(7)[30];
        QCOMPARE(driver.canvas().frames()[0]->texelText(),
                 QString("R %1  G %2  B %3  A %4").arg(own[0]).arg(own[1]).arg(own[2]).arg(own[3]));
    }
};

QTEST_MAIN(ViewportTest)
#include "viewport_test.moc"
