// What an export keeps of a texture's marks, at offsets taken from the three specifications, and what it warns of.
#include "container/container.h"
#include "container/dds/dds.h"
#include "container/ktx/ktx.h"
#include "container/ktx2/ktx2.h"
#include "container/open.h"
#include "core/finding_code.h"
#include "core/finding_list.h"
#include "core/text.h"
#include "support/fixtures.h"
#include "support/inputs.h"
#include "transcode/export/whole_texture.h"

#include <QTest>

using namespace texscope;
using namespace texscope::test;

namespace {

using Words = std::vector<uint32_t>;

Words wordsAt(const ExportedTexture& file, size_t offset, size_t count) {
    Words words(count);
    if (offset + 4 * count > file.bytes.size())
        throw std::out_of_range("the file is too short");
    std::memcpy(words.data(), &file.bytes[offset], 4 * count);
    return words;
}

std::string lettersAt(const ExportedTexture& file, size_t offset) {
    return std::string(asText(file.bytes).substr(offset, 4));
}

bool warnsOf(const ExportedTexture& file, std::string_view words) {
    return std::ranges::any_of(file.warnings,
                               [&](const std::string& warning) { return warning.find(words) != std::string::npos; });
}

/// Most random bits are no legal ASTC block, so ASTC gets void-extent blocks of random colours.
ByteBuffer randomBlocks(const BlockFormat& format, uint32_t side) {
    constexpr uint64_t kVoidExtentHeader = 0xFFFF'FFFF'FFFF'FDFC;
    ByteBuffer bytes = randomBytes(format.bytesFor(side, side));
    for (size_t block = 0; format.name.starts_with("ASTC") && block < bytes.size(); block += format.blockBytes)
        store(&bytes[block], kVoidExtentHeader);
    return bytes;
}

GpuTexture randomTexture(const BlockFormat& format, const Marks& marks = {}) {
    return {.format = &format,
            .width = 8,
            .height = 8,
            .marks = marks,
            .levels = {{BlockImage::adopt(format, 8, 8, randomBlocks(format, 8))}}};
}

/// A KTX2 file with those marks.
Document marked(const BlockFormat& format, const Marks& marks) {
    return readDocument(kKtx2Writer.write(randomTexture(format, marks)));
}

Document marked(std::string_view target, const Marks& marks) {
    return marked(*findTarget(target)->format, marks);
}

Result<ExportedTexture> tryExport(const Document& document, const GpuWriter& writer, std::string_view target = "native",
                                  const TranscodeOptions& options = {}) {
    Progress progress;
    SurfaceSource source(document);
    return exportTexture(source, {}, *findTarget(target), options, writer, progress);
}

ExportedTexture exported(const Document& document, const GpuWriter& writer, std::string_view target = "native",
                         const TranscodeOptions& options = {}) {
    return must(tryExport(document, writer, target, options));
}

Marks marksIn(const ExportedTexture& file) {
    return marksOf(readDocument(file.bytes));
}

/// The picture as a shader would see it.
std::string shown(const Document& document) {
    return hexDump(restored(texelsOf(document), document.layout).bytes());
}

constexpr uint8_t kPqEotf = 10;
constexpr uint8_t kDisplayP3 = 10;
constexpr Marks kPremultiplied{.alphaMode = AlphaMode::Premultiplied};
constexpr Marks kEveryMark{.alphaMode = AlphaMode::Premultiplied,
                           .transfer = kPqEotf,
                           .primaries = kDisplayP3,
                           .xFlipped = true,
                           .yFlipped = true,
                           .layout = {{kBlue, kGreen, kRed, kAlpha}}};

constexpr size_t kDdsFlagsAt = 80;
constexpr size_t kDdsFourCcAt = 84;
constexpr size_t kDdsBitCountAt = 88;
constexpr size_t kDdsAlphaModeAt = 144;
constexpr size_t kKtxTypeAt = 16;

} // namespace

class ExportMarksTest : public QObject {
    Q_OBJECT

private slots:
    void ktx2KeepsEveryMarkThroughAReencode() {
        const ExportedTexture file = exported(marked("rgba32", kEveryMark), kKtx2Writer, "bc3");
        QVERIFY(file.warnings.empty());
        // The model, the primaries, the transfer function and the flags.
        QCOMPARE(wordsAt(file, wordsAt(file, 48, 1)[0] + 12, 1), Words{0x010A0A82});
        QVERIFY(marksIn(file) == kEveryMark);
        const Document document = readDocument(file.bytes);
        QVERIFY(!hasError(document.findings));
        QCOMPARE(describeMarks(document),
                 "premultiplied alpha, transfer pq-eotf, primaries display-p3, orientation lu, the swizzle bgra");
    }

