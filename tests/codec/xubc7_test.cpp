// The XUBC7 decoder on the example and the check values of docs/xubc7.md, and on slices that are made here.
#include "blocks/channels.h"
#include "core/finding_code.h"
#include "core/text.h"
#include "payload/xubc7/selectors.h"
#include "payload/xubc7/xubc7.h"
#include "support/xubc7_slices.h"

#include <QTest>

#include <zlib.h>

using namespace texscope;
using namespace texscope::test;

namespace {

constexpr Extent kExampleTexels{8, 4};
constexpr Xubc7Shape kStriped{.blocks = {5, 7}, .stripes = 3};
/// Slices lie behind other bytes, so that a place in the file differs from one in the slice.
constexpr size_t kOffset = 100;

ByteBuffer fileOf(Bytes slice) {
    ByteBuffer file(kOffset + slice.size(), 0);
    std::ranges::copy(slice, file.begin() + kOffset);
    return file;
}

DecodedBlocks decode(Bytes slice, Extent texels, StreamRecords records = {}) {
    Progress progress;
    return kXubc7Codec.decode({fileOf(slice), {kOffset, slice.size()}, texels, {4, 4}}, records, progress);
}

StreamOutline outline(Bytes slice, Extent texels) {
    return kXubc7Codec.outline({fileOf(slice), {kOffset, slice.size()}, texels, {4, 4}});
}

/// Such as "0+15 15+3?", where a question mark follows a run that is not whole.
QString runsOf(const DecodedBlocks& blocks) {
    QStringList runs;
    for (const BlockRun& run : blocks.decoded)
        runs << QString("%1+%2%3").arg(run.first).arg(run.count).arg(run.isWhole ? "" : "?");
    return runs.join(' ');
}

bool agreeOn(const BlockRun& run, const DecodedBlocks& one, const DecodedBlocks& other) {
    const ByteRange range{16 * run.first, 16 * run.count};
    return range.fitsIn(one.bytes.size()) && std::ranges::equal(clip(one.bytes, range), clip(other.bytes, range));
}

bool salvagesRightly(const DecodedBlocks& salvaged, const DecodedBlocks& intact) {
    return std::ranges::all_of(salvaged.decoded, [&](const BlockRun& run) { return agreeOn(run, salvaged, intact); });
}

TallyRow rowOf(Statistics& statistics, std::string_view tally, std::string_view name) {
    const std::vector<TallyRow>& rows = statistics.tally(tally, "", true).rows;
    return rows.at(std::ranges::find(rows, name, &TallyRow::name) - rows.begin());
}

TallyRow sumOf(Statistics& statistics, std::string_view tally) {
    TallyRow sum;
    for (const TallyRow& row : statistics.tally(tally, "", true).rows)
        sum = {.count = sum.count + row.count, .bits = sum.bits + row.bits};
    return sum;
}

template <unsigned Bits>
void checkSelectorCoding() {
    std::array<uint8_t, 1U << Bits> weights{};
    for (uint8_t selector = 0; selector < static_cast<uint8_t>(weights.size()); ++selector) {
        weights[selector] = static_cast<uint8_t>(bc7::weight(selector, Bits));
        QCOMPARE(xubc7::SelectorCoding<Bits>::weightsOf({selector})[0], weights[selector]);
    }
    for (uint8_t weight = 0; weight <= 64; ++weight)
        QCOMPARE(xubc7::SelectorCoding<Bits>::nearest({weight})[0], nearestEntry(weights, weight));
}

} // namespace

class Xubc7Test : public QObject {
    Q_OBJECT

private slots:
    void theExampleDecodes() {
        const DecodedBlocks blocks = decode(xubc7Example(), kExampleTexels);
        QVERIFY(!blocks.fault);
        QCOMPARE(runsOf(blocks), "0+2");
        QCOMPARE(hexDump(blocks.bytes), "20 D6 7F E8 0F 08 FF FF AF AA AA AA 00 00 00 00 "
                                        "C0 A7 E3 92 B0 AF FF 7F 68 A9 65 98 76 87 78 77");
        // Only the size in blocks must agree, and ignored streams may hold anything.
        QCOMPARE(decode(xubc7Example({{7, {1}}, {26, {2}}, {127, {3}}}), {5, 1}).bytes, blocks.bytes);
    }

    void selectorsAndWeightsFollowBc7() {
        checkSelectorCoding<2>();
        checkSelectorCoding<3>();
        checkSelectorCoding<4>();
    }

