#include "io/images/source_set.h"
#include "support/fixtures.h"
#include "support/inputs.h"
#include "support/made_texture.h"
#include "support/program.h"

#include <QDir>
#include <QImage>
#include <QPainter>
#include <QTemporaryDir>
#include <QTest>

using namespace texscope;
using namespace texscope::test;

namespace {

constexpr int kSide = 16;
constexpr std::array kFaceEndings = {"px", "nx", "py", "ny", "pz", "nz"};

std::shared_ptr<const Image> face(uint32_t index) {
    return std::make_shared<const Image>(restored(*noise({kSide, kSide}, index + 1), {{kRed, kGreen, kBlue, kOne}}));
}

QImage toQImage(const Image& image) {
    return QImage(image.bytes().data(), kSide, kSide, QImage::Format_RGBA8888).copy();
}

/// For each image, whether `native` is identical to its source.
QString identicalImages(const Outcome& outcome) {
    QString marks;
    for (const auto& each : outcome.json()["each_image"].toArray())
        marks += each.toObject()["targets"].toArray()[0].toObject()["psnr_use"].isNull() ? '=' : 'x';
    return marks;
}

} // namespace

class CliScoresTest : public QObject {
    Q_OBJECT

    QTemporaryDir scratch_;
    QString cube_;
    QStringList faces_;

    QString saved(const QString& name, Bytes bytes) {
        writeFile(scratch_.filePath(name), bytes);
        return scratch_.filePath(name);
    }

    Outcome compareCube(const QStringList& sources, const QStringList& more = {}) {
        QStringList words = {"compare", cube_, "--targets", "native", "--json", "--min-psnr", "50"};
        for (const QString& source : sources)
            words << "--reference" << source;
        return run(words + more);
    }

private slots:
    void initTestCase() {
        QVERIFY(QDir(scratch_.path()).mkdir("sources"));
        std::vector<BlockImage> images;
        for (uint32_t i = 0; i < kFaceEndings.size(); ++i) {
            images.push_back(asBlocks(face(i)));
            faces_ << scratch_.filePath(QString("sources/Sky_%1.png").arg(kFaceEndings[i]));
            QVERIFY(toQImage(*face(i)).save(faces_.last()));
        }
        cube_ = saved("sky.ktx2", ktx2Of(images));
    }

    void formatsAreRankedForTheUse() {
        const QStringList words = {"compare",     fixturePath("etc1s-badge.ktx2"),
                                   "--reference", fixturePath("badge.png"),
                                   "--targets",   "bc5,bc1,bc3"};
        const QString text = run(words).out;
        QVERIFY(text.contains("Scored as colour with alpha"));
        QVERIFY(text.indexOf("  bc3 ") < text.indexOf("  bc1 ") && text.indexOf("  bc3 ") < text.indexOf("  bc5 "));
        QVERIFY(text.contains("no alpha") && text.contains("no green or blue"));

        const QJsonObject report = run(words + QStringList{"--json"}).json();
        QCOMPARE(report["use"].toString(), "color-alpha");
        QCOMPARE(report["targets"][1]["lost_channels"].toArray(), QJsonArray{"a"});
        QCOMPARE(report["targets"][2]["lost_channels"].toArray(), QJsonArray{});
        const QJsonObject asColor = run(words + QStringList{"--json", "--use", "color"}).json();
        QCOMPARE(asColor["use"].toString(), "color");
        QCOMPARE(asColor["targets"][1]["lost_channels"].toArray(), QJsonArray{});
    }

    void theGateHoldsNamedTargetsToTheUse() {
        const QStringList words = {"compare", fixturePath("etc1s-badge.ktx2"), "--min-psnr", "15"};
        const Outcome named = run(words + QStringList{"--targets", "bc1"});
        QVERIFY(named.exitCode == 1 && named.err.contains("(no alpha)"));
        QCOMPARE(run(words + QStringList{"--targets", "bc1", "--use", "color"}).exitCode, 0);
        QCOMPARE(run(words).exitCode, 0);
    }

