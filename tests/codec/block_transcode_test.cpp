// The transcodes from XUASTC, plain ASTC and XUBC7, deblocking, and the high-quality flag. tests/fixtures/transcodes.py
// recorded what basisu makes of the fixtures.
#include "blocks/astc/legality.h"
#include "blocks/astc/library.h"
#include "blocks/astc/unpacked.h"
#include "blocks/bc/bc6h.h"
#include "blocks/bc/bc7.h"
#include "blocks/channels.h"
#include "blocks/decoding/decode.h"
#include "core/text.h"
#include "quality/deployment.h"
#include "support/fixtures.h"
#include "transcode/block_sample.h"
#include "transcode/modelled.h"
#include "transcode/models/astc_from_bc7.h"
#include "transcode/models/bc7_from_texels.h"
#include "transcode/strip.h"

#include <QCryptographicHash>
#include <QTest>

#include <cmath>
#include <random>

using namespace texscope;
using namespace texscope::test;

namespace {

constexpr size_t kSize4x4 = 0;
constexpr size_t kSize6x6 = 4;

SymbolicSurface surfaceOf(const QString& name) {
    return must(tryDecode(fixture(name))).symbols;
}

BlockImage transcoded(const SymbolicSurface& surface, std::string_view target, const TranscodeOptions& options = {}) {
    Progress progress;
    return must(transcode(surface, *findTarget(target), options, progress));
}

Image decoded(const BlockImage& blocks) {
    Progress progress;
    return must(decodeImage(blocks, progress));
}

double squaredError(std::span<const Rgba> first, std::span<const Rgba> second, unsigned channels = 4) {
    double sum = 0;
    for (size_t texel = 0; texel < first.size(); ++texel) {
        for (unsigned c = 0; c < channels; ++c)
            sum += std::pow(first[texel][c] - second[texel][c], 2);
    }
    return sum;
}

NativeSurface surfaceFrom(const BlockFormat& format, Extent extent, UniversalTraits traits,
                          const std::function<Bits128(size_t)>& blockAt) {
    ByteBuffer bytes(format.bytesFor(extent.width, extent.height));
    for (size_t block = 0; block < bytes.size() / sizeof(Bits128); ++block)
        store(&bytes[block * sizeof(Bits128)], blockAt(block));
    return {BlockImage::adopt(format, extent.width, extent.height, std::move(bytes)), traits};
}

Bits128 legalAstc(const BlockFormat& format, std::mt19937_64& random) {
    for (;;) {
        const Bits128 bits{random(), random()};
        if (const astc::Verdict verdict = astc::examine(format, bits); verdict.fault == nullptr && !verdict.isHdr)
            return bits;
    }
}

NativeSurface randomXuastc(size_t size, Extent extent) {
    const BlockFormat& format = astc::formatOf(size, astc::Profile::Ldr);
    std::mt19937_64 random(size);
    std::vector<Bits128> some(61);
    std::ranges::generate(some, [&] { return legalAstc(format, random); });
    return surfaceFrom(format, extent, {.codec = UniversalCodec::Xuastc},
                       [&](size_t) { return some[random() % some.size()]; });
}

QString routesOf(const QString& name) {
    const Document document = fixture(name);
    const SymbolicSurface surface = surfaceOf(name);
    Progress progress;
    const Reference reference = must(referenceFromDecode(document, surface, progress));
    const Deployment deployment = must(planDeployment(document, 0, surface, reference, reference.use()));
    QStringList routes;
    for (const Route& route : deployment.routes) {
        must(compare(surface, route.recipe, reference, progress, deployment.channels));
        if (!route.isAlternative)
            routes << QString("%1=%2").arg(route.device.name.data(), route.recipe.target->name.data());
    }
    return routes.join(' ');
}

} // namespace

