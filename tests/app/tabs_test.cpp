// Each tab of the real window keeps its own state, and only preferences are shared.
#include "panels/hex_view.h"
#include "support/window_driver.h"

#include <QAbstractButton>
#include <QDoubleSpinBox>
#include <QFileDialog>
#include <QSlider>
#include <QTabBar>
#include <QTest>

using namespace texscope;
using namespace texscope::test;

namespace {

void showTab(WindowDriver& driver, int index) {
    driver.child<QTabBar>("tabs").setCurrentIndex(index);
    driver.settle();
}

void push(WindowDriver& driver, const QString& name) {
    driver.child<QAbstractButton>(name).click();
    driver.settle();
}

bool isChecked(WindowDriver& driver, const QString& name) {
    return driver.child<QAbstractButton>(name).isChecked();
}

std::shared_ptr<const Trial> selectedTrial(WindowDriver& driver) {
    return driver.texture().encodings().selected()->trial;
}

} // namespace

class TabsTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { QCoreApplication::setAttribute(Qt::AA_DontUseNativeDialogs); }

    void eachImageKeepsItsCodecsQualitiesAndOptions() {
        WindowDriver driver;
        driver.open(fixturePath("badge.png"));
        driver.child<QSlider>("allQualities").setValue(40);
        driver.child<QSlider>("etc1sQuality").setValue(20);
        driver.child<QDoubleSpinBox>("leastPsnr").setValue(28);
        push(driver, "mips");
        push(driver, "uastcChoice");
        const QStringList titles = driver.tileTitles();

        driver.open(fixturePath("odd.png"));
        QCOMPARE(driver.child<QSlider>("allQualities").value(), 75);
        QCOMPARE(driver.child<QSlider>("etc1sQuality").value(), 75);
        QCOMPARE(driver.child<QDoubleSpinBox>("leastPsnr").value(), 35);
        QVERIFY(isChecked(driver, "mips") && isChecked(driver, "etc1sChoice"));
        QVERIFY(driver.document()->levels > 1);
        driver.trigger("ASTC 6×6");
        push(driver, "showsFormats");

        showTab(driver, 0);
        QCOMPARE(driver.tileTitles(), titles);
        QCOMPARE(driver.child<QSlider>("allQualities").value(), 40);
        QCOMPARE(driver.child<QSlider>("etc1sQuality").value(), 20);
        QCOMPARE(driver.child<QDoubleSpinBox>("leastPsnr").value(), 28);
        QVERIFY(!isChecked(driver, "mips") && isChecked(driver, "uastcChoice"));
        QCOMPARE(selectedTrial(driver)->options.quality, 40U);
        QCOMPARE(driver.document()->levels, 1U);
        showTab(driver, 1);
        QVERIFY(isChecked(driver, "showsFormats"));
        QCOMPARE(driver.tileTitles()[1], "BC7");
    }

    void finishedEncodesAreKeptUnlessTheImageHasChanged() {
        WindowDriver driver;
        const QString image = driver.saved("image.png", fixtureBytes("badge.png"));
        driver.open(image);
        const auto trial = selectedTrial(driver);
        const QString score = driver.tile(1).score;
        driver.open(fixturePath("unity-dxt1.crn"));
        showTab(driver, 0);
        QVERIFY(selectedTrial(driver) == trial);
        QCOMPARE(driver.tile(1).score, score);

        showTab(driver, 1);
        writeFile(image, fixtureBytes("odd.png"));
        showTab(driver, 0);
        QCOMPARE(selectedTrial(driver)->document->width, 37U);
    }

    void onlyTheLastTabsKeepTheirEncodes() {
        WindowDriver driver;
        QImage small(8, 8, QImage::Format_RGB32);
        small.fill(Qt::darkCyan);
        std::vector<std::weak_ptr<const Trial>> trials;
        for (int i = 0; i < 10; ++i) {
            const QString path = driver.scratch.filePath(QString("%1.png").arg(i));
            QVERIFY(small.save(path));
            driver.open(path);
            driver.child<QSlider>("etc1sQuality").setValue(10 + i);
            driver.settle();
            trials.push_back(selectedTrial(driver));
        }
        QVERIFY(trials[0].expired() && !trials[1].expired());
        showTab(driver, 0);
        QCOMPARE(selectedTrial(driver)->options.quality, 10U);
    }

    void optionsUseAndTilesStayInTheirTab() {
        WindowDriver driver;
        driver.drop({fixturePath("etc1s-badge.basis"), fixturePath("etc1s-badge.ktx2")});
        const QStringList usual = driver.tileTitles();
        push(driver, "alphaToOpaque");
        driver.trigger("Check for glTF");
        const QStringList withOption = driver.tileTitles();
        QVERIFY(withOption != usual);

        showTab(driver, 1);
        QVERIFY(!isChecked(driver, "alphaToOpaque") && !driver.texture().file().readOptions().checksGltf);
        QCOMPARE(driver.tileTitles(), usual);
        driver.trigger("RGB565");
        driver.press(Qt::Key_3, Qt::ControlModifier);
        const QStringList routes = driver.tileTitles();

        showTab(driver, 0);
        QVERIFY(isChecked(driver, "alphaToOpaque") && driver.texture().file().readOptions().checksGltf);
        QCOMPARE(driver.tileTitles(), withOption);
        showTab(driver, 1);
        QCOMPARE(driver.tileTitles(), routes);
        driver.press(Qt::Key_1, Qt::ControlModifier);
        QCOMPARE(driver.tileTitles(), usual + QStringList{"RGB565"});
    }

    void theViewStaysInItsTabAndPreferencesAreShared() {
        WindowDriver driver;
        driver.open(fixturePath("unity-dxn.crn"));
        for (const Qt::Key key : {Qt::Key_L, Qt::Key_G, Qt::Key_D, Qt::Key_W, Qt::Key_E})
            driver.press(key);
        driver.trigger("Take as Linear");
        driver.trigger("Decode on the CPU");
        driver.trigger("White");
        texscope::Display first = driver.view().display();

        driver.open(fixturePath("etc1s-badge.basis"));
        texscope::Display fresh;
        fresh.background = Background::White;
        QVERIFY(driver.view().display() == fresh);
        QVERIFY(driver.tile(1).details.endsWith("GPU"));
        driver.trigger("Black");

        showTab(driver, 0);
        first.background = Background::Black;
        QVERIFY(driver.view().display() == first);
        QVERIFY(driver.tile(1).details.endsWith("CPU decode"));
    }

    void theLightAndTheDividerStayInTheirTab() {
        WindowDriver driver;
        driver.drop({fixturePath("unity-dxn.crn"), fixturePath("binomial-dxn.crn")});
        const auto moveLightAndDivider = [&](int offset) {
            const QPoint place = driver.canvas().frames()[1]->geometry().topLeft() + QPoint(0, 100);
            driver.drag(place + QPoint(offset, 0), place + QPoint(offset, 0), Qt::RightButton);
            driver.drag(place, place + QPoint(offset, 0));
            QTest::mouseMove(driver.window.windowHandle(), QPoint(1, 1));
            driver.settle();
        };
        driver.press(Qt::Key_L);
        driver.press(Qt::Key_W);
        moveLightAndDivider(60);
        const QImage before = driver.canvas().grabFramebuffer();
        showTab(driver, 1);
        driver.view().change([](texscope::Display& display) { display.arrangement = Arrangement::Wipe; });
        moveLightAndDivider(-90);
        showTab(driver, 0);
        QVERIFY(driver.canvas().grabFramebuffer() == before);
    }

    void theSelectionComesBackUnlessTheFileHasChanged() {
        WindowDriver driver;
        const QString path = driver.saved("wall.basis", fixtureBytes("etc1s-badge.basis"));
        driver.open(path);
        driver.clickAt(driver.placeOf(1, {21, 34}));
        driver.open(fixturePath("unity-dxt1.crn"));
        QCOMPARE(driver.label("blockTitle"), QString());
        showTab(driver, 0);
        QCOMPARE(driver.label("blockTitle"), "Block (5, 8)");
        QCOMPARE(driver.child<HexView>().selection().value(), driver.selection().focus().bytes.value());

        showTab(driver, 1);
        writeFile(path, fixtureBytes("uastc-badge.basis"));
        showTab(driver, 0);
        QVERIFY(driver.selection().focus().blocks.isNull());
    }

    void openingAFileAgainGoesToItsTabAsItWas() {
        WindowDriver driver;
        driver.open(fixturePath("etc1s-badge.basis"), fixturePath("badge.png"));
        driver.press(Qt::Key_PageDown);
        driver.open(fixturePath("unity-dxt1.crn"));
        driver.drop({fixturePath("etc1s-badge.basis")});
        QCOMPARE(driver.child<QTabBar>("tabs").count(), 2);
        QCOMPARE(driver.tile(0).title, "Source, scaled");
    }

    void movedTabsKeepTheirFiles() {
        WindowDriver driver;
        driver.drop({fixturePath("etc1s-odd.basis"), fixturePath("unity-dxt1.crn"), fixturePath("uastc-odd.basis")});
        auto& bar = driver.child<QTabBar>("tabs");
        bar.moveTab(0, 2);
        QCOMPARE(driver.window.windowTitle(), "etc1s-odd.basis – Texscope");
        emit bar.tabCloseRequested(0);
        QCOMPARE(bar.tabText(bar.currentIndex()), "etc1s-odd.basis");
        driver.trigger("Close Tab");
        QCOMPARE(driver.window.windowTitle(), "uastc-odd.basis – Texscope");
    }

    void theDialogOffersEveryKindOfFile() {
        WindowDriver driver;
        driver.trigger("Open…");
        const QStringList patterns = driver.child<QFileDialog>().nameFilters()[0].split(QRegularExpression("[ ()]"));
        for (const char* pattern : {"*.ktx2", "*.pvr", "*.pvr.ccz", "*.pvr.gz", "*.astc", "*.pkm", "*.png", "*.psd"})
            QVERIFY2(patterns.count(pattern) == 1, pattern);
    }
};

QTEST_MAIN(TabsTest)
#include "tabs_test.moc"
