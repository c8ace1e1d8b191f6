// XUASTC, XUBC7 and UASTC HDR 6×6 on the command line.
#include "support/fixtures.h"
#include "support/program.h"

#include <QImage>
#include <QJsonArray>
#include <QTemporaryDir>
#include <QTest>

using namespace texscope;
using namespace texscope::test;

class CliStreamsTest : public QObject {
    Q_OBJECT

private slots:
    void infoShowsEveryTally() {
        for (const char* name :
             {"streams/xuastc-zstd.ktx2", "streams/xubc7-stripes.basis", "streams/hdr6x6-v16.ktx2"}) {
            const std::vector<Tally> tallies = analysisOf(fixture(name)).statistics.tallies;
            const QString text = run({"info", fixturePath(name)}).out;
            const QJsonArray listed = run({"info", fixturePath(name), "--json"}).json().value("tallies").toArray();
            QVERIFY(!tallies.empty() && text.contains("\nContents of the first slice\n"));
            QCOMPARE(listed.size(), std::ssize(tallies));
            for (qsizetype i = 0; i < listed.size(); ++i) {
                const Tally& tally = tallies[i];
                QVERIFY2(text.contains('\n' + QString::fromStdString(tally.name) + '\n'), tally.name.c_str());
                const QJsonValue row = listed[i]["rows"][0];
                QCOMPARE(row["name"].toString().toStdString(), tally.rows.at(0).name);
                QCOMPARE(row["count"].toInteger(), static_cast<qint64>(tally.rows[0].count));
                QCOMPARE(row["bits"].isNull(), !tally.hasBits);
            }
        }
        QCOMPARE(run({"info", fixturePath("etc1s-odd.ktx2"), "--json"}).json().value("tallies"), QJsonArray());
    }

    void aThumbnailShowsTheTexels() {
        const QTemporaryDir folder;
        const QString png = folder.filePath("thumbnail.png");
        for (const char* name : {"streams/xuastc-cube.ktx2", "streams/xubc7-video.ktx2", "streams/hdr6x6-v16.basis"}) {
            QCOMPARE(run({"thumbnail", fixturePath(name), "-o", png}).exitCode, 0);
            const QImage thumbnail(png);
            QCOMPARE(thumbnail.size(), QSize(16, 16));
            const QRgb shown = thumbnail.pixel(15, 8);
            const Rgba texel = texelsOf(fixture(name)).row(8)[15];
            // The right of the HDR picture is far above 1, which is compressed and not cut off.
            if (fixture(name).nativeFormat->isHdr())
                QVERIFY(qGray(shown) > qGray(thumbnail.pixel(0, 8)) + 100);
            else
                QCOMPARE(shown, qRgba(texel[kRed], texel[kGreen], texel[kBlue], texel[kAlpha]));
        }
    }
};

QTEST_GUILESS_MAIN(CliStreamsTest)
#include "cli_streams_test.moc"
