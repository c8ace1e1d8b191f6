// Source images built byte by byte from their specifications, and what the command line says of bad ones.
#include "core/text.h"
#include "document/writing/byte_writer.h"
#include "io/images/exr_images.h"
#include "io/images/images.h"
#include "support/fixtures.h"
#include "support/inputs.h"
#include "support/program.h"

#include <QTemporaryDir>
#include <QTest>

using namespace texscope;
using namespace texscope::test;

namespace {

struct Tga {
    uint8_t type = 2;
    uint8_t bits = 24;
    uint8_t descriptor = 0x20;
    Extent extent{2, 1};
    uint8_t entryBits = 0; ///< If set, the data begins with a palette for the indices 5 and 6.
    std::optional<uint8_t> attributesType{};

    [[nodiscard]] ByteBuffer with(const char* hex) const {
        const bool hasPalette = entryBits != 0;
        ByteWriter out;
        out.numbers(1, {0, hasPalette, type});
        out.numbers(2, {hasPalette ? 5U : 0U, hasPalette ? 2U : 0U});
        out.numbers(1, {entryBits});
        out.numbers(2, {0, 0, extent.width, extent.height});
        out.numbers(1, {bits, descriptor});
        out.bytes(bytesOfHex(hex));
        if (attributesType) {
            const size_t area = out.size();
            out.numbers(2, {495});
            out.zeros(492);
            out.numbers(1, {*attributesType});
            out.numbers(4, {area, 0});
            out.text("TRUEVISION-XFILE.");
            out.zeros(1);
        }
        return out.take();
    }
};

struct Psd {
    uint16_t version = 1;
    uint16_t channels = 3;
    uint16_t depth = 8;
    uint16_t mode = 3;
    int16_t layers = 0;
    uint16_t resourceId = 0;
    const char* resource = ""; ///< Of an even size.

    /// Two texels in a row. `hex` begins with the compression.
    [[nodiscard]] ByteBuffer with(const char* hex) const {
        ByteWriter out(std::endian::big);
        out.text("8BPS");
        out.numbers(2, {version, 0, 0, 0, channels, 0, 1, 0, 2, depth, mode});
        const ByteBuffer data = bytesOfHex(resource);
        out.numbers(4, {0, 12 + data.size()});
        out.text("8BIM");
        out.numbers(2, {resourceId, 0, 0, data.size()});
        out.bytes(data);
        const unsigned lengthBytes = version * 4U;
        out.numbers(lengthBytes, {lengthBytes + 6, 2});
        out.numbers(2, {static_cast<uint16_t>(layers), 0, 0});
        out.bytes(bytesOfHex(hex));
        return out.take();
    }
};

/// Two texels in a row. `table` is the palette or the masks.
ByteBuffer bmp(uint32_t bits, uint32_t compression, const char* table, const char* texels) {
    ByteWriter out;
    out.text("BM");
    out.words({0, 0, static_cast<uint32_t>(54 + bytesOfHex(table).size()), 40, 2, 1, 1 | bits << 16, compression});
    out.zeros(20);
    out.bytes(bytesOfHex(table));
    out.bytes(bytesOfHex(texels));
    return out.take();
}

ByteBuffer radiance(std::string_view resolution, const char* hex) {
    ByteWriter out;
    out.text("#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n");
    out.text(resolution);
    out.text("\n");
    out.bytes(bytesOfHex(hex));
    return out.take();
}

bool says(const Result<Source>& result, std::string_view words) {
    return !result && result.failure().message.find(words) != std::string::npos;
}

} // namespace

class CliSourcesTest : public QObject {
    Q_OBJECT

    QTemporaryDir scratch_;

    /// The name has no extension, so only the content tells the kind.
    QString saved(Bytes bytes) {
        writeFile(scratch_.filePath("image"), bytes);
        return scratch_.filePath("image");
    }
    Result<Source> load(Bytes bytes) { return loadPlainImage(saved(bytes)); }
    std::string texels(Bytes bytes) { return hexDump(must(load(bytes)).image->bytes()); }

