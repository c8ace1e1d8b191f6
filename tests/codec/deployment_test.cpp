#include "blocks/decoding/decode.h"
#include "quality/deployment.h"
#include "support/fixtures.h"

#include <QTest>

#include <cmath>

using namespace texscope;
using namespace texscope::test;

namespace {

struct Texture {
    explicit Texture(const QString& name)
        : document(fixture(name)), symbols(must(tryDecode(document)).symbols),
          reference(must(referenceFromDecode(document, symbols, progress))) {}

    Deployment plan(Use use) const { return must(planDeployment(document, 0, symbols, reference, use)); }
    Comparison score(const Recipe& recipe, const ChannelMap& counted = kEveryChannel) {
        return must(compare(symbols, recipe, reference, progress, counted));
    }

    Progress progress;
    Document document;
    SymbolicSurface symbols;
    Reference reference;
};

/// Such as "etc1=2×etc1 pvrtc1=½rgba32".
QString routesOf(const QString& name, Use use) {
    QStringList routes;
    for (const Route& route : Texture(name).plan(use).routes) {
        const char* packing = std::array{"", "2×", "½"}[static_cast<size_t>(route.recipe.packing)];
        routes << QString("%1%2%3%4")
                      .arg(route.device.name.data(), route.isAlternative ? "|" : "=", packing,
                           route.recipe.target->name.data());
    }
    return routes.join(' ');
}

} // namespace

class DeploymentTest : public QObject {
    Q_OBJECT

private slots:
    void followsTheGuide() {
        QCOMPARE(routesOf("etc1s-badge.basis", Use::Color),
                 "bc7=bc7 bc1-5=bc1 astc=astc etc2=etc1 etc1=etc1 pvrtc1=pvrtc1-rgb pvrtc1|½rgb565 pvrtc2=pvrtc2-rgb "
                 "atc=atc-rgb none=rgba32");
        QCOMPARE(routesOf("etc1s-badge.basis", Use::ColorAndAlpha),
                 "bc7=bc7 bc1-5=bc3 astc=astc etc2=etc2 etc1=2×etc1 pvrtc1=pvrtc1-rgba pvrtc1|2×pvrtc1-rgb "
                 "pvrtc1|½rgba32 pvrtc2=pvrtc2-rgba atc=atc-rgba none=rgba32");
        QCOMPARE(routesOf("etc1s-badge.basis", Use::NormalMap),
                 "bc7=bc5 bc1-5=bc5 astc=astc etc2=eac-rg11 etc1=2×etc1 pvrtc1=2×pvrtc1-rgb pvrtc1|½rgba32 "
                 "pvrtc2=2×pvrtc2-rgb atc=atc-rgba none=rgba32");
    }

    void adaptsToCodecAndSize() {
        QCOMPARE(routesOf("uastc-odd.basis", Use::NormalMap), "bc7=bc7 bc1-5=bc5 astc=astc etc2=eac-rg11 etc1=2×etc1 "
                                                              "pvrtc1=½rgba32 pvrtc2=2×etc1 atc=2×etc1 none=rgba32");
        QCOMPARE(routesOf("etc1s-array.basis", Use::ColorAndAlpha), routesOf("etc1s-array.basis", Use::Color));
        QVERIFY(Texture("etc1s-array.basis").plan(Use::ColorAndAlpha).note.starts_with("the texture has no alpha"));
        const Texture crn("unity-dxt1.crn");
        QCOMPARE(planDeployment(crn.document, 0, crn.symbols, crn.reference, Use::Color).failure().kind,
                 FailureKind::Unsupported);
    }

    void everyRouteCarriesAllThatItsUseReads() {
        for (const QString& name :
             fixtureNames("*-badge.basis") + fixtureNames("*-odd.basis") + fixtureNames("*-array.basis")) {
            Texture texture(name);
            for (const UseName& use : kUses) {
                const Deployment deployment = texture.plan(use.use);
                for (const Route& route : deployment.routes) {
                    const Score score = texture.score(route.recipe, deployment.channels).score;
                    for (unsigned c = 0; c < 4; ++c)
                        QVERIFY2(score.psnrByChannel[c].has_value() == deployment.channels[c].has_value(),
                                 qPrintable(name));
                }
            }
        }
    }

    void twoEtc1TexturesLoseNothingOfEtc1s() {
        const Comparison both =
            Texture("etc1s-odd.basis").score({.target = findTarget("etc1"), .packing = Packing::SplitAlpha});
        QVERIFY(std::isinf(both.score.psnr) && both.score.psnrByChannel[kAlpha]);
        QCOMPARE(both.transcoded.gpuBytesFor(37, 21), 2 * 10 * 6 * 8);
    }

    void halfSizeAveragesAndEnlargesBilinearly() {
        Texture texture("uastc-odd.basis");
        const TranscodedSurface half =
            texture.score({.target = &rgba32Target(), .packing = Packing::HalfSize}).transcoded;
        QCOMPARE(half.gpuBytesFor(37, 21), 19 * 11 * 4);
        const auto full = [&](uint32_t x, uint32_t y) { return texture.reference.image->row(y)[x][kGreen]; };
        const auto small = [&](uint32_t x, uint32_t y) {
            return decodeArea(half.blocks, {x, y, {1, 1}}).row(0)[0][kGreen];
        };
        QCOMPARE(small(9, 4), (full(18, 8) + full(19, 8) + full(18, 9) + full(19, 9) + 2) / 4);
        QCOMPARE(small(18, 10), full(36, 20));
        const Image sampled = must(sampleAll(half, texture.progress));
        QCOMPARE(sampled.row(9)[18][kGreen],
                 (9 * small(9, 4) + 3 * small(8, 4) + 3 * small(9, 5) + small(8, 5) + 8) / 16);
        QCOMPARE(sampled.row(0)[0][kGreen], small(0, 0));
        QCOMPARE(sampleArea(half, {18, 9, {1, 1}}).row(0)[0], sampled.row(9)[18]);
    }

    void aNormalMapsSourceMayHaveYInGreen() {
        Texture texture("etc1s-badge.basis");
        auto source = std::make_shared<Image>(*texture.reference.image);
        for (uint32_t y = 0; y < source->height(); ++y) {
            for (Rgba& texel : source->row(y))
                texel = {texel[kRed], texel[kAlpha], 255, 255};
        }
        texture.reference = must(withSource(texture.reference, texture.document, texture.document.surfaces.front(),
                                            {source}, texture.progress));
        const Score score = texture.score({&rgba32Target()}, texture.plan(Use::NormalMap).channels).score;
        QVERIFY(std::isinf(score.psnr) && score.psnrByChannel[kGreen]);
    }

    void pvrtc1TakesAtLeastFourWords() {
        QCOMPARE(findTarget("pvrtc1-rgb")->format->gpuBytesFor(1, 1), 32);
        QCOMPARE(findTarget("pvrtc1-rgb")->format->gpuBytesFor(16, 4), 64);
        QCOMPARE(findTarget("pvrtc2-rgb")->format->gpuBytesFor(1, 1), 8);
    }
};

QTEST_APPLESS_MAIN(DeploymentTest)
#include "deployment_test.moc"
