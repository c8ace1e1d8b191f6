// The three routes to BC6H, and the packer that they share.
#include "blocks/astc/hdr_endpoints.h"
#include "blocks/astc/library.h"
#include "blocks/astc/logical_block.h"
#include "blocks/bc/bc6h.h"
#include "blocks/decoding/decode.h"
#include "blocks/uncompressed/plain.h"
#include "core/finding_code.h"
#include "fitting/bc6h_encoder.h"
#include "fitting/bc6h_lines.h"
#include "payload/uastc/modes.h"
#include "quality/log_psnr.h"
#include "support/fixtures.h"
#include "support/inputs.h"
#include "transcode/targets/to_bc6h_from_uastc.h"
#include "transcode/to_bc6h.h"

#include <QTest>

#include <cmath>
#include <set>

using namespace texscope;
using namespace texscope::test;

namespace {

struct RuleCase {
    const char* name; ///< Such as the number of subsets, their endpoint mode and the levels of the weights.
    const char* astc;
    const char* bc6h;
};

/// Random blocks of each kind that UASTC HDR 4×4 has, and what `basisu -unpack` 2.5 makes of them.
const std::vector<RuleCase> kRuleCases = {
    {"void extent", "fcfffffffffffffff519cc052535d5ce", "ef32fc71031620b00100000000000000"},
    {"1 x 7, 3 levels", "51e00aee5d4df5882fedc6bf2854ed50", "432300baf003000000ff7f0777007fff"},
    {"1 x 7, 4 levels", "42e0b009fa75dc800fadcc557469c96f", "672e2fdfa428a289aa00f05aa55a05f5"},
    {"1 x 7, 5 levels", "52e0981aef934e81d625c45d7e25b0b9", "c7024052a1bdf6da084ff48f8f400f00"},
    {"1 x 7, 6 levels", "43e0becc79ce4a3c08d2480f3868dd51", "eb494e4394f86187f7c39c00660f669c"},
    {"1 x 7, 8 levels", "53e0824bc02064cee95b392706010351", "52071352401001041100989ef940d7c1"},
    {"1 x 7, 10 levels", "41e2fafea68f1542c178648c2403e57d", "eb83e39370582289d599023336f325a3"},
    {"1 x 7, 12 levels", "51e27c79ad3bc5e3589ca030581d027b", "c78a963ca6e71d77fc22606550e0402a"},
    {"1 x 7, 16 levels", "42e23423b7b607c9f798346dfea0e2f0", "63914e0401000000f0b8fa8049d3e610"},
    {"1 x 11, 3 levels", "51604300a5627b0c90b818268101caff", "8b0b1cee07b0407a7000f007f0ffff77"},
    {"1 x 11, 4 levels", "4260a11dd0a174645397c6a0adc1367e", "c3da5dcb9532464b0ba00fa5f05faa50"},
    {"1 x 11, 5 levels", "5260ef3a52d53a11b14320a60013e75d", "433d5cdba9633621beb4f40bf40f70f7"},
    {"1 x 11, 6 levels", "4360897c899c021a67bcf1feb04ba2da", "07000028020000803660cfcc6ff333f6"},
    {"1 x 11, 8 levels", "5360e7bbdb1e395179cde26cf502ef66", "25ce645260fe85791800b40e86208d89"},
    {"1 x 11, 10 levels", "4162fb0e5e4c8d8c90d2022efb920274", "cb1d0000900000006c063ca3dddc3025"},
    {"1 x 11, 12 levels", "5162b780a7e89e8dacbf5cb462fd331b", "ebfb943fde03a015d4d199d456646baa"},
    {"1 x 11, 16 levels", "4262414808b9586fbf8a6343304464f9", "ebde71ad655f62fb61d9ddf33d39ae02"},
    {"2 x 3, 4 levels", "42480eee2831026104c57192b64a4372", "b5224b2cfbf5d75fd77589573ff4aaaf"},
    {"2 x 3, 6 levels", "43e8040edd8a5a7b80b8bbcab8ae6b45", "a569e8a1104800616be0b564f3fc874b"},
    {"2 x 7, 3 levels", "51e8040e94537557abdc240429c8f1d2", "1e8b0c30c5240b2c81e671e038beef00"},
    {"2 x 7, 4 levels", "42e82ceec23348df4abd744e5c8bbd04", "5e78a10429cc48a317407321a07a5f01"},
    {"2 x 7, 5 levels", "5208026e521b8bb0f0c08872d77dd73f", "5de3451d46ab2e594e56d0766fd5f3ba"},
    {"2 x 7, 6 levels", "4308090ed9b22ee1e4e66ea74aab276b", "1e08e00085a8d4c6caed140e3433fac8"},
    {"2 x 7, 8 levels", "5368054e48d7dead24924b1fbe1ebede", "1eb16492628ea1c6ca710e73847df6d2"},
    {"2 x 8, 3 levels", "51a8126e97ef04c2a0ed242fe139d101", "325c6dbf239860026d030180c741803f"},
    {"2 x 8, 4 levels", "428803f6de8822015972f475e5eec3de", "fe02efe2b28e1b38531220143f501495"},
    {"2 x 11, 3 levels", "518867362133cee5d95535cc78861fd8", "9e5dc3496d7bcd66cb4432fcc7c6fe03"},
    {"2 x 11, 4 levels", "42481a9643c9d372a980672b694c87cc", "5eb865360524d06accd072bc173cae56"},
    {"2 x 11, 6 levels", "43481a6eeb8225fbc0e586b6d325a142", "5e70e080f21ea805e0d386131b76b638"},
    {"2 x 11, 8 levels", "5388038ed1685ab6edee5cda8d3441a2", "be2c934b24a764b29b0af8e45e1c5773"},
    {"2 x 15, 3 levels", "510809563a14c02c704124dc5522505e", "5e30022ed073ac2e09e0801dc0ffef38"},
    {"2 x 15, 6 levels", "4388192eb3fb102329946814054cb079", "7e4ae9a5afb8e28afb3ee5f1480e10f9"},
    {"2 x 15, 8 levels", "53c8092ef5fdfabeecee6960f33c0511", "fed49250718185b7a0c311a18661f2d3"},
    {"to mode 0", "53e0e0bc339e62211a554565809a61eb", "70d3553dd501c70c001d50f24cfdb3ba"},
    {"to mode 2", "53e0e6ba0d42a69171929679552831fd", "6265a587fedc81e73f0000f92e2addd4"},
    {"to mode 6", "53e00e15394424f3923309f259e96e07", "0600000000540100000040f2d6b480d8"},
    {"to mode 10", "53602f484d4b737c3748e781ca222419", "0a000000000000040100b05670271d37"},
    {"to mode 14", "53609d2cc37593c82b93935520159f9e", "8e28a19242ba0145110074eda9884b6b"},
    {"to mode 22", "51680d6ead10c29deb67a06c4e59e355", "36b96091f9e5073053c4806f3b30601f"},
    {"to mode 26", "5128022eb479cec039a81cc016e2931c", "3a37e69b03011440bfb071123c4ee207"},
};

struct ModelCase {
    const char* name;
    const char* astc;           ///< 12×12 texels of a drawing, in ASTC HDR 6×6.
    std::array<double, 2> psnr; ///< Of basisu 2.5's BC6H against those texels, without and with high quality.
};

const std::vector<ModelCase> kModelCases = {
    {"ramp",
     "226513219ac987aa66ee826ac68048c422650fa191c9869955ddb955fdb37bf7"
     "ae634b0e8c9e2777000000c0791487beae631f083b49ec7b000000c0b11c433e",
     {60.10, 60.10}},
    {"noise",
     "72617d3efe12452910002452691256452e643573135d186a64aaa6a13a6a9de9"
     "086125bc409835e888aca0e18b7d844308615dcfeb4e6e6a2a5d489d5a986e89",
     {36.23, 38.86}},
    {"neon",
     "14610144010200030140000602c2305014610102000200bb41f83e3270504000"
     "1461010200220103417e7e0600000000536101c003fd2ad8ff7bffb7ffdffe7f",
     {30.11, 51.10}},
    {"stars",
     "1461615e616431b3010006000000000014616146615431ab0100000006000000"
     "fcffffffffffffff191819181918003cfcffffffffffffff191819181918003c",
     {75.38, 75.38}},
    {"bright",
     "22653f18862911667577e675f7eefdff2e643f189e2711a84b7664c7feeccffe"
     "22653f7886235188c4ccaae6eebbf7ff2e643d789e25119aabb956e7fddeeffd",
     {65.45, 65.45}},
    {"dim",
     "2e6437f1bd101520019aa88556644dde2e64b3b18d10142003b1a08b7a544ffe"
     "2e643332ac0054b3175991a5e6488cc4ae63c5386e33d6a9000000703b192684",
     {74.15, 74.15}},
};

Bits128 blockOfHex(const char* hex) {
    return load<Bits128>(bytesOfHex(hex).data());
}

ByteBuffer bytesOf(const std::vector<Bits128>& blocks) {
    ByteBuffer bytes(blocks.size() * sizeof(Bits128));
    std::memcpy(bytes.data(), blocks.data(), bytes.size());
    return bytes;
}

NativeSurface uastcSurface(Extent extent, const std::vector<Bits128>& blocks) {
    return {BlockImage::adopt(astc::formatOf(0, astc::Profile::Hdr), extent.width, extent.height, bytesOf(blocks)),
            {.codec = UniversalCodec::UastcHdr4x4}};
}

NativeSurface surfaceOf6x6(Extent extent, ByteBuffer blocks, UniversalCodec codec = UniversalCodec::AstcHdr6x6) {
    constexpr size_t kSize6x6 = 4;
    const BlockFormat& format = astc::formatOf(kSize6x6, astc::Profile::Hdr);
    return {BlockImage::adopt(format, extent.width, extent.height, std::move(blocks)), {.codec = codec}};
}

Result<BlockImage> tryTranscode(const NativeSurface& surface, bool highQuality = false) {
    Progress progress;
    return transcodeToBc6h(surface, {.highQuality = highQuality}, progress);
}

FloatImage floatsOf(const BlockView& blocks) {
    Progress progress;
    return must(decodeFloats(blocks, progress));
}

FloatImage floatsOf(Bits128 block) {
    return floatsOf(BlockImage::adopt(kBc6hFormat, 4, 4, bytesOf({block})));
}

double psnrOf(const FloatImage& image, const FloatImage& reference) {
    double squares = 0;
    for (size_t i = 0; i < image.values().size(); ++i) {
        for (unsigned c = 0; c < 3; ++c)
            squares += std::pow(onLogScale(image.values()[i][c]) - onLogScale(reference.values()[i][c]), 2);
    }
    return 10 * std::log10(255.0 * 255 * 3 * static_cast<double>(image.values().size()) / squares);
}

double psnrOfTranscode(const NativeSurface& surface, bool highQuality = false) {
    return psnrOf(floatsOf(must(tryTranscode(surface, highQuality))), floatsOf(surface));
}

std::set<unsigned> modesOf(const BlockView& blocks) {
    std::set<unsigned> modes;
    for (size_t at = 0; at < blocks.bytes.size(); at += sizeof(Bits128))
        modes.insert(bc6h::unpack(load<Bits128>(&blocks.bytes[at])).value().mode->number);
    return modes;
}

/// A block with a weight for each texel. Its endpoints are dark unless they are changed.
astc::LogicalBlock plainBlock(unsigned partitions, unsigned mode, unsigned weightLevels, unsigned endpointLevels) {
    return {.gridWidth = 4,
            .gridHeight = 4,
            .weightRange = astc::rangeWithLevels(weightLevels),
            .partitions = static_cast<uint8_t>(partitions),
            .partitionSeed = partitions > 1 ? uastc::kTwoSubsetPatterns[0].astcSeed : uint16_t{0},
            .endpointMode = static_cast<uint8_t>(mode),
            .endpointRange = astc::rangeWithLevels(endpointLevels)};
}

Bits128 solidAstc(uint16_t red, uint16_t green, uint16_t blue) {
    return astc::packVoidExtent({red, green, blue, 0x3C00}, true);
}

/// A block from each of the encoders.
std::array<Bits128, 3> encodingsOf(const FloatBlockTexels& texels) {
    return {fitting::modelBc6h(texels, false), fitting::modelBc6h(texels, true), fitting::encodeBc6h(texels)};
}

} // namespace