    void aDamagedSurfaceIsNotScoredAgainstItself() {
        const Document intact = fixture("uastc-badge.basis");
        ByteBuffer bytes = fixtureBytes("uastc-badge.basis");
        bytes[intact.slices[0].range.offset + 15] ^= 1;
        const QString file = saved("damaged.basis", bytes);
        for (const char* command : {"compare", "deploy"}) {
            const Outcome alone = run({command, file});
            QVERIFY(alone.exitCode == 1 && alone.out.contains("damaged"));
            QVERIFY(!alone.out.contains("∞") && !run({command, file, "--json"}).out.contains("psnr"));
        }

        const Outcome beside = run({"compare", file, "--reference", fixturePath("badge.png"), "--targets", "astc",
                                    "--min-psnr", "1", "--json"});
        const QJsonObject astc = beside.json()["targets"].toArray()[0].toObject();
        QVERIFY(astc["psnr_use"].toDouble() > 25 && !astc.contains("psnr_transcode"));
        QCOMPARE(beside.json()["passed"], false);

        const Outcome asReference = run({"compare", fixturePath("uastc-badge.basis"), "--reference", file});
        QVERIFY(asReference.exitCode == 1 && asReference.err.contains("the reference") && asReference.out.isEmpty());
    }

    void eachFaceHasItsOwnSource() {
        const Outcome all = compareCube(faces_);
        QCOMPARE(all.exitCode, 0);
        QCOMPARE(identicalImages(all), "======");
        QCOMPARE(all.json()["targets"].toArray()[0].toObject()["bytes_whole_texture"], 6 * kSide * kSide * 4);
        QCOMPARE(identicalImages(compareCube({scratch_.filePath("sources")})), "======");

        QStringList swapped = faces_;
        swapped.swapItemsAt(4, 5);
        const Outcome wrong = compareCube(swapped);
        QCOMPARE(identicalImages(wrong), "====xx");
        QVERIFY(wrong.exitCode == 1 && wrong.json()["passed"] == false && wrong.err.contains("face +Z misses"));
        QCOMPARE(compareCube(swapped, {"--image", "3"}).json()["reference"].toString(), faces_[3]);
        QVERIFY(compareCube(faces_.first(5)).err.contains("given 5 times, but the texture has 6 images"));
    }

    void oneSourceIsForOneFace() {
        const Outcome first = compareCube({faces_[0]});
        QVERIFY(first.exitCode == 0 && first.err.contains("only face +X was compared, of 6 images"));
        QCOMPARE(compareCube({faces_[2]}, {"--image", "2"}).exitCode, 0);
    }

    void facesAreCutFromACrossOrAStrip() {
        using Cells = std::array<QPoint, 6>;
        const Cells lying = {{{2, 1}, {0, 1}, {1, 0}, {1, 2}, {1, 1}, {3, 1}}};
        const Cells upright = {{{2, 1}, {0, 1}, {1, 0}, {1, 2}, {1, 1}, {1, 3}}};
        const Cells column = {{{0, 0}, {0, 1}, {0, 2}, {0, 3}, {0, 4}, {0, 5}}};
        for (const auto& [size, cells] :
             {std::pair(QSize(4, 3), lying), std::pair(QSize(3, 4), upright), std::pair(QSize(1, 6), column)}) {
            QImage sheet(size * kSide, QImage::Format_RGBA8888);
            sheet.fill(Qt::transparent);
            for (uint32_t i = 0; i < cells.size(); ++i) {
                const bool isTurned = cells == upright && i == 5;
                QPainter(&sheet).drawImage(cells[i] * kSide, toQImage(*face(i)).mirrored(isTurned, isTurned));
            }
            QVERIFY(sheet.save(scratch_.filePath("sheet.png")));
            QCOMPARE(identicalImages(compareCube({scratch_.filePath("sheet.png")})), "======");
        }
    }

    void sourcesAreOrderedByTheirNames() {
        QCOMPARE(inImageOrder({"s_back.png", "s_bottom.png", "s_front.png", "s_Left.png", "s_right.png", "s_top.png"}),
                 (QStringList{"s_right.png", "s_Left.png", "s_top.png", "s_bottom.png", "s_front.png", "s_back.png"}));
        QCOMPARE(inImageOrder({"f10.png", "f9.png", "f1.png"}), (QStringList{"f1.png", "f9.png", "f10.png"}));
    }
};

QTEST_GUILESS_MAIN(CliScoresTest)
#include "cli_scores_test.moc"
