// Holds the transcodes to the bytes of the public decoders, which tests/fixtures/make.py recorded in the .tsv tables.
#include "blocks/channels.h"
#include "blocks/decoding/decode.h"
#include "blocks/uncompressed/uncompressed.h"
#include "core/text.h"
#include "fitting/nearest_segment.h"
#include "quality/comparison.h"
#include "support/fixtures.h"
#include "support/inputs.h"
#include "transcode/kernels/selector_kernels.h"
#include "transcode/modelled.h"
#include "transcode/targets/to_uncompressed.h"

#include <QCryptographicHash>
#include <QTest>

#include <cmath>

using namespace texscope;
using namespace texscope::test;

namespace {

Comparison compared(const QString& name, std::string_view target, const TranscodeOptions& options = {}) {
    Progress progress;
    const Document document = fixture(name);
    const SymbolicSurface symbols = must(tryDecode(document)).symbols;
    return must(compare(symbols, {findTarget(target), options}, must(referenceFromDecode(document, symbols, progress)),
                        progress));
}

/// A table that tests/fixtures/make.py wrote. Each row has a fixture, a target, a digest and perhaps a fourth column.
QList<QStringList> rowsOf(const QString& table) {
    QList<QStringList> rows;
    for (const QString& line : QString::fromUtf8(asText(fixtureBytes(table))).split('\n', Qt::SkipEmptyParts))
        rows << line.split('\t');
    if (rows.isEmpty())
        throw std::runtime_error(table.toStdString() + " is empty");
    return rows;
}

void addRows(const QList<QStringList>& rows) {
    constexpr qsizetype kLongestOption = 16;
    QTest::addColumn<QStringList>("row");
    for (const QStringList& row : rows) {
        const QString name = row[0] + ' ' + row[1] + ' ' + row.value(3).left(kLongestOption);
        QTest::newRow(qPrintable(name.trimmed())) << row;
    }
}

QString digestOf(Bytes bytes) {
    return QCryptographicHash::hash(asText(bytes), QCryptographicHash::Sha256).toHex().left(16);
}

/// The blocks in a row of modelled.tsv.
BlockImage blocksOfBasisUniversal(const QStringList& row) {
    const Document document = fixture(row[0]);
    return BlockImage::adopt(*findTarget(row[1].toStdString())->format, document.width, document.height,
                             bytesOfHex(qPrintable(row[3])));
}

double squaredError(const BlockImage& blocks, const Image& reference) {
    Progress progress;
    const Image image = must(decodeImage(blocks, progress));
    double sum = 0;
    for (size_t i = 0; i < reference.bytes().size(); ++i)
        sum += std::pow(image.bytes()[i] - reference.bytes()[i], 2);
    return sum;
}

/// Whether the line of a PVRTC2 block for these texels is our own fit.
bool needsAFit(const BlockTexels& texels) {
    const auto [least, most] = std::ranges::minmax(std::bit_cast<std::array<uint8_t, sizeof(BlockTexels)>>(texels));
    const auto varies = [&](unsigned channel) {
        return std::ranges::any_of(texels, [&](Rgba texel) { return texel[channel] != texels[0][channel]; });
    };
    return (least == 0 || most == 255) && varies(kAlpha) && (varies(kRed) || varies(kGreen) || varies(kBlue));
}

} // namespace

class TranscodeTest : public QObject {
    Q_OBJECT

private slots:
    void givesTheBytesOfThePublicDecoders_data() { addRows(rowsOf("expected.tsv") + rowsOf("options.tsv")); }

    void givesTheBytesOfThePublicDecoders() {
        QFETCH(QStringList, row);
        const Document document = fixture(row[0]);
        Progress progress;
        const TranscodeOptions options{.alphaToOpaque = row.value(3) == "alpha-to-opaque"};
        ByteBuffer all;
        for (const SurfaceEntry& surface : document.surfaces) {
            const BlockImage blocks = must(transcode(must(tryDecode(document, surface.image, surface.level)).symbols,
                                                     *findTarget(row[1].toStdString()), options, progress));
            all.insert(all.end(), blocks.bytes.begin(), blocks.bytes.end());
        }
        QCOMPARE(digestOf(all), row[2]);
    }

    void anOpaqueImageFollowsTheAlphaOfItsFile() {
        // What basisu 2.5 unpacks for image 0. The tables lack it, since the other image cannot become PVRTC1.
        QCOMPARE(digestOf(blocksOf(fixture("uastc-mixed.basis"), "pvrtc1-rgba")), "0555998ea73c293a");
    }