class Bc6hTest : public QObject {
    Q_OBJECT

private slots:
    void packingUndoesUnpacking() {
        const ByteBuffer bytes = randomBytes(sizeof(Bits128) * 4000);
        std::set<unsigned> modes;
        for (size_t at = 0; at < bytes.size(); at += sizeof(Bits128)) {
            const auto bits = load<Bits128>(&bytes[at]);
            // A difference that wraps round is legal, but is never written.
            if (const auto block = bc6h::unpack(bits); block && bc6h::fitsMode(*block)) {
                QVERIFY(bc6h::pack(*block) == bits);
                modes.insert(block->mode->number);
            }
        }
        QCOMPARE(modes.size(), 14U);
    }

    void codesAreTheBitsOfHalves() {
        for (int code = 0; code <= bc6h::kLargestCode; ++code) {
            const float light = floatOfHalf(static_cast<uint16_t>(code));
            QVERIFY(bc6h::lightOfCode(code) == light);
            QCOMPARE(bc6h::codeOfLight(light), code);
            QCOMPARE(bc6h::codeOfLight(light * 0.9999F), code);
            QCOMPARE(bc6h::codeOfWide(bc6h::quantised(code, bc6h::kWideBits)), code);
        }
    }

    void uastcGivesBasisUniversalsBytes() {
        std::set<unsigned> modes;
        for (const RuleCase& each : kRuleCases) {
            const BlockImage blocks = must(tryTranscode(uastcSurface({4, 4}, {blockOfHex(each.astc)})));
            QVERIFY2(load<Bits128>(blocks.bytes.data()) == blockOfHex(each.bc6h), each.name);
            modes.merge(modesOf(blocks));
        }
        QCOMPARE(modes.size(), 14U);
    }

