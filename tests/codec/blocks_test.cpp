#include "blocks/astc/astc.h"
#include "blocks/bc/bc1.h"
#include "blocks/bc/bc4.h"
#include "blocks/bc/bc7.h"
#include "blocks/channels.h"
#include "blocks/decoding/decode.h"
#include "blocks/etc/eac.h"
#include "blocks/etc/etc.h"
#include "payload/etc1s/slice_format.h"
#include "payload/uastc/block.h"
#include "transcode/kernels/selector_kernels.h"

#include <QTest>

#include <random>

using namespace texscope;

template <class Block>
BlockTexels blockTexelsOf(const BlockFormat& format, const Block& block) {
    const auto bytes = std::bit_cast<std::array<uint8_t, sizeof block>>(block);
    return load<BlockTexels>(decodeArea({&format, 4, 4, bytes}, {0, 0, {4, 4}}).bytes().data());
}

uint64_t fitted(const BlockValues& values) {
    TexelBatch batch;
    batch.set(0, withAlpha({}, values));
    return kernels::fitBc4(batch, kAlpha)[0];
}

class BlocksTest : public QObject {
    Q_OBJECT

private slots:
    void bc1Truncates() {
        // Red 31 and red 1 widen to 255 and 8.
        const BlockTexels four =
            blockTexelsOf(kBc1Format, bc1::pack(bc1::pack565(31, 0, 0), bc1::pack565(1, 0, 0), 0b11'10'01'00));
        QCOMPARE(channelOf(four, kRed),
                 (BlockValues{255, 8, 172, 90, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255}));
    }

    void bc1HasThreeColoursButNotInsideBc3() {
        const uint64_t block = bc1::pack(bc1::pack565(1, 0, 0), bc1::pack565(31, 0, 0), 0b11'10);
        QCOMPARE(blockTexelsOf(kBc1Format, block)[0], (Rgba{131, 0, 0, 255}));
        QCOMPARE(blockTexelsOf(kBc1Format, block)[1], (Rgba{0, 0, 0, 255}));
        QCOMPARE(blockTexelsOf(kBc3Format, Bits128{UINT16_MAX, block})[1], (Rgba{172, 0, 0, 255}));
    }

    void bc4HasEightOrSixValues() {
        QCOMPARE(bc4::palette(100, 0), (std::array<uint8_t, 8>{100, 0, 85, 71, 57, 42, 28, 14}));
        QCOMPARE(bc4::palette(1, 100), (std::array<uint8_t, 8>{1, 100, 20, 40, 60, 80, 0, 255}));
    }

    void bc4FitTakesTheNearestValue() {
        for (int span = 1; span < 256; ++span) {
            for (int value = 0; value <= span; ++value) {
                const BlockValues values = {0, static_cast<uint8_t>(span), static_cast<uint8_t>(value)};
                const auto palette = bc4::palette(values[1], 0);
                QCOMPARE(std::abs(blockTexelsOf(kBc4Format, fitted(values))[2][kRed] - value),
                         std::abs(palette[nearestEntry(palette, value)] - value));
            }
        }
    }

    void etcHalvesFollowTheFlipBit() {
        etc::Halves halves{
            .base = {{{2, 2, 2}, {13, 13, 13}}}, .table = {0, 1}, .differential = false, .flipped = false};
        const uint64_t selectors = etc::packSelectors(uniformTexels<uint8_t>(3));
        const auto redAt = [&](unsigned texel) {
            return etc::decode(etc::packColors(halves) | selectors)[texel][kRed];
        };
        QCOMPARE(redAt(12), 0x22 + 8);
        QCOMPARE(redAt(3), 0xDD + 17);
        halves.flipped = true;
        QCOMPARE(redAt(12), 0xDD + 17);
        QCOMPARE(redAt(3), 0x22 + 8);
    }

    void eacHoldsAnyUniformValue() {
        for (int value = 0; value < 256; ++value)
            QCOMPARE(eac::decodeAlpha(eac::uniform(static_cast<uint8_t>(value))),
                     uniformTexels(static_cast<uint8_t>(value)));
    }

    void bc7PacksAnySelectorAtAnAnchor() {
        bc7::Block block{.mode = 3, .partition = 13};
        block.endpoints[0] = {Rgba{0, 0, 0, 0}, Rgba{127, 0, 0, 0}};
        block.endpoints[1] = {Rgba{0, 0, 0, 0}, Rgba{0, 127, 0, 0}};
        block.parity[1] = {0, 1};
        block.selectors[0].fill(3);
        const BlockTexels texels = bc7::decode(bc7::pack(block));
        QCOMPARE(texels[0], (Rgba{254, 0, 0, 255}));
        QCOMPARE(texels[15], (Rgba{1, 255, 1, 255}));
    }

    void astcSequencesRoundTrip() {
        std::mt19937 random(1);
        for (const astc::Range range : astc::kRanges) {
            for (size_t round = 0; round < 600; ++round) {
                ByteBuffer values(1 + round % 12);
                for (uint8_t& value : values)
                    value = static_cast<uint8_t>(random() % range.levels());
                BlockWriter writer;
                astc::writeSequence(writer, range, values);
                BlockReader reader(writer.bits());
                ByteBuffer read(values.size());
                astc::readSequence(reader, range, read);
                QCOMPARE(read, values);
            }
        }
    }

    void astcValuesWidenAsSpecified() {
        const auto& twelve = astc::endpointValues(astc::rangeWithLevels(12));
        QCOMPARE(ByteBuffer(twelve.begin(), twelve.begin() + 12),
                 (ByteBuffer{0, 255, 69, 186, 23, 232, 92, 163, 46, 209, 116, 139}));
        const auto& eight = astc::weightValues(astc::rangeWithLevels(8));
        QCOMPARE(ByteBuffer(eight.begin(), eight.begin() + 8), (ByteBuffer{0, 9, 18, 27, 37, 46, 55, 64}));
    }

    void etc1sHistoryFillsItsBackHalfAndPromotesHalfway() {
        etc1s::SelectorHistory history(4);
        for (const uint16_t index : std::array<uint16_t, 3>{10, 11, 12})
            history.add(index);
        QVERIFY(!history.placeOf(10));
        QCOMPARE(history.use(3), 11);
        QCOMPARE(history.placeOf(11).value(), size_t{1});
        QCOMPARE(history.use(1), 11);
        QCOMPARE(history.front(), 11);
        QCOMPARE(history.placeOf(12).value(), size_t{2});
    }

    void everyUastcPatternKeepsItsWeightsAroundItsAnchors() {
        for (uint8_t number = 0; number < uastc::kModeCount; ++number) {
            const uastc::Mode& mode = uastc::kModes[number];
            for (size_t pattern = 0; pattern < uastc::patternsOf(mode).size(); ++pattern) {
                uastc::Block block = uastc::blockOfMode(number, pattern);
                const BlockValues& subsetOf = astc::partitionPattern(mode.subsets(), block.interpolated.partitionSeed);
                QCOMPARE(std::ranges::max(subsetOf) + 1, mode.subsets());
                // All ones, but for the top bit of each anchor.
                const auto largest = static_cast<uint8_t>((1 << mode.weightBits) - 1);
                for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel) {
                    const bool isAnchor = std::ranges::find(subsetOf, subsetOf[texel]) == subsetOf.begin() + texel;
                    block.interpolated.setWeight(0, texel, isAnchor ? largest / 2 : largest);
                }
                QCOMPARE(uastc::unpack(uastc::pack(block)).interpolated.weightsOf(0), block.interpolated.weightsOf(0));
            }
        }
    }

    void anyLegalUastcBlockBecomesAstcWithoutLoss() {
        std::mt19937_64 random(2);
        std::array<int, uastc::kModeCount> seen{};
        for (int round = 0; round < 50'000; ++round) {
            const Bits128 bits{random(), random()};
            const uastc::Block block = uastc::unpack(bits);
            if (uastc::faultOf(bits) != nullptr) {
                QCOMPARE(block.texels(), uniformTexels(astc::kErrorColor));
                continue;
            }
            ++seen[block.mode];
            QCOMPARE(astc::decode(block.isSolid() ? astc::packSolid(block.solidColor) : astc::pack(block.interpolated)),
                     block.texels());
        }
        QVERIFY(std::ranges::min(seen) > 0);
    }
};

QTEST_APPLESS_MAIN(BlocksTest)
#include "blocks_test.moc"
