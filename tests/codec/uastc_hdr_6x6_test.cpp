// The UASTC HDR 6×6 decoder, against the examples and check values of docs/uastc-hdr-6x6.md and streams made here.
#include "blocks/astc/legality.h"
#include "blocks/astc/library.h"
#include "blocks/astc/packing.h"
#include "core/bit_writer.h"
#include "core/finding_code.h"
#include "core/text.h"
#include "core/thread_pool.h"
#include "payload/hdr6x6/endpoints.h"
#include "payload/hdr6x6/hdr6x6.h"
#include "payload/hdr6x6/modes.h"
#include "payload/hdr6x6/seeds.h"
#include "support/inputs.h"

#include <QTest>

#include <numeric>
#include <random>

using namespace texscope;
using namespace texscope::hdr6x6;
using namespace texscope::test;

namespace {

/// Streams stand this far into their file, so that a place in the file differs from one in the stream.
constexpr uint64_t kOffset = 100;
constexpr Extent kExampleSize = {18, 12};

ByteBuffer everyCommand() {
    return bytesOfHex("CE AB 12 00 0C 00 EB F0 5E 0F E8 E7 95 E7 45 E8 20 9C 9C 36 04"
                      "E0 01 E0 00 00 1E DF 76 BB 58 3B F5 DB C5 DA A9 17 00 42 A7");
}

ByteBuffer fileAround(Bytes stream) {
    ByteBuffer file(kOffset + stream.size(), 0xFF);
    std::ranges::copy(stream, file.begin() + kOffset);
    return file;
}

DecodedBlocks decoded(Bytes stream, Extent texels, StreamRecords records = {}) {
    Progress progress;
    return kUastcHdr6x6Codec.decode({fileAround(stream), {kOffset, stream.size()}, texels, kBlockSize}, records,
                                    progress);
}

StreamOutline outlineOf(Bytes stream, Extent texels) {
    return kUastcHdr6x6Codec.outline({fileAround(stream), {kOffset, stream.size()}, texels, kBlockSize});
}

size_t blocksIn(const DecodedBlocks& blocks) {
    return blocks.decoded.empty() ? 0 : blocks.decoded[0].count;
}

Bytes prefixOf(const DecodedBlocks& blocks) {
    return Bytes(blocks.bytes).first(blocksIn(blocks) * astc::kBlockBytes);
}

Bits128 blockOf(const DecodedBlocks& blocks, size_t index) {
    const uint8_t* block = &blocks.bytes.at(index * astc::kBlockBytes);
    return {load<uint64_t>(block), load<uint64_t>(block + 8)};
}

bool isLegal(Bits128 block) {
    constexpr size_t kSixBySix = 4;
    return astc::examine(astc::formatOf(kSixBySix, astc::Profile::Hdr), block).fault == nullptr;
}

/// Writes a stream command by command.
class Stream {
public:
    explicit Stream(Extent blocks) : texels{blocks.width * 6, blocks.height * 6} {
        put(0xABCE, 16).put(texels.width, 16).put(texels.height, 16);
    }

    Stream& put(uint32_t value, unsigned bits) {
        writer_.write(value, bits);
        return *this;
    }
    Stream& zeros(unsigned bits) {
        for (unsigned i = 0; i < bits; ++i)
            put(0, 1);
        return *this;
    }
    Stream& choice(unsigned value, unsigned choices) {
        const auto bits = static_cast<unsigned>(std::bit_width(choices) - 1);
        const unsigned shortOnes = (2U << bits) - choices;
        return value < shortOnes ? put(value, bits)
                                 : put((value + shortOnes) / 2, bits).put((value + shortOnes) % 2, 1);
    }
    Stream& sequence(astc::RangeIndex index, Bytes values) {
        const astc::Range range = astc::kRanges[index];
        for (size_t i = 0; i < values.size(); i += range.digitsPerGroup()) {
            const auto count = static_cast<unsigned>(std::min<size_t>(range.digitsPerGroup(), values.size() - i));
            put(range.digitsAsNumber(values.subspan(i, count)), range.digitBits(count));
        }
        for (const uint8_t value : values)
            put(bitsOf(value, 0, range.bits), range.bits);
        return *this;
    }

