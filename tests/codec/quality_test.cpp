#include "blocks/uncompressed/uncompressed.h"
#include "core/resample.h"
#include "quality/appraisal.h"
#include "quality/normal_map.h"
#include "quality/perceptual.h"
#include "support/fixtures.h"
#include "support/inputs.h"
#include "transcode/block_sample.h"

#include <QTest>

#include <numeric>

using namespace texscope;
using namespace texscope::test;

namespace {

std::shared_ptr<const Image> pattern(uint32_t step) {
    return drawn({75, 70}, [step](uint32_t x, uint32_t y) {
        const auto coarse = [step](uint32_t value) { return static_cast<uint8_t>(value % 256 / step * step); };
        return Rgba{coarse(x * x + 3 * y), coarse(5 * x + y * y / 4), coarse(x * y), 255};
    });
}

bool isNear(double value, double expected, double tolerance) {
    return std::abs(value - expected) <= tolerance;
}

} // namespace

class QualityTest : public QObject {
    Q_OBJECT

    Progress progress_;

    Result<Reference> referenceFor(const Document& document, const Source& source, uint32_t level = 0) {
        const Reference own =
            must(referenceFromDecode(document, must(tryDecode(document, 0, level)).symbols, progress_));
        return withSource(own, document, *document.findSurface(0, level), source, progress_);
    }

private slots:
    void psnrFollowsItsDefinition() {
        const auto ours = noise({301, 259}, 1);
        const auto theirs = noise({301, 259}, 2);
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
        const Score all = must(scorePsnr(asBlocks(ours), *theirs, {{kRed, kGreen, kBlue, kAlpha}}, progress_));
        QCOMPARE(all.psnr, decibels(squares[0] + squares[1] + squares[2] + squares[3], 4));
        QVERIFY(std::abs(all.psnrLuma - decibels(luma, 1)) < 1e-9);
        QCOMPARE(all.psnrByChannel[kBlue].value(), decibels(squares[2], 1));
        const Score color = must(scorePsnr(asBlocks(ours), *theirs, {{kRed, kGreen, kBlue, {}}}, progress_));
        QCOMPARE(color.psnr, decibels(squares[0] + squares[1] + squares[2], 3));
    }

    void errorsOfASmallImageAreSummed() {
        const auto reference = drawn({37, 2}, [](uint32_t /*x*/, uint32_t y) {
            return Rgba{100, 100, 100, y == 0 ? uint8_t{255} : uint8_t{0}};
        });
        const auto image = drawn({37, 2}, [](uint32_t /*x*/, uint32_t y) {
            return y == 0 ? Rgba{103, 100, 100, 255} : Rgba{100, 60, 100, 0};
        });
        const Score score =
            must(scorePsnr(asBlocks(image), *reference, {.channels = kEveryChannel, .weighsByAlpha = true}, progress_));
        QCOMPARE(score.psnr, decibelsOf((9 + 1600) / 8.0));
        QCOMPARE(score.psnrAlphaWeighted.value(), decibelsOf(3));
        QCOMPARE(score.psnrLuma, decibelsOf((std::pow(3 * 0.2126, 2) + std::pow(40 * 0.7152, 2)) / 2));
        QCOMPARE(score.largestError, 40);
    }

    void ssimOfFlatImagesIsItsLuminanceTerm() {
        const auto flat = [](uint8_t value) {
            return drawn({40, 50}, [value](uint32_t, uint32_t) { return Rgba{value, value, value, 255}; });
        };
        FloatPlane map;
        const double ssim = must(meanSsim(*flat(50), *flat(100), {1, 0, 0, 0}, &map, progress_));
        QVERIFY(isNear(ssim, (2 * 50 * 100 + 6.5025) / (50 * 50 + 100 * 100 + 6.5025), 1e-4));
        QVERIFY(std::ranges::all_of(map.values(), [&](float value) { return isNear(value, ssim, 1e-4); }));
    }

