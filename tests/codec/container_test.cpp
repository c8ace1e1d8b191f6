// Intact .basis, KTX2 and CRN files: their structure, their shapes and their statistics.
#include "container/container.h"
#include "container/open.h"
#include "core/crc16.h"
#include "core/text.h"
#include "document/reading/key_values.h"
#include "document/writing/gpu_texture.h"
#include "support/fixtures.h"

#include <QTest>
#include <zlib.h>

#include <numeric>

using namespace texscope;
using namespace texscope::test;

namespace {

uint64_t sum(const std::vector<uint64_t>& numbers) {
    return std::accumulate(numbers.begin(), numbers.end(), uint64_t{0});
}

} // namespace

class ContainerTest : public QObject {
    Q_OBJECT

private slots:
    void noRowOfTheTableHidesAnother() {
        for (const Container& container : allContainers()) {
            QCOMPARE(std::ranges::count(allContainers(), container.kind, &Container::kind), 1);
            if (container.confirms == nullptr)
                QCOMPARE(containerOf(asBytes(container.signature)), &container);
            if (container.writer != nullptr)
                QCOMPARE(findWriter(containerNamed(container.writer->extension)), container.writer);
        }
    }

    void everyFixtureIsIntact() {
        for (const QString& name : fixtureNames()) {
            Analysis analysis = analysisOf(fixture(name));
            // Basis Universal pads with a key of its own, which gets a note.
            std::erase_if(analysis.findings, [](const Finding& finding) { return finding.khronosId == 7010; });
            QCOMPARE(name + codesOf(analysis.findings).join(' '), name);
            QVERIFY2(analysis.statistics.complete, qPrintable(name));
        }
    }

    void shapes_data() {
        QTest::addColumn<QString>("expected");
        for (const char* codec : {"etc1s", "uastc"}) {
            for (const char* container : {"basis", "ktx2"}) {
                QTest::addRow("%s-badge.%s", codec, container) << "2D 64×64, 7 levels, 1 images, last image 0";
                QTest::addRow("%s-cube.%s", codec, container) << "cubemap 16×16, 5 levels, 6 images, last face −Z";
                QTest::addRow("%s-array.%s", codec, container) << "array 16×16, 1 levels, 3 images, last layer 2";
                QTest::addRow("%s-video.%s", codec, container) << "video 32×24, 6 levels, 4 images, last frame 3";
            }
            QTest::addRow("%s-volume.basis", codec) << "volume 16×16, 1 levels, 2 images, last depth 1";
            QTest::addRow("%s-mixed.basis", codec) << "2D 16×16, 5 levels, 2 images, last image 1";
        }
        QTest::newRow("unity-cube.crn") << "cubemap 16×16, 5 levels, 6 images, last face −Z";
        QTest::newRow("binomial-dxt5.crn") << "2D 37×21, 6 levels, 1 images, last image 0";
    }

    void shapes() {
        const Document document = fixture(QTest::currentDataTag());
        QTEST(QString("%1 %2×%3, %4 levels, %5 images, last %6")
                  .arg(nameOf(document.shape).data())
                  .arg(document.width)
                  .arg(document.height)
                  .arg(document.levels)
                  .arg(document.images)
                  .arg(document.imageName(document.surfaces.back().image).c_str()),
              "expected");
    }

    void imagesMayDifferInSize() {
        const Document document = fixture("etc1s-mixed.basis");
        QCOMPARE(document.surfacesOf(1).size(), 6U);
        QCOMPARE(texelsOf(document, 1, 1).width(), 18U);
        QCOMPARE(tryDecode(document, 0, 5).failure().message, "there is no level 5: image 0 has 5 levels");
        QCOMPARE(tryDecode(document, 2, 0).failure().message, "there is no image 2: the file has 2 images");
    }

    void aKtx2VolumeHalvesItsDepth() {
        // Six faces read as six depth slices leave three for level 1.
        const Document cube = fixture("uastc-cube.ktx2");
        const Document volume =
            readDocument(withField(readDocument(withField(cube, "Header|faceCount", 1)), "Header|pixelDepth", 6));
        QCOMPARE(volume.shape, Shape::Volume);
        QCOMPARE(blocksOf(volume, "astc", 5), blocksOf(cube, "astc", 5));
        QVERIFY(volume.findSurface(2, 1) != nullptr && volume.findSurface(3, 1) == nullptr);
    }

    void crnBitstreamsAreToldApart() {
        for (const QString& name : fixtureNames("*.crn"))
            QCOMPARE(QString::fromStdString(fixture(name).codec), "crn-" + name.section('-', 0, 0));
    }

    void fieldsHaveTheirPlaceAndMeaning() {
        const Document basis = fixture("etc1s-odd.basis");
        QCOMPARE(fieldAt(basis, "Header").range, (ByteRange{0, 77}));
        QCOMPARE(fieldAt(basis, "Header|flags").meaning, "ETC1S, Y flipped, has alpha, sRGB");
        QCOMPARE(fieldAt(basis, "Header|slice_desc_file_ofs").range, (ByteRange{65, 4}));
        QCOMPARE(fieldAt(basis, "Slices|Slice 1|orig_width").value, "37");
        QCOMPARE(findValue(basis, "BasisULibVers").value(), "2.50");
        QVERIFY(basis.yFlipped);

        const Document ktx2 = fixture("uastc-badge.ktx2");
        QCOMPARE(fieldAt(ktx2, "Header|supercompressionScheme").meaning, "Zstandard");
        QCOMPARE(fieldAt(ktx2, "Level index|Level 1|uncompressedByteLength").value, "1024");
        QCOMPARE(fieldAt(ktx2, "Format descriptor|Basic block|Samples|Sample 0|channelType").meaning, "RGBA");
        QVERIFY(fieldAt(ktx2, "Key/value data|KTXwriter").value.starts_with("Basis Universal"));

        const Document crn = fixture("unity-etc2as.crn");
        QCOMPARE(fieldAt(crn, "Header|format").meaning, "ETC2AS");
        QCOMPARE(fieldAt(crn, "Header|level_ofs[5]").range, (ByteRange{90, 4}));
    }