class BlockTranscodeTest : public QObject {
    Q_OBJECT

private slots:
    void matchesOrModelsBasisUniversal_data() {
        QTest::addColumn<QStringList>("row");
        const QString table = QString::fromUtf8(asText(fixtureBytes("transcodes.tsv")));
        for (const QString& line : table.split('\n', Qt::SkipEmptyParts))
            QTest::newRow(qPrintable(line.section('\t', 0, 2).replace('\t', ' '))) << line.split('\t');
    }

    void matchesOrModelsBasisUniversal() {
        QFETCH(QStringList, row);
        const SymbolicSurface surface = surfaceOf(row[0]);
        const Target& target = *findTarget(row[1].toStdString());
        TranscodeOptions options{.highQuality = row[2] == "high-quality"};
        if (row[2].startsWith("deblock"))
            options.deblocking = row[2] == "deblock-on";
        const BlockImage ours = transcoded(surface, target.name, options);
        const bool keepsRedAndGreen = row[0].startsWith("transcodes/astc") && ours.format->channels == 2;
        QCOMPARE(isReencoded(surface, target), keepsRedAndGreen);
        if (keepsRedAndGreen) {
            QVERIFY(channelsCarried(surface, target, options) == (ChannelMap{kRed, kGreen}));
            return;
        }
        QCOMPARE(isModelled(surface, target), row[3] == "error");
        if (row[3] == "digest") {
            const QByteArray digest = QCryptographicHash::hash(QByteArrayView(ours.bytes), QCryptographicHash::Sha256);
            QCOMPARE(QString(digest.toHex().left(16)), row[4]);
            return;
        }
        const Image own = decoded(transcoded(surface, "rgba32", options));
        const double error = squaredError(decoded(ours).values(), own.values(), ours.format->channels);
        const double gap = 10 * std::log10(row[4].toDouble() / error);
        QVERIFY2(std::abs(gap) <= 0.25, qPrintable(QString("%1 dB").arg(gap)));
    }

    void opaqueXubc7IsScoredAsColour() {
        const auto referenceOf = [](const QString& name) {
            Progress progress;
            return must(referenceFromDecode(fixture(name), surfaceOf(name), progress));
        };
        const Reference opaque = referenceOf("transcodes/xubc7-opaque.ktx2");
        QVERIFY(hasAlpha(*opaque.image) && opaque.use() == Use::Color);
        QVERIFY(referenceOf("transcodes/xubc7-alpha.ktx2").use() != Use::Color);
    }

    void deblocksTheWorkedExample() {
        const auto greyBlock = [](size_t block) {
            const uint8_t grey = std::array<uint8_t, 4>{100, 160, 130, 0}[block];
            return astc::packSolid({grey, grey, grey, grey});
        };
        const NativeSurface surface =
            surfaceFrom(astc::formatOf(kSize6x6, astc::Profile::Ldr), {8, 8},
                        {.codec = UniversalCodec::AstcLdr, .isDeblockedByDefault = true}, greyBlock);
        const Image image = decoded(transcoded(surface, "rgba32"));
        for (const auto& [x, grey] : {std::pair(4, 100), {5, 120}, {6, 140}, {7, 160}})
            QCOMPARE(image.row(2)[x][kAlpha], grey);
        QCOMPARE(image.row(5)[5][kRed], 115);
        QCOMPARE(decoded(transcoded(surface, "rgba32", {.deblocking = false})).row(5)[5][kRed], 100);
        QVERIFY(transcoded(surface, "native", {.deblocking = true}) == surface);
    }

    void theOwnDecodeFollowsTheOption() {
        const Document document = fixture("transcodes/xuastc-12x10.basis");
        const SymbolicSurface surface = must(tryDecode(document)).symbols;
        Progress progress;
        for (const std::optional<bool> deblocking : {std::optional<bool>(), {true}, {false}}) {
            const Reference reference = must(referenceFromDecode(document, surface, progress, 0, {}, deblocking));
            const auto isExact = [&](std::string_view target) {
                const Recipe recipe{findTarget(target), {.deblocking = deblocking}};
                return std::isinf(must(compare(surface, recipe, reference, progress)).score.psnr);
            };
            QVERIFY(isExact("rgba32"));
            QCOMPARE(isExact("native"), deblocking == false);
        }
    }

