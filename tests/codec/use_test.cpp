#include "blocks/bc/bc1.h"
#include "encode/trial.h"
#include "quality/deployment.h"
#include "quality/gate.h"
#include "support/fixtures.h"
#include "support/inputs.h"
#include "support/made_texture.h"

#include <QTest>

#include <cmath>

using namespace texscope;
using namespace texscope::test;

namespace {

using ImagePointer = std::shared_ptr<const Image>;
constexpr Extent kSize{64, 64};

uint8_t byte(uint32_t value) {
    return static_cast<uint8_t>(value);
}

ImagePointer flat(Rgba texel) {
    return drawn(kSize, [texel](uint32_t, uint32_t) { return texel; });
}

ImagePointer colors() {
    return drawn(kSize, [](uint32_t x, uint32_t y) { return Rgba{byte(3 * x), byte(3 * y), byte(20 + x + y), 255}; });
}

/// A gentle dome.
ImagePointer normals() {
    return drawn(kSize, [](uint32_t x, uint32_t y) {
        return ChannelLayout{.coding = ChannelCoding::NormalXy}.restore({byte(96 + x), byte(160 - y), 0, 255});
    });
}

ImagePointer swizzled(const ImagePointer& image, std::string_view letters) {
    return std::make_shared<const Image>(restored(*image, {parseSwizzle(letters).value()}));
}

Document encoded(const ImagePointer& image, std::string_view codec, const SourceOptions& options = {}) {
    Progress progress;
    const SourceTexture source = must(prepareSource(std::array{image}, options, progress));
    return *must(runTrial(*findCodec(codec), source, {.container = ContainerKind::Ktx2}, progress)).document;
}

/// One level of a texture and what it is scored against.
struct Scored {
    explicit Scored(Document texture, const ImagePointer& source = nullptr, std::optional<Use> use = {},
                    uint32_t level = 0)
        : document(std::move(texture)), symbols(must(tryDecode(document, 0, level)).symbols),
          reference(must(referenceFromDecode(document, symbols, progress, 0, use))) {
        if (source)
            reference = must(withSource(reference, document, *document.findSurface(0, level), {source}, progress));
    }

    Score operator()(std::string_view target, const TranscodeOptions& options = {}) {
        return must(compare(symbols, {findTarget(target), options}, reference, progress)).score;
    }

    Progress progress;
    Document document;
    SymbolicSurface symbols;
    Reference reference;
};

} // namespace

class UseTest : public QObject {
    Q_OBJECT

private slots:
    void theUseIsInferred() {
        const auto useOf = [](const ImagePointer& image) { return Scored(textureOf(image)).reference.use(); };
        QCOMPARE(useOf(colors()), Use::Color);
        QCOMPARE(useOf(swizzled(colors(), "rgbr")), Use::ColorAndAlpha);
        for (const char* packing : {"rgba", "rrrg", "rg01", "1g0r", "0g0r", "rgbr"})
            QVERIFY2(useOf(swizzled(normals(), packing)) == Use::NormalMap, packing);
        const auto glow = drawn(kSize, [](uint32_t x, uint32_t) { return Rgba{255, 128, 0, byte(4 * x)}; });
        QCOMPARE(useOf(glow), Use::ColorAndAlpha);
    }

    void alphaIsLookedForWhereTheLayoutHasIt() {
        Document greyAndAlpha = textureOf(swizzled(colors(), "rg01"));
        greyAndAlpha.layout.swizzle = parseSwizzle("rrrg").value();
        QCOMPARE(Scored(greyAndAlpha).reference.use(), Use::ColorAndAlpha);
        QCOMPARE(Scored(fixture("unity-dxt5-xgbr.crn")).reference.use(), Use::Color);
        Document opaque = textureOf(swizzled(colors(), "rgbr"));
        opaque.alphaMode = AlphaMode::Opaque;
        QCOMPARE(Scored(opaque).reference.use(), Use::Color);
    }

