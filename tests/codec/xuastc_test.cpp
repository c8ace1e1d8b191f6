// The check values and examples of docs/xuastc.md and docs/xuastc-dct.md, and slices that are written here field by
// field. block_streams_test holds whole files against Basis Universal's blocks.
#include "core/bit_writer.h"
#include "core/compress.h"
#include "core/finding_code.h"
#include "core/thread_pool.h"
#include "payload/xuastc/dct.h"
#include "payload/xuastc/streams.h"
#include "payload/xuastc/xuastc.h"
#include "support/inputs.h"

#include <QTest>

#include <numeric>

using namespace texscope;
using namespace texscope::xuastc;
using namespace texscope::test;

namespace {

using astc::rangeWithLevels;

struct Sample {
    ByteBuffer bytes;
    Extent texels;
    Extent block;

    [[nodiscard]] BlockStream stream() const {
        return {.file = bytes, .range = {0, bytes.size()}, .texels = texels, .block = block};
    }
};

DecodedBlocks decode(const BlockStream& stream, StreamRecords records = {}) {
    Progress progress;
    return kXuastcCodec.decode(stream, records, progress);
}

ByteBuffer decodedPart(const DecodedBlocks& result) {
    const Bytes part = Bytes(result.bytes).first(result.decoded.empty() ? 0 : result.decoded[0].count * 16);
    return {part.begin(), part.end()};
}

Sample twoArithmeticBlocks() {
    return {.bytes = bytesOfHex("00 09 40 01 FC 79 25 3C 16 E4 6E 95 A5 77 45 E3 E5 9C 98 E3 EB"
                                "58 AA 92 A8 20 4E B2 4E 48 EB 35 C7 03 B0 91 AC E8 DB 9E 88"),
            .texels = {8, 4},
            .block = {5, 5}};
}

/// Block bytes.
constexpr uint8_t kSolid = 0x03, kCopyLeft = 0x07, kCopyAbove = 0x0B, kNew = 0x06;
constexpr uint8_t kPredicted = 0x20, kFromCache = 0x40, kDct = 0x80;

constexpr uint8_t runOf(unsigned length) {
    return static_cast<uint8_t>((length - 1) << 2 | 1);
}

/// A slice of the Zstandard profile, with blocks of 4×4.
class Writer {
public:
    explicit Writer(Extent blocks) : texels_{blocks.width * 4, blocks.height * 4} {
        const std::array<std::pair<uint32_t, unsigned>, 8> header = {
            {{1, 5}, {0, 4}, {1, 1}, {texels_.width, 16}, {texels_.height, 16}, {0, 1}, {1, 1}, {90, 8}}};
        for (const auto& [value, bits] : header)
            streams_[kMain].write(value, bits);
    }

    Writer& plain(uint32_t value, unsigned bits) {
        streams_[kMain].write(value, bits);
        return *this;
    }
    Writer& put(Stream stream, std::initializer_list<uint32_t> fields) {
        for (const uint32_t field : fields)
            streams_[stream].write(field, kStreamFormats[stream].fieldBits);
        return *this;
    }
    Writer& command(uint8_t byte) { return put(kBlockBytes, {byte}); }
    Writer& solid(uint8_t difference) {
        return command(kSolid).put(kSolidDifferences, {difference, difference, difference});
    }
    /// The first configuration: luminance and alpha in bytes, and two planes of 2×2 weights of three bits.
    Writer& literal(uint32_t endpoints, uint8_t flags = 0) {
        return command(kNew | flags).plain(0, 11).plain(endpoints, 32);
    }
    Writer& weights(uint32_t difference = 1) { return put(weightStreamOf(8), {difference, 0, 3, 7, 2, 2, 0, 5}); }

