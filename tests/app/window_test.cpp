// The real window around the tiles: opening files, choosing surfaces, and the panels.

#include "panels/histogram.h"
#include "panels/table_view.h"
#include "support/window_driver.h"
#include "window/file_actions.h"

#include <QComboBox>
#include <QHeaderView>
#include <QListView>
#include <QMenu>
#include <QProgressBar>
#include <QSpinBox>
#include <QTest>
#include <QTreeView>

#include <numeric>

using namespace texscope;
using namespace texscope::test;

namespace {

bool showsSurface(WindowDriver& driver, const QString& name, uint32_t image, uint32_t level) {
    return std::ranges::equal(driver.tile(0).picture.value().transcoded.blocks.bytes,
                              blocksOf(fixture(name), "rgba32", image, level));
}

} // namespace

class WindowTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { QCoreApplication::setAttribute(Qt::AA_DontUseNativeDialogs); }

    void opensByDialog() {
        WindowDriver driver;
        QVERIFY(driver.label("headline").startsWith("Drop"));
        driver.press(Qt::Key_O, Qt::ControlModifier);
        driver.answerDialog(fixturePath("unity-badge.crn"));
        QCOMPARE(driver.window.windowTitle(), "unity-badge.crn – Texscope");
        QVERIFY(driver.label("summary").startsWith("CRN · DXT5 (Unity crunch) · 64×64"));
        QVERIFY(driver.label("reference").contains("the file's own decode"));
        QCOMPARE(driver.tile(1).score, "identical");

        driver.press(Qt::Key_R, Qt::ControlModifier);
        driver.answerDialog(fixturePath("badge.png"));
        QVERIFY(driver.label("reference").contains("the source image badge.png"));
        QVERIFY(driver.tile(1).score.endsWith(" dB"));
    }

    void opensByDrop() {
        WindowDriver driver;
        driver.drop({fixturePath("odd.png"), fixturePath("uastc-odd.basis")});
        QVERIFY(driver.label("reference").contains("odd.png, flipped like the texture"));
        driver.drop({fixturePath("badge.png")});
        QCOMPARE(driver.label("notice"), "badge.png is not used: the reference is 64×64, but the texture is 37×21.");
        QVERIFY(driver.label("reference").contains("the file's own decode"));
    }

    void opensTheSampleWithProgress() {
        WindowDriver driver;
        driver.drawsEveryStep = true;
        driver.window.fileActions().openSample();
        QVERIFY(driver.child<QProgressBar>("progress").isVisible());
        driver.settle();
        QVERIFY(!driver.child<QProgressBar>("progress").isVisible());
        QCOMPARE(driver.tile(0).details, "emblem.png");
    }

    void remembersRecentFilesAndTiles() {
        const QTemporaryDir folder;
        {
            WindowDriver earlier(probeGl(), folder.filePath("settings.ini"));
            earlier.open(fixturePath("etc1s-odd.ktx2"));
            auto& formats = earlier.child<TableView>("formats");
            for (const char* name : {"RGBA32", "BC7"}) {
                const QAbstractItemModel& rows = *formats.model();
                earlier.click(formats, rows.match(rows.index(0, 0), Qt::DisplayRole, name, 1, Qt::MatchExactly).at(0));
            }
            earlier.open(fixturePath("unity-dxt1.crn"));
            earlier.window.close();
        }
        WindowDriver driver(probeGl(), folder.filePath("settings.ini"));
        auto& recent = driver.child<QMenu>("recentFiles");
        recent.popup({});
        QTest::mouseClick(&recent, Qt::LeftButton, {}, recent.actionGeometry(recent.actions()[1]).center());
        driver.settle();
        QCOMPARE(driver.texture().file().path(), fixturePath("etc1s-odd.ktx2"));
        QCOMPARE(driver.tileTitles(), (QStringList{"File's decode", "ASTC 4×4", "ETC2 RGBA", "BC3", "BC1", "RGBA32"}));
    }

    void choosesMipsFacesAndFrames() {
        WindowDriver driver;
        driver.open(fixturePath("binomial-cube.crn"));
        QVERIFY(!driver.child<QSpinBox>("image").isVisible());
        QTest::keyClick(&driver.child<QComboBox>("face"), Qt::Key_End);
        driver.press(Qt::Key_PageDown);
        QCOMPARE(driver.child<QComboBox>("level").currentText(), "Mip 1 · 8×8");
        QVERIFY(showsSurface(driver, "binomial-cube.crn", 5, 1));

        driver.open(fixturePath("etc1s-video.basis"));
        QVERIFY(!driver.child<QComboBox>("face").isVisible());
        QTest::keyClick(&driver.child<QSpinBox>("image"), Qt::Key_Up);
        driver.press(Qt::Key_Period);
        QCOMPARE(driver.child<QSpinBox>("image").text(), "Frame 2");
        QVERIFY(showsSurface(driver, "etc1s-video.basis", 2, 0));
    }

    void aSliceRowShowsItsSurface() {
        WindowDriver driver;
        driver.open(fixturePath("uastc-mixed.basis"));
        auto& slices = driver.child<TableView>("slices");
        driver.click(slices, slices.model()->index(6, 0));
        QVERIFY(showsSurface(driver, "uastc-mixed.basis", 1, 1));
        driver.press(Qt::Key_PageUp);
        QCOMPARE(slices.currentTableRow(), 5);
    }

    void panelsShowCodebooksAndTables() {
        WindowDriver driver;
        driver.open(fixturePath("binomial-badge.crn"));
        const Statistics statistics = analysisOf(fixture("binomial-badge.crn")).statistics;
        driver.showDock("codebooksDock");
        auto& endpoints = driver.child<QListView>("codebook0");
        const Rgba shade = statistics.codebooks[0].endpoints[3].shades[0];
        const QRect swatch = endpoints.visualRect(endpoints.model()->index(3, 0));
        QCOMPARE(endpoints.viewport()->grab().toImage().pixel(swatch.topLeft() + QPoint(3, 3)),
                 qRgb(shade[0], shade[1], shade[2]));
        QVERIFY(driver.child<QListView>("codebook3").isVisible());

        driver.showDock("huffmanDock");
        auto& tables = driver.child<TableView>("huffmanTables");
        driver.click(tables, tables.model()->index(1, 0));
        QCOMPARE(driver.child<Histogram>("huffmanSymbols").data().counts, statistics.huffmanTables[1].counts);
        const auto& byLength = driver.child<Histogram>("huffmanLengths").data().counts;
        QCOMPARE(std::accumulate(byLength.begin(), byLength.end(), uint64_t{0}),
                 statistics.huffmanTables[1].codedSymbols());

        auto& tree = driver.child<QTreeView>("structure");
        driver.click(tree, tree.model()->index(9, 1, tree.model()->index(0, 0)));
        QCOMPARE(driver.label("fieldDetails"), "format = 2\nDXT5\nOffset 18 (0x12), length 1");
    }

    void anAbsentFileIsNamed() {
        WindowDriver driver;
        driver.open(driver.scratch.filePath("<b>absent"));
        QCOMPARE(driver.label("headline"), "<b>absent cannot be opened");
    }

    void withoutOpenGlThePanelsStillWork() {
        WindowDriver driver(GlSupport{.problem = "The driver has only OpenGL 2.1."});
        driver.open(fixturePath("etc1s-badge.basis"));
        QVERIFY(driver.window.findChild<TileCanvas*>() == nullptr);
        QVERIFY(driver.label("explanation").startsWith("The driver has only OpenGL 2.1."));
        QCOMPARE(driver.child<TableView>("slices").model()->rowCount(), 14);
        QVERIFY(driver.child<TableView>("formats").model()->index(2, 1).data().toDouble() > 20);
        driver.press(Qt::Key_F);
    }

    void closingDuringWorkIsSafe() {
        auto driver = std::make_unique<WindowDriver>();
        driver->window.fileActions().openSample();
        runUntil([&] { return driver->document() != nullptr; });
        QVERIFY(driver->texture().isBusy());
        driver.reset();
        // Destroying the window has waited for its threads, so all that they posted is in the queue by now.
        QCoreApplication::processEvents();
    }
};

QTEST_MAIN(WindowTest)
#include "window_test.moc"
