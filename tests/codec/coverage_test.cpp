// What is claimed of a file: what was checked, what is worth a warning, and what a repair can do.
#include "core/finding_code.h"
#include "diagnose/coverage.h"
#include "diagnose/remedies.h"
#include "diagnose/repair.h"
#include "support/file_making.h"
#include "support/fixtures.h"

#include <QTest>

using namespace texscope;
using namespace texscope::test;

namespace {

Coverage coverage(const Document& document) {
    return coverageOf(document, analysisOf(document));
}

QString sentences(const Document& document) {
    return QString::fromStdString(describe(coverage(document)));
}

ByteBuffer withBitErrorAt(const QString& name, int64_t offset) {
    ByteBuffer bytes = fixtureBytes(name);
    bytes[offset >= 0 ? offset : std::ssize(bytes) + offset] ^= 1;
    return bytes;
}

bool offersRepair(const Document& document) {
    return std::ranges::any_of(analysisOf(document).findings, [&](const Finding& finding) {
        return QString::fromStdString(remedyFor(document, finding)).contains("repair", Qt::CaseInsensitive);
    });
}

} // namespace

class CoverageTest : public QObject {
    Q_OBJECT

private slots:
    void onlyChecksumsThatExistAreSaidToHold() {
        // Beside those of its slices, .basis has one each for its header, its data and its key/value data.
        QCOMPARE(sentences(fixture("etc1s-badge.basis")),
                 "The structure was checked, and all 14 slices decode. All 17 checksums hold.");
        QCOMPARE(coverage(fixture("unity-dxt1.crn")).holdingChecksums, uint64_t{2});
        for (const char* name : {"uastc-badge.ktx2", "pipeline/dxt1-cube.dds", "pipeline/two-images.glb"}) {
            const Coverage checked = coverage(fixture(name));
            QVERIFY(checked.isComplete() && checked.checksums == 0 && checked.decodedSlices == checked.slices);
            QVERIFY(sentences(fixture(name)).contains("keeps no checksums"));
        }
    }

    void failedAndUnverifiedChecksumsAreCounted() {
        const Document whole = fixture("uastc-badge.basis");
        const Coverage changed = coverage(readDocument(withField(whole, "Slices|Slice 0|slice_data_crc16", 1)));
        QVERIFY(changed.checksums == 10 && changed.holdingChecksums == 8 && changed.failingChecksums == 2);

        ByteBuffer bytes = *whole.storage;
        bytes.pop_back();
        QCOMPARE(sentences(readDocument(bytes)),
                 "The structure was checked, and 6 of 7 slices decoded whole. Of 10 checksums, 8 held, 0 failed and 2 "
                 "could not be verified. Not checked: what lies beyond the damage in 1 of 7 slices.");
    }

    void whatIsNotDecodedIsNamed() {
        const Document basis = fixture("uastc-badge.basis");
        const Document etc1s = fixture("etc1s-badge.basis");
        const Document ktx2 = fixture("etc1s-odd.ktx2");
        const std::vector<std::pair<ByteBuffer, std::string>> cases = {
            {withUnknownScheme(), "codec"},
            {resealed(withField(basis, "Header|tex_format", 200)), "codec"},
            {resealed(withField(etc1s, "Header|flags", fieldAt(etc1s, "Header|flags").number.value() | 8)),
             "external-codebooks"},
            {withField(ktx2, "Header|pixelWidth", 1 << 20), "limit"},
            {FileMaker().add(R"({"asset": {"version": "2.0"}, "images": [{"uri": "a.png"}]})").bytes(), "gltf-no-ktx2"},
        };
        for (const auto& [bytes, code] : cases) {
            const Coverage checked = coverage(readDocument(bytes));
            QCOMPARE(checked.decodedSlices, uint64_t{0});
            QCOMPARE(checked.gaps.size(), size_t{1});
            QCOMPARE(nameOf(checked.gaps[0].code), code);
        }
        // Checksums of stored bytes need no decoder, and those of ETC1S's decoded blocks do.
        QCOMPARE(coverage(readDocument(cases[1].first)).holdingChecksums, uint64_t{10});
        QCOMPARE(coverage(readDocument(cases[2].first)).holdingChecksums, uint64_t{3});
    }

    void aCancelledCheckIsNotComplete() {
        const Document document = fixture("etc1s-badge.ktx2");
        Progress progress;
        progress.cancel();
        QCOMPARE(coverageOf(document, analyze(document, progress)).gaps.at(0).code, FindingCode::Cancelled);
    }