    void anOptionIsInEffectWhereItChangesTheBytes() {
        for (const char* name : {"etc1s-badge.basis", "uastc-badge.basis", "transcodes/xuastc-12x10.basis",
                                 "transcodes/xubc7-alpha.ktx2"}) {
            const SymbolicSurface surface = surfaceOf(name);
            for (const Target& target : allTargets()) {
                if (!formatFor(surface, target))
                    continue;
                const BlockImage usual = transcoded(surface, target.name);
                for (const TranscodeOptions& options :
                     {TranscodeOptions{.highQuality = true}, {.deblocking = false}, {.alphaToOpaque = true}}) {
                    const bool changes =
                        !std::ranges::equal(transcoded(surface, target.name, options).bytes, usual.bytes);
                    QVERIFY2(changes == (optionsInEffect(surface, target, options) != TranscodeOptions{}),
                             qPrintable(QString(name) + ' ' + target.name.data()));
                }
            }
        }
    }

    void stripsLeaveNoSeams() {
        for (size_t size = 0; size < astc::kFlatSizes; ++size) {
            for (const Extent extent : {Extent{32, 64}, Extent{13, 27}, Extent{1, 1}}) {
                const SymbolicSurface surface = randomXuastc(size, extent);
                for (const char* name : {"rgba32", "bc7", "etc2", "pvrtc1-rgba"}) {
                    const Target& target = *findTarget(name);
                    if (!formatFor(surface, target))
                        continue;
                    for (const bool deblocking : {false, true}) {
                        const TranscodeOptions options{.deblocking = deblocking};
                        const BlockImage whole = transcoded(surface, name, options);
                        ByteBuffer byRows(whole.bytes.size());
                        for (uint32_t row = 0; row < divideRoundingUp(extent.height, 4); ++row)
                            transcodeStrip(surface, target, {.rows = {row, 1}, .out = byRows, .options = options});
                        QVERIFY2(std::ranges::equal(byRows, whole.bytes), name);
                    }
                }
            }
        }
    }

    void aSampleIsPartOfTheWhole() {
        for (const char* name : {"transcodes/xuastc-12x10.basis", "transcodes/xuastc-6x6.ktx2",
                                 "transcodes/xubc7-alpha.ktx2", "pipeline/astc-hdr-6x6.basis"}) {
            const SymbolicSurface surface = surfaceOf(name);
            const Extent block = blockExtentOf(surface);
            for (const Target& target : allTargets()) {
                if (!formatFor(surface, target) || !isTranscoded(surface, target))
                    continue;
                const BlockImage whole = transcoded(surface, target.name);
                const BlockSample sample = must(sampleBlock(surface, target, {}, 2, 1));
                const Area area{.x = 2 * block.width, .y = block.height, .extent = sample.texels.extent()};
                const Image wanted =
                    isHdr(surface) ? toneMapped(decodeFloatArea(whole, area)) : decodeArea(whole, area);
                QVERIFY2(std::ranges::equal(sample.texels.values(), wanted.values()), target.name.data());
            }
        }
    }

    void theDecoderOfAnySizeAgreesWithThatOf4x4() {
        std::mt19937_64 random(1);
        const NativeSurface surface = surfaceFrom(kAstc4x4Format, {4096, 4}, {}, [&](size_t block) {
            return block % 8 == 0 ? Bits128{random(), random()} : legalAstc(kAstc4x4Format, random);
        });
        for (const astc::Profile profile : {astc::Profile::Ldr, astc::Profile::Srgb}) {
            BlockImage blocks = surface;
            blocks.format = &astc::formatOf(kSize4x4, profile);
            Image image(surface.width, surface.height);
            const auto decodeRows = profile == astc::Profile::Ldr ? astc::decodeLinearRows : astc::decodeSrgbRows;
            decodeRows(blocks, {0, 1}, {image.values().data(), image.width()});
            QVERIFY(std::ranges::equal(image.values(), decoded(blocks).values()));
        }
    }

