// Reading source images, as another library writes them, and pairing them with textures.
#include "core/text.h"
#include "io/images/exr_images.h"
#include "io/images/images.h"
#include "io/images/source_search.h"
#include "io/reports/table_export.h"
#include "support/fixtures.h"

#include <QColorSpace>
#include <QDir>
#include <QImage>
#include <QProcess>
#include <QTemporaryDir>
#include <QTest>

#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfMultiPartOutputFile.h>
#include <ImfOutputPart.h>
#include <ImfPartType.h>
#include <ImfRgbaFile.h>
#include <tiffio.h>

#include <numeric>

using namespace texscope;
using namespace texscope::test;

namespace {

struct TiffShape {
    Extent extent{1, 1};
    uint16_t samples = 1;
    uint16_t bits = 8;
    uint16_t photometric = PHOTOMETRIC_RGB;
    std::vector<uint16_t> extras{};
    bool isFloat = false;
    bool isPlanar = false;
    bool isTiled = false;
    uint16_t orientation = ORIENTATION_TOPLEFT;
    const char* mode = "wl";
};

std::string hexOf(const Source& source) {
    return hexDump(source.image->bytes());
}

Imf::Header withChannels(Imf::Header header, const std::vector<const char*>& names) {
    for (const char* name : names)
        header.channels().insert(name, Imf::Channel(Imf::FLOAT));
    return header;
}

} // namespace

class SourcesTest : public QObject {
    Q_OBJECT

    QTemporaryDir scratch_;

    /// Has Pillow write 2×2 texels, of which the first is `first`.
    QString written(const QString& name, const QString& mode, const QString& first, const QString& options) {
        const QString script = QString("import sys\nfrom PIL import Image, ImageCms\nimage = Image.new('%1', (2, 2))\n"
                                       "if image.mode == 'P': image.putpalette([0, 0, 0, 200, 100, 50])\n"
                                       "image.putpixel((0, 0), %2)\nimage.save(sys.argv[1], %3)")
                                   .arg(mode, first, options);
        if (QProcess::execute(PYTHON, {"-c", script, scratch_.filePath(name)}) != 0)
            throw std::runtime_error("Pillow failed");
        return scratch_.filePath(name);
    }

    /// Has libtiff write one strip for each plane, or tiles of 16×16. Their samples are little-endian, in hexadecimal.
    QString writtenTiff(const TiffShape& shape, const std::vector<QByteArray>& pieces) {
        const std::unique_ptr<TIFF, void (*)(TIFF*)> tiff(TIFFOpen(qPrintable(scratch_.filePath("a.tif")), shape.mode),
                                                          TIFFClose);
        const auto set = [&](uint32_t tag, uint32_t value) { TIFFSetField(tiff.get(), tag, value); };
        set(TIFFTAG_IMAGEWIDTH, shape.extent.width);
        set(TIFFTAG_IMAGELENGTH, shape.extent.height);
        set(TIFFTAG_SAMPLESPERPIXEL, shape.samples);
        set(TIFFTAG_BITSPERSAMPLE, shape.bits);
        set(TIFFTAG_PHOTOMETRIC, shape.photometric);
        set(TIFFTAG_SAMPLEFORMAT, shape.isFloat ? SAMPLEFORMAT_IEEEFP : SAMPLEFORMAT_UINT);
        set(TIFFTAG_PLANARCONFIG, shape.isPlanar ? PLANARCONFIG_SEPARATE : PLANARCONFIG_CONTIG);
        set(TIFFTAG_ORIENTATION, shape.orientation);
        set(TIFFTAG_COMPRESSION, COMPRESSION_LZW);
        if (!shape.extras.empty())
            TIFFSetField(tiff.get(), TIFFTAG_EXTRASAMPLES, static_cast<int>(shape.extras.size()), shape.extras.data());
        if (shape.isTiled) {
            set(TIFFTAG_TILEWIDTH, 16);
            set(TIFFTAG_TILELENGTH, 16);
        }
        for (uint32_t index = 0; index < pieces.size(); ++index) {
            QByteArray bytes = QByteArray::fromHex(pieces[index]);
            (shape.isTiled ? TIFFWriteEncodedTile : TIFFWriteEncodedStrip)(tiff.get(), index, bytes.data(),
                                                                           bytes.size());
        }
        return scratch_.filePath("a.tif");
    }

    Source loaded(const TiffShape& shape, const std::vector<QByteArray>& pieces) {
        return must(loadPlainImage(writtenTiff(shape, pieces)));
    }