    Stream& block(unsigned mode, Coding source) { return put(1, 1).choice(mode, 75).choice(source, 5); }
    /// Of mode 0, with this as its first endpoint value and zeros for all else.
    Stream& plainBlock(unsigned value = 0) { return block(0, kRaw).put(value, 8).zeros(40).weights(0); }
    Stream& weights(unsigned mode) { return zeros(kModes[mode].weightBits()); }
    Stream& reuse(unsigned position) { return put(0b10, 2).put(position, 5); }
    Stream& solid() { return put(0b100, 3).put(0x3C00, 15).zeros(30); }
    Stream& run(uint32_t length) {
        put(0, 3);
        for (--length; length >= 32; length /= 32)
            put(length % 32 + 32, 6);
        return put(length, 6);
    }

    ByteBuffer finish() { return put(kEndMarker, 16).writer_.take(); }
    DecodedBlocks decode(StreamRecords records = {}) { return decoded(finish(), texels, records); }

    Extent texels;

private:
    BitWriter<BitOrder::LowFirst> writer_;
};

/// Appends a raw block of random values, and gives the same as a logical block.
astc::LogicalBlock addRandomBlock(Stream& stream, unsigned number, std::mt19937& random) {
    const Mode& mode = kModes[number];
    astc::LogicalBlock block{.gridWidth = mode.gridWidth,
                             .gridHeight = mode.gridHeight,
                             .weightRange = mode.weightRange,
                             .secondPlaneChannel = mode.secondPlaneChannel,
                             .partitions = mode.subsets,
                             .endpointMode = mode.endpointMode,
                             .endpointRange = mode.endpointRange};
    for (uint8_t& value : block.endpoints)
        value = static_cast<uint8_t>(random() % astc::kRanges[mode.endpointRange].levels());
    for (uint8_t& value : block.weights)
        value = static_cast<uint8_t>(random() % astc::kRanges[mode.weightRange].levels());
    stream.block(number, kRaw);
    if (mode.subsets > 1) {
        const unsigned choices = mode.subsets == 2 ? kTwoSubsetPartitions : kThreeSubsetPartitions;
        const auto index = static_cast<unsigned>(random() % choices);
        stream.choice(index, choices);
        block.partitionSeed = seedOf(mode.subsets, index);
    }
    stream.sequence(mode.endpointRange, Bytes(block.endpoints).first(mode.endpointCount()));
    stream.sequence(mode.weightRange, Bytes(block.weights).first(mode.weightCount()));
    return block;
}

/// Whether ASTC's own reader finds these values in the block, in the range that it infers.
bool holds(Bits128 bits, const astc::LogicalBlock& block) {
    const astc::WeightGrid grid = astc::kFlatGrids[bitsOf(bits.low, 0, astc::kBlockModeBits)].value();
    const astc::Layout layout = astc::readLayout(bits, grid);
    const unsigned count = layout.partitions * astc::valueCount(layout.endpointModes[0]);
    size_t range = astc::kRanges.size() - 1;
    while (astc::kRanges[range].sequenceBits(count) > layout.endpointEnd - layout.endpointStart)
        --range;
    astc::LogicalBlock found = block;
    BlockReader front(bits);
    front.skip(layout.endpointStart);
    astc::readSequence(front, astc::kRanges[range], std::span(found.endpoints).first(count));
    BlockReader back(bits.reversed());
    astc::readSequence(back, astc::kRanges[grid.range], std::span(found.weights).first(grid.count()));
    return found.endpoints == block.endpoints && found.weights == block.weights && range == block.endpointRange &&
           grid.width == block.gridWidth && grid.height == block.gridHeight && layout.seed == block.partitionSeed &&
           layout.secondPlaneChannel == block.secondPlaneChannel && layout.endpointModes[0] == block.endpointMode;
}

/// The code, the block, how many blocks were decoded, and the cause.
std::string faultOf(Stream& stream) {
    const DecodedBlocks blocks = stream.decode();
    const Failure& fault = blocks.fault.value();
    const auto [x, y] = fault.spot.block.value();
    return std::string(nameOf(fault.code)) + " at " + std::to_string(x) + " " + std::to_string(y) + " after " +
           std::to_string(blocksIn(blocks)) + ":" + fault.message.substr(fault.message.find("file),") + 6);
}

std::string rowsOf(const Tally& tally) {
    std::string text;
    for (const TallyRow& row : tally.rows)
        text += row.name.substr(0, row.name.find(':')) + " " + std::to_string(row.count) + " " +
                std::to_string(static_cast<int>(row.bits)) + "; ";
    return text;
}

} // namespace

