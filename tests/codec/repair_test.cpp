// Damage in transport, and what repair makes of it.
#include "container/open.h"
#include "core/finding_code.h"
#include "core/text.h"
#include "diagnose/repair.h"
#include "support/fixtures.h"

#include <QTest>
#include <zlib.h>

#include <random>

using namespace texscope;
using namespace texscope::test;

namespace {

const QStringList kOneOfEach = {"etc1s-badge.basis", "uastc-badge.basis",  "etc1s-badge.ktx2",
                                "uastc-badge.ktx2",  "binomial-badge.crn", "unity-badge.crn"};

ByteBuffer replaced(Bytes bytes, const std::function<QByteArray(QByteArray)>& change) {
    const QByteArray changed = change(QByteArray(asText(bytes).data(), std::ssize(bytes)));
    return {changed.begin(), changed.end()};
}

ByteBuffer withCrLf(Bytes bytes) {
    return replaced(bytes, [](QByteArray text) { return text.replace("\n", "\r\n"); });
}

ByteBuffer gzipped(ByteBuffer bytes) {
    z_stream stream{};
    deflateInit2(&stream, 6, Z_DEFLATED, 31, 8, Z_DEFAULT_STRATEGY);
    ByteBuffer packed(deflateBound(&stream, bytes.size()));
    stream.next_in = bytes.data();
    stream.avail_in = static_cast<uInt>(bytes.size());
    stream.next_out = packed.data();
    stream.avail_out = static_cast<uInt>(packed.size());
    deflate(&stream, Z_FINISH);
    packed.resize(stream.total_out);
    deflateEnd(&stream);
    return packed;
}

ByteBuffer followedBy(ByteBuffer bytes, std::string_view tail) {
    bytes.insert(bytes.end(), tail.begin(), tail.end());
    return bytes;
}

Result<Repair> tryRepair(ByteBuffer bytes, Checksums checksums = Checksums::Trust) {
    Progress progress;
    return repair(readDocument(std::move(bytes)), checksums, progress);
}

QStringList codesIn(ByteBuffer bytes) {
    return codesOf(analysisOf(readDocument(std::move(bytes))).findings);
}

} // namespace

class RepairTest : public QObject {
    Q_OBJECT

private slots:
    void reversibleDamageIsNamedAndUndone() {
        for (const QString& name : kOneOfEach) {
            const ByteBuffer intact = fixtureBytes(name);
            const auto asLatin1 = [](const QByteArray& text) { return QString::fromLatin1(text).toUtf8(); };
            const std::vector<std::pair<ByteBuffer, QStringList>> cases = {
                {gzipped(intact), {"gzip"}},
                {withCrLf(intact), {"text-mode"}},
                {replaced(intact, asLatin1), {"utf8-mangled"}},
                {followedBy(intact, std::string(100, '\0')), {"trailing-bytes"}},
                {gzipped(withCrLf(intact)), {"text-mode", "gzip"}}};
            for (const auto& [damaged, codes] : cases) {
                QCOMPARE(name + codesIn(damaged).join(' '), name + codes.join(' '));
                QCOMPARE(blocksOf(readDocument(damaged), "rgba32"), blocksOf(fixture(name), "rgba32"));
                QCOMPARE(must(tryRepair(damaged)).bytes, intact);
            }
            QVERIFY(must(tryRepair(intact)).steps.empty());
        }
    }

    void lostBytesAreOneFindingAndNoRepair() {
        for (const QString& name : kOneOfEach) {
            const ByteBuffer intact = fixtureBytes(name);
            const ByteBuffer mangled = replaced(
                intact, [](const QByteArray& text) { return QString::fromUtf8(text.data(), text.size()).toUtf8(); });
            QCOMPARE(codesIn(mangled), QStringList{"utf8-mangled"});
            ByteBuffer cutGzip = gzipped(intact);
            cutGzip.resize(cutGzip.size() - 50);
            QCOMPARE(codesIn(cutGzip).at(0), "gzip-stream");
            for (const ByteBuffer& damaged :
                 {mangled, cutGzip, ByteBuffer(intact.begin(), intact.end() - 1), followedBy(intact, "signed")})
                QCOMPARE(tryRepair(damaged).failure().code, FindingCode::NoCertainRepair);
        }
    }

