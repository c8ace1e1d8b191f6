// Reading source images, as another library writes them, and pairing them with textures.
#include "core/text.h"
#include "io/exr_images.h"
#include "io/images.h"
#include "io/source_search.h"
#include "io/table_export.h"
#include "support/fixtures.h"

#include <QColorSpace>
#include <QDir>
#include <QImage>
#include <QProcess>
#include <QTemporaryDir>
#include <QTest>

using namespace texscope;
using namespace texscope::test;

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

    void aCutTgaIsRefused() {
        const QString path = written("cut.tga", "RGB", "(1, 2, 3)", "");
        writeFile(path, Bytes(readFile(path)).first(22));
        QCOMPARE(loadPlainImage(path).failure().message, "cannot be read as an image: it is cut short");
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