    Sample finish(uint32_t closingMark = 0xAF) {
        plain(closingMark, 8);
        ByteBuffer bytes(1 + 4 * (kStreamCount + 1), 0);
        bytes[0] = 2;
        for (size_t stream = 0; stream < kStreamCount; ++stream) {
            ByteBuffer stored = streams_[stream].take();
            if (kStreamFormats[stream].isCompressed && !stored.empty())
                stored = compressZstandard(stored, 1);
            store(&bytes[1 + 4 * stream], static_cast<uint32_t>(stored.size()));
            bytes.insert(bytes.end(), stored.begin(), stored.end());
        }
        return {.bytes = bytes, .texels = texels_, .block = {4, 4}};
    }

private:
    Extent texels_;
    std::array<BitWriter<BitOrder::LowFirst>, kStreamCount> streams_;
};

/// Each row after the first begins with a run of the block above, and goes on with every other kind of block.
Sample everyKind(uint32_t rows) {
    Writer writer({8, rows});
    for (uint32_t row = 0; row < rows; ++row) {
        if (row == 0)
            writer.literal(0xFF00C040).weights().command(runOf(1));
        else
            writer.command(runOf(2));
        writer.solid(static_cast<uint8_t>(row)).literal(row * 0x01030507, kDct);
        writer.put(kCoarseMeans, {4, 2}).put(kGaps, {0, 1, 64}).put(kSigns, {1, 0}).put(kMagnitudes, {row % 3, 0});
        writer.command(kCopyLeft).weights(row % 8);
        writer.command(kPredicted).put(kReferences, {1}).put(endpointStreamOf(256), {1, 255, 0, 9}).weights();
        writer.command(runOf(2));
    }
    return writer.finish();
}

ByteRange streamNamed(const Sample& sample, std::string_view name) {
    const StreamOutline outline = kXuastcCodec.outline(sample.stream());
    return std::ranges::find(outline.streams, name, &StreamField::name)->range;
}

TallyRow rowOf(const Statistics& statistics, std::string_view tally, std::string_view name) {
    for (const Tally& each : statistics.tallies) {
        if (const auto row = std::ranges::find(each.rows, name, &TallyRow::name);
            each.name == tally && row != each.rows.end())
            return *row;
    }
    return {};
}

/// The code, the block and how many blocks are decoded.
QString faultOf(const Sample& sample) {
    const DecodedBlocks result = decode(sample.stream());
    if (!result.fault)
        return "none";
    QString text = QString::fromStdString(std::string(nameOf(result.fault->code)));
    if (const auto block = result.fault->spot.block)
        text += QString(" at %1,%2").arg((*block)[0]).arg((*block)[1]);
    return text + (result.bytes.empty() ? ", refused" : QString(" after %1").arg(decodedPart(result).size() / 16));
}

} // namespace

class XuastcTest : public QObject {
    Q_OBJECT

private slots:
    void listsMatchThePage() {
        // Configurations, groups, and for two subsets and three the number of seeds and their sum.
        constexpr std::array<std::array<size_t, 6>, 14> kExpected = {{
            {2219, 175, 437, 196315, 329, 167424},
            {2944, 160, 559, 266687, 405, 207861},
            {3801, 192, 659, 318947, 486, 250958},
            {4534, 160, 720, 351929, 534, 273561},
            {5320, 192, 521, 243936, 333, 174985},
            {5610, 130, 584, 277887, 377, 195040},
            {6460, 147, 640, 311441, 410, 214744},
            {6359, 147, 672, 327999, 436, 229654},
            {7248, 142, 710, 350661, 468, 246750},
            {7681, 143, 701, 344171, 476, 247502},
            {8483, 110, 759, 374551, 528, 275822},
            {9285, 96, 799, 396688, 568, 294389},
            {9798, 96, 818, 406086, 597, 307045},
            {10311, 96, 838, 417463, 626, 321627},
        }};
        for (unsigned size = 0; size < kExpected.size(); ++size) {
            std::array<size_t, 6> found = {configurationsOf(size).size()};
            for (size_t group = 0; group < Groups::kCount; ++group)
                found[1] += groupsOf(size).membersOf(group).empty() ? 0 : 1;
            for (const size_t subsets : {2, 3}) {
                const std::span<const uint16_t> seeds = seedsOf(size, static_cast<unsigned>(subsets));
                found[2 * subsets - 2] = seeds.size();
                found[2 * subsets - 1] = std::accumulate(seeds.begin(), seeds.end(), size_t{0});
            }
            QCOMPARE(found, kExpected[size]);
        }
        const std::span<const Configuration> list = configurationsOf(13);
        QCOMPARE(list[0], (Configuration{2, 2, 4, 1, 4, rangeWithLevels(8), rangeWithLevels(256), 4}));
        QCOMPARE(list[1000], (Configuration{2, 6, 6, 1, 2, rangeWithLevels(10), rangeWithLevels(128), 4}));
        QCOMPARE(list[5000], (Configuration{4, 4, 10, 1, 4, rangeWithLevels(3), rangeWithLevels(256), 6}));
        QCOMPARE(list[10310], (Configuration{12, 5, 12, 1, 0, rangeWithLevels(2), rangeWithLevels(80), 8}));
    }