    /// The image is one window, so its SSIM is the paper's formula applied once.
    void ssimFollowsItsDefinition() {
        const auto first = noise({kSsimWindow, kSsimWindow}, 1);
        const auto second = drawn(first->extent(), [&](uint32_t x, uint32_t y) {
            return Rgba{static_cast<uint8_t>(first->row(y)[x][kRed] / 2 + 5 * x), 0, 0, 255};
        });
        const auto weightedMean = [&](const auto& valueOf) {
            double sum = 0;
            double weights = 0;
            for (uint32_t y = 0; y < kSsimWindow; ++y) {
                for (uint32_t x = 0; x < kSsimWindow; ++x) {
                    const double weight = std::exp(-(std::pow(x - 5.0, 2) + std::pow(y - 5.0, 2)) / (2 * 1.5 * 1.5));
                    sum += weight * valueOf(first->row(y)[x][kRed], second->row(y)[x][kRed]);
                    weights += weight;
                }
            }
            return sum / weights;
        };
        const double meanA = weightedMean([](double a, double) { return a; });
        const double meanB = weightedMean([](double, double b) { return b; });
        const double covariance = weightedMean([&](double a, double b) { return (a - meanA) * (b - meanB); });
        const double variances =
            weightedMean([&](double a, double b) { return std::pow(a - meanA, 2) + std::pow(b - meanB, 2); });
        const double c1 = std::pow(0.01 * 255, 2);
        const double c2 = std::pow(0.03 * 255, 2);
        const double expected =
            (2 * meanA * meanB + c1) / (meanA * meanA + meanB * meanB + c1) * (2 * covariance + c2) / (variances + c2);
        QVERIFY(isNear(must(meanSsim(*first, *second, {1, 0, 0, 0}, nullptr, progress_)), expected, 1e-4));
    }

    /// The figures are those of NVIDIA's FLIP 1.6 for the same two images, at 67 pixels per degree.
    void flipAgreesWithNvidia() {
        QCOMPARE(must(meanFlip(*pattern(1), *pattern(1), nullptr, progress_)), 0);
        QVERIFY(isNear(must(meanFlip(*pattern(16), *pattern(1), nullptr, progress_)), 0.168458, 2e-5));
        QVERIFY(isNear(must(meanFlip(*pattern(128), *pattern(1), nullptr, progress_)), 0.742331, 2e-5));
    }

    void scalingDownWorksInLight() {
        const auto stripes = drawn({16, 16}, [](uint32_t x, uint32_t) {
            return x % 2 == 0 ? Rgba{0, 0, 0, 0} : Rgba{255, 255, 255, 255};
        });
        const Rgba texel = must(scaleDown(*stripes, {8, 8}, {.isSrgb = true, .wraps = true}, progress_)).row(0)[0];
        QVERIFY(texel[kRed] == 188 && isNear(texel[kAlpha], 127.5, 0.5));
    }

    void aSourceIsScaledForMipsAndRefusedOtherwise() {
        const Document document = fixture("uastc-badge.ktx2");
        const Source source{std::make_shared<const Image>(texelsOf(document))};
        const Reference scaled = must(referenceFor(document, source, 1));
        QVERIFY(scaled.isScaled && scaled.encoderScore.value().psnr > 28.2);
        QCOMPARE(referenceFor(document, {pattern(1)}, 1).failure().message,
                 "the reference is 75×70, but the texture is 64×64");
    }

    void anotherTextureGivesItsOwnMip() {
        const Source other{.texture = std::make_shared<const Document>(fixture("etc1s-badge.basis"))};
        const Reference reference = must(referenceFor(fixture("uastc-badge.ktx2"), other, 2));
        QVERIFY(!reference.isScaled &&
                std::ranges::equal(reference.image->values(), texelsOf(*other.texture, 0, 2).values()));
    }

    void swizzledChannelsAreLinedUp() {
        for (const QString& name : fixtureNames("*-dxt5-*.crn") + fixtureNames("unity-3dc.crn")) {
            const Document document = fixture(name);
            const Reference reference = must(
                referenceFor(document, {std::make_shared<const Image>(restored(texelsOf(document), document.layout))}));
            QVERIFY2(std::isinf(reference.encoderScore.value().psnr) && !reference.isAsStored, qPrintable(name));
        }
    }

