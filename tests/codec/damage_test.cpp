// Files that are cut, mutated or have a wrong field: what is found, and that nothing breaks.
#include "container/open.h"
#include "core/finding_code.h"
#include "core/finding_list.h"
#include "core/text.h"
#include "support/exercise.h"
#include "support/fixtures.h"
#include "transcode/target.h"

#include <QFile>
#include <QTemporaryDir>
#include <QTest>

#include <random>

using namespace texscope;
using namespace texscope::test;

namespace {

Analysis exercise(const ByteBuffer& bytes) {
    return test::exercise(readDocument(bytes));
}

ByteBuffer withBitError(ByteBuffer bytes, uint64_t offset) {
    bytes[offset] ^= 8;
    return bytes;
}

} // namespace

class DamageTest : public QObject {
    Q_OBJECT

private slots:
    void filesThatAreNoTexturesAreNamed() {
        const auto codeOf = [](std::string_view text) {
            return nameOf(readDocument(ByteBuffer(text.begin(), text.end())).findings.at(0).code);
        };
        QCOMPARE(codeOf(""), "empty");
        QCOMPARE(codeOf("hello"), "unknown-format");
        QCOMPARE(codeOf("version https://git-lfs.github.com/spec/v1"), "lfs-pointer");
        QCOMPARE(fixture("odd.png").findings.at(0).code, FindingCode::PlainImage);
    }

    void everyTruncationIsCalledOne() {
        for (const QString& name : fixtureNames()) {
            for (ByteBuffer bytes = fixtureBytes(name); bytes.size() > 1;) {
                bytes.pop_back();
                // Transcoding every cut would take minutes under the sanitizers.
                const Finding first =
                    (bytes.size() % 37 == 0 ? exercise(bytes) : analysisOf(readDocument(bytes))).findings.at(0);
                QVERIFY2(first.code == FindingCode::Truncated && first.range.offset == bytes.size(),
                         qPrintable(name + ": " + first.message.c_str()));
            }
        }
    }

    void theOtherContainersSurviveCutsAndMutations() {
        std::mt19937 random(4);
        for (const QString& name : fixtureNames("pipeline/*-*")) {
            const ByteBuffer intact = fixtureBytes(name);
            QVERIFY2(!hasError(exercise(intact).findings), qPrintable(name));
            // crunch leaves out the padding of KTX rows.
            QCOMPARE(hasCode(exercise(intact).findings, FindingCode::KtxOddity), name.endsWith("rgb-face.ktx"));
            // The last byte may be padding, which KTX files often lack.
            for (ByteBuffer bytes(intact.begin(), intact.end() - 1); bytes.size() > 1;) {
                bytes.pop_back();
                QVERIFY2(hasCode(exercise(bytes).findings, FindingCode::Truncated), qPrintable(name));
            }
            for (int round = 0; round < 200; ++round) {
                ByteBuffer bytes = intact;
                bytes[random() % std::min<size_t>(bytes.size(), round % 2 == 0 ? 160 : SIZE_MAX)] ^=
                    static_cast<uint8_t>(1 + random() % 255);
                exercise(bytes);
            }
        }
    }

    void aCutFileKeepsWhatItHas() {
        const Document whole = fixture("etc1s-badge.basis");
        ByteBuffer bytes = *whole.storage;
        bytes.resize(whole.slices[2].range.offset + 5);
        const Document cut = readDocument(bytes);
        QCOMPARE(codesOf(cut.findings), QStringList{"truncated"});
        QVERIFY(cut.findings[0].message.find("ends inside slice 2 (image 0, level 1)") != std::string::npos);
        QCOMPARE(blocksOf(cut, "etc2"), blocksOf(whole, "etc2"));
        QCOMPARE(tryDecode(cut, 0, 1).failure().code, FindingCode::Truncated);

        bytes.resize(22);
        QCOMPARE(readDocument(bytes).structure[0].children.back().name, "tex_format");
    }