class UastcHdr6x6Test : public QObject {
    Q_OBJECT

private slots:
    void cleanup() { setThreadLimit(0); }

    void decodesARealLevel() {
        const DecodedBlocks blocks =
            decoded(bytesOfHex("CD AB 04 00 04 00 3B F2 51 74 DE 24 0F E2 AD 84 2B EB F5 15 26 74 0A"), {4, 4});
        QVERIFY(!blocks.fault && blocks.decoded.at(0).isWhole);
        QVERIFY(blocks.bytes == bytesOfHex("14 49 25 8E A2 F3 26 79 90 B5 5D 6D AF 39 9C 2D"));
    }

    void decodesEveryCommandInBothVersions() {
        ByteBuffer stream = everyCommand();
        ByteBuffer expected = bytesOfHex("5160F1BC3C427DBC 0000000040A5AD69 1F65FBBA284479D2 0000000000B85A1D"
                                         "FCFFFFFFFFFFFFFF 003C00380000003C 5160F1BC3C427DBC 00000000407EB72B"
                                         "52643D9DAE4645F4 24476EA227397213 52643D9DAE4645F4 24476EA227397213");
        QCOMPARE(hexDump(prefixOf(decoded(stream, kExampleSize))), hexDump(expected));

        stream[0] = 0xCD;
        std::ranges::copy(bytesOfHex("40 7E BE 01"), &expected[12]);
        std::ranges::copy(bytesOfHex("00 00 80 73"), &expected[60]);
        QCOMPARE(hexDump(prefixOf(decoded(stream, kExampleSize))), hexDump(expected));
    }

    void everyModeGivesTheBlockThatItCodes() {
        std::mt19937 random(1);
        for (unsigned mode = 0; mode < kModes.size(); ++mode) {
            for (int trial = 0; trial < 20; ++trial) {
                Stream stream({1, 1});
                const astc::LogicalBlock block = addRandomBlock(stream, mode, random);
                const DecodedBlocks blocks = stream.decode();
                QVERIFY(!blocks.fault && isLegal(blockOf(blocks, 0)));
                if (block.gridWidth > 2)
                    QVERIFY2(holds(blockOf(blocks, 0), block) && blockOf(blocks, 0) == astc::pack(block),
                             qPrintable(QString::number(mode)));
            }
        }
    }

    void tablesHaveTheirCheckValues() {
        const auto sumOf = [](Bytes bytes) { return std::accumulate(bytes.begin(), bytes.end(), 0); };
        QCOMPARE(sumOf(Bytes(astc::groupCodesOf(3)).first(243)), 30483);
        QCOMPARE(sumOf(Bytes(astc::groupCodesOf(5)).first(125)), 8059);

        unsigned products = 0;
        for (unsigned index = 0; index < kTwoSubsetPartitions; ++index)
            products += index * seedOf(2, index);
        QCOMPARE(products, 62898751U);
        unsigned seeds = 0;
        for (unsigned index = 0; index < kThreeSubsetPartitions; ++index)
            seeds += seedOf(3, index);
        QCOMPARE(seeds, 174985U);
        QCOMPARE(seedOf(3, 100), 335);
    }