    void aBitErrorIsCorrectedOrLeftAlone() {
        std::mt19937 random(5);
        for (const QString name : {"etc1s-badge.basis", "uastc-badge.basis", "binomial-badge.crn", "unity-badge.crn"}) {
            const ByteBuffer intact = fixtureBytes(name);
            int repaired = 0;
            for (size_t round = 0; round < 40; ++round) {
                ByteBuffer bytes = intact;
                bytes[round < 16 ? round : random() % bytes.size()] ^= static_cast<uint8_t>(1U << random() % 8);
                const auto outcome = tryRepair(bytes);
                QVERIFY2(!outcome || outcome->bytes == intact, qPrintable(name));
                repaired += outcome ? 1 : 0;
            }
            QVERIFY2(repaired >= 36, qPrintable(QString("%1: %2").arg(name).arg(repaired)));
        }
    }

    void severalCandidatesAreListed() {
        // One slice of 8 KiB holds two bits for every value of a CRC-16, and a weight's bit leaves a block legal.
        const Document small = fixture("uastc-patchwork.basis");
        ByteBuffer bytes = *small.storage;
        const Bytes blocks = clip(small.bytes(), small.slices[0].range);
        bytes.insert(bytes.end(), blocks.begin(), blocks.end());
        for (const auto& [field, value] : {std::pair("Slices|Slice 0|orig_height", 128U),
                                           {"Slices|Slice 0|num_blocks_y", 32U},
                                           {"Slices|Slice 0|file_size", 8192U},
                                           {"Header|data_size", unsigned(bytes.size() - 77)}})
            bytes = withField(readDocument(bytes), field, value);
        bytes = must(tryRepair(bytes, Checksums::Recompute)).bytes;
        const uint64_t at = small.slices[0].range.offset + 12;
        bytes[at] ^= 8;
        QCOMPARE(
            QString::fromStdString(tryRepair(bytes).failure().message),
            QString(
                "no repair is certain: any one of these would make the file intact: bit 3 of byte %1, bit 4 of byte %2")
                .arg(at)
                .arg(at + 4096));
    }

    void checksumsAreRecomputedOnlyOnRequest() {
        const ByteBuffer edited = withField(fixture("unity-dxt1.crn"), "Header|userdata0", 0x1234567);
        QVERIFY(!tryRepair(edited));
        const Document crn = readDocument(must(tryRepair(edited, Checksums::Recompute)).bytes);
        QVERIFY(crn.findings.empty());
        QCOMPARE(fieldAt(crn, "Header|userdata0").number.value(), 0x1234567U);

        const Document basis = fixture("etc1s-badge.basis");
        const ByteBuffer wrong = withField(basis, "Slices|Slice 3|slice_data_crc16", 0x5555);
        QCOMPARE(must(tryRepair(wrong, Checksums::Recompute)).bytes, *basis.storage);
        QVERIFY(!tryRepair(withField(basis, "Slices|Slice 0|file_size", 9), Checksums::Recompute));
    }

    void texturesAreToldFromFilesThatOnlyBeginLikeThem() {
        for (const QString& name : kOneOfEach)
            QVERIFY(beginsAsTexture(fixtureBytes(name)) && beginsAsTexture(gzipped(fixtureBytes(name))));
        QVERIFY(!beginsAsTexture(asBytes("Hx" + std::string(300, 'a'))) && !beginsAsTexture(fixtureBytes("odd.png")));
    }
};

QTEST_APPLESS_MAIN(RepairTest)
#include "repair_test.moc"