    void everySolidColourIsExact() {
        const Xubc7Shape shape{.blocks = {1, 1}};
        std::array<unsigned, 2> sums{};
        for (unsigned value = 0; value < 256; ++value) {
            const Rgba color = {static_cast<uint8_t>(value), static_cast<uint8_t>(255 - value), 7, 99};
            const ByteBuffer slice = xubc7SliceOf({{0, shape.header()}, {1, {2}}, {22, {color.begin(), color.end()}}});
            const auto bits = load<Bits128>(&decode(slice, shape.texels()).bytes.at(0));
            QCOMPARE(bc7::decode(bits), uniformTexels(color));
            for (unsigned end = 0; end < 2; ++end)
                sums[end] += bc7::unpack(bits).value().endpoints[0][end][kRed];
        }
        QCOMPARE(sums, (std::array{10964U, 27020U}));
    }

    /// Each CRC-32 is of the blocks that the transcoder of Basis Universal 2.5 gives for the slice.
    void randomSlicesDecodeAsInBasisUniversal() {
        const std::vector<std::pair<Xubc7Shape, uint32_t>> cases = {
            {{.blocks = {48, 37}, .quality = 1}, 0xAD96DCF3},
            {{.blocks = {48, 37}, .quality = 37, .hasAlpha = false, .stripes = 3}, 0x0D1BD260},
            {{.blocks = {48, 37}, .quality = 50, .stripes = 5}, 0xAC66F547},
            {{.blocks = {48, 37}, .quality = 88, .hasAlpha = false, .stripes = 16}, 0x4C99B5BC},
            {{.blocks = {48, 37}, .quality = 100, .stripes = 2}, 0x4A003D3E},
            {{.blocks = {1, 40}, .quality = 70, .stripes = 4}, 0x2AC8FFE8},
            {{.blocks = {300, 1}, .quality = 95, .hasAlpha = false}, 0x83D1229E}};
        Statistics statistics;
        for (const auto& [shape, crc] : cases) {
            const Xubc7Streams streams = RandomXubc7(shape, shape.quality).streams;
            const DecodedBlocks blocks = decode(xubc7SliceOf(streams, true), shape.texels());
            QVERIFY(!blocks.fault);
            QCOMPARE(blocks.decoded.size(), shape.stripes);
            QCOMPARE(crc32_z(0, blocks.bytes.data(), blocks.bytes.size()), crc);
            QCOMPARE(decode(xubc7SliceOf(streams), shape.texels(), {.statistics = &statistics}).bytes, blocks.bytes);
        }
        // Between them, the slices have every stream, command, mode and predictor.
        for (const Tally& tally : statistics.tallies) {
            for (const TallyRow& row : tally.rows)
                QVERIFY2(row.count != 0 || row.name == "Plain BC7 blocks", row.name.c_str());
        }
    }

    void theOutlineHasEveryFieldAndStream() {
        const StreamOutline read = outline(xubc7Example(), kExampleTexels);
        QStringList fields;
        for (const StreamField& field : read.fields)
            fields << QString("%1=%2@%3").arg(field.name.c_str()).arg(field.number.value()).arg(field.range.offset);
        QCOMPARE(fields.join(", "), "form=183@100, stream count=12@101, width=8@104, height=4@106, quality=50@108, "
                                    "alpha flag=0@109, stripe count=1@110, end marker=106@154");
        QCOMPARE(read.hasAlpha, false);
        QCOMPARE(read.streams.size(), 12U);
        QCOMPARE(read.streams[1].name, "Commands");
        QCOMPARE(read.streams[1].range, (ByteRange{111, 4}));
        for (size_t i = 1; i < read.streams.size(); ++i)
            QCOMPARE(read.streams[i].range.offset, read.streams[i - 1].range.end());
    }

    void theExampleIsCountedAndTraced() {
        Statistics statistics;
        Trace trace;
        decode(xubc7Example(), kExampleTexels, {&statistics, &trace});
        const std::span<const TracedBlock> blocks = trace.planes.at(0).blocks.values();
        QCOMPARE(trace.planes[0].kindNames.at(blocks[0].kind), "Solid colour");
        QCOMPARE(blocks[0].bits, (std::array{24.0F, 0.0F, 8.0F}));
        // Of the bit streams, the P-bits take two bits and the signs three.
        QCOMPARE(blocks[1].bits, (std::array{48.0F + 2, 48.0F + 3, 24.0F}));
        QCOMPARE(rowOf(statistics, "Block commands", "New mode").bits, 125.0);
        QCOMPARE(rowOf(statistics, "BC7 modes", "Mode 5").count, 1U);
        QCOMPARE(rowOf(statistics, "Endpoint sources", "Left").count, 1U);
        QCOMPARE(rowOf(statistics, "Selector coding", "DCT").count, 1U);
        QCOMPARE(rowOf(statistics, "Weight predictors", "1: left edge").count, 1U);
        QCOMPARE(rowOf(statistics, "Streams", "AC runs and magnitudes").count, 5U);
    }

