// Rules, notes and salvage.
#include "blocks/astc/astc.h"
#include "container/open.h"
#include "core/compress.h"
#include "core/finding_code.h"
#include "core/finding_list.h"
#include "core/finding_table.h"
#include "core/text.h"
#include "diagnose/notes.h"
#include "support/exercise.h"
#include "support/fixtures.h"
#include "transcode/target.h"

#include <QTest>

using namespace texscope;
using namespace texscope::test;

namespace {

DecodedSurface salvaged(const Document& document, uint32_t image = 0) {
    Progress progress;
    return must(decodeSurface(document, image, 0, progress, OnDamage::Salvage));
}

/// Whether each block that is called intact has the texels of the whole file.
bool intactBlocksAreRight(const DecodedSurface& surface, const Image& truth) {
    Progress progress;
    const Image shown = must(decodeTexels(surface.symbols, progress));
    for (uint32_t y = 0; y < truth.height(); ++y) {
        for (uint32_t x = 0; x < truth.width(); ++x) {
            if (surface.blocks[y / 4 * divideRoundingUp(truth.width(), 4) + x / 4] == BlockState::Intact &&
                shown.row(y)[x] != truth.row(y)[x])
                return false;
        }
    }
    return true;
}

QString notesFor(const Document& document) {
    Progress progress;
    return codesOf(notesOn(document, progress)).join(' ');
}

} // namespace

class DiagnosisTest : public QObject {
    Q_OBJECT

private slots:
    // Scripts act on both, so a change to this list is a change to the released interface.
    void codesKeepTheirNamesAndSeverities() {
        QStringList all;
        QStringList warnings;
        QStringList notes;
        QStringList alsoLowered;
        for (const FindingRow& row : allFindingRows()) {
            const QString name = QString::fromUtf8(row.name);
            all << name;
            if (row.consequence.empty())
                continue;
            if (row.severity == Severity::Warning)
                warnings << name;
            if (row.severity == Severity::Note)
                notes << name;
            if (row.loweredSeverity)
                alsoLowered << name + ':' + QString::fromUtf8(nameOf(*row.loweredSeverity));
        }
        QCOMPARE(all.removeDuplicates(), 0);
        QCOMPARE(
            warnings.join(' '),
            "gzip trailing-bytes overlap unknown-flags first-frame mip-size ktx2-unusual gltf-no-ktx2 gltf-sampler "
            "pvr-oddity pvrtc-size inferred stream-ends-late astc-profile dds-oddity ktx-oddity basis-version "
            "old-selector-codebook external-codebooks wrong-codebooks segmented limit out-of-memory");
        QCOMPARE(
            notes.join(' '),
            "ccz ktx2-convention gltf-other-images gltf-no-alpha crn-dialect codec not-multiple-of-4 not-power-of-two "
            "not-square no-mips partial-mips y-flipped two-channel-normal srgb-data unity-userdata");
        QCOMPARE(
            alsoLowered.join(' '),
            "key-value:warning dds-header:warning ktx-header:warning ccz-header:warning btic-marker:warning "
            "gltf-encoding:warning gltf-source:warning stream-header:warning astc-block:warning astc-profile:note");
    }

