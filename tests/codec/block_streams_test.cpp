// XUASTC, XUBC7 and UASTC HDR 6×6 inside their containers. transcode_test holds their blocks to basisu's.
#include "blocks/astc/library.h"
#include "blocks/block_bits.h"
#include "container/dds/dds.h"
#include "container/ktx2/ktx2.h"
#include "diagnose/coverage.h"
#include "diagnose/repair.h"
#include "support/file_making.h"
#include "support/fixtures.h"
#include "transcode/export/whole_texture.h"

#include <QTest>

#include <numeric>

using namespace texscope;
using namespace texscope::test;

namespace {

const QStringList kOneOfEachForm = {"streams/xuastc-zstd", "streams/xuastc-hybrid", "streams/xuastc-arith",
                                    "streams/xubc7-stripes", "streams/hdr6x6-v16"};

Result<DecodedSurface> salvaged(const Document& document) {
    Progress progress;
    return decodeSurface(document, 0, 0, progress, OnDamage::Salvage);
}

Bytes blockOf(Bytes blocks, size_t index) {
    return blocks.subspan(index * sizeof(Bits128), sizeof(Bits128));
}

/// Whether each block that is called intact is the one that the whole file has.
bool intactBlocksAreRight(const DecodedSurface& surface, Bytes whole) {
    const Bytes blocks = std::get<NativeSurface>(surface.symbols).bytes;
    for (size_t i = 0; i < surface.blocks.size(); ++i) {
        if (surface.blocks[i] == BlockState::Intact && !std::ranges::equal(blockOf(blocks, i), blockOf(whole, i)))
            return false;
    }
    return true;
}

Document modelOf(const QStringList& images) {
    QStringList entries;
    for (const QString& name : images) {
        const ByteBuffer bytes = fixtureBytes(name);
        entries << R"({"uri": "data:image/ktx2;base64,)" +
                       QByteArray(asText(bytes).data(), std::ssize(bytes)).toBase64() + "\"}";
    }
    const QString json = R"({"asset": {"version": "2.0"}, "images": [)" + entries.join(',') + "]}";
    return readDocument(FileMaker().add(json.toStdString()).bytes());
}

uint64_t allCounted(const Document& document) {
    uint64_t sum = 0;
    for (const Tally& tally : analysisOf(document).statistics.tallies) {
        for (const TallyRow& row : tally.rows)
            sum += row.count;
    }
    return sum;
}

} // namespace

class BlockStreamsTest : public QObject {
    Q_OBJECT

private slots:
    void everyFixtureIsFullyChecked() {
        for (const QString& name : fixtureNames("streams/*")) {
            const Document document = fixture(name);
            // Khronos has no number for the schemes of XUASTC and XUBC7, and forbids the early layout.
            const bool isUnusual = name.endsWith(".ktx2") && !name.contains("hdr6x6-v");
            QCOMPARE(name + ' ' + complaintsOf(*document.storage), name + (isUnusual ? " ktx2-unusual" : " "));
            const Coverage coverage = coverageOf(document, analysisOf(document));
            QVERIFY2(coverage.isComplete() && coverage.holdingChecksums == coverage.checksums, qPrintable(name));
            QVERIFY2(allCounted(document) != 0, qPrintable(name));
        }
    }

    /// basisu writes a slice that is too small in another form than it is asked to.
    void theFixturesHaveEveryForm() {
        ByteBuffer firstBytes;
        for (const QString& name : kOneOfEachForm + QStringList{"streams/xubc7-video", "streams/hdr6x6-v20"}) {
            const Document document = fixture(name + ".ktx2");
            firstBytes.push_back(document.bytes()[document.slices[0].range.offset]);
        }
        QCOMPARE(firstBytes, (ByteBuffer{2, 1, 0, 0xB7, 0xCD, 0xB8, 0xCE}));
    }

    void everyShapeIsRead() {
        const auto isShaped = [](const char* name, Shape shape, uint64_t images, size_t surfaces) {
            const Document document = fixture(name);
            return document.shape == shape && document.images == images && document.surfaces.size() == surfaces;
        };
        QVERIFY(isShaped("streams/xuastc-cube.ktx2", Shape::Cubemap, 6, 30));
        QVERIFY(isShaped("streams/xuastc-volume.basis", Shape::Volume, 2, 2));
        QVERIFY(isShaped("streams/xubc7-video.ktx2", Shape::Video, 3, 3));
        QVERIFY(isShaped("streams/hdr6x6-v20.ktx2", Shape::Array, 2, 2));
        QVERIFY(isShaped("streams/hdr6x6-early.ktx2", Shape::Flat, 1, 5));
        QCOMPARE(fixture("streams/xuastc-early.ktx2").codecLabel, "XUASTC 10×8");
    }

