// The day's work in the real window: inspecting blocks, tabs, folders, files that change, and exports.
#include "core/text.h"
#include "panels/codebook_model.h"
#include "panels/histogram.h"
#include "panels/table_view.h"
#include "support/pixels.h"

#include <QCheckBox>
#include <QClipboard>
#include <QDockWidget>
#include <QListWidget>
#include <QMenuBar>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QStatusBar>
#include <QTabBar>
#include <QTest>
#include <QTextBrowser>
#include <QToolButton>

#include <numeric>

using namespace texscope;
using namespace texscope::test;

namespace {

void followLink(WindowDriver& driver, const QString& text) {
    for (QToolButton* button : driver.child<QDockWidget>("blockDock").findChildren<QToolButton*>()) {
        if (button->text() == text)
            button->click();
    }
    driver.settle();
}

QStringList entriesWithoutToolTips(const QList<QAction*>& actions) {
    QStringList texts;
    for (const QAction* action : actions) {
        if (const auto* menu = action->menu<QMenu*>())
            texts << (menu->toolTipsVisible() ? entriesWithoutToolTips(menu->actions()) : QStringList{menu->title()});
        else if (!action->isSeparator() && action->toolTip() == action->text().remove('&').remove("..."))
            texts << action->text();
    }
    return texts;
}

} // namespace

class WorkbenchTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { QCoreApplication::setAttribute(Qt::AA_DontUseNativeDialogs); }

    void aBlockLeadsToItsEntriesAndBytesAndBack() {
        WindowDriver driver;
        driver.open(fixturePath("etc1s-badge.basis"));
        driver.press(Qt::Key_O);
        driver.clickAt(driver.placeOf(1, {21, 34}));
        QCOMPARE(driver.label("blockTitle"), "Block (5, 8)");
        const auto isAvailable = [](const Target& target) {
            return target.name != "native" && !target.format->isHdr();
        };
        QCOMPARE(driver.child<QListWidget>("blockFormats").count(), std::ranges::count_if(allTargets(), isAvailable));
        QVERIFY(driver.child<QPlainTextEdit>("blockFields").toPlainText().startsWith("Mode: 5"));

        const auto& surface = std::get<etc1s::IndexedSurface>(driver.texture().targets().surface()->symbols);
        const uint16_t endpoint = surface.color->blocks[8 * 16 + 5].endpoint;
        QVERIFY(driver.child<QPlainTextEdit>("storedBlock")
                    .toPlainText()
                    .contains(QString("Endpoint %1: RGB555").arg(endpoint)));
        const ByteRange bytes = driver.selection().focus().bytes.value();
        followLink(driver, "Endpoint");
        QCOMPARE(driver.child<QListView>("codebook0").currentIndex().row(), endpoint);

        driver.selection().setFocus(focusOnBytes(*driver.document(), {bytes.end() - 1, 1}));
        driver.settle();
        QVERIFY((driver.selection().focus().blocks.topLeft() - QPoint(5, 8)).manhattanLength() <= 1);
    }

    void theNewerCodecsShowTheirBlocksAndTallies() {
        WindowDriver driver;
        for (const char* name :
             {"streams/xuastc-hybrid.ktx2", "streams/xubc7-lossless.ktx2", "streams/hdr6x6-v16.basis"}) {
            driver.open(fixturePath(name));
            Progress progress;
            const Trace trace = must(traceSurface(*driver.document(), 0, 0, progress));
            const TracedPlane& plane = trace.planes[0];
            const Extent block = driver.document()->slices[0].block;
            driver.clickAt(driver.placeOf(0, QPoint(static_cast<int>(block.width) + 1, 1)));
            QCOMPARE(driver.label("blockTitle"), "Block (1, 0)");
            const QString stored = driver.child<QPlainTextEdit>("storedBlock").toPlainText();
            QVERIFY2(stored.contains(QString::fromStdString(plane.kindNames.at(plane.blocks.row(0)[1].kind))),
                     qPrintable(stored));
            QVERIFY(driver.child<QListWidget>("blockFormats").count() > 1);

            driver.showDock("statisticsDock");
            const std::vector<Tally>& tallies = driver.texture().file().inspection().statistics().tallies;
            auto& names = driver.child<QTabBar>("tallyNames");
            QCOMPARE(names.count(), std::ssize(tallies));
            names.setCurrentIndex(names.count() - 1);
            QVERIFY(names.isVisible());
            QTRY_VERIFY(names.height() >= names.fontMetrics().height());
            QCOMPARE(driver.child<TableView>("tally").model()->rowCount(), std::ssize(tallies.back().rows));

            const QString report = driver.scratch.filePath(QString(name).section('/', 1) + ".html");
            driver.trigger("Export Report…");
            driver.answerDialog(report);
            QVERIFY(asText(readFile(report)).find('>' + tallies.back().name + '<') != std::string::npos);

            driver.press(Qt::Key_4);
            QCOMPARE(driver.tileTitles().value(1), "All bits");
            driver.press(Qt::Key_1);
        }
        driver.open(fixturePath("etc1s-odd.ktx2"));
        QVERIFY(!driver.child<QTabBar>("tallyNames").isVisible());
    }

    void anEntryHighlightsItsBlocks() {
        WindowDriver driver;
        driver.open(fixturePath("etc1s-patchwork.basis"));
        driver.press(Qt::Key_O);
        driver.showDock("codebooksDock");
        driver.child<QCheckBox>("byUse0").click();
        auto& list = driver.child<QListView>("codebook0");
        driver.click(list, list.model()->index(0, 0));
        const uint32_t entry = driver.selection().focus().entry.value().index;
        const std::vector<uint64_t>& uses = driver.texture().file().inspection().statistics().codebooks[0].uses;
        QCOMPARE(uses[entry], std::ranges::max(uses));

        const auto& surface = std::get<etc1s::IndexedSurface>(driver.texture().targets().surface()->symbols);
        const Image texels = decoded(driver.tile(0));
        QVERIFY(worstDifference(driver.shownAtActualSize(0), [&](int x, int y) {
                    const size_t block = y / 4 * surface.color->blocksAcross + x / 4;
                    const bool isHighlighted = surface.color->blocks[block].endpoint == entry ||
                                               (surface.alpha && surface.alpha->blocks[block].endpoint == entry);
                    Rgba color = texels.row(y)[x];
                    for (size_t c = 0; c < 3; ++c)
                        color[c] = static_cast<uint8_t>(
                            isHighlighted ? color[c] * 0.65 + std::array{255, 230, 51}[c] * 0.35 : color[c] * 0.2);
                    return color;
                }) <= 1);
    }

    void oneKeyWalksTheWorstBlocks() {
        WindowDriver driver;
        driver.open(fixturePath("etc1s-badge.basis"), fixturePath("badge.png"));
        const Appraisal& appraisal = *driver.texture().targets().tiles()[0]->figures.appraisal;
        std::vector<float> errors(appraisal.blockErrors.values().begin(), appraisal.blockErrors.values().end());
        std::ranges::sort(errors, std::greater{});
        for (size_t rank = 0; rank < 3; ++rank) {
            driver.press(Qt::Key_N);
            const QPoint block = driver.selection().focus().blocks.topLeft();
            QCOMPARE(appraisal.blockErrors.row(block.y())[block.x()], errors[rank]);
            QVERIFY(driver.canvas().frames()[1]->pictureRect().contains(driver.placeOf(1, block * 4)));
        }
        QVERIFY(driver.window.statusBar()->currentMessage().startsWith("Worst block 3 of BC7"));
        const auto& counts = driver.child<Histogram>("errors").data().counts;
        QCOMPARE(std::accumulate(counts.begin(), counts.end(), uint64_t{0}), uint64_t{64} * 64);
    }

    void aSourceOfTheSameNameIsOfferedAndScaledForMips() {
        WindowDriver driver;
        driver.saved("Wall.PNG", fixtureBytes("badge.png"));
        driver.open(driver.saved("wall.ktx2", fixtureBytes("uastc-badge.ktx2")));
        QCOMPARE(driver.child<QPushButton>("offeredSource").text(), "Use Wall.PNG");
        driver.child<QPushButton>("offeredSource").click();
        driver.press(Qt::Key_PageDown);
        QCOMPARE(driver.tile(0).title, "Source, scaled");
        QVERIFY(driver.label("reference").contains("Wall.PNG, scaled down"));
    }

    void tabsKeepTheirPlace() {
        WindowDriver driver;
        driver.drop({fixturePath("etc1s-badge.basis"), fixturePath("unity-dxt1.crn")});
        driver.press(Qt::Key_PageDown);
        driver.canvas().zoomTo(11);
        driver.press(Qt::Key_Tab, Qt::ControlModifier);
        QCOMPARE(driver.window.windowTitle(), "unity-dxt1.crn – Texscope");
        QCOMPARE(driver.selection().level(), 0U);
        driver.press(Qt::Key_W, Qt::ControlModifier);
        QCOMPARE(driver.selection().level(), 1U);
        QCOMPARE(driver.canvas().view().zoom(), 11);
        driver.press(Qt::Key_W, Qt::ControlModifier);
        QVERIFY(driver.label("headline").startsWith("Drop"));
    }

    void aFolderIsListedSortedAndExported() {
        WindowDriver driver;
        driver.saved("=1+1.basis", fixtureBytes("etc1s-badge.basis"));
        driver.saved("broken.crn", Bytes(fixtureBytes("unity-badge.crn")).first(300));
        driver.saved("notes.txt", asBytes("no texture"));
        driver.drop({driver.scratch.path()});
        auto& list = driver.child<TableView>("folder");
        QCOMPARE(list.model()->rowCount(), 2);
        QCOMPARE(list.model()->index(0, 1).data().toString(), "64×64");
        QCOMPARE(qAlpha(list.model()->index(0, 0).data(Qt::DecorationRole).value<QImage>().pixel(40, 40)), 255);
        list.sortByColumn(4, Qt::DescendingOrder);
        for (const int row : {1, 0})
            driver.click(list, list.model()->index(row, 0));
        QCOMPARE(driver.window.windowTitle(), "broken.crn – Texscope");
        QCOMPARE(driver.child<QTabBar>("tabs").count(), 1);

        driver.trigger("Export Folder as CSV…");
        driver.answerDialog(driver.scratch.filePath("list.csv"));
        QVERIFY(asText(readFile(driver.scratch.filePath("list.csv"))).find("\r\n\"'=1+1.basis\",") !=
                std::string_view::npos);
    }

    void aChangedFileReloadsAndKeepsTheView() {
        WindowDriver driver;
        const QString path = driver.saved("wall.basis", fixtureBytes("etc1s-badge.basis"));
        driver.open(path);
        driver.press(Qt::Key_PageDown);
        driver.canvas().zoomTo(9);
        const ByteBuffer newer = fixtureBytes("uastc-badge.basis");
        QFile::remove(path);
        QTRY_VERIFY(driver.label("notice").contains("can no longer be read"));
        writeFile(path, Bytes(newer).first(900));
        QTRY_VERIFY(driver.label("notice").contains("incomplete"));
        QCOMPARE(driver.document()->codec, "etc1s");
        QFile::remove(path);
        QFile::rename(driver.saved("next", newer), path);
        QTRY_COMPARE(driver.document()->codec, "uastc");
        driver.settle();
        QCOMPARE(driver.label("notice"), QString());
        QCOMPARE(driver.selection().level(), 1U);
        QCOMPARE(driver.canvas().view().zoom(), 9);
    }

    void viewsAndReportsAreExported() {
        WindowDriver driver;
        driver.open(driver.saved("<script>&.basis", fixtureBytes("etc1s-badge.basis")));
        driver.press(Qt::Key_O);
        driver.press(Qt::Key_0, Qt::ControlModifier);
        driver.press(Qt::Key_C, Qt::ControlModifier);
        const QImage copied = QGuiApplication::clipboard()->image();
        QCOMPARE(copied.pixel(driver.canvas().mapTo(driver.canvas().parentWidget(), driver.placeOf(1, {30, 30}))),
                 rgbOf(decoded(driver.tile(1)).row(30)[30]));
        driver.trigger("Save View…");
        driver.answerDialog(driver.scratch.filePath("view.png"));
        QCOMPARE(QImage(driver.scratch.filePath("view.png")).size(), copied.size());

        driver.trigger("Export Report…");
        driver.answerDialog(driver.scratch.filePath("report.html"));
        const ByteBuffer bytes = readFile(driver.scratch.filePath("report.html"));
        const QString page = QString::fromStdString(std::string(asText(bytes)));
        QVERIFY(page.contains("<h1>&lt;script&gt;&amp;.basis") && !page.contains("<script"));
        QVERIFY(page.contains("src=\"data:image/png;base64,iVBOR") && page.contains("<td>PVRTC1 RGB"));
    }

    void theViewAndTheLayoutAreRemembered() {
        const QTemporaryDir folder;
        {
            WindowDriver earlier(probeGl(), folder.filePath("settings.ini"));
            earlier.trigger("White");
            earlier.press(Qt::Key_H);
            earlier.trigger("Structure");
            earlier.window.close();
        }
        WindowDriver driver(probeGl(), folder.filePath("settings.ini"));
        QVERIFY(driver.view().display().showsBlockGrid && driver.view().display().background == Background::White);
        QVERIFY(!driver.child<QDockWidget>("structureDock").isVisible());
    }

    void everyEntryHasAToolTipAndEveryKeyIsOnTheSheet() {
        WindowDriver driver;
        QCOMPARE(entriesWithoutToolTips(driver.window.menuBar()->actions()), QStringList());
        driver.press(Qt::Key_F1);
        const QString sheet = driver.child<QTextBrowser>("shortcuts").toPlainText();
        QSet<QKeySequence> keys;
        for (const QAction* action : driver.window.findChildren<QAction*>()) {
            if (action->shortcut().isEmpty())
                continue;
            QVERIFY2(sheet.contains(action->text().remove('&').remove("…")) && !keys.contains(action->shortcut()),
                     qPrintable(action->text()));
            keys << action->shortcut();
        }
        QVERIFY(keys.contains(QKeySequence(Qt::Key_F1)));
    }
};

QTEST_MAIN(WorkbenchTest)
#include "workbench_test.moc"