    void hdrEndpointsAreThoseOfTheAstcDecoder() {
        for (const unsigned mode : {astc::kHdrRgbScale, astc::kHdrRgb}) {
            for (uint32_t seed = 0; seed < 1000; ++seed) {
                const ByteBuffer values = randomBytes(astc::valueCount(mode), seed);
                astc::LogicalBlock block = plainBlock(1, mode, 4, 256);
                std::ranges::copy(values, block.endpoints.begin());
                block.weights[1] = 3;
                const FloatImage texels = floatsOf(uastcSurface({4, 4}, {astc::pack(block)}));
                const astc::HdrEndpoints endpoints = astc::decodeHdrEndpoints(mode, values);
                for (unsigned i = 0; i < 6; ++i) {
                    const int code = std::min(astc::halfOfHdrEndpoint(endpoints[i / 3][i % 3]), bc6h::kLargestCode);
                    QCOMPARE(code, int{halfOfFloat(texels.values()[i / 3][i % 3])});
                }
            }
        }
    }

    void eachSharedPartitionKeepsItsTexels() {
        unsigned accepted = 0;
        for (const uastc::Pattern& pattern : uastc::kTwoSubsetPatterns) {
            astc::LogicalBlock block = plainBlock(2, astc::kHdrRgbScale, 4, 256);
            block.partitionSeed = pattern.astcSeed;
            // Two flat greys, eight stops apart, in the bit mode that stores each channel itself.
            block.endpoints = {0xF0, 0xB0, 0xB0, 0, 0xD0, 0xD0, 0xD0, 0x80};
            const NativeSurface surface = uastcSurface({4, 4}, {astc::pack(block)});
            QCOMPARE(bool(tryTranscode(surface)), pattern.bc7Partition < bc6h::kPartitions);
            if (pattern.bc7Partition < bc6h::kPartitions) {
                QVERIFY(psnrOfTranscode(surface) > 35);
                ++accepted;
            }
        }
        QCOMPARE(accepted, 27U);
    }

