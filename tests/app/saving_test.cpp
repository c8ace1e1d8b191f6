// What the user asks the real window to write is written, whatever they do next, or they are told.
#include "container/open.h"
#include "core/text.h"
#include "support/window_driver.h"

#include <QAction>
#include <QApplication>
#include <QFileDialog>
#include <QLineEdit>
#include <QMessageBox>
#include <QPushButton>
#include <QSemaphore>
#include <QSlider>
#include <QStatusBar>
#include <QTabBar>
#include <QTest>

using namespace texscope;
using namespace texscope::test;

namespace {

const QString kSaveEncoded = "Save the Encoded Texture…";

/// Stands for a slow disk: every write that is asked for waits until this is opened.
class Gate {
public:
    explicit Gate(WindowDriver& driver) {
        const auto wait = [lock = lock_](const Destination&, Progress&) {
            lock->acquire();
            return Status();
        };
        driver.window.writes().write({driver.scratch.filePath("gate"), {}}, wait);
    }
    Gate(const Gate&) = delete;
    Gate& operator=(const Gate&) = delete;
    ~Gate() { open(); }

    void open() { lock_->release(); }

private:
    std::shared_ptr<QSemaphore> lock_ = std::make_shared<QSemaphore>();
};

// Unlike the driver's, these do not wait for the work that they start.

void choose(WindowDriver& driver, const QString& text) {
    for (QAction* action : driver.window.findChildren<QAction*>()) {
        if (action->text().remove('&') == text && action->isEnabled())
            return action->trigger();
    }
    throw std::runtime_error("no usable menu entry " + text.toStdString());
}

void answer(WindowDriver& driver, const QString& path) {
    auto& name = *driver.child<QFileDialog>().findChild<QLineEdit*>("fileNameEdit");
    name.setText(path);
    QTest::keyClick(&name, Qt::Key_Return);
    QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
}

QString save(WindowDriver& driver, const QString& command, const QString& name) {
    choose(driver, command);
    answer(driver, driver.scratch.filePath(name));
    return driver.scratch.filePath(name);
}

void pushInNotice(WindowDriver& driver, const QString& text) {
    for (QPushButton* button : driver.child<QMessageBox>("closingNotice").findChildren<QPushButton*>()) {
        if (button->text() == text)
            return button->click();
    }
    throw std::runtime_error("no button " + text.toStdString());
}

QString visibleMessages(WindowDriver& driver) {
    QString texts;
    for (const QMessageBox* box : driver.window.findChildren<QMessageBox*>())
        texts += box->isVisible() ? box->text() : QString();
    return texts;
}

ByteBuffer blocksShown(WindowDriver& driver) {
    return blocksOf(*driver.document(), "etc2");
}

ByteBuffer blocksIn(const QString& path) {
    return blocksOf(readDocument(readFile(path)), "etc2");
}

} // namespace

class SavingTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { QCoreApplication::setAttribute(Qt::AA_DontUseNativeDialogs); }

    void anEncodeIsWrittenWhateverComesNext_data() {
        QTest::addColumn<QString>("next");
        for (const char* next : {"Next Tab", "Close Tab", "Reload", "Open the Sample"})
            QTest::newRow(next) << next;
    }

    void anEncodeIsWrittenWhateverComesNext() {
        const QFETCH(QString, next);
        WindowDriver driver;
        driver.open(fixturePath("unity-dxt1.crn"));
        driver.open(fixturePath("badge.png"));
        const ByteBuffer shown = blocksShown(driver);
        Gate gate(driver);
        const QString first = save(driver, kSaveEncoded, "first.basis");
        driver.child<QSlider>("etc1sQuality").setValue(5);
        const QString second = save(driver, kSaveEncoded, "second.basis");
        choose(driver, next);
        gate.open();
        driver.settle();
        QVERIFY(QFile::exists(first) && QFile::exists(second));
        QCOMPARE(blocksIn(first), shown);
        QVERIFY(readFile(second).size() < readFile(first).size());
    }

    void exportsOutliveTheirTab() {
        WindowDriver driver;
        driver.open(fixturePath("etc1s-badge.basis"));
        Gate gate(driver);
        const QString view = save(driver, "Save View…", "view.png");
        const QString report = save(driver, "Export Report…", "report.html");
        const QString scores = save(driver, "Export Scores as CSV…", "scores.csv");
        choose(driver, "Close Tab");
        gate.open();
        driver.settle();
        QVERIFY(!QImage(view).isNull());
        QVERIFY(asText(readFile(report)).find("<h1>etc1s-badge.basis") != std::string_view::npos);
        QVERIFY(asText(readFile(scores)).find("BC7") != std::string_view::npos);
    }

    void aRepairOutlivesItsTab() {
        WindowDriver driver;
        ByteBuffer bytes = fixtureBytes("etc1s-badge.basis");
        bytes[bytes.size() / 2] ^= 4;
        driver.open(driver.saved("broken.basis", bytes));
        choose(driver, "Repair…");
        driver.trigger("Close Tab");
        QVERIFY(driver.window.findChild<QFileDialog*>() != nullptr);
        driver.answerDialog(driver.scratch.filePath("mended"));
        QCOMPARE(readFile(driver.scratch.filePath("mended.basis")), fixtureBytes("etc1s-badge.basis"));
    }

    void whatWasInViewIsWrittenThoughTheImageChangesBehindTheDialog() {
        WindowDriver driver;
        const QString image = driver.saved("image.png", fixtureBytes("badge.png"));
        driver.open(image);
        const ByteBuffer shown = blocksShown(driver);
        choose(driver, kSaveEncoded);
        writeFile(image, fixtureBytes("odd.png"));
        QTRY_COMPARE_WITH_TIMEOUT(driver.document()->width, 37U, 60'000);
        driver.answerDialog(driver.scratch.filePath("out.ktx2"));
        QCOMPARE(blocksIn(driver.scratch.filePath("out.ktx2")), shown);
    }

    void aReportIsOfTheFrameThatWasInView() {
        WindowDriver driver;
        driver.open(fixturePath("etc1s-video.basis"));
        choose(driver, "Export Report…");
        driver.selection().select(2, 0);
        driver.settle();
        driver.answerDialog(driver.scratch.filePath("report.html"));
        QVERIFY(asText(readFile(driver.scratch.filePath("report.html"))).find("Scores are of frame 0") !=
                std::string_view::npos);
    }

    void theWindowClosesOnlyOnceAllIsWritten() {
        WindowDriver driver;
        driver.open(fixturePath("badge.png"));
        const ByteBuffer shown = blocksShown(driver);
        Gate gate(driver);
        const QString path = save(driver, kSaveEncoded, "out.basis");
        choose(driver, "Quit");
        QVERIFY(driver.window.isVisible());
        QVERIFY(visibleMessages(driver).contains("The window closes when that is done"));
        QCOMPARE(driver.label("writing"), "Saving gate, and 1 more");
        gate.open();
        driver.settle();
        QVERIFY(!driver.window.isVisible());
        QCOMPARE(blocksIn(path), shown);
    }

    void theUserMayStayOrStopSaving() {
        for (const bool stays : {true, false}) {
            WindowDriver driver;
            driver.open(fixturePath("etc1s-badge.basis"));
            Gate gate(driver);
            const QString path = save(driver, "Save View…", "view.png");
            QVERIFY(!driver.window.close());
            pushInNotice(driver, stays ? "Keep the Window Open" : "Stop Saving and Close");
            gate.open();
            driver.settle();
            QCOMPARE(driver.window.isVisible(), stays);
            QCOMPARE(QFile::exists(path), stays);
        }
    }

    void theStatusBarStopsAWriteAndSaysSo() {
        WindowDriver driver;
        driver.open(fixturePath("etc1s-badge.basis"));
        Gate gate(driver);
        const QString path = save(driver, "Save View…", "view.png");
        driver.child<QAbstractButton>("stopWriting").click();
        gate.open();
        driver.settle();
        QVERIFY(!QFile::exists(path));
        QCOMPARE(driver.window.statusBar()->currentMessage(), "Stopped: nothing was written for view.png");
        QCOMPARE(driver.label("writing"), QString());
    }

    void aFailureIsToldAndKeepsTheWindowOpen() {
        WindowDriver driver;
        driver.open(fixturePath("badge.png"));
        const QDir scratch(driver.scratch.path());
        QVERIFY(scratch.mkdir("gone"));
        Gate gate(driver);
        save(driver, kSaveEncoded, "gone/lost.ktx2");
        const QString other = save(driver, kSaveEncoded, "other.ktx2");
        QVERIFY(scratch.rmdir("gone"));
        choose(driver, "Close Tab");
        driver.window.close();
        gate.open();
        driver.settle();
        QVERIFY(driver.window.isVisible());
        QVERIFY(visibleMessages(driver).startsWith("lost.ktx2 was not saved\n\nIt cannot be written"));
        QVERIFY(QFile::exists(other));
    }

    void aWindowThatIsDestroyedFinishesItsWrites() {
        const QTemporaryDir folder;
        {
            WindowDriver driver;
            driver.open(fixturePath("badge.png"));
            const Gate gate(driver);
            choose(driver, kSaveEncoded);
            answer(driver, folder.filePath("out.basis"));
        }
        QVERIFY(QFile::exists(folder.filePath("out.basis")));
    }
};

QTEST_MAIN(SavingTest)
#include "saving_test.moc"