    void laddersAgreeWithASearch() {
        const auto check = [](const Ladder& ladder, Bytes values, int largest, uint32_t largestSum) {
            for (int number = 0; number <= largest; ++number) {
                const auto best =
                    std::ranges::min_element(values, {}, [&](int value) { return std::abs(value - number); });
                QCOMPARE(ladder.nearestStored[number], best - values.begin());
                QCOMPARE(ladder.nearestRank[number], std::ranges::count_if(values, [&](int v) { return v < *best; }));
                QCOMPARE(ladder.nearest(number), *best);
            }
            for (uint32_t sum = 0; sum <= largestSum; ++sum)
                QCOMPARE(ladder.wrap(sum), sum % values.size());
        };
        for (RangeIndex range = 0; range <= kByteRange; ++range) {
            const size_t levels = astc::kRanges[range].levels();
            if (range >= kFirstEndpointRange)
                check(ladders().endpoints[range], Bytes(astc::endpointValues(range)).first(levels), 255, 2 * 255);
            if (range < kWeightRanges)
                check(ladders().weights[range], Bytes(astc::weightValues(range)).first(levels), 64, 16 + 64 * 255);
        }
    }

    void endpointsArePredicted() {
        using Values = std::vector<int>;
        const auto predicted = [](uint8_t fromMode, unsigned fromLevels, SubsetValues values, uint8_t toMode,
                                  unsigned toLevels, bool flag) {
            const SubsetValues result = predictEndpoints({fromMode, rangeWithLevels(fromLevels)}, values,
                                                         {toMode, rangeWithLevels(toLevels)}, flag);
            return Values(result.begin(), result.begin() + astc::valueCount(toMode));
        };
        QCOMPARE(predicted(12, 256, {200, 90, 150, 60, 30, 120, 10, 250}, 4, 16, false), (Values{85, 102, 17, 255}));
        QCOMPARE(predicted(8, 256, {200, 90, 150, 60, 30, 120}, 6, 32, false), (Values{107, 90, 123, 181}));
        QCOMPARE(predicted(6, 64, {203, 101, 52, 130}, 8, 20, true), (Values{255, 175, 148, 80, 54, 27}));
        QCOMPARE(predicted(8, 256, {101, 100, 50, 50, 20, 20}, 8, 8, false), (Values{109, 73, 36, 36, 36, 36}));
        QCOMPARE(predicted(8, 256, {100, 110, 120, 140, 90, 80}, 9, 48, false), (Values{201, 21, 239, 38, 179, 108}));
        QCOMPARE(predicted(8, 256, {100, 110, 120, 140, 90, 80}, 13, 48, true),
                 (Values{21, 196, 142, 196, 158, 21, 255, 131}));
        QCOMPARE(predicted(9, 256, {100, 2, 120, 126, 90, 0}, 9, 12, false), (Values{92, 0, 116, 116, 92, 23}));
        QCOMPARE(predicted(9, 256, {100, 10, 120, 20, 90, 6}, 13, 6, false),
                 (Values{102, 0, 102, 0, 102, 0, 255, 153}));
    }

    void dctConstantsHaveTheirBits() {
        constexpr std::array<uint32_t, 11> kSums = {0x7CD413CC, 0xF8988363, 0xEEC7252D, 0x254A6DAB,
                                                    0xD6264DED, 0xC3971E16, 0xA6035F89, 0xD66C65F6,
                                                    0xF2ED089A, 0x4F1BD950, 0x2704D8F9};
        for (unsigned length = 2; length <= kLongestSide; ++length) {
            uint32_t sum = 0;
            for (unsigned i = 0; i < length * length; ++i)
                sum += std::bit_cast<uint32_t>(dctConstant(length, i / length, i % length));
            QCOMPARE(sum, kSums[length - 2]);
        }
    }