    void mutationsNeverBreakTheReader() {
        std::mt19937 random(3);
        for (const QString& name : fixtureNames()) {
            const ByteBuffer intact = fixtureBytes(name);
            for (int round = 0; round < 60; ++round) {
                ByteBuffer bytes = intact;
                const size_t at = random() % (round % 2 == 0 ? bytes.size() : std::min<size_t>(bytes.size(), 300));
                bytes[at] ^= static_cast<uint8_t>(1 + random() % 255);
                const Analysis analysis = exercise(bytes);
                // Every byte of these two is under a checksum.
                QVERIFY2(name.endsWith(".ktx2") || !analysis.findings.empty(),
                         qPrintable(QString("%1 at %2").arg(name).arg(at)));
            }
        }
    }

    void eachBasisChecksumGuardsItsPart() {
        const Document document = fixture("uastc-badge.basis");
        QCOMPARE(codesOf(exercise(withBitError(*document.storage, 31)).findings), QStringList{"header-crc"});
        const uint64_t inLevelOne = document.slices[1].range.offset + 15;
        const Document damaged = readDocument(withBitError(*document.storage, inLevelOne));
        const Analysis analysis = analysisOf(damaged);
        QCOMPARE(codesOf(analysis.findings), (QStringList{"slice-crc", "data-crc"}));
        QCOMPARE(analysis.findings[0].range, document.slices[1].range);
        QCOMPARE(analysis.sliceStates[1], SliceState::ChecksumFails);
        QVERIFY(must(tryDecode(damaged, 0, 1)).checksumFault);
        QVERIFY(!must(tryDecode(damaged, 0, 0)).checksumFault);
        QCOMPARE(
            codesOf(
                exercise(resealed(withBitError(*document.storage, document.keyValues[0].range.offset + 6))).findings),
            QStringList{"key-value-crc"});
    }

    void anIllegalUastcBlockIsLocated() {
        const Document document = fixture("uastc-array.ktx2");
        ByteBuffer bytes = *document.storage;
        const uint64_t at = document.slices[1].range.offset + uint64_t{6} * 16;
        bytes[at] = 0x45;
        const Failure failure = tryDecode(readDocument(bytes), 1).failure();
        QCOMPARE(failure.message, "slice 1 (image 1, level 0): block (2, 1), at bit 768, has the reserved mode 19");
        QCOMPARE(failure.range.value(), (ByteRange{at, 16}));
    }

    void wrongFields_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("field");
        QTest::addColumn<qulonglong>("value");
        QTest::addColumn<QString>("code");
        QTest::addColumn<bool>("isDamage");
        const auto row = [](const char* name, const char* field, qulonglong value, const char* code, bool isDamage) {
            QTest::addRow("%s %s", name, field) << name << field << value << code << isDamage;
        };
        row("etc1s-odd.basis", "Header|ver", 0x12, "basis-version", false);
        row("etc1s-odd.basis", "Header|flags", 13, "external-codebooks", false);
        row("etc1s-odd.basis", "Header|tex_format", 33, "stream-header", true);
        row("etc1s-odd.basis", "Header|tex_format", 99, "codec", false);
        row("etc1s-odd.basis", "Header|total_endpoints", 0, "codebook", true);
        row("etc1s-odd.basis", "Header|total_selectors", 60000, "codebook", true);
        row("etc1s-odd.basis", "Header|tables_file_size", 3, "huffman-table", true);
        row("etc1s-odd.basis", "Header|total_slices", 1, "slice-order", true);
        row("etc1s-odd.basis", "Slices|Slice 0|file_size", 20, "stream-ends-early", true);
        row("etc1s-odd.basis", "Slices|Slice 0|file_ofs", 0xFFFFFFFF, "outside-file", true);