    void theTranscoderIsToldOfTheFile_data() {
        using enum UniversalCodec;
        QTest::addColumn<int>("codec");
        QTest::addColumn<bool>("hasAlpha");
        QTest::addColumn<bool>("isDeblocked");
        const auto add = [](const char* name, UniversalCodec codec, bool hasAlpha, bool isDeblocked) {
            QTest::newRow(name) << static_cast<int>(codec) << hasAlpha << isDeblocked;
        };
        add("streams/xuastc-zstd.ktx2", Xuastc, true, false);
        add("streams/xuastc-arith.ktx2", Xuastc, true, true);
        add("streams/xuastc-arith.basis", Xuastc, true, true);
        // Both have the key, which counts only in KTX2.
        add("streams/xuastc-deblocked.ktx2", Xuastc, false, true);
        add("streams/xuastc-deblocked.basis", Xuastc, false, false);
        add("streams/xubc7-lossless.basis", Xubc7, true, false);
        add("streams/hdr6x6-v16.ktx2", UastcHdr6x6, false, false);
        add("pipeline/astc-8x5.basis", AstcLdr, false, false);
        add("pipeline/astc-hdr-6x6.basis", AstcHdr6x6, false, false);
        add("pipeline/uastc-hdr-4x4.ktx2", UastcHdr4x4, false, false);
        add("pipeline/dxt5-face.dds", None, false, false);
    }

    void theTranscoderIsToldOfTheFile() {
        const UniversalTraits traits =
            std::get<NativeSurface>(must(tryDecode(fixture(QTest::currentDataTag()))).symbols).universal;
        QTEST(static_cast<int>(traits.codec), "codec");
        QTEST(traits.hasAlpha, "hasAlpha");
        QTEST(traits.isDeblockedByDefault, "isDeblocked");
    }

    void theSliceChoosesTheProfile() {
        const Document linear = fixture("streams/xuastc-hybrid.ktx2");
        const Document srgb = fixture("streams/xuastc-deblocked.basis");
        const size_t size = astc::sizeOf(*linear.nativeFormat).value();
        QCOMPARE(linear.nativeFormat, &astc::formatOf(size, astc::Profile::Ldr));
        QCOMPARE(srgb.nativeFormat, &astc::formatOf(size, astc::Profile::Srgb));

        const ByteBuffer unmarked = resealed(withField(srgb, "Header|flags", 0));
        QCOMPARE(complaintsOf(unmarked), "stream-header");
        QVERIFY(!hasError(readDocument(unmarked).findings));
        QCOMPARE(readDocument(unmarked).nativeFormat, srgb.nativeFormat);
    }

    void aSliceShowsItsHeaderAndStreams() {
        for (const QString& name : kOneOfEachForm) {
            const Document document = fixture(name + ".ktx2");
            const ByteRange slice = document.slices[0].range;
            const Field contents = fieldAt(document, "Slice contents|Slice 0");
            QCOMPARE(contents.range, slice);
            QVERIFY2(std::ranges::count(contents.children, std::optional<uint64_t>(document.width), &Field::number) > 0,
                     qPrintable(name));
            QCOMPARE(fieldPathAt(document.structure, slice.offset).size(), size_t{3});
            uint64_t claimed = 0;
            for (const Region& region : document.regions)
                claimed += region.slice == 0U ? region.range.length : 0;
            QCOMPARE(claimed, slice.length);
        }
        const Document zstd = fixture("streams/xuastc-zstd.basis");
        const uint64_t start = zstd.slices[0].range.offset;
        QCOMPARE(zstd.regionAt(start).name, "slice 0 (image 0, level 0): header");
        QCOMPARE(zstd.regionAt(start).range, (ByteRange{start, 85}));
    }

