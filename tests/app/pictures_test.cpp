// The tiles of the real window show what they say: one surface, a labelled view, and alpha as the file means it.
#include "io/images/thumbnail.h"
#include "support/pixels.h"

#include <QSlider>
#include <QTest>

#include <set>

using namespace texscope;
using namespace texscope::test;

namespace {

/// Looks at every state that the tiles go through.
class TileWatch : public QObject {
public:
    explicit TileWatch(WindowDriver& driver) : driver_(driver) {
        connect(&driver.canvas(), &TileCanvas::viewChanged, this, [this] { look(); });
    }

    std::set<uint32_t> imagesSeen;
    int foreignPictures = 0;
    int picturesWithoutScore = 0;
    int blankTiles = 0;

private:
    void look() {
        const Scene& scene = driver_.canvas().scene();
        const std::vector<const Target*>& targets = driver_.texture().targets().chosen();
        imagesSeen.insert(scene.surface->image);
        for (size_t i = 1; i < scene.tiles.size(); ++i) {
            const TileContent& tile = scene.tiles[i];
            blankTiles += tile.picture ? 0 : 1;
            picturesWithoutScore += tile.picture && tile.score == "…" ? 1 : 0;
            for (size_t surfaceIndex = 0; surfaceIndex <= scene.surface->siblings.size(); ++surfaceIndex) {
                const PreparedSurface& shown = scene.surface->selfOrSibling(surfaceIndex);
                const ByteBuffer blocks = blocksOf(*shown.document, targets[i - 1]->name, shown.image, shown.level);
                const Picture* picture = tile.pictureOf(surfaceIndex);
                if (picture != nullptr && !std::ranges::equal(picture->transcoded.blocks.bytes, blocks))
                    ++foreignPictures;
            }
        }
    }

    WindowDriver& driver_;
};

Document badgeWith(AlphaMode mode) {
    Document document = fixture("uastc-badge.ktx2");
    document.alphaMode = mode;
    return document;
}

ByteBuffer premultipliedBadge() {
    // The KTX2 header gives the descriptor's offset. Its flags follow its size and 11 more bytes.
    constexpr size_t kDescriptorOffsetAt = 48;
    constexpr size_t kFlagsInDescriptor = 15;
    ByteBuffer bytes = fixtureBytes("uastc-badge.ktx2");
    bytes[bytes[kDescriptorOffsetAt] + 256 * bytes[kDescriptorOffsetAt + 1] + kFlagsInDescriptor] = 1;
    return bytes;
}

Rgba premultipliedOverMagenta(Rgba texel) {
    const int through = 255 - texel[kAlpha];
    return {clampToByte(texel[kRed] + through), texel[kGreen], clampToByte(texel[kBlue] + through), 255};
}

} // namespace

class PicturesTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { QCoreApplication::setAttribute(Qt::AA_DontUseNativeDialogs); }

    void allTilesChangeTogether_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("surfaceLayout");
        QTest::newRow("frames") << "etc1s-video.basis"
                                << "One Surface";
        QTest::newRow("layers") << "uastc-array.ktx2"
                                << "One Surface";
        QTest::newRow("frames with their mips") << "etc1s-video.basis"
                                                << "All Mips";
        QTest::newRow("faces in a cross") << "uastc-cube.ktx2"
                                          << "Cubemap as a Cross";
    }

    void allTilesChangeTogether() {
        const QFETCH(QString, name);
        const QFETCH(QString, surfaceLayout);
        WindowDriver driver;
        driver.open(fixturePath(name));
        driver.trigger(surfaceLayout);
        const TileWatch watch(driver);
        for (const Qt::Key key : {Qt::Key_Period, Qt::Key_Period, Qt::Key_Comma, Qt::Key_Comma})
            driver.press(key);
        QCOMPARE(watch.imagesSeen, (std::set<uint32_t>{0, 1, 2}));
        QCOMPARE(watch.foreignPictures, 0);
        QCOMPARE(watch.picturesWithoutScore, 0);
        QCOMPARE(watch.blankTiles, 0);
    }

    void aVideoPlaysInStep() {
        WindowDriver driver;
        driver.open(fixturePath("etc1s-video.basis"));
        driver.trigger("Mark Skipped Blocks");
        driver.drawsEveryStep = true;
        const TileWatch watch(driver);
        QTest::keyClick(driver.window.windowHandle(), Qt::Key_P);
        QTRY_VERIFY_WITH_TIMEOUT(watch.imagesSeen.size() >= 3, 60'000);
        driver.press(Qt::Key_P);
        for (const int frame : {1, 3, 0, 2}) {
            driver.child<QSlider>("imageSlider").setValue(frame);
            QCoreApplication::processEvents();
        }
        driver.settle();
        QCOMPARE(watch.foreignPictures, 0);
        QCOMPARE(watch.picturesWithoutScore + watch.blankTiles, 0);
        QVERIFY(driver.label("viewLine").startsWith("Frame 2 · "));
    }

    void anotherMipNeverShowsAnOldPicture() {
        WindowDriver driver;
        driver.open(fixturePath("etc1s-badge.basis"));
        driver.trigger("Trilinear");
        driver.drawsEveryStep = true;
        const TileWatch watch(driver);
        driver.press(Qt::Key_PageDown);
        QCOMPARE(watch.foreignPictures, 0);
        QVERIFY(driver.label("viewLine").startsWith("Mip 1 · "));
    }

    void everyViewIsLabelled() {
        WindowDriver driver;
        driver.open(fixturePath("uastc-odd.basis"));
        QCOMPARE(driver.label("viewLine"), "All channels");
        for (const auto& [command, label] :
             QList<std::pair<QString, QString>>{{"Normal Map Lit", "Lit as a normal map"},
                                                {"Normal Map with Z Rebuilt", "Z rebuilt"},
                                                {"Green", "Green alone"},
                                                {"Colour without Alpha", "without alpha"},
                                                {"Take as Linear", "Taken as linear"},
                                                {"Bilinear", "Bilinear sampling"},
                                                {"Honour Orientation", "not upright"},
                                                {"Repeated", "Repeated"},
                                                {"Difference", "Difference ×8"},
                                                {"Block PSNR", "Map of block PSNR"}}) {
            QVERIFY(!driver.label("viewLine").contains(label));
            driver.trigger(command);
            QVERIFY2(driver.label("viewLine").contains(label), qPrintable(command));
        }
        driver.open(fixturePath("pipeline/uastc-hdr-4x4.ktx2"));
        driver.press(Qt::Key_8);
        driver.trigger("Reinhard");
        QVERIFY(driver.label("viewLine").contains("Exposure -0.5 · Reinhard tone map"));
    }

    void theLitViewDoesNotFollowToTheNextFile() {
        WindowDriver driver;
        driver.open(fixturePath("unity-dxn.crn"));
        driver.press(Qt::Key_L);
        driver.open(fixturePath("unity-dxt1.crn"));
        QCOMPARE(worstDifference(driver.shownAtActualSize(0), texelsOf(fixture("unity-dxt1.crn"))), 0);
    }

    void premultipliedColourIsNotMultipliedAgain() {
        WindowDriver driver;
        driver.open(driver.saved("glow.ktx2", premultipliedBadge()));
        driver.trigger("Magenta");
        for (const size_t tile : {0, 1}) {
            const Image texels = decoded(driver.tile(tile));
            QVERIFY(worstDifference(driver.shownAtActualSize(tile),
                                    [&](int x, int y) { return premultipliedOverMagenta(texels.row(y)[x]); }) <= 1);
        }
        QVERIFY(driver.label("viewLine").contains("Premultiplied alpha"));

        // Minified, each pixel is the plain mean of four texels, also of those without alpha.
        driver.trigger("Black");
        driver.canvas().zoomTo(0.5);
        const Image texels = decoded(driver.tile(0));
        const QImage half = driver.canvas().grabFramebuffer().copy({driver.placeOf(0, {0, 0}), QSize(32, 32)});
        QVERIFY(worstDifference(half.convertToFormat(QImage::Format_RGBA8888), [&](int x, int y) {
                    Rgba mean{};
                    for (size_t c = 0; c < 3; ++c) {
                        int sum = 0;
                        for (const QPoint offset : {QPoint(0, 0), QPoint(1, 0), QPoint(0, 1), QPoint(1, 1)})
                            sum += texels.row(2 * y + offset.y())[2 * x + offset.x()][c];
                        mean[c] = clampToByte((sum + 2) / 4);
                    }
                    return mean;
                }) <= 1);
    }

    void alphaThatIsNotOpacityHidesNothing() {
        for (const AlphaMode mode : {AlphaMode::Opaque, AlphaMode::Custom}) {
            WindowDriver driver;
            driver.open(fixturePath("uastc-badge.ktx2"));
            TargetResults& targets = driver.texture().targets();
            PreparedSurface surface = *targets.surface();
            surface.document = std::make_shared<const Document>(badgeWith(mode));
            targets.setSurface(std::make_shared<const PreparedSurface>(surface));
            driver.settle();
            const Image texels = decoded(driver.tile(1));
            QCOMPARE(worstDifference(driver.shownAtActualSize(1), texels), 0);
            QVERIFY(driver.label("viewLine").contains("not transparency"));
            driver.press(Qt::Key_A);
            QCOMPARE(worstDifference(driver.shownAtActualSize(1),
                                     [&](int x, int y) {
                                         const uint8_t alpha = texels.row(y)[x][kAlpha];
                                         return Rgba{alpha, alpha, alpha, 255};
                                     }),
                     0);
        }
    }

    void aThumbnailFollowsTheAlphaMode() {
        const Image texels = texelsOf(fixture("uastc-badge.ktx2"));
        for (const AlphaMode mode : {AlphaMode::Premultiplied, AlphaMode::Opaque, AlphaMode::Custom}) {
            Progress progress;
            // Over black, each of these modes shows the stored colour. Straight alpha would darken it.
            const QImage overBlack =
                must(thumbnailOf(badgeWith(mode), 64, progress)).convertToFormat(QImage::Format_RGBA8888_Premultiplied);
            QCOMPARE(worstDifference(overBlack, texels), 0);
            bool isOpaque = true;
            for (int x = 0; x < overBlack.width(); ++x)
                isOpaque = isOpaque && qAlpha(overBlack.pixel(x, 0)) == 255;
            QCOMPARE(isOpaque, mode != AlphaMode::Premultiplied);
        }
    }
};

QTEST_MAIN(PicturesTest)
#include "pictures_test.moc"