    void theBitsOfACompressedSliceAddUp() {
        const Xubc7Shape shape{.blocks = {40, 30}, .stripes = 4};
        const ByteBuffer slice = xubc7SliceOf(RandomXubc7(shape, 1).streams, true);
        Statistics statistics;
        Trace trace;
        decode(slice, shape.texels(), {&statistics, &trace});
        QVERIFY(!trace.caveat.empty());
        double expected = sumOf(statistics, "Streams").bits;
        QCOMPARE(expected, 8.0 * static_cast<double>(slice.size()));
        for (const char* other : {"Header", "Stripe table", "Markers, sizes and ignored streams"})
            expected -= rowOf(statistics, "Streams", other).bits;
        double traced = 0;
        for (const TracedBlock& block : trace.planes.at(0).blocks.values())
            traced += block.bits[0] + block.bits[1] + block.bits[2];
        // Each of the three bit streams may end with seven spare bits.
        QVERIFY(std::abs(expected - traced) < 22);
        QVERIFY(std::abs(sumOf(statistics, "BC7 modes").bits - traced) < 1);
        QCOMPARE(sumOf(statistics, "Block commands").count, shape.blocks.area());
    }

    void aPlainSliceIsItsBlocks() {
        ByteBuffer slice = plainXubc7Slice();
        Trace trace;
        const DecodedBlocks blocks = decode(slice, {8, 8}, {.trace = &trace});
        QVERIFY(!blocks.fault && std::ranges::equal(blocks.bytes, Bytes(slice).subspan(3)));
        QCOMPARE(outline(slice, {8, 8}).hasAlpha, true);
        QCOMPARE(trace.planes.at(0).offset, kOffset + 3);
        QCOMPARE(trace.planes[0].blocks.values()[2].bits, (std::array{58.0F, 63.0F, 7.0F}));
        QCOMPARE(decode(slice, {8, 4}).fault.value().code, FindingCode::StreamHeader);
        slice[3 + 16] = 0;
        QCOMPARE(runsOf(decode(slice, {8, 8})), "0+1 2+2");
        QCOMPARE(decode(slice, {8, 8}).fault.value().range, (ByteRange{kOffset + 19, 16}));
    }

    void aBadBlockIsLocated() {
        struct Case {
            Xubc7Streams changed;
            FindingCode code;
            uint8_t blamedByte;
        };
        using enum FindingCode;
        const std::vector<Case> cases = {
            {{{1, {2, 0xCB}}}, InvalidCode, 0xCB},
            {{{1, {2, 0x08}}}, InvalidCode, 0x08},
            {{{1, {2, 0x01}}}, ImpossiblePrediction, 0x01},
            {{{1, {2, 0x4F}}}, ImpossiblePrediction, 0x4F},
            {{{1, {2, 0x73}}}, ImpossiblePrediction, 0x73},
            {{{1, {2, 0x6B}}, {20, {32}}}, IndexOutOfRange, 32},
            {{{1, {2, 0x6B}}, {20, {3}}}, ImpossiblePrediction, 3},
            {{{2, {0x0E}}}, ImpossibleBlock, 0x0E},
            {{{2, {0x25}}}, ImpossibleBlock, 0x25},
            {{{2, {0x44}}}, ImpossibleBlock, 0x44},
            {{{2, {0}}, {4, {16}}}, ImpossibleBlock, 16},
            {{{5, {201}}}, InvalidCode, 201},
            {{{5, {100}}}, InvalidCode, 100},
            {{{5, {17}}}, ImpossiblePrediction, 17},
            {{{8, {15, 1}}}, StreamOverruns, 15},
            {{{8, {1, 0, 255}}}, InvalidCode, 0},
            {{{9, {}}}, StreamEndsEarly, 0x4B},
            {{{1, {2, 3}}, {2, {1}}, {3, {0}}, {19, ByteBuffer(10, 1)}, {24, ByteBuffer(8, 0x80)}}, InvalidCode, 0x80}};
        for (const Case& bad : cases) {
            const ByteBuffer slice = xubc7Example(bad.changed);
            const DecodedBlocks blocks = decode(slice, kExampleTexels);
            const Failure fault = blocks.fault.value();
            QVERIFY2(fault.code == bad.code, fault.message.c_str());
            QCOMPARE(slice.at(fault.range.value().offset - kOffset), bad.blamedByte);
            QCOMPARE(fault.spot.block, (std::array{1U, 0U}));
            QCOMPARE(runsOf(blocks), "0+1?");
        }
        QCOMPARE(decode(xubc7Example({{5, {2}}}), kExampleTexels).fault.value().message,
                 "stripe 0, at block (1, 0): at byte 0 of stream 5 (Weight predictors), the block predicts from one 1 "
                 "up, which is outside its stripe");
    }