    void otherAstcIsRefused() {
        const auto isAccepted = [](const astc::LogicalBlock& block) {
            return bc6hOfUastcHdr(astc::pack(block)).has_value();
        };
        QVERIFY(!isAccepted(plainBlock(1, astc::kRgb, 4, 256)));
        QVERIFY(!isAccepted(plainBlock(1, astc::kHdrRgbScale, 20, 256)));
        QVERIFY(!isAccepted(plainBlock(2, astc::kHdrRgb, 5, 32)));
        QVERIFY(!isAccepted(plainBlock(3, astc::kHdrRgbScale, 4, 40)));
        astc::LogicalBlock block = plainBlock(1, astc::kHdrRgb, 4, 256);
        block.gridHeight = 3;
        QVERIFY(!isAccepted(block));

        // The second endpoint's red is the last that is finite, and then the first that is not.
        block = plainBlock(1, astc::kHdrRgb, 4, 256);
        block.endpoints = {0, 0xF7, 0, 0, 0x80, 0x80};
        QVERIFY(isAccepted(block));
        block.endpoints[1] = 0xF8;
        QVERIFY(!isAccepted(block));

        QVERIFY(bc6hOfUastcHdr(solidAstc(0, 0x7BFF, 0)));
        QVERIFY(!bc6hOfUastcHdr(solidAstc(0, 0x7C00, 0)));
        QVERIFY(!bc6hOfUastcHdr(solidAstc(0, 0, 0x8001)));
        QVERIFY(!bc6hOfUastcHdr(astc::packVoidExtent({1, 2, 3, 4}, false)));
    }

