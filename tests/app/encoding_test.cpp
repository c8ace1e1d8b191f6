// The window with a plain image.
#include "container/open.h"
#include "panels/rate_plot.h"
#include "support/pixels.h"

#include <QAbstractButton>
#include <QDoubleSpinBox>
#include <QSlider>
#include <QTest>

using namespace texscope;
using namespace texscope::test;

class EncodingTest : public QObject {
    Q_OBJECT

    static void push(WindowDriver& driver, const QString& name) {
        driver.child<QAbstractButton>(name).click();
        driver.settle();
    }
    static const Encodings::Entry& selectedIn(WindowDriver& driver) { return *driver.texture().encodings().selected(); }

private slots:
    void anImageGetsATileForEachCodec() {
        WindowDriver driver;
        driver.drop({fixturePath("badge.png")});
        QCOMPARE(driver.tileTitles(), (QStringList{"Source", "ETC1S", "UASTC", "CRN DXT5", "CRN ETC2A", "BC7"}));
        QVERIFY(driver.tile(1).details.contains("bits/texel") && driver.tile(1).score.endsWith("dB"));
        QVERIFY(driver.label("reference").contains("not by basisu or crunch"));
        driver.press(Qt::Key_O);
        QCOMPARE(worstDifference(driver.shownAtActualSize(1), texelsOf(*selectedIn(driver).trial->document)), 0);

        driver.trigger("ASTC 6×6");
        QCOMPARE(driver.tileTitles().last(), "ASTC 6×6");
        driver.open(fixturePath("etc1s-badge.basis"));
        QCOMPARE(driver.tileTitles()[1], "BC7");
    }

    void aSliderGivesADraftAndThenTheResult() {
        WindowDriver driver;
        driver.open(fixturePath("badge.png"));
        driver.drawsEveryStep = true;
        const uint64_t before = selectedIn(driver).trial->document->fileSize;
        std::vector<std::pair<unsigned, bool>> seen;
        QStringList titles;
        const auto watching = connect(&driver.texture().encodings(), &Encodings::changed, this, [&] {
            const EncodeOptions& options = selectedIn(driver).trial->options;
            if (seen.empty() || seen.back() != std::pair(options.quality, options.isDraft))
                seen.emplace_back(options.quality, options.isDraft);
            titles << driver.tileTitles()[1];
        });
        for (const int quality : {60, 40, 20})
            driver.child<QSlider>("etc1sQuality").setValue(quality);
        driver.settle();
        disconnect(watching);
        QCOMPARE(seen, (std::vector<std::pair<unsigned, bool>>{{75, false}, {20, true}, {20, false}}));
        QVERIFY(titles.contains("ETC1S (draft)") && driver.tileTitles()[1] == "ETC1S");
        QVERIFY(selectedIn(driver).trial->document->fileSize < before);
    }

    void aResultIsInspectedLikeAnyFile() {
        WindowDriver driver;
        driver.open(fixturePath("badge.png"));
        push(driver, "crn-dxt5Choice");
        QVERIFY(driver.label("summary").contains("CRN"));
        QVERIFY(!driver.texture().file().inspection().statistics().huffmanTables.empty());
        push(driver, "etc1sChoice");
        push(driver, "showsFormats");
        QCOMPARE(driver.tileTitles()[1], "BC7");
        push(driver, "mips");
        QCOMPARE(driver.document()->levels, 1U);
    }

    void aClickOnThePlotPicksItsPoint() {
        WindowDriver driver;
        driver.open(fixturePath("badge.png"));
        auto& plot = driver.child<RatePlot>();
        const std::vector<RatePlot::Mark> marks = plot.marks();
        QCOMPARE(marks.size(), size_t{4 * 9 + 1});
        QTest::mouseClick(&plot, Qt::LeftButton, {}, marks[9].place.toPoint());
        driver.settle();
        QCOMPARE(selectedIn(driver).codec->name, "uastc");
        QCOMPARE(driver.child<QSlider>("uastcQuality").value(), 0);
    }

    void theSmallestFileOfAPsnrIsFound() {
        WindowDriver driver;
        driver.open(fixturePath("badge.png"));
        driver.child<QDoubleSpinBox>("leastPsnr").setValue(30);
        push(driver, "findSmallest");
        const Trial& found = *selectedIn(driver).trial;
        QVERIFY(found.score.psnr >= 30);
        for (const Encodings::Entry& entry : driver.texture().encodings().entries())
            QVERIFY(entry.trial->score.psnr < 30 || entry.trial->downloadBytes >= found.downloadBytes);
        driver.child<QDoubleSpinBox>("leastPsnr").setValue(70);
        push(driver, "findSmallest");
        QVERIFY(driver.label("encodeStatus").contains("None of these codecs reaches 70"));
    }

    void savingWritesWhatIsShown() {
        WindowDriver driver;
        const QString image = driver.saved("badge.png", fixtureBytes("badge.png"));
        driver.open(image);
        for (const char* name : {"out.ktx2", "out.basis"}) {
            driver.trigger("Save the Encoded Texture…");
            driver.answerDialog(driver.scratch.filePath(name));
            QCOMPARE(blocksOf(readDocument(readFile(driver.scratch.filePath(name))), "etc2"),
                     blocksOf(*selectedIn(driver).trial->document, "etc2"));
        }
    }

    void aCodecThatCannotSaysWhyInItsTile() {
        WindowDriver driver;
        driver.open(fixturePath("badge.png"));
        push(driver, "unity");
        QVERIFY(driver.tile(4).message.contains("only in Unity's bitstream") && !driver.tile(4).picture);
        driver.open(fixturePath("pipeline/glow.hdr"));
        QVERIFY(driver.label("explanation").contains("only LDR is encoded"));
    }

    void reencodedTilesSaySo() {
        WindowDriver driver;
        driver.open(fixturePath("unity-badge.crn"));
        driver.trigger("BC7, re-encoded");
        QCOMPARE(driver.tileTitles().last(), "BC7, re-encoded");
    }
};

QTEST_MAIN(EncodingTest)
#include "encoding_test.moc"