    void everyLevelHasTheUseOfTheTexture() {
        const Document document = encoded(normals(), "uastc", {.isNormalMap = true});
        QCOMPARE(document.levels, 7U);
        for (uint32_t level = 0; level < document.levels; ++level) {
            QCOMPARE(Scored(document, nullptr, {}, level).reference.use(), Use::NormalMap);
            Scored withItsSource(document, normals(), {}, level);
            QCOMPARE(withItsSource.reference.use(), Use::NormalMap);
            QVERIFY(withItsSource("rgba32").psnrUse > 38);
        }
    }

    void aDroppedChannelReadsAsTheGpuGivesIt() {
        Scored scored(encoded(flat({200, 100, 50, 255}), "uastc"));
        QCOMPARE(scored.reference.image->row(9)[9], (Rgba{200, 100, 50, 255}));
        QVERIFY(std::isinf(scored("bc4").psnr));
        QCOMPARE(scored("bc4").psnrUse, decibelsOf((100 * 100 + 50 * 50) / 3.0));
        // BC5 has the texture's alpha in its green.
        QCOMPARE(scored("bc5").psnrUse, decibelsOf((155 * 155 + 50 * 50) / 3.0));
        QCOMPARE(scored("bc5").lostChannels, "gb");
        QCOMPARE(scored("bc5", {.channels = {kRed, kGreen}}).lostChannels, "b");
        QCOMPARE(scored("bc1").lostChannels, "");
        QCOMPARE(scored("bc1").psnrUse, scored("bc1").psnr);
    }

    void aFormatWithoutAlphaLosesIt() {
        const Document decal = encoded(flat({255, 0, 0, 55}), "uastc");
        QCOMPARE(Scored(decal)("bc1").lostChannels, "a");
        QCOMPARE(Scored(decal)("bc1").psnrUse, decibelsOf(200 * 200 / 4.0));
        Scored asColor(decal, nullptr, Use::Color);
        QVERIFY(asColor("bc1").lostChannels.empty() && std::isinf(asColor("bc1").psnrUse));
        QCOMPARE(asColor.reference.inferredUse, Use::ColorAndAlpha);
    }

    void aNormalMapNeedsItsXAndY() {
        const Document packed = encoded(normals(), "uastc", {.isNormalMap = true});
        for (const ImagePointer& source : {ImagePointer(), normals()}) {
            Scored scored(packed, source);
            QCOMPARE(scored("bc1").lostChannels, "y");
            QVERIFY(scored("bc1").psnr > 35 && scored("bc1").psnrUse < 10);
            QVERIFY(scored("bc5").lostChannels.empty() && scored("bc5").psnrUse > 40);
        }
        Scored plain(encoded(normals(), "uastc"), normals());
        QCOMPARE(plain("bc5").lostChannels, "y");
        QCOMPARE(plain("bc5", {.channels = {kRed, kGreen}}).lostChannels, "");
        QCOMPARE(plain("bc1").lostChannels, "");
    }

    void zIsNotScoredAndXMayBeInAlpha() {
        for (const char* packing : {"rg01", "1g0r"})
            QVERIFY2(std::isinf(Scored(textureOf(swizzled(normals(), packing)), normals())("native").psnrUse), packing);
    }

    void aHeightInAlphaIsNotTakenForY() {
        Scored scored(encoded(swizzled(normals(), "rgbr"), "uastc"));
        const Deployment plan =
            must(planDeployment(scored.document, 0, scored.symbols, scored.reference, scored.reference.use()));
        for (const Route& route : plan.routes) {
            const auto result = compare(scored.symbols, route.recipe, scored.reference, scored.progress, plan.channels);
            QVERIFY2(must(result).score.lostChannels.empty(), route.device.name.data());
        }
    }

    void oneChannelIsEnoughForAGreySource() {
        const ImagePointer grey = swizzled(colors(), "rrr1");
        Scored ofGrey(encoded(grey, "bc4"), grey);
        QVERIFY(ofGrey("native").lostChannels.empty());
        QCOMPARE(ofGrey("native").psnrUse, ofGrey("native").psnr);
        QCOMPARE(Scored(encoded(colors(), "bc4"), colors())("native").lostChannels, "gb");
    }

    void channelsThatTheFileLacksDoNotFlatter() {
        Scored scored(encoded(noise(kSize), "bc4"));
        QVERIFY(scored("native").lostChannels.empty());
        QCOMPARE(scored("bc7").psnrUse, scored("bc7").psnrByChannel[kRed].value());
    }