    void aTwoChannelNormalMapIsLinedUpAndHasAnAngle() {
        const auto normal = [](uint32_t x, uint32_t y) {
            return std::pair(static_cast<uint8_t>(96 + x), static_cast<uint8_t>(160 - y));
        };
        const auto source = drawn({64, 64}, [&](uint32_t x, uint32_t y) {
            return Rgba{normal(x, y).first, normal(x, y).second, 250, 255};
        });
        const SymbolicSurface packed = asBlocks(drawn({64, 64}, [&](uint32_t x, uint32_t y) {
            const auto [grey, alpha] = normal(x, y);
            return Rgba{grey, grey, grey, static_cast<uint8_t>(alpha + 2)};
        }));
        const Document document = fixture("uastc-badge.ktx2");
        const Reference reference = must(withSource(must(referenceFromDecode(document, packed, progress_)), document,
                                                    document.surfaces[0], {source}, progress_));
        const Comparison comparison = must(compare(packed, {&rgba32Target()}, reference, progress_));
        QCOMPARE(comparison.score.psnr, decibelsOf(2));
        const Appraisal appraisal = must(appraise(comparison.transcoded, comparison.channels, reference, {4, 4},
                                                  {.angle = true, .survey = true}, progress_));
        QVERIFY(isNear(appraisal.meanAngle.value(), 0.91, 0.01));
        QCOMPARE(appraisal.histogram[2], 64U * 64);
        QCOMPARE(appraisal.blockErrors.row(3)[7], 2.0F);
    }

    void theTwoLossesAreToldApart() {
        const Document document = fixture("etc1s-badge.basis");
        const SymbolicSurface symbols = must(tryDecode(document)).symbols;
        const Reference source =
            must(referenceFor(document, {std::make_shared<const Image>(texelsOf(fixture("uastc-badge.basis")))}));
        const Losses losses = must(compare(symbols, {findTarget("bc3")}, source, progress_)).losses.value();
        QCOMPARE(losses.encoder, must(compare(symbols, {&rgba32Target()}, source, progress_)).score.psnr);
        QCOMPARE(losses.transcode, must(compare(symbols, {findTarget("bc3")},
                                                must(referenceFromDecode(document, symbols, progress_)), progress_))
                                       .score.psnr);
    }

    void aTraceAccountsForEveryBit() {
        for (const char* name : {"etc1s-badge.basis", "uastc-badge.basis", "binomial-badge.crn", "unity-badge.crn",
                                 "unity-etc2a-badge.crn"}) {
            const Document document = fixture(name);
            double bits = 0;
            for (const TracedPlane& plane : must(traceSurface(document, 0, 0, progress_)).planes) {
                for (const TracedBlock& block : plane.blocks.values())
                    bits += std::reduce(block.bits.begin(), block.bits.end());
            }
            const SurfaceEntry& surface = document.surfaces[0];
            const uint64_t bytes = document.slices[surface.slice].range.length +
                                   (surface.alphaSlice ? document.slices[*surface.alphaSlice].range.length : 0);
            QVERIFY2(isNear(bits / 8 + 1, static_cast<double>(bytes), 1), name);
        }
    }

    void aSampledBlockIsThatOfTheWholeTranscode() {
        const SymbolicSurface symbols = must(tryDecode(fixture("etc1s-badge.basis"))).symbols;
        for (const Target& target : allTargets().subspan(2)) {
            if (target.format->isHdr())
                continue;
            const Image whole = must(sampleAll(must(transcodeRecipe(symbols, {&target}, progress_)), progress_));
            for (const uint32_t y : {0U, 7U, 15U}) {
                const BlockSample sample = must(sampleBlock(symbols, target, {}, 5, y));
                QVERIFY2(std::ranges::equal(sample.texels.row(3), whole.row(4 * y + 3).subspan(20, 4)),
                         target.name.data());
                QCOMPARE(sample.fields.empty(), !target.format->isCompressed());
            }
        }
    }
};

QTEST_GUILESS_MAIN(QualityTest)
#include "quality_test.moc"