    /// 64×64 texels of noise, as Pillow saves them.
    ByteBuffer fromPillow(const QString& name, const QString& options = {}) {
        const QString script = "import random, sys\nfrom PIL import Image\nrandom.seed(1)\n"
                               "Image.frombytes('RGB', (64, 64), random.randbytes(12288)).save(sys.argv[1], " +
                               options + ")";
        if (QProcess::execute(PYTHON, {"-c", script, scratch_.filePath(name)}) != 0)
            throw std::runtime_error("Pillow failed");
        return readFile(scratch_.filePath(name));
    }

    Outcome encode(Bytes image) {
        return run({"encode", saved(image), "--codec", "bc1", "--no-mips", "-o", scratch_.filePath("out.dds")});
    }

private slots:
    void tgaStartsInTheCornerThatItNames() {
        const auto order = [&](uint8_t descriptor) {
            const Source source = must(load(Tga{3, 8, descriptor, {2, 2}}.with("31323334")));
            std::string shown;
            for (const Rgba& texel : source.image->values())
                shown += static_cast<char>(texel[kRed]);
            return shown;
        };
        QCOMPARE(order(0x00), "3412");
        QCOMPARE(order(0x10), "4321");
        QCOMPARE(order(0x20), "1234");
        QCOMPARE(order(0x30), "2143");
    }

    void tgaHasAlphaOnlyIfItSaysSo() {
        const char* data = "01020304 05060708";
        QCOMPARE(texels(Tga{2, 32, 0x28}.with(data)), "03 02 01 04 07 06 05 08");
        QCOMPARE(texels(Tga{2, 32, 0x20}.with(data)), "03 02 01 FF 07 06 05 FF");
        QCOMPARE(must(load(Tga{2, 32, 0x20}.with(data))).notes.size(), 1U);
        QCOMPARE(texels(Tga{.bits = 32, .descriptor = 0x28, .attributesType = 2}.with(data)),
                 "03 02 01 FF 07 06 05 FF");
        QCOMPARE(texels(Tga{.bits = 32, .attributesType = 3}.with(data)), "03 02 01 04 07 06 05 08");
        QVERIFY(must(load(Tga{.bits = 32, .attributesType = 4}.with(data))).notes.at(0).find("premultiplied") !=
                std::string::npos);
    }

    void tgaHasSmallTexelsPalettesAndRuns() {
        QCOMPARE(texels(Tga{2, 16, 0x21}.with("00FC 1F00")), "FF 00 00 FF 00 00 FF 00");
        QCOMPARE(texels(Tga{2, 15}.with("00FC E003")), "FF 00 00 FF 00 FF 00 FF");
        QCOMPARE(texels(Tga{3, 16, 0x28}.with("4D03 1020")), "4D 4D 4D 03 10 10 10 20");
        QCOMPARE(texels(Tga{.type = 1, .bits = 8, .entryBits = 32}.with("01020304 05060708 06 05")),
                 "07 06 05 08 03 02 01 04");
        QVERIFY(says(load(Tga{.type = 1, .bits = 8, .entryBits = 24}.with("010203 050607 06 04")), "palette"));
        QCOMPARE(texels(Tga{11, 8, 0x20, {1, 3}}.with("8111 0022")), "11 11 11 FF 11 11 11 FF 22 22 22 FF");
        QVERIFY(says(load(Tga{11, 8}.with("8211")), "passes the end"));
    }

    void psdGivesItsMergedPicture() {
        const std::string expected = "01 03 05 FF 02 04 05 FF";
        QCOMPARE(texels(Psd{}.with("0000 0102 0304 0505")), expected);
        QCOMPARE(texels(Psd{}.with("0001 0003 0003 0002 010102 010304 FF05")), expected);
        QCOMPARE(texels(Psd{.version = 2}.with("0001 00000003 00000003 00000002 010102 010304 FF05")), expected);
        QCOMPARE(texels(Psd{.channels = 1, .depth = 16, .mode = 1}.with("0000 4D4D FF00")), "4D 4D 4D FF FE FE FE FF");
        QCOMPARE(texels(Psd{.channels = 1, .depth = 1, .mode = 0}.with("0000 80")), "00 00 00 FF FF FF FF FF");
        QCOMPARE(must(load(Psd{.channels = 1, .depth = 32, .mode = 1}.with("0000 00000000 40A00000"))).light->row(0)[1],
                 (FloatTexel{5, 5, 5, 1}));
        QVERIFY(says(load(Psd{}.with("0001 0003 0003 0002 010102 010304 FE05")), "row 0 of channel 2"));
    }

