// The real window on damaged files: findings, bytes, marks and repair.
#include "panels/hex_view.h"
#include "panels/table_view.h"
#include "support/window_driver.h"

#include <QMessageBox>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QScrollBar>
#include <QTest>
#include <QTreeView>

using namespace texscope;
using namespace texscope::test;

namespace {

int countOf(const QImage& image, QRect area, QRgb color) {
    int count = 0;
    for (int y = area.top(); y <= area.bottom(); ++y) {
        for (int x = area.left(); x <= area.right(); ++x)
            count += image.pixel(x, y) == color ? 1 : 0;
    }
    return count;
}

constexpr QRgb kHatch = qRgb(217, 66, 66);
constexpr QRgb kDot = qRgb(255, 209, 51);
constexpr QRgb kOutline = qRgb(51, 204, 255);

} // namespace

class DebuggingTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { QCoreApplication::setAttribute(Qt::AA_DontUseNativeDialogs); }

    void aCutFileShowsWhatSurvives() {
        WindowDriver driver;
        const Document whole = fixture("uastc-badge.basis");
        driver.open(driver.saved("<b>cut.basis", whole.bytes().first(whole.slices[0].range.offset + 2048)));
        const QString notice = driver.label("notice");
        QVERIFY2(notice.startsWith("The file is cut short") && notice.contains("128 of 256 blocks are lost") &&
                     notice.contains("What to do: Download"),
                 qPrintable(notice));
        const QImage shown = driver.shownAtActualSize(1);
        QCOMPARE(countOf(shown, {0, 0, 64, 32}, kHatch), 0);
        QVERIFY(countOf(shown, {0, 32, 64, 32}, kHatch) > 500);

        driver.press(Qt::Key_PageDown);
        QCOMPARE(driver.label("headline"), "<b>cut.basis cannot be decoded");
    }

    void doubtfulBlocksAreDotted() {
        WindowDriver driver;
        driver.open(driver.saved(
            "crc", resealed(withField(fixture("etc1s-badge.basis"), "Slices|Slice 0|slice_data_crc16", 1))));
        QVERIFY(countOf(driver.shownAtActualSize(1), {0, 0, 64, 64}, kDot) > 100);
        driver.press(Qt::Key_PageDown);
        QCOMPARE(countOf(driver.shownAtActualSize(1), {0, 0, 32, 32}, kDot), 0);
    }

    void aFindingSelectsFieldBytesAndBlock() {
        WindowDriver driver;
        const Document whole = fixture("uastc-array.ktx2");
        ByteBuffer bytes = *whole.storage;
        const uint64_t at = whole.slices[2].range.offset + uint64_t{5} * 16;
        bytes[at] = 0x45;
        driver.open(driver.saved("illegal", bytes));
        auto& findings = driver.child<TableView>("findings");
        driver.click(findings, findings.model()->index(0, 0));
        QVERIFY(driver.child<QPlainTextEdit>("findingDetails")
                    .toPlainText()
                    .contains("What follows: Basis Universal fails"));
        QCOMPARE(driver.selection().image(), 2U);
        QCOMPARE(driver.child<HexView>().selection().value(), (ByteRange{at, 16}));
        QCOMPARE(driver.child<QTreeView>("structure").currentIndex().data().toString(), "Level 0");
        const QImage shown = driver.shownAtActualSize(1);
        QCOMPARE(shown.pixel(6, 2), kOutline);
        QVERIFY(shown.pixel(14, 14) != kOutline);
    }

    void bytesAndFieldsSelectEachOther() {
        WindowDriver driver;
        driver.open(fixturePath("unity-badge.crn"));
        driver.showDock("bytesDock");
        auto& hex = driver.child<HexView>();
        auto& tree = driver.child<QTreeView>("structure");
        QTest::mouseClick(hex.viewport(), Qt::LeftButton, {}, hex.cellOf(18).center());
        QCOMPARE(tree.currentIndex().data().toString(), "format");
        QCOMPARE(driver.label("byteDetails"), "Byte 18 (0x12), in the header\nHeader ▸ format = 2\nDXT5");
        driver.click(tree, tree.model()->index(3, 0, tree.model()->index(0, 0)));
        QCOMPARE(hex.selection().value(), (ByteRange{6, 4}));

        QTest::keyClick(&hex, Qt::Key_End);
        driver.settle();
        QCOMPARE(driver.selection().level(), 6U);
        const QImage shown = hex.viewport()->grab().toImage();
        const uint64_t last = hex.selection()->offset;
        QCOMPARE(shown.pixelColor(hex.cellOf(last).topLeft()), hex.palette().color(QPalette::Highlight));
        QVERIFY(shown.pixel(hex.cellOf(last - 1).topLeft()) != hex.palette().color(QPalette::Base).rgb());
    }

    void theEndOfAGibibyteIsReached() {
        WindowDriver driver;
        const QString path = driver.saved("large", fixtureBytes("etc1s-badge.ktx2"));
        QVERIFY(QFile::resize(path, qint64{1} << 30));
        driver.open(path);
        driver.showDock("bytesDock");
        auto& hex = driver.child<HexView>();
        QTest::keyClick(&hex, Qt::Key_End);
        QCOMPARE(driver.label("byteDetails"), "Byte 1073741823 (0x3FFFFFFF), in trailing bytes");
        QVERIFY(hex.viewport()->rect().intersects(hex.cellOf((1U << 30) - 1)));
    }

    void repairWritesANewFileAndOpensIt() {
        WindowDriver driver;
        ByteBuffer bytes = fixtureBytes("etc1s-badge.basis");
        bytes[bytes.size() / 2] ^= 4;
        const QString broken = driver.saved("broken.basis", bytes);
        driver.open(broken);
        driver.trigger("Repair…");
        driver.answerDialog(driver.scratch.filePath("mended"));
        QCOMPARE(readFile(driver.scratch.filePath("mended.basis")), fixtureBytes("etc1s-badge.basis"));
        QCOMPARE(readFile(broken), bytes);
        QVERIFY(driver.child<QMessageBox>().text().contains("Corrected bit 2"));
        QCOMPARE(driver.label("notice"), "");
    }

    void missingCodebooksAreAskedFor() {
        WindowDriver driver;
        const Document full = fixture("etc1s-patchwork.basis");
        driver.open(driver.saved(
            "part", resealed(withField(full, "Header|flags", fieldAt(full, "Header|flags").number.value() | 8))));
        QTest::mouseClick(&driver.child<QPushButton>("chooseCodebooks"), Qt::LeftButton);
        driver.answerDialog(fixturePath("etc1s-patchwork.basis"));
        QVERIFY(std::ranges::equal(driver.tile(0).picture.value().transcoded.blocks.bytes, blocksOf(full, "rgba32")));
    }
};

QTEST_MAIN(DebuggingTest)
#include "debugging_test.moc"