    void everyBc7BlockBecomesALegalAstcBlockNearIt() {
        std::mt19937_64 random(2);
        for (unsigned mode = 0; mode <= bc7::kModes.size(); ++mode) {
            constexpr int kBlocks = 400;
            double error = 0;
            for (int i = 0; i < kBlocks; ++i) {
                const Bits128 bits{(random() << 1 | 1) << mode, random()};
                const Bits128 converted = models::astcFromBc7(bits, i % 2 == 0);
                QVERIFY(astc::examine(kAstc4x4Format, converted).fault == nullptr);
                error += squaredError(astc::decode(converted), bc7::decode(bits));
            }
            // Unrelated blocks would be about 80 apart, and those whose partition ASTC lacks lose the most.
            const double limit = mode < bc7::kModes.size() && bc7::kModes[mode].subsets > 1 ? 24 : 10;
            const double distance = std::sqrt(error / kBlocks / 64);
            QVERIFY2(distance < limit, qPrintable(QString("mode %1: %2").arg(mode).arg(distance)));
        }
    }

    void aSolidBc7BlockIsExact() {
        for (int value = 0; value < 256; ++value) {
            const Rgba color = {clampToByte(value), clampToByte(255 - value), 0, clampToByte(value / 2)};
            QVERIFY(bc7::decode(bc7::pack(models::bc7FromTexels(uniformTexels(color), {}))) == uniformTexels(color));
        }
    }

    void refusesWhatBasisUniversalLacks() {
        const SymbolicSurface surface = surfaceOf("transcodes/astc-10x8.ktx2");
        const auto why = [&](std::string_view target) {
            return formatFor(surface, *findTarget(target)).failure().message;
        };
        QCOMPARE(why("fxt1"), "Basis Universal has no transcode from ASTC to FXT1");
        QCOMPARE(why("bc6h"), "the texture is not HDR");
        QVERIFY(why("pvrtc1-rgb").starts_with("PVRTC1 needs sides"));
        QVERIFY(isReencoded(surface, *findTarget("astc")) && !isModelled(surface, *findTarget("astc")));
    }

    void bc6hServesEveryHdrSurface() {
        const Target& bc6h = *findTarget("bc6h");
        NativeSurface surface = std::get<NativeSurface>(surfaceOf("pipeline/astc-hdr-6x6.basis"));
        QVERIFY(isModelled(surface, bc6h) && !isReencoded(surface, bc6h));
        surface.universal = {};
        QVERIFY(!isModelled(surface, bc6h) && isReencoded(surface, bc6h));
        const NativeSurface again = transcoded(surface, "bc6h");
        QVERIFY(again.format == &kBc6hFormat && transcoded(again, "bc6h") == again);
    }

    void aDeviceThatHasTheFilesFormatGetsItsBlocks() {
        QCOMPARE(
            routesOf("transcodes/xuastc-6x6.ktx2"),
            "bc7=bc7 bc1-5=bc1 astc=native etc2=etc1 etc1=etc1 pvrtc1=pvrtc1-rgb pvrtc2=etc1 atc=etc1 none=rgba32");
        QCOMPARE(routesOf("transcodes/astc-10x8.ktx2"),
                 "bc7=bc7 bc1-5=bc3 astc=native etc2=etc2 etc1=etc1 pvrtc1=rgba32 pvrtc2=etc1 atc=etc1 none=rgba32");
        QCOMPARE(
            routesOf("transcodes/xubc7-alpha.ktx2"),
            "bc7=native bc1-5=bc3 astc=astc etc2=etc2 etc1=etc1 pvrtc1=pvrtc1-rgba pvrtc2=etc1 atc=etc1 none=rgba32");
        QCOMPARE(routesOf("pipeline/uastc-hdr-4x4.ktx2"), "bc7=bc6h astc-hdr=native none=rgba16f");
    }
};

QTEST_APPLESS_MAIN(BlockTranscodeTest)
#include "block_transcode_test.moc"
