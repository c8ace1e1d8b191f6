#include "core/compress.h"
#include "core/crc16.h"
#include "core/finding_code.h"
#include "core/finding_list.h"
#include "core/huffman.h"
#include "core/inflate.h"
#include "core/parallel.h"
#include "core/text.h"

#include <QTest>

#include <algorithm>

using namespace texscope;

namespace {

template <BitOrder Order>
std::vector<uint32_t> decodeAll(const std::vector<uint8_t>& lengths, ByteBuffer bytes, size_t count) {
    bytes.resize(16, 0);
    const auto table = HuffmanTable<Order>::fromLengths(lengths).value();
    BitReader<Order> reader(bytes, {0, bytes.size()});
    std::vector<uint32_t> symbols;
    while (symbols.size() < count) {
        reader.refill();
        symbols.push_back(table.decode(reader));
    }
    return symbols;
}

} // namespace

class CoreTest : public QObject {
    Q_OBJECT

private slots:
    void crcHasTheCatalogueValue() { QCOMPARE(crc16(asBytes("123456789")), 0xD64E); }

    void crcIsTheSameInAnyPieces() {
        const Bytes text = asBytes("Sixteen bytes at a time, and then the rest of them one by one.");
        uint16_t byByte = 0;
        for (size_t i = 0; i < text.size(); ++i)
            byByte = crc16(text.subspan(i, 1), byByte);
        QCOMPARE(crc16(text), byByte);
    }

    void rangesDoNotOverflow() {
        const ByteRange huge{UINT64_MAX - 1, 10};
        QCOMPARE(huge.end(), UINT64_MAX);
        QVERIFY(!huge.fitsIn(100));
        QVERIFY(clip(asBytes("abc"), huge).empty());
        QCOMPARE(asText(clip(asBytes("abc"), {1, UINT64_MAX})), "bc");
    }

    void bitsComeInEitherOrder() {
        const ByteBuffer bytes = {0b1011'0001, 0b0000'0011, 0, 0, 0, 0, 0, 0};
        BitReader<BitOrder::LowFirst> low(bytes, {0, 2});
        QCOMPARE(low.read(3), 0b001U);
        QCOMPARE(low.read(7), 0b11'10110U);
        BitReader<BitOrder::HighFirst> high(bytes, {0, 2});
        QCOMPARE(high.read(3), 0b101U);
        QCOMPARE(high.read(7), 0b10001'00U);
    }

    void readingPastTheEndGivesZerosAndSaysSo() {
        const ByteBuffer bytes(16, 0xFF);
        BitReader<BitOrder::LowFirst> reader(bytes, {2, 1});
        QCOMPARE(reader.read(8), 0xFFU);
        QVERIFY(!reader.overran());
        QCOMPARE(reader.read(9), 0U);
        QVERIFY(reader.overran());
        QCOMPARE(reader.place().offset, 3U);
    }

    void huffmanCodesAreCanonical() {
        // RFC 1951's example: F is 00, A is 010 and H is 1111.
        const std::vector<uint8_t> lengths = {3, 3, 3, 3, 3, 2, 4, 4};
        const std::vector<uint32_t> expected = {5, 0, 7};
        QCOMPARE(decodeAll<BitOrder::HighFirst>(lengths, {0b00'010'111, 0b1000'0000}, 3), expected);
        QCOMPARE(decodeAll<BitOrder::LowFirst>(lengths, {0b111'010'00, 0b0000'0001}, 3), expected);
    }

    void huffmanRejectsWhatIsNoCode() {
        using Table = HuffmanTable<BitOrder::LowFirst>;
        QVERIFY(!Table::fromLengths({1, 1, 1}));
        QVERIFY(!Table::fromLengths({17}));
        QCOMPARE(decodeAll<BitOrder::LowFirst>({1}, {0b10}, 2), (std::vector<uint32_t>{0, Table::kNoSymbol}));
    }

    void aHuffmanTableMayHaveNoSymbols() {
        const ByteBuffer bytes(16, 0);
        BitReader<BitOrder::LowFirst> reader(bytes, {0, 2});
        const auto table = HuffmanTable<BitOrder::LowFirst>::read(reader, "empty", 8);
        QVERIFY(table);
        QCOMPARE(table->descriptionBits(), 14U);
    }

    void inflateNeedsTheExactSize() {
        const ByteBuffer plain(1000, 7);
        const ByteBuffer packed = deflated(plain);
        const auto attempt = [&](uint64_t size) {
            return inflate(Compression::Zlib, packed, {0, packed.size()}, size);
        };
        QCOMPARE(*attempt(1000), plain);
        QCOMPARE(attempt(999).failure().code, FindingCode::Supercompression);
        QCOMPARE(attempt(uint64_t{4} << 30).failure().message,
                 "the zlib stream holds 1000 bytes, where 4294967296 are needed");
        QCOMPARE(attempt((uint64_t{4} << 30) + 1).failure().code, FindingCode::Limit);
    }

    void inflateGrowsWithAStreamThatDelivers() {
        const ByteBuffer plain(size_t{70} << 20, 0);
        const ByteBuffer packed = deflated(plain);
        QCOMPARE(inflate(Compression::Zlib, packed, {0, packed.size()}, plain.size())->size(), plain.size());
    }

    void textCannotSteerATerminal() {
        QCOMPARE(printable("Stein ü 石 😀"), "Stein ü 石 😀");
        QCOMPARE(printable("a\x1B[31m\n"), "a\\x1B[31m\\x0A");
        QCOMPARE(printable("\xC2\x9B\xFF\xC0\x80\xE2\x82"), "\\xC2\\x9B\\xFF\\xC0\\x80\\xE2\\x82");
        QCOMPARE(printable(ByteBuffer{0xE2, 0x80, 0xAE}), "\\xE2\\x80\\xAE");
        QCOMPARE(printable(asBytes("abcdef"), 3), "abc…");
    }

    void findingsOfOneKindAreCapped() {
        FindingList findings;
        for (int i = 0; i < 100; ++i)
            findings.add({Severity::Error, FindingCode::Overlap, "again", {}});
        findings.add({Severity::Note, FindingCode::NoMips, "once", {}});
        const auto kept = findings.list();
        QCOMPARE(kept.size(), 4U);
        QCOMPARE(kept[2].message, "again; 97 more like it");
    }

    void stripsCoverEachRowOnce() {
        std::vector<std::atomic<int>> visits(103);
        Progress progress;
        QVERIFY(forEachStrip(103, 10, progress, [&](RowRange rows) {
            for (uint32_t y = rows.first; y < rows.end(); ++y)
                ++visits[y];
        }));
        QVERIFY(std::ranges::all_of(visits, [](const auto& count) { return count == 1; }));
        QCOMPARE(progress.fraction(), 1.0);
    }

    void stripsStopWhenCancelledOrOutOfMemory() {
        Progress progress;
        QCOMPARE(forEachStrip(8, 1, progress, [](RowRange) { throw std::bad_alloc(); }).failure().code,
                 FindingCode::OutOfMemory);
        QCOMPARE(forEachStrip(1000, 1, progress, [&](RowRange) { progress.cancel(); }).failure().kind,
                 FailureKind::Cancelled);
        QVERIFY(progress.fraction() < 1);
    }
};

QTEST_APPLESS_MAIN(CoreTest)
#include "core_test.moc"
