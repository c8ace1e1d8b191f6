// DDS files as other programs write them.
#include "blocks/decoding/decode.h"
#include "core/text.h"
#include "support/dds_file.h"
#include "support/exercise.h"
#include "support/fixtures.h"
#include "support/inputs.h"

#include <QTest>

using namespace texscope;
using namespace texscope::test;

namespace {

constexpr uint32_t kAlphaPixels = 1;
constexpr uint32_t kFourCcFlag = 4;
constexpr uint32_t kPalette = 0x20;
constexpr uint32_t kRgb = 0x40;
constexpr uint32_t kLuminance = 0x20000;
constexpr uint32_t kNormalFlag = 0x80000000;

/// The picture as the window shows it, and then the codes of all warnings and errors.
QString shown(const DdsFile& file) {
    const Document document = file.read();
    const Image picture = restored(texelsOf(document), document.layout);
    const QStringList words =
        QStringList(QString::fromStdString(hexDump(picture.bytes()))) + codesOf(exercise(document).findings);
    return words.join(", ");
}

DdsFile masked(uint32_t flags, uint32_t bits, std::array<uint32_t, 4> masks, const char* hex) {
    return {.pixelFlags = flags, .code = 0, .bitCount = bits, .masks = masks, .data = bytesOfHex(hex)};
}

/// One BC3 block of the colour 84 41 18 with the alpha C0.
DdsFile bc3(std::string_view code = "DXT5") {
    return {.code = fourCc(code), .data = bytesOfHex("C0C0000000000000 0382038200000000")};
}

/// One BC5 block of the red C0 and the green 80.
DdsFile bc5() {
    return {.code = fourCc("ATI2"), .data = bytesOfHex("C0C0000000000000 8080000000000000")};
}

FloatTexel firstValue(const DdsFile& file) {
    return decodeFloatArea(std::get<NativeSurface>(must(tryDecode(file.read())).symbols), {0, 0, {1, 1}}).row(0)[0];
}

std::string gimpSignature(std::string_view version, std::string_view encoding) {
    return "GIMP-DDS" + std::string(version) + '\0' + std::string(encoding);
}

} // namespace

class DdsReadingTest : public QObject {
    Q_OBJECT

private slots:
    void masksOfTenBitsAreReversedOnlyWhereD3dxWouldHave() {
        const DdsFile redOnTop = masked(kRgb | kAlphaPixels, 32, {0x3FF00000, 0xFFC00, 0x3FF, 0xC0000000}, "FF0300C0");
        QCOMPARE(shown(redOnTop), "FF 00 00 FF, dds-oddity");
        DdsFile signedByNvtt = redOnTop;
        signedByNvtt.reserved = std::string(36, '\0') + "NVTT";
        QCOMPARE(shown(signedByNvtt), "00 00 FF FF");

        DdsFile redBelow = masked(kRgb | kAlphaPixels, 32, {0x3FF, 0xFFC00, 0x3FF00000, 0xC0000000}, "FF0300C0");
        QCOMPARE(shown(redBelow), "00 00 FF FF, dds-oddity");
        redBelow.flags |= 8;
        redBelow.pitch = 4;
        QCOMPARE(shown(redBelow), "FF 00 00 FF");
    }

    void theMasksOfTheFirstReleaseStillRead() {
        QCOMPARE(shown(masked(kRgb | kAlphaPixels, 16, {0xF000, 0xF00, 0xF0, 0xF}, "3412")), "11 22 33 44");
        QCOMPARE(shown(masked(kRgb, 16, {0x1F, 0x7E0, 0xF800, 0}, "1F00")), "FF 00 00 FF");
    }

    void greyIsGreyWhateverItsMasks() {
        QCOMPARE(shown(masked(kLuminance, 8, {0xFF}, "50")), "50 50 50 FF");
        QCOMPARE(shown(masked(kLuminance, 8, {0xFF000000, 0xFF000000, 0xFF000000}, "50")), "50 50 50 FF, dds-oddity");
        QCOMPARE(shown(masked(kLuminance | kAlphaPixels, 16, {0xFF, 0xFF, 0xFF, 0xFF000000}, "5060")),
                 "50 50 50 60, dds-oddity");
        QCOMPARE(shown(masked(kLuminance | kAlphaPixels, 8, {0xFF, 0, 0, 0xFF00}, "5060")), "50 50 50 60, dds-oddity");
        QCOMPARE(shown(masked(kRgb, 8, {0xFF, 0xFF, 0xFF}, "50")), "50 50 50 FF, dds-oddity");
        QVERIFY(masked(kRgb, 16, {0xFF, 0x1F0, 0xF000}, "5060").read().refusal);
    }