    void requantisingKeepsTheTopBits() {
        // The levels of a range, and the sums for values that keep no bits, two and three.
        const std::vector<std::array<unsigned, 4>> checks = {{24, 3076, 3160, 3328},     {32, 3956, 3956, 3956},
                                                             {40, 5020, 5140, 5440},     {48, 5996, 6116, 6296},
                                                             {64, 8034, 8034, 8036},     {80, 10140, 10264, 10512},
                                                             {96, 11580, 11704, 11952},  {128, 16193, 16194, 16196},
                                                             {192, 20732, 20984, 21488}, {256, 32640, 32640, 32640}};
        for (const auto& check : checks) {
            std::array<unsigned, 4> sums = {check[0]};
            unsigned direct = 0;
            for (unsigned number = 0; number < 256; ++number) {
                const auto n = static_cast<uint8_t>(number);
                const auto convert = [&](const Endpoints& values) {
                    return requantise(values, kHdrRgb, astc::rangeWithLevels(256), astc::rangeWithLevels(check[0]));
                };
                const Endpoints values = convert({n, n, 0, 0, n, 0});
                sums = {sums[0], sums[1] + values[0], sums[2] + values[1], sums[3] + values[4]};
                direct += convert({0, n, 0, 0, 128, 128})[1];
            }
            QCOMPARE(sums, check);
            QCOMPARE(direct, check[1]);
        }
    }

    void deltasMoveByRank() {
        // Range 192 begins with the values 0, 64, 128 and 2.
        Endpoints values = {0, 0, 0, 2};
        QVERIFY(addDeltas(values, kHdrRgbScale, astc::rangeWithLevels(192), 17 | 18 << 5 | 19 << 10 | 13 << 15));
        QCOMPARE(values, (Endpoints{64, 128, 2, 0}));
    }

    void dropsTheExcessOfAGroup() {
        // Mode 0 has seven groups of five trits, and one of a single trit.
        const auto blockWith = [](unsigned first, unsigned last) {
            return blockOf(Stream({1, 1}).block(0, kRaw).zeros(48).put(first, 8).zeros(48).put(last, 2).decode(), 0);
        };
        QVERIFY(blockWith(250, 3) == blockWith(7, 0));
        QVERIFY(blockWith(7, 1) != blockWith(7, 0));
    }

    void reuseReachesEveryPosition() {
        for (int position = 0; position < 32; ++position) {
            // Block (4, 4) of a surface that is nine across.
            Stream stream({9, 5});
            for (unsigned block = 0; block < 40; ++block)
                stream.plainBlock(block);
            const DecodedBlocks blocks = stream.reuse(position).weights(0).run(4).decode();
            const int across = position < 4 ? -1 - position : 3 - (position - 4) % 8;
            const int up = position < 4 ? 0 : 1 + (position - 4) / 8;
            QVERIFY(!blocks.fault && blockOf(blocks, 40) == blockOf(blocks, 40 + across - 9 * up));
        }
    }

    void aLongRunLeavesRecords() {
        const DecodedBlocks blocks = Stream({3, 400}).solid().plainBlock(7).run(1197).reuse(31).weights(0).decode();
        QVERIFY(!blocks.fault && blockOf(blocks, 1199) == blockOf(blocks, 1));
    }

    void aRunCanWrapRoundToNothing() {
        Stream stream({2, 1});
        stream.solid().put(0, 3);
        for (int digit = 0; digit < 7; ++digit)
            stream.put(63, 6);
        Trace trace;
        QVERIFY(!stream.solid().decode({.trace = &trace}).fault);
        QCOMPARE(trace.planes.at(0).blocks.values()[0].storedBits, 48U + 45);
    }