    void noTranscodeLacksARow() {
        const QList<QStringList> rows = rowsOf("expected.tsv") + rowsOf("modelled.tsv") + rowsOf("options.tsv");
        for (const QString name : {"etc1s-patchwork.basis", "uastc-patchwork.basis"}) {
            const SymbolicSurface surface = must(tryDecode(fixture(name))).symbols;
            for (const Target& target : allTargets()) {
                const auto hasRow = [&](bool withAlphaToOpaque) {
                    return std::ranges::any_of(rows, [&](const QStringList& row) {
                        return row[0] == name && row[1].toStdString() == target.name &&
                               (row.value(3) == "alpha-to-opaque") == withAlphaToOpaque;
                    });
                };
                QVERIFY2(hasRow(false) == static_cast<bool>(formatFor(surface, target)), target.name.data());
                if (optionsInEffect(surface, target, {.alphaToOpaque = true}) != TranscodeOptions{})
                    QVERIFY2(hasRow(true), target.name.data());
            }
        }
    }

    void decodesAsBasisUniversalDoes_data() { addRows(rowsOf("decoded.tsv")); }

    void decodesAsBasisUniversalDoes() {
        QFETCH(QStringList, row);
        Progress progress;
        const Image image = must(decodeImage(compared(row[0], row[1].toStdString()).transcoded.blocks, progress));
        QCOMPARE(digestOf(image.bytes()), row[2]);
    }

    void aModelLosesAsMuchAsBasisUniversal_data() { addRows(rowsOf("modelled.tsv")); }

    void aModelLosesAsMuchAsBasisUniversal() {
        QFETCH(QStringList, row);
        const BlockImage theirs = blocksOfBasisUniversal(row);
        Progress progress;
        QCOMPARE(digestOf(must(decodeImage(theirs, progress)).bytes()), row[2]);

        const Image reference = texelsOf(fixture(row[0]));
        const BlockImage ours = compared(row[0], row[1].toStdString()).transcoded.blocks;
        const double gap = 10 * std::log10(squaredError(theirs, reference) / squaredError(ours, reference));
        QVERIFY2(std::abs(gap) <= 0.25, qPrintable(QString("%1 dB").arg(gap)));
    }

    void whatDiffersInItsBytesIsCalledAModel() {
        for (const char* table : {"expected.tsv", "modelled.tsv"}) {
            for (const QStringList& row : rowsOf(table))
                QCOMPARE(isModelled(must(tryDecode(fixture(row[0]))).symbols, *findTarget(row[1].toStdString())),
                         table == QString("modelled.tsv"));
        }
    }

    void pvrtc2DiffersOnlyInTheBlocksThatNeedAFit_data() { addRows(rowsOf("modelled.tsv")); }

    void pvrtc2DiffersOnlyInTheBlocksThatNeedAFit() {
        QFETCH(QStringList, row);
        const BlockImage theirs = blocksOfBasisUniversal(row);
        const ByteBuffer ours = blocksOf(fixture(row[0]), "pvrtc2-rgba");
        const auto surface = std::get<etc1s::IndexedSurface>(must(tryDecode(fixture(row[0]))).symbols);
        size_t comparedBlocks = 0;
        for (size_t block = 0; block < surface.color->blocks.size(); ++block) {
            if (needsAFit(texelsOf(blockAt(surface, block))))
                continue;
            QCOMPARE(load<uint64_t>(&ours[8 * block]), load<uint64_t>(&theirs.bytes[8 * block]));
            ++comparedBlocks;
        }
        QVERIFY(comparedBlocks > 0);
    }

    void aSegmentPassesThroughTexelsThatLieOnOne() {
        // Red rises as green and alpha fall, and the first texel is in the middle.
        BlockTexels texels;
        for (unsigned i = 0; i < 16; ++i) {
            const unsigned along = (i + 7) % 16;
            texels[i] = {static_cast<uint8_t>(17 * along), static_cast<uint8_t>(200 - 10 * along), 9,
                         static_cast<uint8_t>(150 - 2 * along)};
        }
        std::array<fitting::Point, 2> ends = fitting::nearestSegment(texels);
        std::ranges::sort(ends);
        const std::array<fitting::Point, 2> expected = {{{0, 200, 9, 150}, {255, 50, 9, 120}}};
        for (size_t end = 0; end < 2; ++end) {
            for (size_t c = 0; c < 4; ++c)
                QVERIFY(std::abs(ends[end][c] - expected[end][c]) < 1e-9);
        }
        QCOMPARE(fitting::nearestSegment(uniformTexels(Rgba{1, 2, 3, 4}))[1], (fitting::Point{1, 2, 3, 4}));
    }