    void dctExample() {
        const InverseDct dct({6, 6}, 90);
        const Block block = {.configuration = {2, 4, astc::kRgba, 1, 0, rangeWithLevels(10), kByteRange, 8},
                             .endpoints = {{{0, 30, 0, 20, 0, 8, 0, 4}}}};
        const float scale = dct.scaleOf(block, 0);
        QCOMPARE(std::bit_cast<uint32_t>(scale), std::bit_cast<uint32_t>(2.3254542F));
        PlaneWeights weights;
        dct.transform(block.configuration, scale, 10, std::array<Coefficient, 3>{{{1, -1}, {2, -1}, {4, 1}}}, weights);
        QCOMPARE(std::vector(weights.begin(), weights.begin() + 8), (std::vector{19, 0, 14, 15, 8, 43, 4, 63}));
    }

    void arithmeticExamples() {
        const Sample one = {.bytes = bytesOfHex("00 08 40 00 3E 7F 41 6A EA 6F 16"), .texels = {1, 1}, .block = {4, 4}};
        QCOMPARE(faultOf(one), "none");
        QCOMPARE(decode(one.stream()).bytes, bytesOfHex("FC FD FF FF FF FF FF FF 88 88 80 80 71 71 FF FF"));

        const DecodedBlocks two = decode(twoArithmeticBlocks().stream());
        QVERIFY(!two.fault && two.decoded.at(0).isWhole);
        QCOMPARE(two.unreadBytes, 0U);
        QCOMPARE(decodedPart(two), bytesOfHex("C2 84 D3 E3 A7 C2 DF 16 F3 6D 11 83 67 94 A9 A9"
                                              "F1 E8 62 38 BD 3E 6E 9B 75 45 4C 65 6D 1D 00 A9"));
    }

    void runsRepeatTheirBlockOnAnyNumberOfThreads() {
        constexpr uint32_t kRows = 400;
        const Sample sample = everyKind(kRows);
        setThreadLimit(1);
        const DecodedBlocks alone = decode(sample.stream());
        setThreadLimit(4);
        const DecodedBlocks shared = decode(sample.stream());
        setThreadLimit(0);
        QVERIFY(!alone.fault);
        QCOMPARE(shared.bytes, alone.bytes);

        const auto at = [&](size_t x, size_t y) { return load<Bits128>(&shared.bytes[(y * 8 + x) * 16]); };
        for (uint32_t y = 0; y < kRows; ++y) {
            QCOMPARE(at(1, y), at(0, 0));
            // The solid block is predicted from the middle of the first block's luminance.
            QCOMPARE(at(2, y).high, uint64_t{(128 + y) % 256} * 0x010101010101 | uint64_t{0xFFFF} << 48);
            QCOMPARE(static_cast<uint32_t>(at(4, y).low >> 17), y * 0x01030507);
            QVERIFY(at(5, y) != at(4, y));
            QCOMPARE(at(7, y), at(5, y));
        }
    }

    void outlineNamesFieldsAndStreams() {
        const Sample sample = everyKind(3);
        const StreamOutline outline = kXuastcCodec.outline(sample.stream());
        QVERIFY(!outline.fault);
        QCOMPARE(outline.hasAlpha, false);
        QCOMPARE(outline.isSrgb, true);
        const StreamField& height = *std::ranges::find(outline.fields, "height", &StreamField::name);
        QCOMPARE(height.number, 12U);
        QCOMPARE(height.range, (ByteRange{88, 3}));
        QCOMPARE(outline.fields.back().number, 90U);
        QCOMPARE(outline.streams.at(1).name, "block bytes");
        QCOMPARE(outline.streams.at(1).number, 19U);
        uint64_t next = 85;
        for (const StreamField& stream : outline.streams)
            QCOMPARE(std::exchange(next, stream.range.end()), stream.range.offset);
        QCOMPARE(next, sample.bytes.size());
    }