    void aBadLayoutIsNamed() {
        const auto withByte = [](size_t offset, uint8_t value) {
            ByteBuffer slice = xubc7Example();
            slice.resize(std::max(slice.size(), offset + 1));
            slice[offset] = value;
            return slice;
        };
        const std::vector<std::pair<ByteBuffer, std::string_view>> cases = {
            {withByte(0, 0xB6), "starts with 0xB6"},
            {withByte(2, 27), "no header"},
            {withByte(4, 9), "3×1 blocks"},
            {withByte(7, 0x41), "height is 16644"},
            {withByte(8, 0), "quality is 0"},
            {withByte(8, 101), "quality is 101"},
            {withByte(9, 2), "alpha flag is 2"},
            {withByte(10, 2), "stripe count is 2"},
            {withByte(15, 1), "stream 1 (Commands) occurs twice"},
            {withByte(16, 0), "is 0, and must be from 1"},
            {withByte(15, 0x82), "takes 6 bytes to compress 1"},
            {withByte(54, 0x6B), "must be 0x6A"},
            {withByte(55, 0), "1 byte after its end marker"},
            {xubc7Example({{1, {2, 0x4B, 0}}}), "has 3 bytes, and must have 2"},
            {xubc7Example({{6, {1, 2, 3, 4, 5}}}), "can use at most 4"},
            {{0xB7, 1, 0, 0x87, 0x80, 0x80, 0x80, 0x80, 0}, "more than five bytes"}};
        for (const auto& [slice, words] : cases) {
            const Failure fault = decode(slice, kExampleTexels).fault.value();
            QVERIFY2(fault.message.find(words) != std::string::npos, fault.message.c_str());
            QCOMPARE(outline(slice, kExampleTexels).fault.value().message, fault.message);
        }
    }

    void unreadBytesAreAFault() {
        for (const Xubc7Streams& longer : {Xubc7Streams{{6, {10, 0}}}, Xubc7Streams{{9, {6, 0}}}}) {
            const DecodedBlocks blocks = decode(xubc7Example(longer), kExampleTexels);
            QCOMPARE(blocks.fault.value().code, FindingCode::StreamOverruns);
            QCOMPARE(runsOf(blocks), "0+2?");
        }
    }

    void aClaimedSizeTakesNoMemory() {
        const Xubc7Shape shape{.blocks = {4096, 4096}};
        ByteBuffer slice = xubc7SliceOf({{0, shape.header()}});
        ++slice[1];
        slice.insert(slice.end() - 1, {0x81, 0x80, 0x80, 0x80, 0x08, 2, 0, 0});
        QVERIFY(!outline(slice, shape.texels()).fault);
        const DecodedBlocks blocks = decode(slice, shape.texels());
        QVERIFY(blocks.fault && blocks.bytes.empty());
    }

    void damageStaysInItsStripe() {
        Xubc7Streams streams = RandomXubc7(kStriped, 2).streams;
        const DecodedBlocks intact = decode(xubc7SliceOf(streams), kStriped.texels());
        streams[1][22] = 0x80;
        Trace trace;
        const DecodedBlocks blocks = decode(xubc7SliceOf(streams), kStriped.texels(), {.trace = &trace});
        QCOMPARE(runsOf(blocks), "0+15 15+7? 25+10");
        QVERIFY(salvagesRightly(blocks, intact));
        QCOMPARE(blocks.fault.value().spot.block, (std::array{2U, 4U}));
        QCOMPARE(trace.planes.at(0).blocks.values()[22].kind, TracedBlock::kUnreached);
        QVERIFY(trace.planes[0].blocks.values()[25].kind != TracedBlock::kUnreached);
    }

    void stripesAreFoundWithoutTheirTable() {
        const Xubc7Streams streams = RandomXubc7(kStriped, 3).streams;
        const DecodedBlocks intact = decode(xubc7SliceOf(streams), kStriped.texels());
        std::array<Xubc7Streams, 3> spoilt = {streams, streams, streams};
        spoilt[0].erase(26);
        spoilt[1][26].front() = 1;
        spoilt[2][26].at(3 * 75 + 25) = 1;
        for (const Xubc7Streams& each : spoilt) {
            const DecodedBlocks blocks = decode(xubc7SliceOf(each), kStriped.texels());
            QCOMPARE(blocks.fault.value().code, FindingCode::StreamHeader);
            QCOMPARE(runsOf(blocks), "0+15 15+10 25+10");
            QCOMPARE(blocks.bytes, intact.bytes);
        }
    }