    void aVolumeKeepsTheDirectionOfItsSlices() {
        GpuTexture volume = randomTexture(*findTarget("bc7")->format, {.zFlipped = true});
        volume.depth = 2;
        volume.levels[0].push_back(volume.levels[0][0]);
        const ExportedTexture ktx = exported(readDocument(kKtx2Writer.write(volume)), kKtxWriter);
        QVERIFY(asText(ktx.bytes).find("S=r,T=d,R=o") != std::string_view::npos);
        QCOMPARE(marksIn(exported(readDocument(ktx.bytes), kKtx2Writer)).orientation(true), "rdo");
        QVERIFY(warnsOf(exported(readDocument(ktx.bytes), kDdsWriter), "orientation rdo"));
    }

    void eachLostMarkHasItsWarning() {
        const ExportedTexture ktx = exported(marked("bc7", kEveryMark), kKtxWriter);
        QVERIFY(warnsOf(ktx, "premultiplied") && warnsOf(ktx, "pq-eotf") && warnsOf(ktx, "display-p3"));
        QCOMPARE(ktx.warnings.size(), 3U);
        QVERIFY(asText(ktx.bytes).find("S=l,T=u") != std::string_view::npos);
        QVERIFY(asText(ktx.bytes).find(std::string("KTXswizzle") + '\0' + "bgra") != std::string_view::npos);

        const ExportedTexture dds = exported(marked("bc7", kEveryMark), kDdsWriter);
        QVERIFY(warnsOf(dds, "pq-eotf") && warnsOf(dds, "display-p3") && warnsOf(dds, "orientation lu") &&
                warnsOf(dds, "swizzle bgra"));
        QCOMPARE(dds.warnings.size(), 4U);

        QVERIFY(warnsOf(exported(fixture("etc1s-badge.ktx2"), kKtxWriter, "etc1"), "srgb"));
        QVERIFY(exported(fixture("etc1s-badge.ktx2"), kKtxWriter, "etc2").warnings.empty());
    }

    void ddsSaysWhatItsAlphaIs() {
        QCOMPARE(lettersAt(exported(marked("bc3", kPremultiplied), kDdsWriter), kDdsFourCcAt), "DXT4");
        QCOMPARE(lettersAt(exported(marked(*formatWithFourCc("DXT3"), kPremultiplied), kDdsWriter), kDdsFourCcAt),
                 "DXT2");
        QCOMPARE(wordsAt(exported(marked("rgba32", kPremultiplied), kDdsWriter), kDdsAlphaModeAt, 1), Words{2});
        Document document = marked("bc3", {});
        document.alphaMode = AlphaMode::Custom;
        QCOMPARE(wordsAt(exported(document, kDdsWriter), kDdsAlphaModeAt, 1), Words{4});
        QVERIFY(warnsOf(exported(document, kKtx2Writer), "other data"));
        document.alphaMode = AlphaMode::Opaque;
        QCOMPARE(wordsAt(exported(document, kDdsWriter), kDdsAlphaModeAt, 1), Words{3});
        const ExportedTexture opaque = exported(document, kKtx2Writer);
        QCOMPARE(lettersOf(marksIn(opaque).layout.swizzle), "rgb1");
        QVERIFY(opaque.warnings.empty());
    }

    void ddsNamesCrunchsLayouts() {
        for (const auto& [name, letters] :
             {std::pair("dxn", "A2XY"), std::pair("dxt5-ccxy", "CCxY"), std::pair("dxt5-xgxr", "xGxR"),
              std::pair("dxt5-xgbr", "xGBR"), std::pair("dxt5-agbr", "AGBR")}) {
            const ExportedTexture file = exported(fixture(QString("unity-%1.crn").arg(name)), kDdsWriter);
            QCOMPARE(lettersAt(file, kDdsBitCountAt), letters);
            QVERIFY(file.warnings.empty());
        }
        QVERIFY(warnsOf(exported(fixture("unity-3dc.crn"), kDdsWriter), "X in green"));
        QVERIFY(warnsOf(exported(fixture("unity-dxt5-ccxy.crn"), kKtx2Writer), "luma in alpha"));
        const ExportedTexture normals = exported(fixture("unity-dxt5-xgxr.crn"), kKtx2Writer);
        QCOMPARE(lettersOf(marksIn(normals).layout.swizzle), "ag01");
        QVERIFY(warnsOf(normals, "Z must be rebuilt"));
    }