    void holesAddTheirError() {
        // Equal endpoints put a block in three-colour mode, whose selector 3 is transparent black.
        ByteBuffer blocks(kBc1RgbaFormat.bytesFor(kSize.width, kSize.height), 0);
        store(blocks.data(), bc1::pack(0, 0, UINT32_MAX));
        const Document document =
            readDocument(ktx2Of({BlockImage::adopt(kBc1RgbaFormat, kSize.width, kSize.height, blocks)}));
        Scored scored(document, flat({0, 0, 0, 255}));
        const Score score = scored("native");
        QCOMPARE(score.holes, 16U);
        QCOMPARE(score.psnr, decibelsOf(16 * 255.0 * 255 / (3 * kSize.area())));
        QCOMPARE(score.psnrUse, score.psnr);
        QCOMPARE(score.largestError, 255);
        QCOMPARE(scored.reference.encoderScore.value().psnrUse, score.psnr);
        // Alpha that is only a little short of opaque is no hole.
        QVERIFY(std::isinf(Scored(textureOf(flat({9, 9, 9, kHoleAlpha})), flat({9, 9, 9, 255}))("native").psnr));
    }

    void theEncodersScoreLeavesOutAnOpaqueAlpha() {
        const Score score =
            Scored(textureOf(flat({10, 20, 30, 255})), flat({13, 20, 30, 255})).reference.encoderScore.value();
        QCOMPARE(score.psnr, decibelsOf(9 / 3.0));
        QCOMPARE(score.psnrUse, decibelsOf(9 / 3.0));
    }

    void theEncodersScoreNamesADroppedAlpha() {
        const Scored scored(textureOf(flat({10, 20, 30, 255})), flat({10, 20, 30, 100}));
        QCOMPARE(scored.reference.encoderScore.value().lostChannels, "a");
    }

    void aPremultipliedTextureGetsItsSourcePremultiplied() {
        const ImagePointer source = flat({200, 100, 0, 51});
        Document stored = textureOf(flat({40, 20, 0, 51}));
        QVERIFY(Scored(stored, source)("native").psnr < 10);
        stored.alphaMode = AlphaMode::Premultiplied;
        stored.isSrgb = true;
        QVERIFY(std::isinf(Scored(stored, source)("native").psnr));

        Document inLight = textureOf(flat({95, 44, 0, 51}));
        inLight.alphaMode = AlphaMode::Premultiplied;
        inLight.isSrgb = true;
        QCOMPARE(Scored(inLight, source).reference.premultiplying, Premultiplying::LinearLight);
        QVERIFY(std::isinf(Scored(inLight, source)("native").psnr));
    }

    void aGateIsNotPassedByDroppingChannels() {
        const auto gated = [](Scored& scored, const TranscodeOptions& options) {
            return gatedPsnr(scored("bc4", options), options, scored.reference);
        };
        Scored colored(encoded(colors(), "uastc"));
        QVERIFY(gated(colored, {}) < 15);
        QVERIFY(gated(colored, {.channels = {kGreen, kAlpha}}) > 40);
        Scored grey(encoded(swizzled(colors(), "rrr1"), "uastc"));
        QVERIFY(grey("bc4").psnrUse < 15 && gated(grey, {}) > 40);
    }

    void aWholeTextureHasEveryFaceAndLayer() {
        for (const auto& [name, images] : {std::pair("uastc-cube.ktx2", 6U), std::pair("etc1s-mixed.basis", 1U)}) {
            Scored scored(fixture(name));
            QVERIFY(scored.document.images > 1);
            uint64_t ofOneImage = 0;
            for (const SurfaceEntry& surface : scored.document.surfacesOf(0))
                ofOneImage += 4 * surface.extent().area();
            const TranscodedSurface transcoded =
                must(transcodeRecipe(scored.symbols, {&rgba32Target()}, scored.progress));
            QCOMPARE(gpuBytesOfTexture(transcoded, scored.document, 0), images * ofOneImage);
        }
    }
};

QTEST_APPLESS_MAIN(UseTest)
#include "use_test.moc"