    void psdLosesItsMatteButKeepsAnAlphaChannel() {
        // Red at 20% on white, beside opaque blue.
        const char* data = "0000 FF00 CC00 CCFF 33FF";
        QCOMPARE(texels(Psd{.channels = 4, .layers = -1}.with(data)), "FF 00 00 33 00 00 FF FF");
        QCOMPARE(texels(Psd{.channels = 4, .layers = 1}.with(data)), "FF CC CC 33 00 00 FF FF");
        const Psd spot{.channels = 4, .resourceId = 1007, .resource = "0000 0000000000000000 0064 02 00"};
        QCOMPARE(texels(spot.with(data)), "FF CC CC FF 00 00 FF FF");
        // This colour cannot have lain on white.
        QCOMPARE(texels(Psd{.channels = 4, .layers = -1}.with("0000 FF00 1000 CCFF 33FF")), "FF 10 CC 33 00 00 FF FF");
    }

    void psdIsRefusedByName() {
        QVERIFY(says(load(Psd{.channels = 4, .mode = 4}.with("0000 0000 0000 0000 0000")), "colour mode CMYK"));
        const Psd blank{.layers = 1, .resourceId = 1057, .resource = "00000001 00 00"};
        const Outcome outcome = encode(blank.with("0000 FFFF FFFF FFFF"));
        QCOMPARE(outcome.exitCode, 3);
        QVERIFY(outcome.err.contains("no merged picture"));
    }

    void bmpScalesItsFieldsAndFollowsItsRuns() {
        QCOMPARE(texels(bmp(16, 0, "", "FF7F 0040")), "FF FF FF FF 84 00 00 FF");
        QCOMPARE(texels(bmp(16, 3, "00F80000 E0070000 1F000000", "E007 1F00")), "00 FF 00 FF 00 00 FF FF");
        const char* palette = "01020300 04050600";
        QCOMPARE(texels(bmp(4, 2, palette, "0210 0001")), "06 05 04 FF 03 02 01 FF");
        QVERIFY(says(load(bmp(8, 1, palette, "0101")), "cut short"));
        QVERIFY(says(load(bmp(8, 0, palette, "00020000")), "palette"));
    }

    void radianceFollowsItsAxesAndRuns() {
        const auto reds = [&](std::string_view resolution, const char* hex) {
            const Source source = must(load(radiance(resolution, hex)));
            std::vector<float> values;
            for (const FloatTexel& texel : source.light->values())
                values.push_back(texel[kRed]);
            return values;
        };
        const char* four = "01000088 02000088 03000088 04000088";
        QCOMPARE(reds("-Y 2 +X 2", four), (std::vector<float>{1, 2, 3, 4}));
        QCOMPARE(reds("+Y 2 -X 2", four), (std::vector<float>{4, 3, 2, 1}));
        QCOMPARE(reds("+X 2 -Y 2", four), (std::vector<float>{1, 3, 2, 4}));
        QCOMPARE(reds("-Y 1 +X 3", "80000082 01010102"), (std::vector<float>{2, 2, 2}));
        QCOMPARE(reds("-Y 1 +X 8", "02020008 8605020607 8800 8800 8888"), (std::vector<float>{5, 5, 5, 5, 5, 5, 6, 7}));
    }

