#include "blocks/decode.h"
#include "blocks/uncompressed.h"
#include "core/text.h"
#include "quality/comparison.h"
#include "support/fixtures.h"

#include <QCryptographicHash>
#include <QTest>

#include <cmath>
#include <random>

using namespace texscope;
using namespace texscope::test;

namespace {

Comparison compared(const QString& name, std::string_view target) {
    Progress progress;
    const SymbolicSurface symbols = must(tryDecode(fixture(name))).symbols;
    return must(compare(symbols, *findTarget(target), must(referenceFromDecode(symbols, progress)), progress));
}

std::shared_ptr<const Image> noise(uint32_t width, uint32_t height, uint32_t seed) {
    std::mt19937 random(seed);
    auto image = std::make_shared<Image>(width, height);
    std::ranges::generate(image->bytes(), [&] { return static_cast<uint8_t>(random()); });
    return image;
}

} // namespace

class TranscodeTest : public QObject {
    Q_OBJECT

private slots:
    void givesTheBytesOfThePublicDecoders_data() {
        QTest::addColumn<QStringList>("row");
        for (const QString& line :
             QString::fromUtf8(asText(fixtureBytes("expected.tsv"))).split('\n', Qt::SkipEmptyParts))
            QTest::newRow(qPrintable(line.section('\t', 0, 1).replace('\t', ' '))) << line.split('\t');
    }

    void givesTheBytesOfThePublicDecoders() {
        QFETCH(QStringList, row);
        const Document document = fixture(row[0]);
        QCryptographicHash hash(QCryptographicHash::Sha256);
        for (const Surface& surface : document.surfaces)
            hash.addData(
                QByteArrayView(asText(blocksOf(document, row[1].toStdString(), surface.image, surface.level))));
        QCOMPARE(hash.result().toHex().left(16), row[2].toLatin1());
    }

    void ownDecodeAgreesWithTheLosslessTargets() {
        for (const QString& name : fixtureNames("etc1s-*"))
            QVERIFY2(std::isinf(compared(name, "etc1").score.psnr), qPrintable(name));
        for (const QString& name : fixtureNames("uastc-*"))
            QVERIFY2(std::isinf(compared(name, "astc").score.psnr), qPrintable(name));
        QVERIFY(compared("etc1s-patchwork.basis", "etc2").score.psnrByChannel[kAlpha].value() > 45);
    }

    void framesDecodeTheSameInAnyOrder() {
        for (const QString& name : fixtureNames("etc1s-video.*")) {
            const Document shared = fixture(name);
            for (const uint32_t frame : {3, 1, 2, 0, 3, 3})
                QCOMPARE(blocksOf(shared, "etc2", frame, 1), blocksOf(fixture(name), "etc2", frame, 1));
            QVERIFY(blocksOf(shared, "etc2", 2) != blocksOf(shared, "etc2", 3));
        }
    }

    void aMissingPairGivesItsReason() {
        const auto reason = [](const QString& name, std::string_view target) {
            return formatFor(must(tryDecode(fixture(name))).symbols, *findTarget(target)).failure().message;
        };
        QCOMPARE(reason("etc1s-odd.basis", "native"), "ETC1S is no GPU format, so the file has no native blocks");
        QCOMPARE(reason("unity-dxt1.crn", "bc7"),
                 "the file holds BC1 blocks, and only ETC1S and UASTC transcode to other formats");
        QCOMPARE(blocksOf(fixture("unity-dxt1.crn"), "bc1"), blocksOf(fixture("unity-dxt1.crn"), "native"));
    }

    void absentChannelsReadAsOnAGpu() {
        const Rgba texel = texelsOf(fixture("binomial-dxt5a.crn")).row(10)[30];
        QCOMPARE(texel, (Rgba{255, 0, 0, 255}));
    }

    void psnrFollowsItsDefinition() {
        const auto ours = noise(301, 259, 1);
        const auto theirs = noise(301, 259, 2);
        std::array<double, 4> squares{};
        double luma = 0;
        for (size_t at = 0; at < ours->bytes().size(); at += 4) {
            const auto error = [&](size_t c) { return ours->bytes()[at + c] - theirs->bytes()[at + c]; };
            for (size_t c = 0; c < 4; ++c)
                squares[c] += error(c) * error(c);
            luma += std::pow(0.2126 * error(0) + 0.7152 * error(1) + 0.0722 * error(2), 2);
        }
        const auto decibels = [](double sum, int channels) {
            return 10 * std::log10(255.0 * 255 / (sum / (301.0 * 259 * channels)));
        };
        Progress progress;
        const Score all = must(scorePsnr(asBlocks(ours), *theirs, {kRed, kGreen, kBlue, kAlpha}, progress));
        QCOMPARE(all.psnr, decibels(squares[0] + squares[1] + squares[2] + squares[3], 4));
        QVERIFY(std::abs(all.psnrLuma - decibels(luma, 1)) < 1e-9);
        QCOMPARE(all.psnrByChannel[kBlue].value(), decibels(squares[2], 1));
        const Score color = must(scorePsnr(asBlocks(ours), *theirs, {kRed, kGreen, kBlue, {}}, progress));
        QCOMPARE(color.psnr, decibels(squares[0] + squares[1] + squares[2], 3));
    }

    void alphaCountsOnlyWhereBothHaveIt() {
        QVERIFY(compared("uastc-badge.basis", "bc7").score.psnrByChannel[kAlpha]);
        QVERIFY(!compared("uastc-badge.basis", "bc1").score.psnrByChannel[kAlpha]);
        QVERIFY(!compared("uastc-array.basis", "bc7").score.psnrByChannel[kAlpha]);
    }

    void aSourceMustHaveTheSurfacesSize() {
        QCOMPARE(referenceFromSource(fixture("etc1s-badge.basis"), {64, 64}, noise(5, 3, 1)).failure().message,
                 "the reference is 5×3, but the surface is 64×64");
    }

    void oneTexelDecodesAsTheWholeDoes() {
        Progress progress;
        const BlockImage blocks = compared("uastc-odd.basis", "bc3").blocks;
        const Image whole = must(decodeImage(blocks, progress));
        for (const auto& [x, y] : {std::pair(0U, 0U), std::pair(18U, 9U), std::pair(36U, 20U)})
            QCOMPARE(decodeTexel(blocks, x, y), whole.row(y)[x]);
    }

    void threadsDoNotChangeResults() {
        // Large enough for several strips.
        const ByteBuffer tile = *fixture("uastc-patchwork.basis").storage;
        const Bytes blocks = Bytes(tile).last(4096);
        ByteBuffer many;
        for (int i = 0; i < 64; ++i)
            many.insert(many.end(), blocks.begin(), blocks.end());
        const SymbolicSurface surface = uastc::Surface{510, 511, many, nullptr};
        Progress progress;
        const Reference reference = must(referenceFromDecode(surface, progress));
        setThreadLimit(1);
        const Comparison alone = must(compare(surface, *findTarget("bc1"), reference, progress));
        setThreadLimit(5);
        const Comparison together = must(compare(surface, *findTarget("bc1"), reference, progress));
        QVERIFY(std::ranges::equal(alone.blocks.bytes, together.blocks.bytes));
        QVERIFY(alone.score.psnr == together.score.psnr && alone.score.psnrLuma == together.score.psnrLuma);
    }
};

QTEST_APPLESS_MAIN(TranscodeTest)
#include "transcode_test.moc"