    void namesWhatIsImpossibleAndWhere() {
        const auto prediction = [](const char* place, const char* what) {
            return std::string("impossible-prediction at ") + place + ": takes its endpoints from " + what;
        };
        const char* outside = "a block outside the image";
        const char* solid = "a solid block, which has none";
        QCOMPARE(faultOf(Stream({2, 2}).run(1).solid()),
                 "impossible-prediction at 0 0 after 0: repeats the previous block, but is the first");
        QCOMPARE(faultOf(Stream({2, 2}).solid().run(4)),
                 "stream-overruns at 1 0 after 1: starts a run that goes past the last block");
        QCOMPARE(faultOf(Stream({2, 2}).solid().run(3).solid()),
                 "stream-overruns at 1 1 after 4: is the last, but the end marker does not follow it");
        QCOMPARE(faultOf(Stream({2, 2}).plainBlock().reuse(7)), prediction("1 0 after 1", outside));
        QCOMPARE(faultOf(Stream({2, 2}).plainBlock().run(1).reuse(0)), prediction("0 1 after 2", outside));
        QCOMPARE(faultOf(Stream({2, 2}).plainBlock().run(2).reuse(6)), prediction("1 1 after 3", outside));
        QCOMPARE(faultOf(Stream({2, 2}).plainBlock().block(0, kCopyAbove)), prediction("1 0 after 1", outside));
        QCOMPARE(faultOf(Stream({2, 2}).solid().reuse(0).weights(0)), prediction("1 0 after 1", solid));
        QCOMPARE(faultOf(Stream({2, 2}).solid().run(1).block(0, kDeltaAbove)), prediction("0 1 after 2", solid));
        QCOMPARE(faultOf(Stream({2, 2}).plainBlock().block(11, kCopyLeft)),
                 prediction("1 0 after 1", "a block with another endpoint mode"));
        QCOMPARE(faultOf(Stream({2, 2}).plainBlock().block(18, kCopyLeft)),
                 prediction("1 0 after 1", "a neighbour, but has several subsets"));
        for (const auto& [value, delta] : {std::pair{0U, 15U}, std::pair{255U, 17U}}) {
            Stream stream({2, 2});
            stream.plainBlock(value).block(0, kDeltaLeft).put(delta, 5);
            for (int other = 0; other < 5; ++other)
                stream.put(16, 5);
            QCOMPARE(faultOf(stream),
                     "impossible-block at 1 0 after 1: has a delta that takes an endpoint out of its range");
        }
        // The command has bits 96 to 102.
        QVERIFY(Stream({2, 2}).solid().reuse(0).weights(0).decode().fault->range == (ByteRange{kOffset + 12, 1}));
    }

    void refusesABadHeaderBeforeTakingMemory() {
        ByteBuffer stream = everyCommand();
        const auto refuses = [&](Extent texels, FindingCode code, ByteRange range) {
            const DecodedBlocks blocks = decoded(stream, texels);
            return blocks.bytes.empty() && blocks.fault && blocks.fault->code == code && blocks.fault->range == range &&
                   outlineOf(stream, texels).fault.value().message == blocks.fault->message;
        };
        QVERIFY(refuses({17, 12}, FindingCode::StreamHeader, {kOffset + 2, 4}));
        stream[0] = 0xCF;
        QVERIFY(refuses(kExampleSize, FindingCode::StreamHeader, {kOffset, 2}));
        stream = Stream({2000, 2000}).solid().run(1).finish();
        QVERIFY(refuses({12000, 12000}, FindingCode::StreamEndsEarly, {kOffset + stream.size(), 0}));
    }

    void acceptsTheShortestStreams() {
        QVERIFY(!Stream({1, 1}).solid().decode().fault);
        for (const uint32_t blocks : {2, 33, 34, 1025, 1026})
            QVERIFY(!Stream({blocks, 1}).solid().run(blocks - 1).decode().fault);
    }