    /// A value is 100 times its channel's place in the alphabet, plus its texel's place in the data window.
    QString writtenExr(std::vector<Imf::Header> parts) {
        for (size_t i = 0; i < parts.size(); ++i) {
            parts[i].setName("part " + std::to_string(i));
            parts[i].setType(Imf::SCANLINEIMAGE);
        }
        Imf::MultiPartOutputFile file(qPrintable(scratch_.filePath("a.exr")), parts.data(),
                                      static_cast<int>(parts.size()));
        std::vector<float> values(1000);
        std::iota(values.begin(), values.end(), 0.0F);
        for (int index = 0; index < file.parts(); ++index) {
            const Imf::Header& header = parts[index];
            Imf::FrameBuffer buffer;
            size_t first = 0;
            for (auto channel = header.channels().begin(); channel != header.channels().end(); ++channel, first += 100)
                buffer.insert(channel.name(), Imf::Slice::Make(Imf::FLOAT, &values[first], header.dataWindow()));
            Imf::OutputPart part(file, index);
            part.setFrameBuffer(buffer);
            part.writePixels(header.dataWindow().size().y + 1);
        }
        return scratch_.filePath("a.exr");
    }

private slots:
    void lightIsKeptThroughExr() {
        Progress progress;
        const FloatImage light = *must(loadSource(fixturePath("pipeline/glow.hdr"), progress)).light;
        QCOMPARE(light.extent(), (Extent{16, 16}));
        QVERIFY(std::ranges::max(light.row(0)[15]) > 6 && light.row(0)[0][kRed] < 0.07F);
        const QString path = scratch_.filePath("light.exr");
        QVERIFY(writeExr({path, {}}, light));
        QVERIFY(std::ranges::equal(must(loadSource(path, progress)).light->values(), light.values()));

        for (const QString& whole : {path, fixturePath("pipeline/glow.hdr")}) {
            writeFile(scratch_.filePath("cut"), Bytes(readFile(whole)).first(40));
            QVERIFY(!loadSource(scratch_.filePath("cut"), progress));
        }
    }

    void valuesAreReadAsStored_data() {
        for (const char* column : {"mode", "first", "options", "expected"})
            QTest::addColumn<QString>(column);
        const auto add = [](const char* name, const char* mode, const char* first, const char* options,
                            const char* expected) { QTest::newRow(name) << mode << first << options << expected; };
        for (const char* name : {"alpha.png", "alpha.tif", "alpha.tga", "alpha.webp"})
            add(name, "RGBA", "(200, 100, 50, 3)", "lossless=True", "C8 64 32 03");
        for (const char* name : {"palette.png", "palette.bmp", "palette.tif", "palette.tga"})
            add(name, "P", "1", "", "C8 64 32 FF");
        for (const char* name : {"grey.png", "grey.bmp", "grey.tif", "grey.tga"})
            add(name, "L", "77", "", "4D 4D 4D FF");
        for (const char* name : {"grey-alpha.png", "grey-alpha.tif", "grey-alpha.tga"})
            add(name, "LA", "(77, 3)", "", "4D 4D 4D 03");
        for (const char* name : {"deep.png", "deep.tif"})
            add(name, "I;16", "19900", "", "4D 4D 4D FF");
        add("runs.tga", "RGB", "(200, 100, 50)", "compression='tga_rle'", "C8 64 32 FF");
        add("black.jpg", "L", "0", "", "00 00 00 FF");
    }

    void valuesAreReadAsStored() {
        QFETCH(QString, mode);
        QFETCH(QString, first);
        QFETCH(QString, options);
        const QString path = written(QTest::currentDataTag(), mode, first, options);
        QVERIFY(isPlainImage(path));
        const Source source = must(loadPlainImage(path));
        QTEST(QString::fromStdString(hexDump(source.image->row(0)[0])), "expected");
        QCOMPARE(source.notes.size(), mode == "I;16" ? 1U : 0U);
    }

    void aProfileIsNamedAndNotApplied() {
        QImage image(1, 1, QImage::Format_RGB32);
        image.fill(qRgb(200, 100, 50));
        image.setColorSpace(QColorSpace::DisplayP3);
        QVERIFY(image.save(scratch_.filePath("wide.png")));
        const Source source = must(loadPlainImage(scratch_.filePath("wide.png")));
        QCOMPARE(source.image->row(0)[0], (Rgba{200, 100, 50, 255}));
        QCOMPARE(source.notes, std::vector<std::string>{"its colour profile is not applied"});
    }