    void ktx2Rules_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("field");
        QTest::addColumn<qulonglong>("value");
        QTest::addColumn<int>("khronosId");
        const auto row = [](const char* name, const char* field, qulonglong value, int khronosId) {
            QTest::addRow("%s %s", name, field) << name << field << value << khronosId;
        };
        row("etc1s-badge.ktx2", "Header|typeSize", 4, 3005);
        row("etc1s-badge.ktx2", "Header|pixelWidth", 0, 3006);
        row("etc1s-cube.ktx2", "Header|pixelHeight", 8, 3008);
        row("etc1s-badge.ktx2", "Header|levelCount", 9, 3016);
        row("uastc-array.ktx2", "Level index|Level 0|uncompressedByteLength", 48, 4006);
    }

    void ktx2Rules() {
        QFETCH(QString, name);
        QFETCH(QString, field);
        QFETCH(qulonglong, value);
        QFETCH(int, khronosId);
        const std::vector<Finding> findings = exercise(readDocument(withField(fixture(name), field, value))).findings;
        const auto found = std::ranges::find(findings, khronosId, &Finding::khronosId);
        QVERIFY2(found != findings.end(), qPrintable(QString::number(findings.at(0).khronosId)));
        QCOMPARE(found->severity, Severity::Error);
    }

    // The file's second sample is alpha, which ICtCp (13) has and the two models of CIE (14 and 15) lack.
    void aColourModelHasOnlyItsOwnChannels() {
        const auto allowsAlpha = [](uint64_t model) {
            const Document document =
                readDocument(withField(fixture("etc1s-badge.ktx2"), "Format descriptor|Basic block|colorModel", model));
            return std::ranges::count(document.findings, 6101, &Finding::khronosId) == 0;
        };
        QVERIFY(allowsAlpha(13));
        QVERIFY(!allowsAlpha(14));
        QVERIFY(!allowsAlpha(15));
        QVERIFY(allowsAlpha(16)); // No model has this number, so nothing is known of its channels.
    }

    void gltfRulesApplyOnlyWhenAsked() {
        QCOMPARE(codesOf(readDocument(fixtureBytes("etc1s-badge.ktx2"), {.checksGltf = true}).findings), QStringList());
        QVERIFY(fixture("etc1s-cube.ktx2").findings.empty());
        QCOMPARE(codesOf(readDocument(fixtureBytes("etc1s-cube.ktx2"), {.checksGltf = true}).findings),
                 QStringList{"gltf"});
    }

    void redundantFieldsOutvoteAWrongOne() {
        for (const auto& [name, field, value] :
             {std::tuple("uastc-badge.ktx2", "Header|dfdByteLength", 0U),
              {"uastc-badge.ktx2", "Header|levelCount", 30U},
              {"etc1s-badge.ktx2", "Header|levelCount", 2U},
              {"etc1s-badge.ktx2", "Header|supercompressionScheme", 0U},
              {"uastc-array.ktx2", "Level index|Level 0|byteLength", 99999U},
              {"uastc-badge.ktx2", "Format descriptor|Basic block|colorModel", 0U}}) {
            const Document document = readDocument(withField(fixture(name), field, value));
            QVERIFY2(!exercise(document).findings.empty(), field);
            QCOMPARE(blocksOf(document, "rgba32"), blocksOf(fixture(name), "rgba32"));
        }
    }

    void aCutSliceKeepsWhatCameBeforeTheCut() {
        for (const QString name :
             {"etc1s-patchwork.basis", "uastc-badge.basis", "binomial-badge.crn", "unity-badge.crn"}) {
            const Document whole = fixture(name);
            const ByteRange slice = whole.slices[0].range;
            uint64_t lostBefore = UINT64_MAX;
            for (const uint64_t quarters : {1, 2, 3}) {
                const Bytes head = whole.bytes().first(slice.offset + slice.length * quarters / 4);
                const DecodedSurface surface = salvaged(readDocument({head.begin(), head.end()}));
                const Damage damage = damageOf(surface).value();
                QVERIFY2(damage.lostBlocks > 0 && damage.lostBlocks < std::min(lostBefore, damage.blocks),
                         qPrintable(name));
                QVERIFY(intactBlocksAreRight(surface, texelsOf(whole)));
                QCOMPARE(damage.cause.code, FindingCode::Truncated);
                lostBefore = damage.lostBlocks;
            }
        }
    }

    void onlyAnIllegalUastcBlockIsLost() {
        const Document whole = fixture("uastc-array.ktx2");
        ByteBuffer bytes = *whole.storage;
        bytes[whole.slices[0].range.offset + uint64_t{6} * 16] = 0x45;
        const DecodedSurface surface = salvaged(readDocument(bytes));
        QCOMPARE(surface.blocks[6], BlockState::Lost);
        QCOMPARE(std::ranges::count(surface.blocks, BlockState::Intact), 15);
        QVERIFY(intactBlocksAreRight(surface, texelsOf(whole)));
    }

    void aFailedChecksumMakesBlocksDoubtful() {
        const ByteBuffer bytes =
            resealed(withField(fixture("etc1s-badge.basis"), "Slices|Slice 0|slice_data_crc16", 1));
        const Damage damage = damageOf(salvaged(readDocument(bytes))).value();
        QVERIFY(damage.lostBlocks == 0 && damage.doubtfulBlocks == 256);
    }

    void codebooksMayComeFromAnotherFile() {
        const Document full = fixture("etc1s-badge.basis");
        ByteBuffer bytes = withField(full, "Header|flags", fieldAt(full, "Header|flags").number.value() | 8);
        for (const Region& region : full.regions) {
            if (region.kind == RegionKind::Endpoints || region.kind == RegionKind::Selectors)
                std::ranges::fill(std::span(bytes).subspan(region.range.offset, region.range.length), 0);
        }
        bytes = resealed(bytes);
        QCOMPARE(tryDecode(readDocument(bytes)).failure().code, FindingCode::ExternalCodebooks);
        QCOMPARE(tryDecode(readDocument(bytes, {.codebookFile = fixture("etc1s-odd.basis").storage})).failure().code,
                 FindingCode::WrongCodebooks);
        QCOMPARE(blocksOf(readDocument(bytes, {.codebookFile = full.storage}), "etc2"), blocksOf(full, "etc2"));
    }

    void theCrnBitstreamCanBeOverridden() {
        const Document forced =
            readDocument(fixtureBytes("unity-dxt1.crn"), {.crnBitstream = crn::Bitstream::Binomial});
        QCOMPARE(forced.codec, "crn-binomial");
        QVERIFY(hasError(exercise(forced).findings));
    }

    void astcThatUastcHdrDoesNotAllowIsAnError() {
        const Document intact = fixture("pipeline/uastc-hdr-4x4.ktx2");
        const Slice& slice = intact.slices[intact.findSurface(0, 0)->slice];
        // A void extent in the LDR profile is legal ASTC.
        ByteBuffer blocks = blocksOf(intact, "native");
        store(&blocks[sizeof(Bits128)], astc::packSolid({1, 2, 3, 255}));
        // The only level ends the file, and its length follows its offset in the level index.
        const ByteBuffer level = compressZstandard(blocks, 1);
        ByteBuffer bytes = *intact.storage;
        bytes.resize(slice.range.offset);
        bytes.insert(bytes.end(), level.begin(), level.end());
        store<uint64_t>(&bytes[slice.entry.offset + 8], level.size());
        const std::vector<Finding> findings = exercise(readDocument(bytes)).findings;
        QCOMPARE(findings.size(), 1U);
        QVERIFY(findings[0].code == FindingCode::UastcBlock && findings[0].severity == Severity::Error);
        QVERIFY(findings[0].spot.block == (std::array<uint32_t, 2>{1, 0}));
    }

    void notesNameWhatSurprises() {
        QCOMPARE(notesFor(fixture("etc1s-badge.ktx2")), "");
        QCOMPARE(notesFor(fixture("uastc-odd.basis")),
                 "not-multiple-of-4 not-power-of-two not-square no-mips y-flipped");
        QCOMPARE(notesFor(fixture("unity-badge.crn")), "crn-dialect unity-userdata");
        QVERIFY(notesFor(fixture("binomial-dxn.crn")).endsWith("two-channel-normal"));
        QCOMPARE(
            notesFor(readDocument(withField(fixture("uastc-cube.ktx2"), "Header|pixelWidth", 64))).section(' ', -1),
            "partial-mips");
    }

    void pagesAreNamedByTheirTitle() {
        const std::string_view page = "\xEF\xBB\xBF\n<!DOCTYPE html><TITLE>404 \x1B[2J</TITLE>";
        QCOMPARE(readDocument({page.begin(), page.end()}).findings.at(0).message,
                 "this is a web page (“404 \\x1B[2J”), not a texture");
    }
};

QTEST_APPLESS_MAIN(DiagnosisTest)
#include "diagnosis_test.moc"