    void outlinesTheHeader() {
        const StreamOutline outline = outlineOf(everyCommand(), kExampleSize);
        QVERIFY(!outline.fault && outline.hasAlpha == false);
        QCOMPARE(outline.fields.at(0).meaning, "version 2.0");
        QVERIFY(outline.fields.at(2).number == 12U && outline.fields[2].range == (ByteRange{kOffset + 4, 2}));
        QVERIFY(outline.streams.at(0).range == (ByteRange{kOffset + 6, 35}));
        QCOMPARE(outlineOf(Bytes(everyCommand()).first(5), kExampleSize).fields.size(), 2U);
    }

    void countsTheBytesAfterTheMarker() {
        ByteBuffer stream = everyCommand();
        QCOMPARE(decoded(stream, kExampleSize).unreadBytes, 0U);
        stream.resize(stream.size() + 3, 0xFF);
        QCOMPARE(decoded(stream, kExampleSize).unreadBytes, 3U);
    }

    void tracesTheBitsOfEachBlock() {
        Trace trace;
        QVERIFY(!decoded(everyCommand(), kExampleSize, {.trace = &trace}).fault);
        const TracedPlane& plane = trace.planes.at(0);
        QVERIFY(plane.offset == kOffset);
        const std::array<uint64_t, 7> starts = {48, 104, 160, 208, 219, 303, 312};
        const std::array kinds = {"Raw", "Delta from the left", "Solid", "Reuse", "Copy from the left", "Run"};
        const std::vector<std::array<float, kBitUses>> bits = {{42, 4, 10}, {30, 16, 10}, {45, 0, 3},
                                                               {0, 4, 7},   {0, 75, 9},   {0, 0, 9}};
        for (size_t i = 0; i < kinds.size(); ++i) {
            const TracedBlock& block = plane.blocks.values()[i];
            QCOMPARE(block.firstBit, starts[i]);
            QCOMPARE(block.storedBits, starts[i + 1] - starts[i]);
            QCOMPARE(block.bits, bits[i]);
            QCOMPARE(plane.kindNames.at(block.kind), kinds[i]);
        }

        QVERIFY(!Stream({4, 1}).solid().run(3).decode({.trace = &trace}).fault);
        const TracedBlock& last = trace.planes.at(1).blocks.values()[3];
        QVERIFY(last.storedBits == 0 && last.bits[kPredictionBits] == 3);
    }

    void talliesOverSlices() {
        Statistics statistics;
        QVERIFY(!decoded(everyCommand(), kExampleSize, {.statistics = &statistics}).fault);
        QVERIFY(!Stream({1, 1}).block(9, kRaw).zeros(46).weights(9).decode({.statistics = &statistics}).fault);
        QVERIFY(statistics.complete);
        QCOMPARE(rowsOf(statistics.tallies.at(0)), "Block 4 315; Reuse 1 11; Solid 1 48; Run 1 9; ");
        QCOMPARE(rowsOf(statistics.tallies.at(1)), "Raw 2 88; Copy from the left 1 0; Copy from above 0 0; "
                                                   "Delta from the left 1 30; Delta from above 0 0; ");
        QCOMPARE(rowsOf(statistics.tallies.at(2)), "9 1 119; 45 2 93; 51 1 56; 54 2 67; Solid 1 48; ");
        QVERIFY(Stream({2, 2}).solid().run(4).decode({.statistics = &statistics}).fault && !statistics.complete);
    }