    void bumpMapsMixSigns() {
        QCOMPARE(firstValue(masked(0x40000, 32, {0xFF, 0xFF00, 0xFF0000}, "817FFF00")), (FloatTexel{-1, 1, 1, 1}));
        QCOMPARE(firstValue(masked(0x40000, 16, {0x1F, 0x3E0, 0xFC00}, "11FC")), (FloatTexel{-1, 0, 1, 1}));
        QCOMPARE(firstValue(masked(0x80001, 32, {0x3FF00000, 0xFFC00, 0x3FF, 0xC0000000}, "FF0100C0")),
                 (FloatTexel{1, 0, 0, 1}));
    }

    void aPaletteGivesItsColors() {
        ByteBuffer palette = bytesOfHex("01020304 0A0B0C0D");
        palette.resize(1024, 0);
        DdsFile file{.width = 2, .pixelFlags = kPalette, .code = 0, .bitCount = 8, .data = palette};
        file.data.insert(file.data.end(), {1, 0});
        QCOMPARE(shown(file), "0A 0B 0C 0D 01 02 03 04, dds-oddity");
        file.data[3] = file.data[7] = 0;
        QCOMPARE(shown(file), "0A 0B 0C FF 01 02 03 FF, dds-oddity");

        file.width = 1;
        file.pixelFlags |= kAlphaPixels;
        file.bitCount = 16;
        file.data.back() = 0x77;
        QCOMPARE(shown(file), "0A 0B 0C 77, dds-oddity");
        file.data.resize(1000);
        QCOMPARE(codesOf(exercise(file.read()).findings), (QStringList{"truncated", "dds-oddity"}));
    }

    void fieldsThatWritersLeaveOutAreOddities() {
        DdsFile zeroed = bc3();
        zeroed.pixelFormatSize = zeroed.pixelFlags = 0;
        QCOMPARE(shown(zeroed), "84 41 18 C0, dds-oddity");
        QCOMPARE(shown({.dxgi = 28, .dimension = 0, .arraySize = 0, .data = {1, 2, 3, 4}}),
                 "01 02 03 04, dds-oddity, dds-oddity");
        QCOMPARE(shown({.size = 24, .dxgi = 28, .data = {1, 2, 3, 4}}), "01 02 03 04, dds-oddity");
        QCOMPARE(shown({.size = 25, .dxgi = 28, .data = {1, 2, 3, 4}}), "01 02 03 04, dds-header");
    }

    void theLengthShowsPaddedRows() {
        DdsFile padded = masked(kRgb, 24, {0xFF0000, 0xFF00, 0xFF}, "010203EE 040506EE");
        padded.height = 2;
        QCOMPARE(shown(padded), "03 02 01 FF 06 05 04 FF, dds-oddity");
    }

    void privateFourCcsAreNamed() {
        const DdsFile astc{.code = fourCc("AS:5"), .data = bytesOfHex("FCFDFFFFFFFFFFFF 111122223333FFFF")};
        QCOMPARE(shown(astc), "11 22 33 FF, dds-oddity");
        QCOMPARE(astc.read().codec, "ASTC 10×5");
        QCOMPARE(DdsFile{.code = fourCc("AS99")}.read().refusal.value().message, "the FourCC “AS99” is not decoded");
        QCOMPARE(DdsFile{.code = 119}.read().refusal.value().message, "the FourCC 119 is not decoded");
        QCOMPARE(fieldAt(DdsFile{.code = 113}.read(), "Header|ddspf.dwFourCC").meaning, "113");
    }

    void swizzledBlocksAreRestored() {
        QCOMPARE(shown(bc3()), "84 41 18 C0");
        QCOMPARE(shown(bc3("RXGB")), "C0 41 18 FF");
        QCOMPARE(shown(bc3("RxBG")), "84 C0 18 FF, dds-oddity");
        DdsFile named = bc3();
        named.bitCount = fourCc("xRBG");
        QCOMPARE(shown(named), "41 C0 18 FF");
    }

    void nvttMarksNormalMapsAndSrgb() {
        DdsFile file = bc3();
        file.pixelFlags = kFourCcFlag | kNormalFlag;
        QCOMPARE(shown(file), "C0 41 DA FF");
        file = bc5();
        QCOMPARE(shown(file), "C0 80 00 FF");
        file.bitCount = fourCc("A2XY");
        QCOMPARE(shown(file), "C0 80 ED FF");

        file = bc3();
        QVERIFY(!file.read().statesTransfer);
        file.pixelFlags |= 0x40000000;
        QVERIFY(file.read().isSrgb && file.read().statesTransfer);
    }