    void checksumsHaveTheirPlaceAndState() {
        const Document basis = fixture("etc1s-odd.basis");
        QCOMPARE(basis.checksums.size(), 3U);
        QCOMPARE(basis.findChecksum(ChecksumKind::Data)->field, fieldAt(basis, "Header|data_crc16").range);
        QCOMPARE(basis.findChecksum(ChecksumKind::Data)->covered, (ByteRange{77, basis.fileSize - 77}));
        QCOMPARE(basis.slices[1].checksumOffset, fieldAt(basis, "Slices|Slice 1|slice_data_crc16").range.offset);

        ByteBuffer bytes = fixtureBytes("unity-dxt1.crn");
        bytes.back() ^= 1;
        const Document changed = readDocument(bytes);
        QCOMPARE(changed.findChecksum(ChecksumKind::Header)->state, ChecksumState::Holds);
        QCOMPARE(changed.findChecksum(ChecksumKind::Data)->state, ChecksumState::Fails);
        bytes.pop_back();
        const Document cut = readDocument(bytes);
        QCOMPARE(cut.findChecksum(ChecksumKind::Data)->state, ChecksumState::NotVerified);
        QVERIFY(fixture("etc1s-odd.ktx2").checksums.empty());
    }

    void anOldFlipBitInTheSliceChecksumIsAccepted() {
        const Document document = fixture("etc1s-odd.basis");
        ByteBuffer blocks = blocksOf(document, "etc1");
        for (size_t at = 3; at < blocks.size(); at += 8)
            blocks[at] |= 1;
        const Document old =
            readDocument(resealed(withField(document, "Slices|Slice 0|slice_data_crc16", crc16(blocks))));
        QCOMPARE(codesOf(analysisOf(old).findings), QStringList());
    }

    void zlibLevelsAreRead() {
        const Document plain = fixture("uastc-array.ktx2");
        const ByteRange level{fieldAt(plain, "Level index|Level 0|byteOffset").number.value(), 768};
        ByteBuffer packed(2048);
        uLongf size = packed.size();
        QCOMPARE(compress(packed.data(), &size, &plain.bytes()[level.offset], level.length), Z_OK);
        ByteBuffer bytes = withField(readDocument(withField(plain, "Header|supercompressionScheme", 3)),
                                     "Level index|Level 0|byteLength", size);
        bytes.resize(level.offset);
        bytes.insert(bytes.end(), packed.begin(), packed.begin() + static_cast<ptrdiff_t>(size));

        const Document zlib = readDocument(bytes);
        QCOMPARE(codesOf(analysisOf(zlib).findings), codesOf(plain.findings));
        QCOMPARE(blocksOf(zlib, "rgba32", 2), blocksOf(plain, "rgba32", 2));
    }

    void countedBitsAreTheBitsOfACrnFile() {
        // CRN has no raw bits, so all but the header and each section's last byte is accounted for.
        for (const QString& name : fixtureNames("*.crn")) {
            const Document document = fixture(name);
            uint64_t bits = 0;
            for (const HuffmanStatistics& table : analysisOf(document).statistics.huffmanTables) {
                bits += table.descriptionBits + table.codedBits();
                QVERIFY(table.entropyBits() <= table.meanBits() + 1e-9);
            }
            const uint64_t stored = (document.fileSize - document.regions[0].range.length) * 8;
            QVERIFY2(bits <= stored && stored - bits < 8 * document.regions.size(), qPrintable(name));
        }
    }

    void codebookUsesAddUpToTheBlocks() {
        for (const QString name : {"etc1s-video.basis", "etc1s-badge.ktx2", "binomial-cube.crn", "unity-dxt1.crn"}) {
            const Document document = fixture(name);
            uint64_t blocks = 0;
            for (const Slice& slice : document.slices)
                blocks += slice.blockCount() * (slice.image ? 1 : document.images);
            const Statistics statistics = analysisOf(document).statistics;
            QCOMPARE(sum(statistics.codebooks[0].uses), blocks);
            QCOMPARE(sum(statistics.codebooks[1].uses), blocks);
            QCOMPARE(statistics.codebooks[0].endpoints.size(), document.endpointCount.value());
            QCOMPARE(statistics.codebooks[1].selectors.size(), document.selectorCount.value());
        }
    }

    void huffmanFiguresFollowTheirDefinitions() {
        HuffmanStatistics table(HuffmanTable<BitOrder::LowFirst>::fromLengths({1, 2, 2}).value());
        QCOMPARE(table.meanBits() + table.entropyBits(), 0.0);
        table.counts = {1, 1, 2};
        QCOMPARE(table.meanBits(), 1.75);
        QCOMPARE(table.entropyBits(), 1.5);
        QCOMPARE(table.shareOf(7), 0.125);
    }

    void thePatchworkUsesEveryUastcMode() {
        const auto modes = analysisOf(fixture("uastc-patchwork.basis")).statistics.uastcModes;
        QCOMPARE(modes.size(), 19U);
        uint64_t blocks = 0;
        for (const ModeCount& mode : modes) {
            QVERIFY(mode.blocks > 0);
            blocks += mode.blocks;
        }
        QCOMPARE(blocks, 256U);
    }
};

QTEST_APPLESS_MAIN(ContainerTest)
#include "container_test.moc"