    void texturesOfOtherKindsAreNamed() {
        using namespace std::string_view_literals;
        const auto kindOf = [](std::string_view head) { return std::string(unreadableTextureKind(asBytes(head))); };
        QCOMPARE(kindOf("VTF\0\7\0\0\0"sv), "a Valve texture (VTF)");
        QCOMPARE(kindOf("GST2\1\0\0\0"sv), "a Godot 4 texture");
        QCOMPARE(kindOf("XNBw\5\0\1\1\0\0\1/Microsoft.Xna.Framework.Content.Texture2DReader"sv),
                 "an XNA texture (XNB)");
        QCOMPARE(kindOf("XNBw\5\0\1\1\0\0\1/Microsoft.Xna.Framework.Content.SoundEffectReader"sv), "");
        QCOMPARE(kindOf("BLP2 is a format of Blizzard's"), "");
        const ByteBuffer gtf =
            FileMaker(std::endian::big).numbers({0x020200FF, 128, 1, 0, 128, 8}).numbers({0x86, 1, 2, 0}, 1).bytes();
        QCOMPARE(kindOf(asText(gtf)), "a PlayStation 3 texture (GTF)");
        QCOMPARE(complaintsOf(gtf), "foreign-texture");
        QCOMPARE(coverage(readDocument(gtf)).structure, StructureCheck::None);
    }

    void theOlderBytesPlaneIsOnlyANote() {
        const Document current = fixture("etc1s-badge.ktx2");
        ByteBuffer bytes = *current.storage;
        constexpr uint64_t kPlanesInDescriptor = 20;
        std::fill_n(&bytes[load<uint32_t>(&bytes[48]) + kPlanesInDescriptor], 8, 0);
        QCOMPARE(std::ranges::count(readDocument(bytes).findings, 6030, &Finding::khronosId), 1);
        QCOMPARE(complaintsOf(bytes), "");
    }

    void aRepairIsOfferedJustWhereItWorks() {
        const ByteBuffer ktx2 = fixtureBytes("etc1s-badge.ktx2");
        const Document parsed = readDocument(ktx2);
        ByteBuffer overwritten = ktx2;
        std::fill_n(&overwritten[parsed.slices[0].range.offset], parsed.slices[0].range.length, 0xFF);
        const auto followedBy = [&](std::string_view tail) { return FileMaker().add(ktx2).add(tail).bytes(); };
        const std::vector<std::pair<ByteBuffer, bool>> cases = {
            {withBitErrorAt("etc1s-badge.basis", -40), true},
            {withBitErrorAt("etc1s-badge.basis", 0), true},
            {withBitErrorAt("unity-dxt1.crn", 13), true},
            {inGzip(ktx2), true},
            {followedBy("...."), true},
            {overwritten, false},
            {withBitErrorAt("etc1s-badge.ktx2", 1), false},
            {inGzip(Bytes(ktx2).first(ktx2.size() - 9)), false},
            {followedBy("data"), false},
            {FileMaker().add(R"({"name": "no model"})").bytes(), false},
        };
        for (size_t i = 0; i < cases.size(); ++i) {
            const Document document = readDocument(cases[i].first);
            const bool works = cases[i].second;
            Progress progress;
            const auto repaired = repair(document, Checksums::Trust, progress);
            QVERIFY2(!complaintsOf(cases[i].first).isEmpty() && static_cast<bool>(repaired) == works &&
                         offersRepair(document) == works && isWorthRepairing(document) == works,
                     qPrintable(QString::number(i)));
        }
    }

    void zstandardSalvagePassesSkippableFrames() {
        const ByteBuffer skippable = FileMaker().numbers({0x184D2A50, 3}).add("abc").bytes();
        const auto frame = [](std::string_view text) { return compressZstandard(asBytes(text), 1); };
        ByteBuffer stream =
            FileMaker().add(skippable).add(frame("one ")).add(skippable).add(frame("two ")).add(frame("three")).bytes();
        const InflatedPrefix whole = inflatePrefix(Compression::Zstandard, stream, 100);
        QCOMPARE(asText(whole.bytes), "one two three");
        QVERIFY(whole.isWhole);

        stream.resize(stream.size() - frame("three").size() + 2);
        const InflatedPrefix cut = inflatePrefix(Compression::Zstandard, stream, 100);
        QCOMPARE(asText(cut.bytes), "one two ");
        QVERIFY(!cut.isWhole);
    }
};

QTEST_APPLESS_MAIN(CoverageTest)
#include "coverage_test.moc"