    void tiffSamplesAreReadAtEveryDepth() {
        const auto texelsOf = [&](uint16_t bits, const char* hex) {
            return hexOf(loaded({.extent = {2, 1}, .bits = bits, .photometric = PHOTOMETRIC_MINISBLACK}, {hex}));
        };
        QCOMPARE(texelsOf(1, "40"), "00 00 00 FF FF FF FF FF");
        QCOMPARE(texelsOf(2, "60"), "55 55 55 FF AA AA AA FF");
        QCOMPARE(texelsOf(4, "3F"), "33 33 33 FF FF FF FF FF");
        QCOMPARE(texelsOf(12, "333CCC"), "33 33 33 FF CC CC CC FF");
        QCOMPARE(texelsOf(16, "FF00 0080"), "01 01 01 FF 80 80 80 FF");
        QCOMPARE(texelsOf(24, "000040 FFFFFF"), "40 40 40 FF FF FF FF FF");
        QCOMPARE(texelsOf(32, "00000040 FFFFFFFF"), "40 40 40 FF FF FF FF FF");
    }

    void tiffColoursFollowTheirInterpretation() {
        QCOMPARE(hexOf(loaded({.photometric = PHOTOMETRIC_MINISWHITE}, {"10"})), "EF EF EF FF");
        QCOMPARE(hexOf(loaded({.samples = 4, .photometric = PHOTOMETRIC_SEPARATED}, {"FF 00 80 33"})), "00 CC 66 FF");
        QCOMPARE(
            hexOf(loaded(
                {.samples = 2, .bits = 16, .photometric = PHOTOMETRIC_MINISBLACK, .extras = {EXTRASAMPLE_UNASSALPHA}},
                {"4D4D 0303"})),
            "4D 4D 4D 03");
        const Source lab = loaded({.samples = 3, .photometric = PHOTOMETRIC_CIELAB}, {"000000"});
        QCOMPARE(hexOf(lab), "00 00 00 FF");
        QCOMPARE(lab.notes, std::vector<std::string>{"its Lab colour is converted to RGB without a colour profile"});
    }

    void tiffAlphaIsTakenAsStored() {
        const auto withExtras = [&](const std::vector<uint16_t>& extras) {
            return loaded({.samples = static_cast<uint16_t>(3 + extras.size()), .extras = extras}, {"10 20 30 40 50"});
        };
        for (uint16_t kind = EXTRASAMPLE_UNSPECIFIED; kind <= EXTRASAMPLE_UNASSALPHA; ++kind)
            QCOMPARE(hexOf(withExtras({kind})), "10 20 30 40");
        QVERIFY(withExtras({EXTRASAMPLE_UNASSALPHA}).notes.empty());
        QVERIFY(withExtras({EXTRASAMPLE_ASSOCALPHA}).notes.at(0).find("premultiplied") != std::string::npos);
        QCOMPARE(hexOf(withExtras({EXTRASAMPLE_UNSPECIFIED, EXTRASAMPLE_UNASSALPHA})), "10 20 30 50");
    }

    void tiffMayBePlanarBigEndianOrBig() {
        for (const char* mode : {"wl", "wb", "w8"}) {
            const TiffShape shape{.extent = {2, 1}, .samples = 3, .bits = 16, .isPlanar = true, .mode = mode};
            QCOMPARE(hexOf(loaded(shape, {"1010 0020", "3030 4040", "5050 6060"})), "10 30 50 FF 20 40 60 FF");
        }
    }

    void tiffTilesMayPassTheEdge() {
        // Four tiles of 16×16, in which each texel holds its tile's number and its own row.
        std::vector<QByteArray> tiles(4);
        for (int tile = 0; tile < 4; ++tile) {
            for (int row = 0; row < 16; ++row)
                tiles[tile] += QByteArray(16, static_cast<char>(tile * 16 + row)).toHex();
        }
        const Source source =
            loaded({.extent = {17, 18}, .photometric = PHOTOMETRIC_MINISBLACK, .isTiled = true}, tiles);
        QCOMPARE(source.image->extent(), (Extent{17, 18}));
        QCOMPARE(source.image->row(3)[16][kRed], 0x13);
        QCOMPARE(source.image->row(16)[15][kRed], 0x20);
        QCOMPARE(source.image->row(17)[16][kRed], 0x31);
    }

    void tiffFloatsAreLight() {
        for (const auto& [bits, hex] : {std::pair(16, "0045"), std::pair(24, "004041"), std::pair(32, "0000A040"),
                                        std::pair(64, "0000000000001440")}) {
            const TiffShape shape{
                .bits = static_cast<uint16_t>(bits), .photometric = PHOTOMETRIC_MINISBLACK, .isFloat = true};
            QCOMPARE(loaded(shape, {hex}).light->row(0)[0], (FloatTexel{5, 5, 5, 1}));
        }
    }

