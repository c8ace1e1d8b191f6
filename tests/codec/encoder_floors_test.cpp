// What each encoder must reach. A floor stands about 0.1 dB under the PSNR that was measured, and 0.3 dB for ASTC,
// which depends on the version of libastcenc. A ceiling leaves room for about 64 more bytes of metadata. After a real
// gain, raise the row: a failing case prints its figures.
#include "encode/trial.h"
#include "support/fixtures.h"
#include "support/inputs.h"

#include <QTest>

using namespace texscope;
using namespace texscope::test;

namespace {

struct Bound {
    double leastPsnr;
    uint64_t mostBytes;
};

struct Setting {
    const char* name;
    unsigned quality;
    bool isDraft;
};

constexpr std::array<Setting, 4> kSettings = {
    {{"quality 25", 25, false}, {"quality 75", 75, false}, {"quality 100", 100, false}, {"draft", 75, true}}};

struct Floors {
    std::string_view codec;
    std::array<Bound, kSettings.size()> bounds;
};

constexpr auto kFloors = std::to_array<Floors>({
    {"etc1s", {{{22.8, 1460}, {24.4, 2120}, {24.5, 2230}, {24.2, 2130}}}},
    {"uastc", {{{32.1, 3460}, {32.3, 3710}, {32.3, 3720}, {27.8, 3650}}}},
    {"crn-dxt1", {{{23.5, 960}, {26.2, 1620}, {26.4, 1760}, {26.2, 1630}}}},
    {"crn-dxt5", {{{24.5, 1370}, {27.4, 2250}, {27.6, 2420}, {27.3, 2260}}}},
    {"crn-dxt5-ccxy", {{{22.3, 1240}, {29.4, 2640}, {30.4, 3060}, {29.2, 2660}}}},
    {"crn-dxt5-xgxr", {{{25.0, 1540}, {31.8, 2630}, {32.9, 2920}, {31.4, 2640}}}},
    {"crn-dxt5-xgbr", {{{25.3, 1760}, {29.3, 2880}, {29.7, 3180}, {29.2, 2890}}}},
    {"crn-dxt5-agbr", {{{24.0, 1770}, {26.4, 3020}, {26.5, 3280}, {26.4, 3020}}}},
    {"crn-dxn", {{{28.6, 1570}, {36.0, 2650}, {37.2, 3050}, {35.6, 2670}}}},
    {"crn-dxn-yx", {{{28.5, 1550}, {36.0, 2650}, {37.1, 3070}, {35.6, 2660}}}},
    {"crn-dxt5a", {{{31.9, 550}, {39.1, 770}, {39.4, 800}, {39.0, 780}}}},
    {"crn-etc1", {{{21.6, 910}, {23.4, 1430}, {23.5, 1520}, {23.3, 1420}}}},
    {"crn-etc2a", {{{22.7, 1310}, {24.6, 2040}, {24.6, 2150}, {24.5, 2060}}}},
    {"clustered-bc1", {{{23.5, 1000}, {26.2, 1560}, {26.4, 1690}, {26.2, 1610}}}},
    {"clustered-bc3", {{{24.5, 1460}, {27.4, 2230}, {27.6, 2400}, {27.3, 2340}}}},
    {"clustered-bc4", {{{27.7, 1220}, {36.0, 1650}, {36.7, 1710}, {35.8, 1690}}}},
    {"clustered-bc5", {{{28.6, 1880}, {36.0, 2800}, {37.2, 3090}, {35.6, 2910}}}},
    {"bc1", {{{26.4, 2260}, {26.4, 2260}, {26.4, 2260}, {25.6, 2260}}}},
    {"bc3", {{{27.6, 4310}, {27.6, 4310}, {27.6, 4310}, {26.8, 4310}}}},
    {"bc4", {{{37.0, 2240}, {37.0, 2240}, {37.0, 2240}, {35.6, 2240}}}},
    {"bc5", {{{37.5, 4290}, {37.5, 4290}, {37.5, 4290}, {35.8, 4290}}}},
    {"bc7", {{{33.2, 4310}, {33.2, 4310}, {33.2, 4310}, {27.9, 4310}}}},
    {"etc1", {{{25.8, 2320}, {25.8, 2320}, {25.8, 2320}, {24.4, 2320}}}},
    {"etc2-rgb", {{{25.9, 2320}, {25.9, 2320}, {25.9, 2320}, {24.5, 2320}}}},
    {"etc2", {{{27.1, 4390}, {27.1, 4390}, {27.1, 4390}, {25.7, 4390}}}},
    {"eac-r11", {{{38.3, 2320}, {38.3, 2320}, {38.3, 2320}, {34.2, 2320}}}},
    {"eac-rg11", {{{38.7, 4390}, {38.7, 4390}, {38.7, 4390}, {34.3, 4390}}}},
    {"astc", {{{33.7, 4370}, {33.7, 4370}, {33.7, 4370}, {32.2, 4370}}}},
    {"astc-5x5", {{{30.0, 2980}, {30.0, 2980}, {30.0, 2980}, {28.6, 2980}}}},
    {"astc-6x6", {{{27.0, 2210}, {27.0, 2210}, {27.0, 2210}, {26.0, 2210}}}},
    {"astc-8x8", {{{22.7, 1300}, {22.7, 1300}, {22.7, 1300}, {21.9, 1300}}}},
});

/// The badge, with its lettering, gradients and fading edge. It is decoded from UASTC, and moved off the grid of those
/// blocks so that no encoder can simply find them again.
std::shared_ptr<const Image> sourceFor(const Codec& codec) {
    const Image badge = texelsOf(fixture("uastc-badge.basis"));
    return drawn(badge.extent(), [&](uint32_t x, uint32_t y) {
        Rgba texel = badge.row((y + 1) % badge.height())[(x + 2) % badge.width()];
        texel[kAlpha] = codec.holdsAlpha() ? texel[kAlpha] : 255;
        return texel;
    });
}

Trial encoded(const Codec& codec, const EncodeOptions& options) {
    Progress progress;
    const SourceTexture source = must(prepareSource(std::vector{sourceFor(codec)}, {.hasMips = false}, progress));
    return must(runTrial(codec, source, options, progress));
}

} // namespace