    void aBrokenZstandardStreamCostsOnlyTheBlocksThatNeedIt() {
        // The upper stripe is one solid block and its copies. The lower starts with a block that is coded in full.
        const Xubc7Shape shape{.blocks = {64, 2}, .stripes = 2};
        Xubc7Streams streams = {{0, shape.header()}, {2, {6}}, {22, {1, 2, 3, 4}}};
        for (const auto& [number, size] : {std::pair{1, 64}, {5, 64}, {19, 58 * 8}, {21, 8 * 64}, {26, 200}})
            streams[number].assign(size, 0);
        streams[1].front() = 2;
        streams[1].push_back(3);
        streams[1].insert(streams[1].end(), 63, 4);
        streams[26][25] = 64;
        streams[26][25 + 21] = 4;
        ByteBuffer slice = xubc7SliceOf(streams, true);
        QCOMPARE(runsOf(decode(slice, shape.texels())), "0+64 64+64");

        const StreamField selectors = outline(slice, shape.texels()).streams.at(5);
        QCOMPARE(selectors.number, 512U);
        slice[selectors.range.offset - kOffset + 4] ^= 1;
        const DecodedBlocks blocks = decode(slice, shape.texels());
        QCOMPARE(runsOf(blocks), "0+64");
        QCOMPARE(blocks.fault.value().code, FindingCode::Supercompression);
        QCOMPARE(blocks.fault.value().range.value().end(), selectors.range.end());
        QCOMPARE(blocks.fault.value().spot.block, (std::array{0U, 1U}));
    }

    void everyTruncationFailsAndSalvagesRightly() {
        const Xubc7Streams streams = RandomXubc7(kStriped, 4).streams;
        const std::vector<std::pair<ByteBuffer, Extent>> cases = {{xubc7Example(), kExampleTexels},
                                                                  {plainXubc7Slice(), {8, 8}},
                                                                  {xubc7SliceOf(streams), kStriped.texels()},
                                                                  {xubc7SliceOf(streams, true), kStriped.texels()}};
        for (const auto& [slice, texels] : cases) {
            const DecodedBlocks intact = decode(slice, texels);
            for (size_t size = 0; size < slice.size(); ++size) {
                const ByteBuffer file = fileOf(Bytes(slice).first(size));
                Progress progress;
                const DecodedBlocks blocks =
                    kXubc7Codec.decode({file, {kOffset, slice.size()}, texels, {4, 4}}, {}, progress);
                QCOMPARE(blocks.fault.value().code, FindingCode::StreamEndsEarly);
                QVERIFY(salvagesRightly(blocks, intact));
                QVERIFY(size + 1 < slice.size() || !blocks.decoded.empty());
                QCOMPARE(runsOf(decode(Bytes(slice).first(size), texels)), runsOf(blocks));
            }
        }
    }

    void everyBitErrorDecodesOrIsLocated() {
        ByteBuffer slice = xubc7SliceOf(RandomXubc7(kStriped, 5).streams, true);
        for (size_t bit = 0; bit < 8 * slice.size(); ++bit) {
            const auto mask = static_cast<uint8_t>(1U << bit % 8);
            slice[bit / 8] ^= mask;
            Trace trace;
            const DecodedBlocks blocks = decode(slice, kStriped.texels(), {.trace = &trace});
            slice[bit / 8] ^= mask;
            if (!blocks.fault) {
                QVERIFY(std::ranges::all_of(blocks.decoded, &BlockRun::isWhole));
                QCOMPARE(
                    std::ranges::count(trace.planes.at(0).blocks.values(), TracedBlock::kUnreached, &TracedBlock::kind),
                    0);
                continue;
            }
            const ByteRange place = blocks.fault->range.value();
            QVERIFY(place.offset >= kOffset && place.fitsIn(kOffset + slice.size()));
        }
    }

    void decodingCanBeCancelled() {
        const ByteBuffer slice = xubc7Example();
        Progress progress;
        progress.cancel();
        const DecodedBlocks blocks =
            kXubc7Codec.decode({slice, {0, slice.size()}, kExampleTexels, {4, 4}}, {}, progress);
        QCOMPARE(blocks.fault.value().kind, FailureKind::Cancelled);
    }
};

QTEST_APPLESS_MAIN(Xubc7Test)
#include "xubc7_test.moc"
