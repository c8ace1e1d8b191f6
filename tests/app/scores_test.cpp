// What the real window says of scores: the use, lost channels, damage, memory and the source of each face.
#include "core/text.h"
#include "io/text/wording.h"
#include "panels/formats_model.h"
#include "panels/table_view.h"
#include "support/inputs.h"
#include "support/made_texture.h"
#include "support/window_driver.h"

#include <QAbstractButton>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QTest>

#include <cmath>

using namespace texscope;
using namespace texscope::test;

namespace {

constexpr int kSide = 16;

std::shared_ptr<const Image> flat(uint32_t red) {
    return drawn({kSide, kSide}, [red](uint32_t, uint32_t) { return Rgba{static_cast<uint8_t>(red), 20, 30, 255}; });
}

QString savedPng(WindowDriver& driver, const QString& name, const Image& image) {
    QString path = driver.scratch.filePath(name);
    if (!QImage(image.bytes().data(), kSide, kSide, QImage::Format_RGBA8888).save(path))
        throw std::runtime_error("the image was not saved");
    return path;
}

void choose(WindowDriver& driver, const std::vector<const char*>& names) {
    std::vector<const Target*> targets(names.size());
    std::ranges::transform(names, targets.begin(), findTarget);
    driver.texture().targets().setChosen(targets);
    driver.settle();
}

QStringList formatsColumn(WindowDriver& driver, int column) {
    const QAbstractItemModel& model = *driver.child<TableView>("formats").model();
    QStringList cells;
    for (int row = 0; row < model.rowCount(); ++row)
        cells << model.index(row, column).data().toString();
    return cells;
}

QString exportedReport(WindowDriver& driver) {
    driver.trigger("Export Report…");
    driver.answerDialog(driver.scratch.filePath("report.html"));
    return toQt(asText(readFile(driver.scratch.filePath("report.html"))));
}

} // namespace

class ScoresTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { QCoreApplication::setAttribute(Qt::AA_DontUseNativeDialogs); }

    void theOptionsReachTilesThatSayWhetherTheyAreDeblocked() {
        WindowDriver driver;
        driver.open(fixturePath("transcodes/xuastc-12x10.basis"));
        QCOMPARE(driver.tileTitles().mid(1, 2), (QStringList{"ASTC 12×10 (native)", "BC7, model"}));
        QVERIFY(driver.tile(0).details.endsWith("· deblocked") && driver.tile(2).details.endsWith("· deblocked"));
        QVERIFY(driver.tile(1).details.endsWith("· not deblocked"));

        auto& deblocking = driver.child<QComboBox>("deblocking");
        QTest::keyClick(&deblocking, Qt::Key_End);
        driver.child<QAbstractButton>("highQuality").click();
        driver.settle();
        QCOMPARE(driver.tile(2).title, "BC7, high quality, not deblocked, model");
        QVERIFY(driver.tile(0).details.endsWith("· not deblocked"));
        QVERIFY(std::isinf(driver.texture().targets().of(*findTarget("native")).figures.score.value().psnr));

        driver.open(fixturePath("uastc-badge.basis"));
        QVERIFY(!deblocking.isEnabled() && !driver.tile(1).details.contains("deblocked"));
    }

    void bc6hIsUploadedWhereTheDriverHasIt() {
        WindowDriver driver;
        driver.open(fixturePath("pipeline/uastc-hdr-4x4.ktx2"));
        QCOMPARE(driver.tile(2).title, "BC6H");
        const bool hasFormat = probeGl().formats.contains(findTarget("bc6h")->format->glFormat);
        QCOMPARE(driver.tile(2).details.endsWith("GPU"), hasFormat);
    }

    void tilesAndTheTableFollowTheUse() {
        WindowDriver driver;
        driver.open(fixturePath("etc1s-badge.ktx2"), fixturePath("badge.png"));
        choose(driver, {"bc3", "bc1", "bc5"});
        auto& use = driver.child<QComboBox>("scoredUse");
        QCOMPARE(use.currentText(), "Automatic: colour with alpha");
        QCOMPARE(driver.tile(1).warning, "");
        QCOMPARE(driver.tile(2).warning, "No alpha");
        QCOMPARE(driver.tile(3).warning, "No green or blue");
        const QStringList ranked = formatsColumn(driver, 0);
        QVERIFY(ranked.indexOf("BC3") < ranked.indexOf("BC1") && ranked.indexOf("BC3") < ranked.indexOf("BC5"));
        const QString withoutAlpha = driver.tile(2).score;
        QCOMPARE(withoutAlpha, formatsColumn(driver, FormatsModel::kPsnrColumn)[ranked.indexOf("BC1")] + " dB");

        QTest::keyClick(&use, Qt::Key_Down);
        driver.settle();
        QCOMPARE(use.currentText(), "Colour");
        QCOMPARE(driver.tile(2).warning, "");
        QVERIFY(driver.tile(2).score.chopped(3).toDouble() > withoutAlpha.chopped(3).toDouble() + 10);
        driver.open(fixturePath("uastc-badge.ktx2"));
        QCOMPARE(use.currentText(), "Automatic: colour with alpha");
    }

    void encodingAloneLeavesOutAnOpaqueAlpha() {
        WindowDriver driver;
        driver.open(driver.saved("flat.ktx2", ktx2Of({asBlocks(flat(10))})), savedPng(driver, "flat.png", *flat(13)));
        // An error of 3 in one of three channels.
        QVERIFY(driver.label("reference").contains("Encoding alone: 43.36 dB."));
        QVERIFY(exportedReport(driver).contains("Encoding alone: 43.36 dB."));
    }

    void aDamagedSurfaceIsShownButNotScored() {
        WindowDriver driver;
        const Document whole = fixture("uastc-badge.basis");
        const QString cut = driver.saved("cut.basis", whole.bytes().first(whole.slices[0].range.offset + 2048));
        for (const QString& source : {QString(), fixturePath("badge.png")}) {
            driver.open(cut, source);
            choose(driver, {"astc"});
            QVERIFY(driver.tile(1).picture);
            QCOMPARE(driver.tile(1).score + ", " + driver.tile(1).warning, "not scored, Damaged");
            QVERIFY(driver.label("reference").contains("The surface is damaged"));
            for (const QString& cell : formatsColumn(driver, FormatsModel::kPsnrColumn))
                QVERIFY2(cell == "damaged" || cell == "–", qPrintable(cell));
        }
        const QString report = exportedReport(driver);
        QVERIFY(report.contains(">damaged") && !report.contains(">∞") && !report.contains("Encoding alone"));
        driver.press(Qt::Key_3);
        QVERIFY(driver.texture().isDrawn() && driver.tile(1).message.contains("damaged"));
    }

    void eachFaceHasItsOwnSource() {
        WindowDriver driver;
        std::vector<BlockImage> faces;
        QStringList sources;
        for (const char* face : {"px", "nx", "py", "ny", "pz", "nz"}) {
            const auto image = flat(40 * static_cast<uint32_t>(faces.size()));
            faces.push_back(asBlocks(image));
            sources << savedPng(driver, QString("sky_%1.png").arg(face), *image);
        }
        driver.open(driver.saved("sky.ktx2", ktx2Of(faces)), sources[0]);
        choose(driver, {"native"});
        QCOMPARE(driver.tile(0).title + ", " + driver.tile(1).score, "Source, identical");
        QVERIFY(driver.tile(1).details.startsWith("6.0 KiB"));
        driver.press(Qt::Key_Period);
        QCOMPARE(driver.tile(0).title, "File's decode");
        QVERIFY(driver.label("notice").contains("there is no source for face −X"));
        driver.drop({sources[1]});
        QCOMPARE(driver.tile(0).details + ", " + driver.tile(1).score, "sky_nx.png, identical");

        QStringList alphabetical = sources;
        alphabetical.sort();
        driver.drop(alphabetical);
        for (const char* name : {"sky_py.png", "sky_ny.png", "sky_pz.png", "sky_nz.png"}) {
            driver.press(Qt::Key_Period);
            QCOMPARE(driver.tile(0).details + ", " + driver.tile(1).score, name + QString(", identical"));
        }
        driver.trigger("Use the File's Own Decode");
        QCOMPARE(driver.child<QAbstractButton>("offeredSource").text(), "Use sky_px.png and 5 more");
        driver.press(Qt::Key_U);
        QCOMPARE(driver.texture().sources().paths(), sources);
    }

    void findDoesNotChooseACodecThatDropsAlpha() {
        WindowDriver driver;
        driver.open(fixturePath("badge.png"));
        Encodings& encodings = driver.texture().encodings();
        encodings.setChosen(*findCodec("crn-dxt1"), true);
        for (const char* name : {"etc1s", "uastc", "crn-etc2a", "bc7"})
            encodings.setChosen(*findCodec(name), false);
        encodings.setLeastPsnr(22);
        encodings.findSmallest();
        driver.settle();
        QCOMPARE(encodings.selected()->codec, findCodec("crn-dxt5"));
        QCOMPARE(driver.tile(1).warning, "No alpha");
    }
};

QTEST_MAIN(ScoresTest)
#include "scores_test.moc"
