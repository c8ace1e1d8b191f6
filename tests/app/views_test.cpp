// Each view of the real window, down to its pixels.
#include "io/images/images.h"
#include "support/pixels.h"
#include "viewport/legend.h"
#include "window/file_actions.h"

#include <QComboBox>
#include <QInputDialog>
#include <QSlider>
#include <QTest>

using namespace texscope;
using namespace texscope::test;

class ViewsTest : public QObject {
    Q_OBJECT

    static void openBadge(WindowDriver& driver) {
        driver.open(fixturePath("etc1s-badge.basis"), fixturePath("badge.png"));
        driver.press(Qt::Key_O);
    }

    static Image badge() { return *must(loadPlainImage(fixturePath("badge.png"))).image; }

private slots:
    void aWipeShowsAOnTheLeftOfItsDivider() {
        WindowDriver driver;
        openBadge(driver);
        const Image source = badge();
        const Image bc7 = decoded(driver.tile(1));
        driver.press(Qt::Key_W);
        QCOMPARE(driver.tileTitles(), (QStringList{"Source", "BC7"}));
        const QImage shown = driver.shownAtActualSize(0);
        QCOMPARE(worstDifference(shown.copy(0, 0, 28, 64), source), 0);
        QCOMPARE(worstDifference(shown.copy(36, 0, 28, 64), [&](int x, int y) { return bc7.row(y)[x + 36]; }), 0);

        const QPoint divider = driver.canvas().frames()[1]->geometry().topLeft() + QPoint(0, 100);
        driver.drag(divider, divider - QPoint(100, 0));
        QCOMPARE(worstDifference(driver.shownAtActualSize(0), bc7), 0);
    }

    void exposureAndToneMapChangeThePictureButNoTexture() {
        WindowDriver driver;
        driver.open(fixturePath("pipeline/uastc-hdr-4x4.ktx2"), fixturePath("pipeline/glow.hdr"));
        driver.press(Qt::Key_O);
        const FloatImage light = *must(loadPlainImage(fixturePath("pipeline/glow.hdr"))).light;
        const auto differenceFrom = [&](const auto& curve) {
            return worstDifference(driver.shownAtActualSize(0), [&](int x, int y) {
                Rgba shown{};
                for (unsigned c = 0; c < 3; ++c)
                    shown[c] = toByte(srgbOfLinear(curve(light.row(y)[x][c])));
                return shown;
            });
        };
        QVERIFY(driver.child<QWidget>("exposureBar").isVisible());
        QVERIFY(differenceFrom([](float v) { return v; }) <= 1);
        const auto before = driver.tile(1).picture.value().transcoded;
        for (int half = 0; half < 4; ++half)
            driver.press(Qt::Key_8);
        QVERIFY(differenceFrom([](float v) { return v / 4; }) <= 1);
        driver.trigger("Reinhard");
        QVERIFY(differenceFrom([](float v) { return v / (4 + v); }) <= 1);
        QVERIFY(driver.tile(1).picture.value().transcoded == before);

        driver.open(fixturePath("pipeline/dxt5-face.dds"));
        QVERIFY(!driver.child<QWidget>("exposureBar").isVisible());
    }

    void spaceTogglesAndShiftShowsTheReference() {
        WindowDriver driver;
        openBadge(driver);
        const Image bc7 = decoded(driver.tile(1));
        QTest::keyPress(driver.window.windowHandle(), Qt::Key_Shift);
        QCOMPARE(driver.tileTitles(), QStringList(6, "Source"));
        QTest::keyRelease(driver.window.windowHandle(), Qt::Key_Shift);
        driver.press(Qt::Key_Space);
        QCOMPARE(worstDifference(driver.shownAtActualSize(0), bc7), 0);
        driver.press(Qt::Key_Space);
        QCOMPARE(worstDifference(driver.shownAtActualSize(0), badge()), 0);
        QTest::keyClick(&driver.child<QComboBox>("tileA"), Qt::Key_End);
        QCOMPARE(driver.tileTitles(), QStringList{"BC1"});
    }