    void gimpEncodingsAreUndone() {
        DdsFile file = bc3();
        file.reserved = gimpSignature("\x5C\x09\x03", "YCG1");
        QCOMPARE(shown(file), "FF 81 FB 18");
        file.reserved = gimpSignature("\x5C\x09\x03", "YCG2");
        QCOMPARE(shown(file), "D1 B0 CF FF");
        file.reserved = gimpSignature("\x5C\x09\x03", "AEXP");
        QCOMPARE(shown(file), "63 31 12 FF");

        file = bc5();
        file.reserved = gimpSignature("\x5C\x09\x03", "");
        QCOMPARE(shown(file), "C0 80 00 FF");
        file.reserved = gimpSignature("\x5A\x09\x03", "");
        QCOMPARE(shown(file), "80 C0 00 FF, dds-oddity");
    }

    void alphaModesAreRead() {
        QCOMPARE(bc3().read().alphaMode, AlphaMode::Straight);
        QCOMPARE(bc3("DXT4").read().alphaMode, AlphaMode::Premultiplied);
        QCOMPARE(bc3("DXT2").read().alphaMode, AlphaMode::Premultiplied);
        QCOMPARE(masked(kRgb | kAlphaPixels | 0x8000, 16, {0xF00, 0xF0, 0xF, 0xF000}, "0000").read().alphaMode,
                 AlphaMode::Premultiplied);
        constexpr std::array kModes = {AlphaMode::Straight, AlphaMode::Straight, AlphaMode::Premultiplied,
                                       AlphaMode::Opaque, AlphaMode::Custom};
        for (uint32_t mode = 0; mode < kModes.size(); ++mode)
            QCOMPARE((DdsFile{.dxgi = 28, .alphaMode = mode}.read().alphaMode), kModes[mode]);
    }

    // In BT.601, Y 51, Cb 5A and Cr F0 are red. With the Y of white, that chroma gives FF B3 B2.
    void videoIsShownAsColor() {
        const QString pair = "FE 00 00 FF FF B3 B2 FF";
        QCOMPARE(shown({.width = 2, .code = fourCc("YUY2"), .data = bytesOfHex("515AEBF0")}), pair);
        QCOMPARE(shown({.width = 2, .code = fourCc("UYVY"), .data = bytesOfHex("5A51F0EB")}), pair);
        const std::vector<std::pair<uint32_t, const char*>> layouts = {{100, "F05A51FF F05AEBFF"},
                                                                       {101, "681105FC 68B10EFC"},
                                                                       {102, "005A005100F0FFFF 005A00EB00F0FFFF"},
                                                                       {103, "51EB0000 5AF0"},
                                                                       {104, "005100EB00000000 005A00F0"},
                                                                       {107, "515AEBF0"},
                                                                       {108, "0051005A00EB00F0"},
                                                                       {110, "51EB0000 5AF00000"},
                                                                       {130, "51EB 5AF0"},
                                                                       {131, "51EB0000 5A5A F0F0"},
                                                                       {132, "51EB 5A5A F0F0"}};
        for (const auto& [dxgi, hex] : layouts)
            QCOMPARE(QString::number(dxgi) + shown({.width = 2, .dxgi = dxgi, .data = bytesOfHex(hex)}),
                     QString::number(dxgi) + pair);
    }

    void aCutPlanarImageHasNoIntactPart() {
        Progress progress;
        const Document cut = DdsFile{.width = 8, .height = 8, .dxgi = 103, .data = randomBytes(60)}.read();
        QVERIFY(!decodeSurface(cut, 0, 0, progress, OnDamage::Salvage));
    }

    void rareDxgiFormatsDecode() {
        QCOMPARE(shown({.width = 2, .dxgi = 66, .data = {0x40}}), "00 00 00 FF FF 00 00 FF");
        QCOMPARE(shown({.dxgi = 190, .data = {0x21}}), "11 22 00 FF");
        QCOMPARE(shown({.dxgi = 191, .data = {0x34, 0x12}}), "11 22 33 44");
        QCOMPARE((DdsFile{.dxgi = 185}.read().codec), "ASTC 12×12");
        // 894, 384 and 129.
        QCOMPARE(firstValue({.dxgi = 89, .data = bytesOfHex("7E0316C8")}), (FloatTexel{1, 0, -0.5, 1}));
        // The largest number, one, and the smallest.
        QCOMPARE(firstValue({.dxgi = 116, .data = bytesOfHex("FF0316C0")}), (FloatTexel{31.875, 1, 0x1p-9, 1}));
        QCOMPARE(firstValue({.dxgi = 117, .data = bytesOfHex("FF0317C0")}), (FloatTexel{508, 1, 0x1p-12, 1}));
    }
};

QTEST_APPLESS_MAIN(DdsReadingTest)
#include "dds_reading_test.moc"