    void wrongFieldsAreFound_data() {
        QTest::addColumn<ByteBuffer>("bytes");
        QTest::addColumn<QString>("code");
        QTest::addColumn<bool>("decodes");
        const auto add = [](const QString& name, const QString& field, uint64_t value, const char* code, bool decodes) {
            const ByteBuffer bytes = withField(fixture("streams/" + name), field, value);
            QTest::newRow(qPrintable(name + ' ' + field))
                << (name.endsWith(".basis") ? resealed(bytes) : bytes) << code << decodes;
        };
        const QString block = "Format descriptor|Basic block|";
        add("xuastc-zstd.ktx2", "Header|pixelWidth", 60, "stream-header", false);
        add("xubc7-stripes.ktx2", "Header|pixelHeight", 64, "stream-header", false);
        add("hdr6x6-v16.basis", "Slices|Slice 0|orig_width", 17, "stream-header", false);
        add("xuastc-zstd.basis", "Slices|Slice 0|num_blocks_x", 10, "slice-descriptor", true);
        add("xuastc-zstd.basis", "Header|tex_format", 7, "stream-header", false);
        add("xuastc-zstd.basis", "Header|flags", 16, "stream-header", true);
        add("xuastc-zstd.ktx2", "Header|vkFormat", 157, "ktx2-header", true);
        add("xuastc-zstd.ktx2", "Header|supercompressionScheme", 2, "inferred", true);
        add("xuastc-zstd.ktx2", "Header|sgdByteLength", 24, "ktx2-global-data", true);
        add("xuastc-zstd.ktx2", "Header|sgdByteOffset", 0, "ktx2-index", false);
        add("xuastc-zstd.ktx2", block + "texelBlockDimension", 0x0606, "ktx2-descriptor", false);
        add("xubc7-stripes.ktx2", block + "texelBlockDimension", 0x0505, "ktx2-descriptor", true);
        add("xubc7-stripes.ktx2", "Level index|Level 0|uncompressedByteLength", 16, "ktx2-level", true);
        add("xubc7-stripes.ktx2", "Images|Image 0|sliceByteLength", 0, "ktx2-global-data", false);
        add("xubc7-stripes.ktx2", "Images|Image 0|sliceByteOffset", 5000, "ktx2-global-data", false);
        add("hdr6x6-v16.ktx2", block + "colorModel", 0, "inferred", true);
        add("hdr6x6-v16.ktx2", "Images|Image 0|sliceProfile", 0xABCE, "ktx2-global-data", true);
    }

    void wrongFieldsAreFound() {
        QFETCH(ByteBuffer, bytes);
        QFETCH(QString, code);
        QVERIFY2(complaintsOf(bytes).split(' ').contains(code), qPrintable(complaintsOf(bytes)));
        QTEST(static_cast<bool>(tryDecode(readDocument(bytes))), "decodes");
    }

    void everyTruncationIsCalledOne() {
        for (const QString& name : fixtureNames("streams/*")) {
            const ByteBuffer whole = blocksOf(fixture(name), "native");
            for (ByteBuffer bytes = fixtureBytes(name); bytes.size() > 1;) {
                bytes.pop_back();
                const Document cut = readDocument(bytes);
                const QString place = QString("%1 cut to %2").arg(name).arg(bytes.size());
                const Finding first = (bytes.size() % 37 == 0 ? exercise(cut) : analysisOf(cut)).findings.at(0);
                QVERIFY2(first.code == FindingCode::Truncated && first.range.offset == bytes.size(), qPrintable(place));
                if (const auto surface = salvaged(cut))
                    QVERIFY2(intactBlocksAreRight(*surface, whole), qPrintable(place));
            }
        }
    }

    void aCutStreamKeepsItsFirstBlocks() {
        for (const char* name : {"streams/xuastc-arith.ktx2", "streams/hdr6x6-v16.ktx2", "streams/xubc7-video.ktx2"}) {
            const Document whole = fixture(name);
            const ByteRange slice = whole.slices[0].range;
            const Bytes kept = whole.bytes().first(slice.offset + slice.length * 2 / 3);
            const DecodedSurface surface = must(salvaged(readDocument({kept.begin(), kept.end()})));
            QCOMPARE(surface.fault.value().code, FindingCode::Truncated);
            QCOMPARE(surface.blocks.front(), BlockState::Intact);
            QCOMPARE(surface.blocks.back(), BlockState::Lost);
            Progress progress;
            QCOMPARE(must(decodeTexels(surface.symbols, progress)).values().back(), (Rgba{255, 0, 255, 255}));
        }
    }

    void aFindingHoldsTheDamagedByte() {
        for (const QString& name : kOneOfEachForm) {
            const Document whole = fixture(name + ".ktx2");
            const ByteRange slice = whole.slices[0].range;
            int located = 0;
            for (uint64_t at = slice.offset; at < slice.end(); at += 3) {
                ByteBuffer bytes = *whole.storage;
                bytes[at] ^= 0x5A;
                const Document document = readDocument(bytes);
                for (const Finding& finding : (at % 16 == 0 ? exercise(document) : analysisOf(document)).findings) {
                    if (!finding.spot.block)
                        continue;
                    ++located;
                    QVERIFY2(finding.spot.slice == 0U && finding.range.offset <= at && at < finding.range.end(),
                             qPrintable(QString("%1 at %2: %3").arg(name).arg(at).arg(finding.message.c_str())));
                }
            }
            QVERIFY2(located > 0, qPrintable(name));
        }
    }