    void theSignedDifferenceTellsDarkerFromBrighter() {
        WindowDriver driver;
        openBadge(driver);
        driver.press(Qt::Key_G);
        driver.press(Qt::Key_S);
        const Image source = badge();
        const Image ours = decoded(driver.tile(1));
        QCOMPARE(
            worstDifference(
                driver.shownAtActualSize(1),
                [&](int x, int y) {
                    return signedRamp()[clampToByte(128 + 4 * (ours.row(y)[x][kGreen] - source.row(y)[x][kGreen]))];
                }),
            0);
        QCOMPARE(driver.child<Legend>().labels(), (QStringList{"−32", "0", "+32"}));
    }

    void mapsShowTheirFigures() {
        WindowDriver driver;
        openBadge(driver);
        const auto appraisal = [&] { return driver.texture().targets().tiles()[0]->figures.appraisal; };
        const auto heat = [](double value) { return heatRamp()[toByte(static_cast<float>(value))]; };
        driver.press(Qt::Key_1);
        QCOMPARE(worstDifference(driver.shownAtActualSize(1),
                                 [&](int x, int y) {
                                     return heat((55 - decibelsOf(appraisal()->blockErrors.row(y / 4)[x / 4])) / 35);
                                 }),
                 0);
        driver.press(Qt::Key_2);
        QVERIFY(worstDifference(driver.shownAtActualSize(1), [&](int x, int y) {
                    return heat(std::sqrt(2 - 2 * appraisal()->ssimMap.row(y)[x]));
                }) <= 2);
        driver.press(Qt::Key_3);
        QCOMPARE(worstDifference(driver.shownAtActualSize(1),
                                 [&](int x, int y) { return heat(2 * appraisal()->flipMap.row(y)[x]); }),
                 0);
        QVERIFY(driver.tile(1).score.startsWith("FLIP 0.") && appraisal()->ssim);
    }

    void fileMapsShowBitsAndKinds() {
        WindowDriver driver;
        driver.open(fixturePath("uastc-patchwork.basis"));
        Progress progress;
        const Trace trace = must(traceSurface(fixture("uastc-patchwork.basis"), 0, 0, progress));
        const auto blockAt = [&](int x, int y) { return trace.planes[0].blocks.row(y / 4)[x / 4]; };
        driver.press(Qt::Key_5);
        QCOMPARE(worstDifference(driver.shownAtActualSize(1),
                                 [&](int x, int y) { return categoryColors(19)[blockAt(x, y).kind]; }),
                 0);
        driver.press(Qt::Key_4);
        QCOMPARE(driver.tileTitles().mid(1, 3), (QStringList{"All bits", "Endpoints", "Weights"}));
        QCOMPARE(
            worstDifference(driver.shownAtActualSize(2),
                            [&](int x, int y) { return heatRamp()[toByte(blockAt(x, y).bits[kEndpointBits] / 128)]; }),
            0);
    }

    void channelsAreSwizzledEncodedAndPutOnABackground() {
        WindowDriver driver;
        driver.open(fixturePath("uastc-badge.basis"), fixturePath("badge.png"));
        const Image source = badge();
        driver.trigger("Magenta");
        QCOMPARE(driver.shownAtActualSize(0).pixel(0, 0), qRgb(255, 0, 255));
        driver.trigger("Swizzle…");
        driver.child<QInputDialog>().setTextValue("B0r1");
        driver.child<QInputDialog>().accept();
        driver.activate();
        driver.trigger("Take as Linear");
        const auto encoded = [](uint8_t value) { return toByte(srgbOfLinear(static_cast<float>(value) / 255)); };
        QVERIFY(worstDifference(driver.shownAtActualSize(0), [&](int x, int y) {
                    return Rgba{encoded(source.row(y)[x][kBlue]), 0, encoded(source.row(y)[x][kRed])};
                }) <= 1);
    }

    void swizzledCrnIsRestored() {
        WindowDriver driver;
        for (const QString& name : fixtureNames("unity-dxt5-*.crn") + fixtureNames("unity-3dc.crn")) {
            driver.open(fixturePath(name));
            driver.press(Qt::Key_O);
            const Document document = fixture(name);
            QVERIFY(!document.layout.isPlain());
            QVERIFY2(worstDifference(driver.shownAtActualSize(0), restored(texelsOf(document), document.layout)) <= 1,
                     qPrintable(name));
        }
        driver.trigger("Restore Stored Channels");
        QCOMPARE(worstDifference(driver.shownAtActualSize(0), texelsOf(fixture("unity-3dc.crn"))), 0);
    }