    void theFirstRefusedBlockIsNamed() {
        constexpr size_t kAcross = 64;
        std::vector<Bits128> blocks(kAcross * kAcross, solidAstc(1, 2, 3));
        blocks[20 * kAcross + 5] = blocks[20 * kAcross + 9] = blocks[60 * kAcross] = solidAstc(0x8001, 0, 0);
        const auto result = tryTranscode(uastcSurface({256, 256}, blocks));
        QVERIFY(!result);
        QCOMPARE(result.failure().kind, FailureKind::Damaged);
        QCOMPARE(result.failure().code, FindingCode::UastcBlock);
        QVERIFY(result.failure().spot.block == (std::array<uint32_t, 2>{5, 20}));
    }

    void aLostBlockIsBlackAndTheOthersStay() {
        const std::vector<Bits128> blocks = {Bits128{}, solidAstc(0x3C00, 0x4000, 0x4400)};
        for (const NativeSurface& surface : {uastcSurface({8, 4}, blocks), surfaceOf6x6({12, 6}, bytesOf(blocks))}) {
            const FloatImage texels = floatsOf(must(tryTranscode(surface)));
            QVERIFY(texels.values().front() == (FloatTexel{0, 0, 0, 1}));
            QVERIFY(texels.values().back() == (FloatTexel{1, 2, 4, 1}));
        }
    }

    void theModelLosesAsMuchAsBasisUniversal() {
        for (const ModelCase& each : kModelCases) {
            for (const bool highQuality : {false, true}) {
                const double psnr = psnrOfTranscode(surfaceOf6x6({12, 12}, bytesOfHex(each.astc)), highQuality);
                QVERIFY2(std::abs(psnr - each.psnr[highQuality]) < 0.25,
                         qPrintable(QString("%1, flag %2: %3 dB").arg(each.name).arg(highQuality).arg(psnr)));
            }
        }
    }

    void onlyHighQualityGivesTheModelTwoSubsets() {
        std::array<std::set<unsigned>, 2> modes;
        for (const ModelCase& each : kModelCases) {
            for (const bool highQuality : {false, true})
                modes[highQuality].merge(
                    modesOf(must(tryTranscode(surfaceOf6x6({12, 12}, bytesOfHex(each.astc)), highQuality))));
        }
        QVERIFY(std::ranges::includes(std::set<unsigned>{3, 15}, modes[0]));
        QVERIFY(std::ranges::includes(std::set<unsigned>{1, 3, 14, 15, 30}, modes[1]));
        QVERIFY(modes[1].contains(1) && modes[1].contains(30));
    }

    void theModelEncodesThePaddingOfItsSource() {
        const ByteBuffer source = bytesOfHex(kModelCases[1].astc);
        QVERIFY(std::ranges::equal(must(tryTranscode(surfaceOf6x6({9, 10}, source))).bytes,
                                   must(tryTranscode(surfaceOf6x6({12, 12}, source))).bytes));
    }