    void recordsAccountForEveryBit() {
        const Sample sample = everyKind(3);
        Statistics statistics;
        Trace trace;
        QCOMPARE(decode(sample.stream(), {&statistics, &trace}).bytes, decode(sample.stream()).bytes);
        QCOMPARE(rowOf(statistics, "Block kinds", "Run").count, 11U);
        QCOMPARE(rowOf(statistics, "Block kinds", "Literal endpoints").count, 4U);
        QCOMPARE(rowOf(statistics, "Weight coding", "DCT").count, 3U);
        QCOMPARE(rowOf(statistics, "Coded items", "Literal endpoints").bits, 4 * 32.0);
        QCOMPARE(rowOf(statistics, "Entropy coders", "Plain bits").bits, 4 * 43.0 + 6);

        const TracedPlane& plane = trace.planes.at(0);
        QCOMPARE(plane.kindNames.at(plane.blocks.row(1)[5].kind), "Predicted endpoints");
        QCOMPARE(plane.blocks.row(0)[3].firstBit, 52U + 43);
        QCOMPARE(plane.blocks.row(0)[3].storedBits, 43U);
        double traced = 0;
        for (const TracedBlock& block : plane.blocks.values())
            traced += block.bits[kEndpointBits] + block.bits[kSelectorBits] + block.bits[kPredictionBits];
        // The blocks have all but the lengths, the header, the closing mark and two bits of padding after the signs.
        QCOMPARE(std::lround(traced), static_cast<long>(sample.bytes.size() - 85) * 8 - 52 - 8 - 2);

        Statistics coded;
        QVERIFY(!decode(twoArithmeticBlocks().stream(), {.statistics = &coded}).fault);
        QCOMPARE(rowOf(coded, "Coded items", "Endpoint differences").count, 16U);
        QVERIFY(std::abs(rowOf(coded, "Entropy coders", "Range coder").bits - (40 * 8 - 44 - 8)) < 16);
    }

    void faultsNameTheirBlock() {
        const auto afterOne = [] { return Writer({2, 1}).literal(0).weights(); };
        QCOMPARE(faultOf(afterOne().command(runOf(1)).finish()), "none");
        QCOMPARE(faultOf(Writer({2, 1}).command(runOf(2)).finish()), "impossible-prediction at 0,0 after 0");
        QCOMPARE(faultOf(afterOne().command(runOf(2)).finish()), "stream-overruns at 1,0 after 1");
        QCOMPARE(faultOf(afterOne().command(kCopyAbove).finish()), "impossible-prediction at 1,0 after 1");
        QCOMPARE(faultOf(Writer({2, 1}).solid(0).command(kCopyLeft).finish()), "impossible-prediction at 1,0 after 1");
        QCOMPARE(faultOf(afterOne().command(kPredicted).put(kReferences, {1}).finish()),
                 "impossible-prediction at 1,0 after 1");
        QCOMPARE(faultOf(afterOne().command(kPredicted).put(kReferences, {32}).finish()),
                 "index-out-of-range at 1,0 after 1");
        QCOMPARE(faultOf(afterOne().command(kNew | kFromCache).plain(0, 7).plain(0, 32).weights().finish()), "none");
        QCOMPARE(faultOf(afterOne().command(kNew | kFromCache).plain(1, 7).finish()),
                 "index-out-of-range at 1,0 after 1");
        QCOMPARE(faultOf(afterOne().literal(0, kDct).put(kCoarseMeans, {0}).put(kGaps, {3}).finish()),
                 "stream-overruns at 1,0 after 1");
        QCOMPARE(faultOf(afterOne().command(kCopyLeft).finish()), "stream-ends-early at 1,0 after 1");
        QCOMPARE(faultOf(afterOne().command(runOf(1)).finish(0xAE)), "invalid-code at 1,0 after 2");
        QCOMPARE(faultOf(Writer({3, 1}).solid(0).command(runOf(2)).solid(0).finish()), "stream-overruns after 3");

        const Sample sample = afterOne().command(kPredicted).put(kReferences, {32}).finish();
        QCOMPARE(decode(sample.stream()).fault->range, streamNamed(sample, "endpoint references"));
    }