    void pvrtc1WrapsRoundAcrossStrips() {
        // A surface made of 8×8 copies of a small one must transcode to 8×8 copies of its blocks.
        const SymbolicSurface small = must(tryDecode(fixture("uastc-patchwork.basis"))).symbols;
        const Bytes blocks = std::get<uastc::PackedSurface>(small).blocks;
        constexpr size_t kCopies = 8;
        constexpr size_t kSmallBlocks = 16; // Along each side.
        constexpr size_t kRowBytes = kSmallBlocks * uastc::kBlockBytes;
        ByteBuffer many;
        for (size_t y = 0; y < kCopies * kSmallBlocks; ++y) {
            const Bytes row = blocks.subspan(y % kSmallBlocks * kRowBytes, kRowBytes);
            for (size_t copy = 0; copy < kCopies; ++copy)
                many.insert(many.end(), row.begin(), row.end());
        }
        Progress progress;
        const auto decoded = [&](const SymbolicSurface& surface) {
            return must(decodeImage(must(transcode(surface, *findTarget("pvrtc1-rgb"), {}, progress)), progress));
        };
        const Image one = decoded(small);
        const Image all = decoded(uastc::PackedSurface{512, 512, many, nullptr});
        for (uint32_t y = 0; y < 512; ++y)
            QVERIFY(std::ranges::equal(all.row(y).subspan(size_t{y} % 8 * 64, 64), one.row(y % 64)));
    }

    void alphaGoesIntoOpaqueFormats() {
        const TranscodeOptions options{.alphaToOpaque = true};
        for (const char* target :
             {"etc1", "bc1", "pvrtc1-rgb", "pvrtc2-rgb", "atc-rgb", "fxt1", "rgb565", "bc4", "eac-r11"}) {
            const Comparison alpha = compared("etc1s-badge.basis", target, options);
            QVERIFY2(alpha.score.psnrByChannel[kAlpha] && !alpha.score.psnrByChannel[kRed] && alpha.score.psnr > 24,
                     target);
        }
        QVERIFY(std::isinf(compared("etc1s-badge.basis", "etc1", options).score.psnr));
        for (const char* target : {"etc1", "pvrtc1-rgb", "bc4", "eac-r11"}) {
            const Comparison alpha = compared("uastc-badge.basis", target, options);
            QVERIFY2(alpha.score.psnrByChannel[kAlpha] && alpha.score.psnr > 24, target);
        }
        // Basis Universal ignores the option for these: UASTC to BC1, no alpha, and a format that has alpha.
        for (const auto& [name, target] :
             {std::pair("uastc-badge.basis", "bc1"), std::pair("etc1s-array.basis", "etc1"),
              std::pair("etc1s-badge.basis", "bc3")})
            QVERIFY(std::ranges::equal(compared(name, target, options).transcoded.blocks.bytes,
                                       blocksOf(fixture(name), target)));
    }

    void channelsFollowTheChoice() {
        for (const char* target : {"bc5", "eac-rg11"}) {
            const Score score = compared("uastc-badge.basis", target, {.channels = {kBlue, kGreen}}).score;
            QVERIFY(score.psnr > 30 && score.psnrByChannel[kBlue] && !score.psnrByChannel[kRed]);
            const ByteBuffer usual = blocksOf(fixture("etc1s-badge.basis"), target);
            const BlockImage swapped =
                compared("etc1s-badge.basis", target, {.channels = {kAlpha, kRed}}).transcoded.blocks;
            QCOMPARE(swapped.bytes.size(), usual.size());
            for (size_t at = 0; at < usual.size(); ++at)
                QCOMPARE(swapped.bytes[at], usual[at ^ 8]);
        }
        const SymbolicSurface etc1s = must(tryDecode(fixture("etc1s-badge.basis"))).symbols;
        QCOMPARE(formatFor(etc1s, *findTarget("bc4"), {.channels = {kGreen, kAlpha}}).failure().message,
                 "from ETC1S, Basis Universal makes BC4 only of red and alpha");
        QVERIFY(formatFor(etc1s, *findTarget("bc4"), {.channels = {kRed, kGreen}}));
    }

    /// The C API of Basis Universal ignores the choice of channels, so no table has their bytes. Tables cover red.
    void aChosenChannelIsFittedAsRedIs() {
        const auto surface = std::get<uastc::PackedSurface>(must(tryDecode(fixture("uastc-patchwork.basis"))).symbols);
        const auto fitEac = [](const TexelBatch& texels, unsigned channel) {
            return kernels::fitEac(texels, channel, kernels::Quality::Usual);
        };
        for (const auto& [target, fit] : {std::pair("bc5", &kernels::fitBc4), {"eac-rg11", fitEac}}) {
            const BlockImage blocks =
                compared("uastc-patchwork.basis", target, {.channels = {kBlue, kGreen}}).transcoded.blocks;
            QCOMPARE(blocks.bytes.size(), size_t{256} * 16);
            for (size_t half = 0; half < blocks.bytes.size() / 8; ++half) {
                BlockTexels texels = blockAt(surface, half / 2).texels();
                for (Rgba& texel : texels)
                    texel = {texel[half % 2 == 0 ? kBlue : kGreen], 0, 0, 0};
                TexelBatch batch{};
                batch.set(0, texels);
                QCOMPARE(load<uint64_t>(&blocks.bytes[8 * half]), fit(batch, kRed)[0]);
            }
        }
    }