    void everyTruncationKeepsItsWholeBlocks() {
        const ByteBuffer stream = everyCommand();
        const DecodedBlocks whole = decoded(stream, kExampleSize);
        const std::array<size_t, 6> ends = {104, 160, 208, 219, 303, 312};
        constexpr size_t kFewestBytes = 16;
        for (size_t size = 0; size < stream.size(); ++size) {
            Trace trace;
            const DecodedBlocks cut = decoded(Bytes(stream).first(size), kExampleSize, {.trace = &trace});
            QVERIFY(cut.fault && cut.fault->code == FindingCode::StreamEndsEarly);
            QVERIFY(cut.fault->range == (ByteRange{kOffset + size, 0}));
            const size_t held = std::ranges::count_if(ends, [&](size_t end) { return end <= size * 8; });
            QCOMPARE(blocksIn(cut), size < kFewestBytes ? 0 : held);
            QVERIFY(cut.decoded.empty() || !cut.decoded[0].isWhole);
            QVERIFY(std::ranges::equal(prefixOf(cut), prefixOf(whole).first(prefixOf(cut).size())));
            const size_t unreached =
                std::ranges::count(trace.planes.at(0).blocks.values(), TracedBlock::kUnreached, &TracedBlock::kind);
            QCOMPARE(unreached, ends.size() - blocksIn(cut));
        }
    }

    void mutationsGiveLegalBlocksOrAFault() {
        std::mt19937 random(2);
        Stream made({9, 9});
        for (unsigned mode = 0; mode < kModes.size(); ++mode)
            addRandomBlock(made, mode, random);
        const ByteBuffer everyMode = made.run(6).finish();
        for (const auto& [stream, texels] :
             {std::pair{everyCommand(), kExampleSize}, std::pair{everyMode, made.texels}}) {
            for (int trial = 0; trial < 1000; ++trial) {
                ByteBuffer mutant = stream;
                for (int flip = 0; flip <= trial % 3; ++flip)
                    mutant[random() % mutant.size()] ^= static_cast<uint8_t>(1U << random() % 8);
                const DecodedBlocks blocks = decoded(mutant, texels);
                QVERIFY(blocks.fault ? blocks.fault->range.value().fitsIn(kOffset + mutant.size())
                                     : blocksIn(blocks) == texels.inCellsOf(kBlockSize).area());
                // A solid block may hold an infinity.
                for (size_t i = 0; i < blocksIn(blocks); ++i)
                    QVERIFY(astc::isVoidExtent(blockOf(blocks, i)) || isLegal(blockOf(blocks, i)));
            }
        }
    }

    void threadsShareALargeStream() {
        // Each block has a run, so that one follows the end of every batch.
        constexpr size_t kCoded = 40000;
        std::mt19937 random(3);
        Stream made({200, 400});
        std::vector<Bits128> expected;
        for (size_t i = 0; i < kCoded; ++i) {
            expected.push_back(astc::pack(addRandomBlock(made, static_cast<unsigned>(random() % 51), random)));
            made.run(1);
        }
        const ByteBuffer stream = made.finish();
        QVERIFY(stream.size() * 9 / 10 > 512 << 10); // Smaller streams are not shared.
        for (const unsigned threads : {1, 4}) {
            setThreadLimit(threads);
            for (const size_t size : {stream.size(), stream.size() * 9 / 10}) {
                const DecodedBlocks blocks = decoded(Bytes(stream).first(size), made.texels);
                QCOMPARE(blocks.fault.has_value(), size < stream.size());
                QVERIFY(blocksIn(blocks) > kCoded);
                for (size_t i = 0; i < blocksIn(blocks); ++i)
                    QVERIFY(blockOf(blocks, i) == expected[i / 2]);
            }
        }
    }

    void stopsWhenCancelled() {
        const ByteBuffer stream = everyCommand();
        Progress progress;
        progress.cancel();
        const DecodedBlocks blocks =
            kUastcHdr6x6Codec.decode({stream, {0, stream.size()}, kExampleSize, kBlockSize}, {}, progress);
        QVERIFY(blocks.fault && blocks.fault->kind == FailureKind::Cancelled && blocks.decoded.empty());
    }
};

QTEST_APPLESS_MAIN(UastcHdr6x6Test)
#include "uastc_hdr_6x6_test.moc"