    void tiffIsTurnedByItsOrientation() {
        // What TIFF 6.0's table makes of the stored rows 1 2 3 and 4 5 6.
        const std::array<std::string, 8> expected = {"123456", "321654", "654321", "456123",
                                                     "142536", "415263", "635241", "362514"};
        for (uint16_t orientation = 1; orientation <= 8; ++orientation) {
            const Source source =
                loaded({.extent = {3, 2}, .photometric = PHOTOMETRIC_MINISBLACK, .orientation = orientation},
                       {"313233343536"});
            std::string shown;
            for (const Rgba& texel : source.image->values())
                shown += static_cast<char>(texel[kRed]);
            QCOMPARE(shown, expected[orientation - 1]);
            QCOMPARE(source.image->width(), orientation <= 4 ? 3U : 2U);
        }
    }

    void exrIsItsDisplayWindow() {
        Imf::Header overscan(Imath::Box2i({0, 0}, {1, 0}), Imath::Box2i({-1, -1}, {2, 1}));
        const Source cropped = must(loadPlainImage(writtenExr({withChannels(overscan, {"Y"})})));
        QCOMPARE(cropped.light->extent(), (Extent{2, 1}));
        QCOMPARE(cropped.light->row(0)[0], (FloatTexel{5, 5, 5, 1}));

        Imf::Header region(Imath::Box2i({0, 0}, {1, 0}), Imath::Box2i({1, 0}, {1, 0}));
        const Source padded = must(loadPlainImage(writtenExr({withChannels(region, {"A", "B", "G", "R"})})));
        QCOMPARE(padded.light->row(0)[0], (FloatTexel{0, 0, 0, 0}));
        QCOMPARE(padded.light->row(0)[1], (FloatTexel{300, 200, 100, 0}));
    }

    void exrGivesItsFinalPicture() {
        const auto texelOf = [&](const std::vector<std::vector<const char*>>& parts) {
            std::vector<Imf::Header> headers;
            headers.reserve(parts.size());
            for (const std::vector<const char*>& channels : parts)
                headers.push_back(withChannels({1, 1}, channels));
            return must(loadPlainImage(writtenExr(headers))).light->row(0)[0];
        };
        QCOMPARE(texelOf({{"View.Albedo.R", "View.Combined.B", "View.Combined.G", "View.Combined.R", "Z"}}),
                 (FloatTexel{300, 200, 100, 1}));
        QCOMPARE(texelOf({{"B", "G", "R", "beauty.R"}}), (FloatTexel{200, 100, 0, 1}));
        QCOMPARE(texelOf({{"Z"}, {"B", "G", "R"}}), (FloatTexel{200, 100, 0, 1}));
        QCOMPARE(texelOf({{"N.X", "N.Y", "height"}}), (FloatTexel{200, 200, 200, 1}));
        QCOMPARE(loadPlainImage(writtenExr({withChannels({1, 1}, {"N.X", "N.Y"})})).failure().kind,
                 FailureKind::Unsupported);
    }

    void exrMayHoldLuminanceAndChroma() {
        const QString path = scratch_.filePath("chroma.exr");
        {
            const std::vector<Imf::Rgba> texels(16, Imf::Rgba(2, 1, 0.5F));
            Imf::RgbaOutputFile file(qPrintable(path), 4, 4, Imf::WRITE_YC);
            file.setFrameBuffer(texels.data(), 1, 4);
            file.writePixels(4);
        }
        const FloatTexel texel = must(loadPlainImage(path)).light->row(2)[2];
        for (const auto& [channel, expected] : {std::pair(kRed, 2.0F), std::pair(kGreen, 1.0F), std::pair(kBlue, 0.5F)})
            QVERIFY(std::abs(texel[channel] - expected) < 0.05F);
    }

    void sourcesArePairedByNameAndFolder() {
        const QTemporaryDir art;
        for (const char* name : {"town/Wall.png", "town/Wall.jpg", "cave/wall.tga"}) {
            QDir(art.path()).mkpath(QFileInfo(name).path());
            writeFile(art.filePath(name), asBytes("x"));
        }
        const SourceFolder folder(art.path());
        QCOMPARE(must(folder.sourceOf("out/town/wall.ktx2")), art.filePath("town/Wall.png"));
        QCOMPARE(must(folder.sourceOf("out/cave/wall.tga.basis")), art.filePath("cave/wall.tga"));
        QVERIFY(folder.sourceOf("out/wall.ktx2").failure().message.starts_with("both "));
        QVERIFY(folder.sourceOf("out/roof.ktx2").failure().message.starts_with("no image in "));
    }

    void csvKeepsTextAsText() {
        const Table table{{{"Name"}, {"Bytes", ColumnKind::Number}}, 1, [](size_t) {
                              return std::vector{textCell(" @sum(\"a\",b)"), bytesCell(2048)};
                          }};
        QCOMPARE(toCsv(table), "\xEF\xBB\xBF\"Name\",\"Bytes\"\r\n\"' @sum(\"\"a\"\",b)\",2048\r\n");
    }
};

QTEST_GUILESS_MAIN(SourcesTest)
#include "sources_test.moc"