    void aFlippedTextureIsUprightUnlessAskedOtherwise() {
        WindowDriver driver;
        driver.open(fixturePath("uastc-odd.basis"));
        driver.press(Qt::Key_O);
        const Image stored = texelsOf(fixture("uastc-odd.basis"));
        QCOMPARE(worstDifference(driver.shownAtActualSize(0), stored.mirrored(false, true)), 0);
        driver.trigger("Honour Orientation");
        QCOMPARE(worstDifference(driver.shownAtActualSize(0), stored), 0);
    }

    void theLightFollowsTheRightButton() {
        WindowDriver driver;
        driver.open(fixturePath("unity-dxn.crn"));
        driver.press(Qt::Key_L);
        const QPoint middle = driver.canvas().frames()[0]->pictureRect().center();
        const QImage before = driver.shownAtActualSize(0);
        driver.drag(middle, middle, Qt::RightButton);
        const Image normals = restored(decoded(driver.tile(0)), fixture("unity-dxn.crn").layout);
        const QImage after = driver.shownAtActualSize(0);
        QVERIFY(before != after);
        QVERIFY(worstDifference(after.copy(8, 4, 8, 8), [&](int x, int y) {
                    const uint8_t grey = toByte(srgbOfLinear(
                        0.02F + 0.9F * (static_cast<float>(normals.row(y + 4)[x + 8][kBlue]) / 127.5F - 1)));
                    return Rgba{grey, grey, grey};
                }) <= 10);
    }

    void magnifiedTexelsHaveAGridValuesAndFiltering() {
        WindowDriver driver;
        openBadge(driver);
        const Image source = badge();
        driver.press(Qt::Key_Space);
        driver.press(Qt::Key_Space);
        driver.canvas().zoomTo(64);
        const auto& labels = driver.canvas().frames()[0]->texelLabels();
        const QPoint middle = driver.placeOf(0, {32, 32});
        const auto label = std::ranges::find_if(labels, [&](const TexelLabel& l) {
            return l.place.contains(middle - driver.canvas().frames()[0]->pictureRect().topLeft());
        });
        QVERIFY(label != labels.end() &&
                label->text.startsWith(QString("R %1\nG %2").arg(source.row(32)[32][0]).arg(source.row(32)[32][1])));

        const QPoint edge = middle - QPoint(32, 0);
        QCOMPARE(driver.canvas().grabFramebuffer().pixel(edge), rgbOf(source.row(32)[32]));
        driver.press(Qt::Key_H);
        QVERIFY(driver.canvas().grabFramebuffer().pixel(edge) != rgbOf(source.row(32)[32]));
    }

    void samplingIsAGpus() {
        WindowDriver driver;
        driver.open(fixturePath("uastc-badge.basis"));
        driver.press(Qt::Key_A);
        const Document document = fixture("uastc-badge.basis");
        const auto atHalfSize = [&](const QString& sampling) {
            driver.trigger(sampling);
            driver.canvas().zoomTo(0.5);
            return driver.canvas()
                .grabFramebuffer()
                .copy({driver.placeOf(0, {0, 0}), QSize(32, 32)})
                .convertToFormat(QImage::Format_RGBA8888);
        };
        const auto grey = [](int value) { return Rgba{clampToByte(value), clampToByte(value), clampToByte(value)}; };
        const Image full = texelsOf(document);
        const Image mip = texelsOf(document, 0, 1);
        const auto alpha = [&](int x, int y) { return full.row(y)[x][kAlpha]; };
        QCOMPARE(
            worstDifference(atHalfSize("Nearest"), [&](int x, int y) { return grey(alpha(2 * x + 1, 2 * y + 1)); }), 0);
        QVERIFY(worstDifference(atHalfSize("Bilinear"), [&](int x, int y) {
                    return grey((alpha(2 * x, 2 * y) + alpha(2 * x + 1, 2 * y) + alpha(2 * x, 2 * y + 1) +
                                 alpha(2 * x + 1, 2 * y + 1) + 2) /
                                4);
                }) <= 1);
        QCOMPARE(worstDifference(atHalfSize("Trilinear"), [&](int x, int y) { return grey(mip.row(y)[x][kAlpha]); }),
                 0);
    }