    void luminanceGoesThroughEveryContainer() {
        const Document grey = marked(plainFormatNamed("R8G8_UNORM"), {.layout = {{kRed, kRed, kRed, kGreen}}});
        const ExportedTexture dds = exported(grey, kDdsWriter);
        QCOMPARE(wordsAt(dds, kDdsFlagsAt, 7), (Words{0x20001, 0, 16, 0xFF, 0, 0, 0xFF00}));
        const ExportedTexture ktx = exported(readDocument(dds.bytes), kKtxWriter);
        QCOMPARE(wordsAt(ktx, kKtxTypeAt, 5), (Words{0x1401, 1, 0x190A, 0x8045, 0x190A}));
        const ExportedTexture ktx2 = exported(readDocument(ktx.bytes), kKtx2Writer);
        for (const ExportedTexture* file : {&dds, &ktx, &ktx2}) {
            QCOMPARE(shown(readDocument(file->bytes)), shown(grey));
            QVERIFY(!warnsOf(*file, "does not record"));
        }
        const Document latc = marked("bc4", {.layout = {{kRed, kRed, kRed, kOne}}});
        QCOMPARE(wordsAt(exported(latc, kKtxWriter), kKtxTypeAt, 5), (Words{0, 1, 0, 0x8C70, 0x1909}));
    }

    void marksFollowTheChannelsIntoATarget() {
        const ExportedTexture opaque = exported(marked("rgba32", kPremultiplied), kKtx2Writer, "bc1");
        QCOMPARE(marksIn(opaque).alphaMode, AlphaMode::Straight);
        QVERIFY(warnsOf(opaque, "no alpha channel"));

        const ExportedTexture halved = exported(fixture("unity-dxt5-xgxr.crn"), kKtx2Writer, "bc1");
        QVERIFY(marksIn(halved).layout.isPlain() && warnsOf(halved, "drops a channel"));

        // BC5 takes its green from alpha.
        Document badge = fixture("etc1s-badge.ktx2");
        badge.layout.swizzle = {kRed, kRed, kRed, kAlpha};
        const ExportedTexture pair = exported(badge, kKtx2Writer, "bc5");
        QCOMPARE(lettersOf(marksIn(pair).layout.swizzle), "rrrg");
        QVERIFY(!marksIn(pair).isSrgb() && warnsOf(pair, "srgb"));

        const ExportedTexture alpha = exported(badge, kKtx2Writer, "bc1", {.alphaToOpaque = true});
        QVERIFY(!marksIn(alpha).isSrgb() && marksIn(alpha).layout.isPlain() && alpha.warnings.empty());
    }

    void ddsHasDirect3dsOwnSixteenBitLayouts() {
        const Document source = fixture("uastc-odd.basis");
        const ExportedTexture fours = exported(source, kDdsWriter, "rgba4444");
        QCOMPARE(wordsAt(fours, kDdsFlagsAt, 7), (Words{0x41, 0, 16, 0x0F00, 0x00F0, 0x000F, 0xF000}));
        const ByteBuffer rgba = blocksOf(source, "rgba4444");
        for (size_t at = 0; at < rgba.size(); at += 2)
            QCOMPARE(load<uint16_t>(&fours.bytes[128 + at]), std::rotr(load<uint16_t>(&rgba[at]), 4));
        QCOMPARE(exported(source, kDdsWriter, "bgr565").bytes, exported(source, kDdsWriter, "rgb565").bytes);
        QCOMPARE(wordsAt(exported(source, kDdsWriter, "bgr565"), kDdsFlagsAt, 7),
                 (Words{0x40, 0, 16, 0xF800, 0x07E0, 0x001F, 0}));
        QCOMPARE(wordsAt(exported(fixture("etc1s-array.basis"), kDdsWriter, "rgba4444"), 128, 1), Words{115});
    }

    void aRefusalAdvisesOnlyAContainerThatWouldDo() {
        const auto reason = [](const char* format, const GpuWriter& writer) {
            return writer.check(randomTexture(plainFormatNamed(format))).failure().message;
        };
        QVERIFY(reason("R64_SFLOAT", kKtxWriter).ends_with("; .ktx2 can"));
        for (const GpuWriter* writer : allWriters())
            QVERIFY(!reason("R7G9_UNORM_PACK16", *writer).ends_with(" can"));
    }

    void everyFormatIsWrittenWithItsValuesOrRefused() {
        std::map<std::string_view, size_t> written;
        for (const FormatCodes& row : allFormatCodes()) {
            const GpuTexture texture = randomTexture(*row.format);
            if (row.format->blockDepth > 1 || !kKtx2Writer.check(texture))
                continue;
            const Document original = readDocument(kKtx2Writer.write(texture));
            for (const GpuWriter* writer : allWriters()) {
                const std::string name = std::string(row.format->name) + '.' + std::string(writer->extension);
                const auto file = tryExport(original, *writer);
                if (!file) {
                    QVERIFY2(file.failure().code == FindingCode::ContainerCannotHold, name.c_str());
                    continue;
                }
                const Document copy = readDocument(file->bytes);
                QVERIFY2(row.format->isCompressed() ? blocksOf(copy, "native") == blocksOf(original, "native")
                                                    : shown(copy) == shown(original),
                         name.c_str());
                ++written[writer->extension];
            }
        }
        QVERIFY(written["ktx"] > 130 && written["dds"] > 70);
    }
};

QTEST_GUILESS_MAIN(ExportMarksTest)
#include "export_marks_test.moc"