    void aCutFileIsRefusedInOneLine() {
        QVERIFY(writeExr({scratch_.filePath("a.exr"), {}}, lightOf(*noise({64, 64}))));
        const std::vector<std::pair<const char*, ByteBuffer>> files = {
            {"PNG", fromPillow("a.png")},
            {"JPEG", fromPillow("a.jpg")},
            {"progressive JPEG", fromPillow("a.jpg", "progressive=True")},
            {"BMP", fromPillow("a.bmp")},
            {"TGA", fromPillow("a.tga", "compression='tga_rle'")},
            {"TIFF", fromPillow("a.tif")},
            {"TIFF with JPEG", fromPillow("a.tif", "compression='jpeg'")},
            {"WebP", fromPillow("a.webp")},
            {"GIF", fromPillow("a.gif")},
            {"OpenEXR", readFile(scratch_.filePath("a.exr"))},
            {"Radiance", fixtureBytes("pipeline/glow.hdr")},
            {"PSD", Psd{}.with("0000 0102 0304 0505")}};
        for (const auto& [kind, whole] : files) {
            QVERIFY2(load(whole), kind);
            for (const size_t percent : {20, 50, 90})
                QVERIFY2(!load(Bytes(whole).first(whole.size() * percent / 100)), kind);
            const Outcome outcome = encode(Bytes(whole).first(whole.size() * 3 / 4));
            QVERIFY2(outcome.exitCode == 2 && outcome.err.count('\n') == 1 && outcome.err.contains("cut short"),
                     qPrintable(outcome.err));
        }
    }

    void aHoleInTheTexelsIsRefused() {
        for (ByteBuffer file : {fromPillow("a.jpg"), fromPillow("a.png"), fromPillow("a.tif", "compression='jpeg'")}) {
            std::fill_n(&file[file.size() / 2], 200, 0);
            QVERIFY(says(load(file), "damaged"));
        }
    }

    void paddingAfterAJpegsScanIsNoDamage() {
        ByteBuffer file = fromPillow("a.jpg");
        const std::string expected = texels(file);
        file.insert(file.end() - 2, 40, 0);
        QCOMPARE(texels(file), expected);
    }

    void aProgressiveJpegThatEndsEarlyIsNoted() {
        ByteBuffer file = fromPillow("a.jpg", "progressive=True");
        QVERIFY(must(load(file)).notes.empty());
        // The marker of the last scan becomes that of the end.
        file[asText(file).rfind("\xFF\xDA") + 1] = 0xD9;
        QVERIFY(must(load(file)).notes.at(0).find("cut short") != std::string::npos);
    }

    void aJpegsRotationIsNamedAndNotApplied() {
        const ByteBuffer turned = fromPillow("a.jpg", "exif=(e := Image.Exif(), e.update({274: 6}))[0]");
        QCOMPARE(must(load(turned)).notes, std::vector<std::string>{"its rotation is not applied"});
        QCOMPARE(texels(turned), texels(fromPillow("a.jpg")));
    }

    void librariesPrintNothing() {
        for (const ByteBuffer& file :
             {fromPillow("a.png", "icc_profile=b'no profile'"), fromPillow("a.jpg", "icc_profile=b'x' * 200"),
              fromPillow("a.webp", "icc_profile=b'x' * 200"), fromPillow("a.tif", "tiffinfo={65000: 'private'}")}) {
            const Outcome outcome = encode(file);
            QCOMPARE(outcome.exitCode, 0);
            for (const QString& line : outcome.err.split('\n', Qt::SkipEmptyParts))
                QVERIFY2(line.startsWith(scratch_.path()), qPrintable(line));
        }
    }

    void aClaimedSizeIsCheckedFirst() {
        QVERIFY(says(load(Tga{.extent = {16000, 16000}}.with("000000")), "cut short"));
        QVERIFY(says(load(radiance("-Y 40000 +X 2", "")), "past the limit"));
    }

    void infoAndExtractTellTheMarks() {
        const QJsonObject marks = run({"info", "--json", fixturePath("etc1s-odd.basis")}).json()["marks"].toObject();
        QCOMPARE(
            marks,
            (QJsonObject{
                {"premultiplied", false}, {"transfer", "srgb"}, {"primaries", QJsonValue()}, {"orientation", "ru"}}));
        const auto warnings = [&](const char* name) {
            return run({"extract", fixturePath("etc1s-odd.basis"), "--target", "bc7", "-o", scratch_.filePath(name)})
                .err;
        };
        for (const char* name : {"out.dds", "out.png", "out.exr", "out.raw"})
            QVERIFY2(warnings(name).contains("does not record the orientation ru"), name);
        QVERIFY(warnings("out.exr").contains("srgb") && !warnings("out.png").contains("srgb"));
        QCOMPARE(warnings("out.ktx2"), "");
    }
};

QTEST_GUILESS_MAIN(CliSourcesTest)
#include "cli_sources_test.moc"
