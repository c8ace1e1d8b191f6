// The window's executable, started as a user starts it.

#include "core/text.h"
#include "support/fixtures.h"
#include "support/program.h"

#include <QImage>
#include <QSet>
#include <QTemporaryDir>
#include <QTest>

using namespace texscope;
using namespace texscope::test;

namespace {

/// Text and panels have few saturated colours; a drawn picture has many.
qsizetype vividColors(const QString& path) {
    const QImage image(path);
    QSet<QRgb> colors;
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) {
            if (const QColor color = image.pixelColor(x, y);
                color.hsvSaturation() > 120 && color.value() > 200 && color.hsvHue() > 290)
                colors.insert(color.rgb());
        }
    }
    return colors.size();
}

} // namespace

class LaunchTest : public QObject {
    Q_OBJECT

    QTemporaryDir scratch_;

    [[nodiscard]] QString shot() const { return scratch_.filePath(QString(QTest::currentTestFunction()) + ".png"); }

private slots:
    void aScreenshotHasItsTilesDrawn() {
        const Outcome outcome = run({fixturePath("uastc-badge.basis"), "--reference", fixturePath("badge.png"),
                                     "--targets", "bc1,etc1", "--screenshot", shot()},
                                    {{"XDG_CONFIG_HOME", scratch_.filePath("config")}});
        QCOMPARE(outcome.exitCode, 0);
        QCOMPARE(QImage(shot()).size(), QSize(1366, 768));
        QVERIFY(vividColors(shot()) > 300);
        QVERIFY(!QFile::exists(scratch_.filePath("config/texscope")));
    }

    void aBadFileStillGivesAScreenshot() {
        const Outcome outcome = run({fixturePath("expected.tsv"), "--screenshot", shot()});
        QCOMPARE(outcome.exitCode, 1);
        QVERIFY(outcome.err.contains("this is no texture of a known kind") && QFile::exists(shot()));
    }

    void aScreenshotNeverReplacesAnInput() {
        writeFile(shot(), fixtureBytes("badge.png"));
        QCOMPARE(run({fixturePath("uastc-badge.basis"), "--reference", shot(), "--screenshot", shot()}).exitCode, 2);
        QCOMPARE(readFile(shot()), fixtureBytes("badge.png"));
    }

    void aScreenshotNeverReplacesAFileThatWasReadAlong() {
        const ByteBuffer texture = fixtureBytes("etc1s-badge.ktx2");
        const QString model = scratch_.filePath("model.gltf");
        const QString other = scratch_.filePath("other.png");
        writeFile(other, texture);
        writeFile(model, asBytes(R"({"asset": {}, "images": [{"uri": "other.png", "mimeType": "image/ktx2"}]})"));
        QCOMPARE(run({model, "--screenshot", other}).exitCode, 2);
        QCOMPARE(run({fixturePath("etc1s-badge.basis"), "--codebooks", other, "--screenshot", other}).exitCode, 2);
        QCOMPARE(readFile(other), texture);
    }

    void anOldDriverGivesAWindowWithoutPictures() {
        QCOMPARE(run({"--sample", "--screenshot", shot()}, {{"MESA_GL_VERSION_OVERRIDE", "2.1"}}).exitCode, 0);
        QVERIFY(!QImage(shot()).isNull() && vividColors(shot()) < 100);
    }

    void noOpenGlAtAllGivesAWindowToo() {
        QCOMPARE(run({"--sample", "--screenshot", shot()}, {{"QT_XCB_GL_INTEGRATION", "none"}}).exitCode, 0);
        QVERIFY(!QImage(shot()).isNull() && vividColors(shot()) < 100);
    }

    void withoutADisplayThereIsHelpOrAMessage() {
        const QList<std::pair<QString, QString>> headless = {{"DISPLAY", ""}, {"QT_QPA_PLATFORM", "xcb"}};
        QCOMPARE(run({"--help"}, headless).exitCode, 0);
        const Outcome outcome = run({"--sample"}, headless);
        QCOMPARE(outcome.exitCode, 2);
        QVERIFY(outcome.err.contains("no usable display"));
    }
};

QTEST_GUILESS_MAIN(LaunchTest)
#include "launch_test.moc"