        row("etc1s-odd.basis", "Slices|Slice 0|orig_width", 40000, "limit", false);
        row("etc1s-odd.ktx2", "Header|pixelWidth", 32769, "limit", false);
        row("etc1s-odd.ktx2", "Header|layerCount", 1U << 31, "limit", false);
        row("etc1s-odd.ktx2", "Header|faceCount", 0, "ktx2-header", true);
        row("etc1s-odd.ktx2", "Header|sgdByteOffset", UINT64_MAX, "outside-file", true);
        row("etc1s-odd.ktx2", "BasisLZ global data|Images|Image 0|rgbSliceByteLength", 9999, "outside-file", true);
        row("uastc-odd.ktx2", "Header|pixelHeight", 32768, "supercompression", true);

        row("unity-dxt1.crn", "Header|width", 40000, "limit", false);
        row("unity-dxt1.crn", "Header|format", 1, "crn-header", true);
        row("unity-dxt1.crn", "Header|flags", 1, "segmented", false);
        row("unity-dxt1.crn", "Header|color_selectors.num", 2, "index-out-of-range", true);
        row("binomial-dxt1.crn", "Header|height", 2000, "stream-ends-early", true);
    }

    void wrongFields() {
        QFETCH(QString, name);
        QFETCH(QString, field);
        QFETCH(qulonglong, value);
        ByteBuffer bytes = withField(fixture(name), field, value);
        bytes = name.endsWith(".ktx2") ? bytes : resealed(bytes);
        const Failure failure = tryDecode(readDocument(bytes)).failure();
        QTEST(QString::fromUtf8(nameOf(failure.code)), "code");
        QTEST(failure.kind == FailureKind::Damaged, "isDamage");
        exercise(bytes);
        const std::vector<Finding> findings = analysisOf(readDocument(bytes)).findings;
        QVERIFY(hasCode(findings, field.startsWith("BasisLZ") ? FindingCode::Ktx2GlobalData : failure.code));
        QVERIFY(failure.range);
    }

    void aWrongBlockCountIsOutweighedByTheSize() {
        const Document document =
            readDocument(resealed(withField(fixture("etc1s-odd.basis"), "Slices|Slice 0|num_blocks_x", 9)));
        QCOMPARE(codesOf(document.findings), QStringList{"slice-descriptor"});
        QCOMPARE(blocksOf(document, "etc1"), blocksOf(fixture("etc1s-odd.basis"), "etc1"));
    }

    void aFrameCannotCopyOneThatIsNotThere() {
        const Document video = fixture("etc1s-video.basis");
        const Document broken = readDocument(resealed(withField(video, "Slices|Slice 12|flags", 2)));
        QCOMPARE(tryDecode(broken, 1).failure().code, FindingCode::ImpossiblePrediction);
        QCOMPARE(tryDecode(broken, 3).failure().code, FindingCode::ImpossiblePrediction);
        QCOMPARE(codesOf(analysisOf(broken).findings), QStringList{"impossible-prediction"});
    }

    void aFilePastTheLimitStillShowsItsStructure() {
        const QTemporaryDir folder;
        const QString path = folder.filePath("huge");
        writeFile(path, fixtureBytes("uastc-odd.ktx2"));
        QVERIFY(QFile::resize(path, (qint64{4} << 30) + 1));
        Progress progress;
        const Document document = must(openDocument(path.toStdString(), {}, progress));
        QCOMPARE(fieldAt(document, "Header|pixelWidth").value, "37");
        QCOMPARE(document.regions.back().range.end(), document.fileSize);
        QCOMPARE(tryDecode(document).failure().message, "the file has 4294967297 bytes, past the limit of 4 GiB");
    }

    void onlyRegularFilesAreRead() {
        Progress progress;
        QCOMPARE(openDocument(fixturePath("").toStdString(), {}, progress).failure().message,
                 "cannot be read: it is a folder");
        QCOMPARE(openDocument(fixturePath("absent").toStdString(), {}, progress).failure().kind,
                 FailureKind::BadRequest);
    }
};

QTEST_APPLESS_MAIN(DamageTest)
#include "damage_test.moc"