class EncoderFloorsTest : public QObject {
    Q_OBJECT

private slots:
    void eachCodecKeepsItsQualityAndSize_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<size_t>("setting");
        for (const Codec& codec : allCodecs()) {
            for (size_t setting = 0; setting < kSettings.size(); ++setting)
                QTest::addRow("%s, %s", codec.name.data(), kSettings[setting].name) << codec.name.data() << setting;
        }
    }

    void eachCodecKeepsItsQualityAndSize() {
        QFETCH(QString, name);
        QFETCH(size_t, setting);
        const Codec& codec = *findCodec(name.toStdString());
        const Trial trial =
            encoded(codec, {.quality = kSettings[setting].quality, .isDraft = kSettings[setting].isDraft});
        const QByteArray figures = QString("%1 dB in %2 bytes").arg(trial.score.psnr).arg(trial.downloadBytes).toUtf8();

        const auto* floors = std::ranges::find(kFloors, codec.name, &Floors::codec);
        QVERIFY2(floors != kFloors.end(), figures);
        QVERIFY2(trial.score.psnr >= floors->bounds[setting].leastPsnr, figures);
        QVERIFY2(trial.downloadBytes <= floors->bounds[setting].mostBytes, figures);
    }

    void thePerceptualErrorFavoursLuma() {
        for (const char* name : {"etc1s", "uastc", "crn-dxt1", "bc1", "bc7", "etc1"}) {
            const Score linear = encoded(*findCodec(name), {.error = ErrorKind::Linear}).score;
            const Score perceptual = encoded(*findCodec(name), {.error = ErrorKind::Perceptual}).score;
            QVERIFY2(perceptual.psnrLuma > linear.psnrLuma + 0.5, name);
            // BC1's search stops at a local best, so there the two come out level in RGB.
            QVERIFY2(linear.psnr > perceptual.psnr - 0.1, name);
        }
    }
};

QTEST_APPLESS_MAIN(EncoderFloorsTest)
#include "encoder_floors_test.moc"