    void eachBlockOfManyStripsComesFromItsOwnTexels() {
        // Flat squares of 12×12 texels, which both block sizes divide. The last row and column are cut short.
        constexpr Extent kExtent{245, 401};
        const Extent blocks = kExtent.inCellsOf({6, 6});
        std::vector<Bits128> source;
        source.reserve(blocks.area());
        for (uint32_t i = 0; i < blocks.area(); ++i)
            source.push_back(solidAstc(static_cast<uint16_t>(0x3000 + i % blocks.width / 2 * 99),
                                       static_cast<uint16_t>(0x3000 + i / blocks.width / 2 * 99), 7));
        for (const UniversalCodec codec : {UniversalCodec::UastcHdr6x6, UniversalCodec::None}) {
            const NativeSurface surface = surfaceOf6x6(kExtent, bytesOf(source), codec);
            QVERIFY(std::ranges::equal(floatsOf(must(tryTranscode(surface))).values(), floatsOf(surface).values()));
        }
    }

    void reencodingBeatsTheModel() {
        for (const ModelCase& each : kModelCases) {
            const double psnr = psnrOfTranscode(surfaceOf6x6({12, 12}, bytesOfHex(each.astc), UniversalCodec::None));
            QVERIFY2(psnr > each.psnr[1] + 0.5, qPrintable(QString("%1: %2 dB").arg(each.name).arg(psnr)));
        }
    }

    void valuesThatBc6hLacksAreClamped() {
        constexpr float kInfinity = std::numeric_limits<float>::infinity();
        constexpr float kNan = std::numeric_limits<float>::quiet_NaN();
        constexpr std::array kGiven = {-1.0F, -0.0F, -kInfinity, kNan, -kNan, 1e-40F, kInfinity, 1e30F, 65520.0F, 2.0F};
        constexpr std::array<float, 10> kMeant = {0, 0, 0, 0, 0, 0, kLargestHalf, kLargestHalf, kLargestHalf, 2};
        std::mt19937 random(1);
        for (unsigned round = 0; round < 200; ++round) {
            FloatBlockTexels given;
            FloatBlockTexels meant;
            for (unsigned i = 0; i < kTexelsPerBlock * 4; ++i) {
                const size_t choice = random() % kGiven.size();
                given[i / 4][i % 4] = kGiven[choice];
                meant[i / 4][i % 4] = kMeant[choice];
            }
            QVERIFY(encodingsOf(given) == encodingsOf(meant));
        }

        FloatBlockTexels solid;
        solid.fill({kNan, kInfinity, -3, kNan});
        for (const Bits128 block : encodingsOf(solid))
            QVERIFY(floatsOf(block).values()[5] == (FloatTexel{0, kLargestHalf, 0, 1}));
    }

    void anyBitsOfAFloatFormatAreEncoded() {
        for (const BlockFormat* format : {&kRgba32fFormat, &kRgba16fFormat, &kBc6hSignedFormat}) {
            const NativeSurface surface = BlockImage::adopt(*format, 37, 21, randomBytes(format->bytesFor(37, 21)));
            const BlockImage blocks = must(tryTranscode(surface));
            QCOMPARE(blocks.format, &kBc6hFormat);
            QCOMPARE(blocks.bytes.size(), size_t{10} * 6 * 16);
            QVERIFY(!modesOf(blocks).empty());
        }
    }

    void bc6hItselfIsShared() {
        const BlockImage blocks = BlockImage::adopt(kBc6hFormat, 4, 4, randomBytes(16));
        QVERIFY(must(tryTranscode(blocks)) == blocks);
    }

    void filesTakeTheRouteOfTheirCodec() {
        for (const QString name : {"uastc-hdr-4x4.ktx2", "astc-hdr-6x6.basis"}) {
            const auto surface = std::get<NativeSurface>(must(tryDecode(fixture("pipeline/" + name))).symbols);
            QVERIFY(surface.universal.codec != UniversalCodec::None);
            QCOMPARE(isBc6hModelled(surface), name.contains("6x6"));
            QVERIFY(psnrOfTranscode(surface) > 35);
        }
    }

    void aCancelledTranscodeSaysSo() {
        Progress progress;
        progress.cancel();
        const auto result = transcodeToBc6h(uastcSurface({4, 4}, {solidAstc(1, 2, 3)}), {}, progress);
        QVERIFY(!result);
        QCOMPARE(result.failure().kind, FailureKind::Cancelled);
    }
};

QTEST_APPLESS_MAIN(Bc6hTest)
#include "bc6h_test.moc"