    void aFailingChecksumCastsDoubt() {
        const Document document = readDocument(
            resealed(withField(fixture("streams/xuastc-zstd.basis"), "Slices|Slice 0|slice_data_crc16", 1)));
        QCOMPARE(complaintsOf(*document.storage), "slice-crc");
        QCOMPARE(damageOf(must(salvaged(document))).value().doubtfulBlocks, document.slices[0].blockCount());
    }

    void oneBitErrorIsRepaired() {
        for (const QString& name : kOneOfEachForm) {
            const ByteBuffer whole = fixtureBytes(name + ".basis");
            for (size_t at = 0; at < whole.size(); at += 41) {
                ByteBuffer bytes = whole;
                bytes[at] ^= static_cast<uint8_t>(1U << at % 8);
                Progress progress;
                QCOMPARE(must(repair(readDocument(bytes), Checksums::Trust, progress)).bytes, whole);
            }
        }
    }

    void mutationsNeverBreakTheReader() {
        for (const char* name : {"streams/xuastc-early.ktx2", "streams/xubc7-video.ktx2", "streams/hdr6x6-v20.ktx2",
                                 "streams/xuastc-volume.basis"})
            exerciseMutations(fixtureBytes(name), SIZE_MAX);
    }

    void aTraceAccountsForTheSlice() {
        for (const QString& name : kOneOfEachForm) {
            const Document document = fixture(name + ".ktx2");
            Progress progress;
            const Trace trace = must(traceSurface(document, 0, 0, progress));
            const TracedPlane& plane = trace.planes.at(0);
            QCOMPARE(plane.blocks.extent().area(), document.slices[0].blockCount());
            double bits = 0;
            for (const TracedBlock& block : plane.blocks.values()) {
                QVERIFY(block.kind < plane.kindNames.size());
                bits += std::reduce(block.bits.begin(), block.bits.end());
            }
            // The rest is the slice's header.
            const double share = bits / 8 / static_cast<double>(document.slices[0].range.length);
            QVERIFY2(share > 0.7 && share < 1.01, qPrintable(QString("%1: %2").arg(name).arg(share)));
        }
    }

    void anExportKeepsTheBlocks() {
        for (const auto& [name, writer] : {std::pair{"streams/xuastc-cube.ktx2", &kKtx2Writer},
                                           {"streams/xuastc-hybrid.basis", &kKtx2Writer},
                                           {"streams/hdr6x6-v20.basis", &kKtx2Writer},
                                           {"streams/xubc7-lossless.ktx2", &kDdsWriter}}) {
            const Document document = fixture(name);
            SurfaceSource source(document);
            Progress progress;
            const Document exported =
                readDocument(must(exportTexture(source, {}, *findTarget("native"), {}, *writer, progress)).bytes);
            QVERIFY2(!hasError(exported.findings), name);
            QCOMPARE(exported.nativeFormat, document.nativeFormat);
            QCOMPARE(exported.isSrgb, document.isSrgb);
            for (const SurfaceEntry& surface : document.surfaces)
                QCOMPARE(blocksOf(exported, "native", surface.image, surface.level),
                         blocksOf(document, "native", surface.image, surface.level));
        }
    }

    void eachImageOfAModelKeepsItsCodec() {
        const QStringList names = {"streams/xuastc-arith.ktx2", "streams/xubc7-stripes.ktx2",
                                   "streams/xuastc-zstd.ktx2"};
        const Document model = modelOf(names);
        uint64_t counted = 0;
        for (uint32_t image = 0; image < names.size(); ++image) {
            const Document alone = fixture(names[image]);
            QCOMPARE(blocksOf(model, "native", image), blocksOf(alone, "native"));
            QCOMPARE(blocksOf(model, "rgba32", image), blocksOf(alone, "rgba32"));
            QCOMPARE(std::get<NativeSurface>(must(tryDecode(model, image)).symbols).universal.codec,
                     alone.universal.codec);
            counted += allCounted(alone);
        }
        QCOMPARE(allCounted(model), counted);
        // KHR_texture_basisu allows none of these codecs.
        QVERIFY(hasCode(exercise(model).findings, FindingCode::Gltf));
    }
};

QTEST_APPLESS_MAIN(BlockStreamsTest)
#include "block_streams_test.moc"
