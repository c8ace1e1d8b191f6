// KTX 1 files as other programs write them.
#include "core/finding_code.h"
#include "core/text.h"
#include "support/exercise.h"
#include "support/fixtures.h"
#include "support/inputs.h"
#include "support/ktx_file.h"

#include <QTest>

using namespace texscope;
using namespace texscope::test;

namespace {

constexpr uint32_t kUnsignedByte = 0x1401;
constexpr uint32_t kGlRed = 0x1903;
constexpr uint32_t kRgba = 0x1908;
constexpr uint32_t kR8 = 0x8229;
constexpr uint32_t kRgba8 = 0x8058;

/// The last surface as the window shows it, and then the codes of all warnings and errors.
QString shown(const KtxFile& file) {
    const Document document = file.read();
    const SurfaceEntry& last = document.surfaces.at(document.surfaces.size() - 1);
    const Image picture = restored(texelsOf(document, last.image, last.level), document.layout);
    const QStringList words =
        QStringList(QString::fromStdString(hexDump(picture.bytes()))) + codesOf(exercise(document).findings);
    return words.join(", ");
}

KtxFile oneTexel() {
    return {.type = kUnsignedByte, .format = kRgba, .internalFormat = kRgba8, .levels = {{1, 2, 3, 4}}};
}

/// Two layers of 2×1 red bytes, with two levels.
KtxFile redLayers(const char* largest, const char* smallest) {
    return {.type = kUnsignedByte,
            .format = kGlRed,
            .internalFormat = kR8,
            .width = 2,
            .layers = 2,
            .levels = {bytesOfHex(largest), bytesOfHex(smallest)},
            .imageSizes = {4, 2}};
}

/// One BC5 block of C0 and 80.
ByteBuffer twoChannels() {
    return bytesOfHex("C0C0000000000000 8080000000000000");
}

} // namespace

class KtxReadingTest : public QObject {
    Q_OBJECT

private slots:
    void theInternalFormatStandsInForAMissingType() {
        QCOMPARE(shown(oneTexel()), "01 02 03 04");
        QCOMPARE(shown({.internalFormat = kRgba8, .levels = {{1, 2, 3, 4}}}), "01 02 03 04, ktx-oddity");
        QCOMPARE(shown({.internalFormat = kR8, .levels = {{9, 0, 0, 0}}}), "09 00 00 FF, ktx-oddity");
        const KtxFile bgra{.internalFormat = 0x8C43, .baseFormat = 0x80E1, .levels = {{1, 2, 3, 4}}};
        QCOMPARE(shown(bgra), "03 02 01 04, ktx-oddity");
        QVERIFY(bgra.read().isSrgb);
        QCOMPARE(KtxFile{.internalFormat = 0x7777}.read().refusal.value().code, FindingCode::Codec);
    }

    void theInternalFormatOutranksATypeThatCannotBeRight() {
        // cmgen gives the internal format as the type too.
        QCOMPARE(
            shown({.type = 0x8C3A, .format = 0x1907, .internalFormat = 0x8C3A, .levels = {bytesOfHex("C0030000")}}),
            "FF 00 00 FF, ktx-oddity");
        QCOMPARE(shown({.type = kUnsignedByte, .internalFormat = 0x8DBD, .levels = {twoChannels()}}),
                 "C0 80 00 FF, ktx-oddity");
        KtxFile sixteenBits = oneTexel();
        sixteenBits.internalFormat = 0x8056;
        QCOMPARE(shown(sixteenBits), "01 02 03 04");
        sixteenBits.width = 2;
        QCOMPARE(shown(sixteenBits), "00 22 00 11 00 44 00 33, ktx-oddity");
    }

    void noFacesAreOneFace() {
        KtxFile file = oneTexel();
        file.faces = 0;
        file.depth = 1;
        QCOMPARE(shown(file), "01 02 03 04, ktx-oddity");
        QCOMPARE(file.read().shape, Shape::Flat);
    }

    void aCubemapMayMiscountItsFaces() {
        KtxFile file = oneTexel();
        file.faces = 6;
        file.levels = {bytesOfHex("00000000 00000000 00000000 00000000 00000000 01020304")};
        QCOMPARE(shown(file), "01 02 03 04, ktx-oddity");
        file.imageSizes = {4};
        QCOMPARE(shown(file), "01 02 03 04");
        file.depth = 1;
        QCOMPARE(shown(file), "01 02 03 04, ktx-oddity");
        QCOMPARE(file.read().shape, Shape::Cubemap);
        file.imageSizes = {8};
        QCOMPARE(shown(file), "01 02 03 04, ktx-level, ktx-oddity");
    }

    void latcIsLuminanceUnlessItsBaseFormatSaysOtherwise() {
        QCOMPARE(shown({.internalFormat = 0x8C72, .baseFormat = 0x190A, .levels = {twoChannels()}}), "C0 C0 C0 80");
        QCOMPARE(shown({.internalFormat = 0x8C72, .baseFormat = 0x8227, .levels = {twoChannels()}}),
                 "C0 80 00 FF, ktx-oddity");
        QCOMPARE(shown({.internalFormat = 0x8C70, .baseFormat = 0x1909, .levels = {bytesOfHex("C0C0000000000000")}}),
                 "C0 C0 C0 FF");
    }

    void unpaddedLevelsAreFound() {
        QCOMPARE(shown(redLayers("01020304", "0506")), "06 00 00 FF, ktx-oddity");
        QCOMPARE(shown(redLayers("01020000 03040000", "05000000 06000000")), "06 00 00 FF, ktx-oddity");

        // Level 0 has six bytes, so the next size is on a multiple of 4 only if the level is padded.
        KtxFile file = redLayers("010203 040506", "0708");
        file.width = 3;
        file.imageSizes = {6, 2};
        QCOMPARE(shown(file), "08 00 00 FF, ktx-oddity");
        file.levels = {bytesOfHex("010203 040506 0000"), bytesOfHex("0708 0000")};
        QCOMPARE(shown(file), "08 00 00 FF, ktx-oddity");
    }

    void aSwizzleIsHonoured() {
        KtxFile file = oneTexel();
        file.key = "KTXswizzle";
        file.value = "bgr1";
        QCOMPARE(shown(file), "03 02 01 FF");
        file.value = "xyz";
        QCOMPARE(shown(file), "01 02 03 04");
    }

    void crunchMeansUnsignedBc5() {
        KtxFile file{.internalFormat = 0x8DBE, .key = "CRNLIB_FOURCC", .value = "A2XY", .levels = {twoChannels()}};
        QCOMPARE(shown(file), "C0 80 ED FF, ktx-oddity");
        file.value = "ATI2";
        QCOMPARE(shown(file), "80 C0 ED FF, ktx-oddity");
    }
};

QTEST_APPLESS_MAIN(KtxReadingTest)
#include "ktx_reading_test.moc"