    void aSurfaceRepeatsAndAllMipsStandTogether() {
        WindowDriver driver;
        openBadge(driver);
        const Image source = badge();
        driver.press(Qt::Key_Space);
        driver.press(Qt::Key_Space);
        driver.press(Qt::Key_E);
        QCOMPARE(worstDifference(driver.shownAtActualSize(0), [&](int x, int y) { return source.row(y % 64)[x % 64]; }),
                 0);

        driver.trigger("Use the File's Own Decode");
        driver.press(Qt::Key_M);
        const QImage sheet = driver.shownAtActualSize(0);
        QCOMPARE(worstDifference(sheet.copy(65, 33, 16, 16), texelsOf(fixture("etc1s-badge.basis"), 0, 2)), 0);
        driver.clickAt(driver.placeOf(0, {70, 40}));
        QCOMPARE(driver.selection().level(), 2U);
    }

    void aCubemapUnfoldsAndSurrounds() {
        WindowDriver driver;
        driver.open(fixturePath("uastc-cube.ktx2"));
        driver.press(Qt::Key_O);
        driver.press(Qt::Key_X);
        const Document document = fixture("uastc-cube.ktx2");
        const QImage cross = driver.shownAtActualSize(1);
        const int side = cross.width() / 4;
        for (uint32_t face = 0; const QPoint place : {QPoint(2, 1), {0, 1}, {1, 0}, {1, 2}, {1, 1}, {3, 1}})
            QVERIFY(worstDifference(cross.copy({place * side, QSize(side, side)}), texelsOf(document, face++)) <= 24);

        driver.press(Qt::Key_K);
        driver.trigger("Nearest");
        const QRect tile = driver.canvas().frames()[0]->pictureRect();
        const QPoint probe = tile.center() + QPoint(3, 3);
        QCOMPARE(driver.canvas().grabFramebuffer().pixel(probe), rgbOf(texelsOf(document, 4).row(side / 2)[side / 2]));
        driver.drag(tile.topRight() + QPoint(-1, 9),
                    tile.topRight() + QPoint(-1 - std::min(tile.width(), tile.height()), 9));
        QCOMPARE(driver.canvas().grabFramebuffer().pixel(probe), rgbOf(texelsOf(document, 0).row(side / 2)[side / 2]));
    }

    void aVideoIsScrubbedPlayedAndMarked() {
        WindowDriver driver;
        driver.open(fixturePath("etc1s-video.basis"));
        driver.press(Qt::Key_O);
        QVERIFY(driver.label("frameKind").startsWith("I-frame"));
        driver.child<QSlider>("imageSlider").setValue(2);
        const Image frame = texelsOf(fixture("etc1s-video.basis"), 2);
        QCOMPARE(worstDifference(driver.shownAtActualSize(0), frame), 0);

        driver.trigger("Mark Skipped Blocks");
        QVERIFY(driver.label("frameKind").contains(QRegularExpression("P-frame · [1-9]\\d*% skipped")));
        const QImage marked = driver.shownAtActualSize(0);
        const TracedPlane& plane = driver.texture().inspector().answer().trace->planes[0];
        for (int i = 0; i < static_cast<int>(plane.blocks.values().size()); ++i) {
            const QPoint corner =
                QPoint(i % static_cast<int>(plane.blocks.width()), i / static_cast<int>(plane.blocks.width())) * 4;
            const int changed = worstDifference(marked.copy({corner, QSize(4, 4)}), [&](int x, int y) {
                return frame.row(corner.y() + y)[corner.x() + x];
            });
            QVERIFY(changed == 0 || plane.blocks.values()[i].kind == plane.skippedKind);
        }
        QVERIFY(worstDifference(marked, frame) > 0);

        QTest::keyClick(driver.window.windowHandle(), Qt::Key_P);
        QTRY_VERIFY(driver.selection().image() != 2);
    }

    void aSurfacePastTheDriversLimitIsDrawnInPieces() {
        GlSupport support = probeGl();
        support.largestTexture = 128;
        WindowDriver driver(support);
        driver.window.fileActions().openSample();
        driver.settle();
        driver.press(Qt::Key_PageDown);
        const Image bc7 = decoded(driver.tile(1));
        QVERIFY(bc7.width() > 128);
        driver.press(Qt::Key_O);
        driver.press(Qt::Key_Space);
        QCOMPARE(worstDifference(driver.shownAtActualSize(0), bc7), 0);
    }
};

QTEST_MAIN(ViewsTest)
#include "views_test.moc"