    void claimsTakeNoMemory() {
        QCOMPARE(faultOf(Writer({4096, 4096}).solid(0).finish()), "stream-ends-early, refused");
        // One block has one block byte.
        QCOMPARE(faultOf(Writer({1, 1}).solid(0).command(0).finish()), "supercompression, refused");
        for (const Extent texels : {Extent{16384, 16384}, Extent{8, 6}}) {
            Sample sample = twoArithmeticBlocks();
            sample.texels = texels;
            QCOMPARE(faultOf(sample), "stream-header, refused");
        }
        Sample sample = twoArithmeticBlocks();
        sample.block = {6, 5};
        QCOMPARE(faultOf(sample), "stream-header, refused");
        sample = twoArithmeticBlocks();
        sample.bytes[0] = 3;
        QCOMPARE(faultOf(sample), "stream-header, refused");
    }

    void aDamagedFrameKeepsTheBlocksBeforeItsFirstUse() {
        Sample sample = everyKind(3);
        const ByteRange frame = streamNamed(sample, "endpoint references");
        sample.bytes[frame.offset] ^= 1;
        QCOMPARE(faultOf(sample), "supercompression at 5,0 after 5");
        QCOMPARE(decode(sample.stream()).fault->range, frame);
        QCOMPARE(kXuastcCodec.outline(sample.stream()).fault->range, frame);
    }

    void unreadBytesAreCounted() {
        Sample sample = Writer({2, 1}).solid(0).command(runOf(1)).put(kGaps, {1, 2}).finish();
        sample.bytes.push_back(0);
        QCOMPARE(decode(sample.stream()).unreadBytes, 3U);
    }

    void cancelling() {
        Progress progress;
        progress.cancel();
        QCOMPARE(kXuastcCodec.decode(twoArithmeticBlocks().stream(), {}, progress).fault->kind, FailureKind::Cancelled);
    }

    void everyTruncationGivesATruePrefix() {
        for (const Sample& sample : {twoArithmeticBlocks(), everyKind(6)}) {
            const ByteBuffer whole = decode(sample.stream()).bytes;
            for (size_t length = 0; length < sample.bytes.size(); ++length) {
                const ByteBuffer cut(sample.bytes.begin(), sample.bytes.begin() + static_cast<std::ptrdiff_t>(length));
                BlockStream stream = sample.stream();
                stream.file = cut;
                const DecodedBlocks result = decode(stream);
                QVERIFY(result.fault && kXuastcCodec.outline(stream).fault);
                QCOMPARE(result.fault->code, FindingCode::StreamEndsEarly);
                const ByteBuffer part = decodedPart(result);
                QVERIFY(std::equal(part.begin(), part.end(), whole.begin()));
            }
        }
        const Sample sample = twoArithmeticBlocks();
        BlockStream stream = sample.stream();
        stream.file = stream.file.first(30);
        QCOMPARE(decodedPart(decode(stream)).size(), 16U);
    }

    void mutationsGiveLegalBlocksAndPlacedFaults() {
        for (const Sample& intact : {twoArithmeticBlocks(), everyKind(6)}) {
            for (size_t bit = 0; bit < intact.bytes.size() * 8; ++bit) {
                Sample sample = intact;
                sample.bytes[bit / 8] ^= static_cast<uint8_t>(1U << bit % 8);
                Statistics statistics;
                Trace trace;
                const DecodedBlocks result = decode(sample.stream(), {&statistics, &trace});
                QVERIFY(!result.fault || (result.fault->range && result.fault->range->fitsIn(sample.bytes.size())));
                const ByteBuffer part = decodedPart(result);
                QCOMPARE(part, decodedPart(decode(sample.stream())));
                for (size_t offset = 0; offset < part.size(); offset += 16) {
                    const auto bits = load<Bits128>(&part[offset]);
                    const auto& grid = astc::kFlatGrids[bitsOf(bits.low, 0, astc::kBlockModeBits)];
                    QVERIFY(astc::isVoidExtent(bits) || (grid && astc::hasLegalSize(*grid)));
                }
            }
        }
    }
};

QTEST_APPLESS_MAIN(XuastcTest)
#include "xuastc_test.moc"