    void bc1WithoutThreeColorsIsTheColorOfBc3() {
        const Document document = fixture("etc1s-patchwork.basis");
        const BlockImage bc1 = compared("etc1s-patchwork.basis", "bc1", {.forbidThreeColor = true}).transcoded.blocks;
        const ByteBuffer bc3 = blocksOf(document, "bc3");
        QVERIFY(!std::ranges::equal(bc1.bytes, blocksOf(document, "bc1")));
        QCOMPARE(2 * bc1.bytes.size(), bc3.size());
        for (size_t at = 0; at < bc1.bytes.size(); at += 8) {
            QCOMPARE(load<uint64_t>(&bc1.bytes[at]), load<uint64_t>(&bc3[2 * at + 8]));
            QVERIFY(load<uint16_t>(&bc1.bytes[at]) > load<uint16_t>(&bc1.bytes[at + 2]));
        }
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
        QCOMPARE(reason("unity-dxt1.crn", "fxt1"),
                 "the file holds BC1 blocks, which are re-encoded only from LDR and only to BC, ETC, EAC and ASTC");
        QCOMPARE(reason("uastc-badge.basis", "atc-rgb"), "Basis Universal has no transcode from UASTC to ATC RGB");
        QCOMPARE(reason("etc1s-odd.basis", "pvrtc1-rgba"),
                 "PVRTC1 needs sides that are powers of two, and this surface is 37×21");
        QCOMPARE(blocksOf(fixture("unity-dxt1.crn"), "bc1"), blocksOf(fixture("unity-dxt1.crn"), "native"));
    }

    void absentChannelsReadAsOnAGpu() {
        const Rgba texel = texelsOf(fixture("binomial-dxt5a.crn")).row(10)[30];
        QCOMPARE(texel, (Rgba{255, 0, 0, 255}));
    }

    void alphaCountsOnlyWhereBothHaveIt() {
        QVERIFY(compared("uastc-badge.basis", "bc7").score.psnrByChannel[kAlpha]);
        QVERIFY(!compared("uastc-badge.basis", "bc1").score.psnrByChannel[kAlpha]);
        QVERIFY(!compared("uastc-array.basis", "bc7").score.psnrByChannel[kAlpha]);
        QVERIFY(compared("uastc-array.basis", "bc5").score.psnrByChannel[kAlpha]);
    }

    void oneTexelDecodesAsTheWholeDoes() {
        Progress progress;
        const BlockImage blocks = compared("uastc-odd.basis", "bc3").transcoded.blocks;
        const Image whole = must(decodeImage(blocks, progress));
        for (const auto& [x, y] : {std::pair(0U, 0U), std::pair(18U, 9U), std::pair(36U, 20U)})
            QCOMPARE(decodeArea(blocks, {x, y, {1, 1}}).row(0)[0], whole.row(y)[x]);
    }

    void threadsDoNotChangeResults() {
        // Large enough for several strips.
        const ByteBuffer file = *fixture("uastc-patchwork.basis").storage;
        const Bytes blocks = Bytes(file).last(4096);
        ByteBuffer many;
        for (int i = 0; i < 64; ++i)
            many.insert(many.end(), blocks.begin(), blocks.end());
        const SymbolicSurface surface = uastc::PackedSurface{512, 512, many, nullptr};
        Progress progress;
        const Reference reference = must(referenceFromDecode(Document{}, surface, progress));
        QVERIFY(formatFor(surface, *findTarget("pvrtc1-rgba")));
        for (const Target& target : allTargets()) {
            if (!formatFor(surface, target))
                continue;
            setThreadLimit(1);
            const Comparison alone = must(compare(surface, {&target}, reference, progress));
            setThreadLimit(5);
            const Comparison together = must(compare(surface, {&target}, reference, progress));
            QVERIFY(std::ranges::equal(alone.transcoded.blocks.bytes, together.transcoded.blocks.bytes));
            QVERIFY(alone.score.psnr == together.score.psnr && alone.score.psnrLuma == together.score.psnrLuma);
        }
    }
};

QTEST_APPLESS_MAIN(TranscodeTest)
#include "transcode_test.moc"
