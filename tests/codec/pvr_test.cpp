// Both versions of .pvr, in both byte orders and inside their wrappers.
#include "core/finding_code.h"
#include "support/file_making.h"
#include "support/fixtures.h"
#include "support/inputs.h"

#include <QTest>

using namespace texscope;
using namespace texscope::test;

namespace {

constexpr std::array kByteOrders = {std::endian::little, std::endian::big};

/// Version 3's number for channels such as "rgb" of {5, 6, 5} bits.
uint64_t spelled(std::string_view letters, std::array<uint8_t, 4> bits) {
    uint64_t format = 0;
    for (size_t i = 0; i < letters.size(); ++i)
        format |= uint64_t{static_cast<uint8_t>(letters[i])} << 8 * i | uint64_t{bits[i]} << (32 + 8 * i);
    return format;
}

struct Version3 {
    uint64_t format = spelled("r", {8});
    uint32_t channelType = 0;
    uint32_t flags = 0;
    uint32_t colorSpace = 0;
    uint32_t width = 1;
    uint32_t height = 1;
    uint32_t depth = 1;
    uint32_t layers = 1;
    uint32_t faces = 1;
    uint32_t levels = 1;
    ByteBuffer metadata{};
    std::endian order = std::endian::little;

    [[nodiscard]] ByteBuffer with(Bytes data) const {
        return FileMaker(order)
            .numbers({0x03525650, flags})
            .number(format, 8)
            .numbers({colorSpace, channelType, height, width, depth, layers, faces, levels, metadata.size()})
            .add(metadata)
            .add(data)
            .bytes();
    }
};

ByteBuffer entry(uint32_t key, std::string_view data, std::endian order = std::endian::little) {
    return FileMaker(order).numbers({0x03525650, key, data.size()}).add(data).bytes();
}

struct Version2 {
    uint32_t flags = 0x16; ///< Luminance of 8 bits.
    uint32_t width = 1;
    uint32_t height = 1;
    uint32_t mips = 0;
    uint32_t alphaMask = 0;
    uint32_t surfaces = 1;
    std::endian order = std::endian::little;

    [[nodiscard]] ByteBuffer with(Bytes data) const {
        return FileMaker(order)
            .numbers({52, height, width, mips, flags, data.size(), 8, 0, 0, 0, alphaMask, 0x21525650, surfaces})
            .add(data)
            .bytes();
    }
};

ByteBuffer inCcz(Bytes content, std::string_view signature = "CCZ!", int64_t lengthError = 0) {
    return FileMaker(std::endian::big)
        .add(signature)
        .numbers({0, 2}, 2)
        .numbers({0, content.size() + lengthError})
        .add(deflated(content))
        .bytes();
}

/// Each byte is its own offset.
ByteBuffer counting(size_t count) {
    ByteBuffer bytes(count);
    for (size_t i = 0; i < count; ++i)
        bytes[i] = static_cast<uint8_t>(i);
    return bytes;
}

/// The first texel as it is shown, such as "255 0 0 255".
QString shown(const ByteBuffer& file, uint32_t x = 0) {
    const Document document = readDocument(file);
    const Rgba texel = document.layout.restore(texelsOf(document).row(0)[x]);
    return QString("%1 %2 %3 %4").arg(texel[0]).arg(texel[1]).arg(texel[2]).arg(texel[3]);
}

int firstByteOf(const Document& document, uint32_t image, uint32_t level) {
    return blocksOf(document, "native", image, level)[0];
}

} // namespace

class PvrTest : public QObject {
    Q_OBJECT

private slots:
    void channelsAreReadInEitherByteOrder() {
        for (const std::endian order : kByteOrders) {
            const auto texel = [&](uint64_t format, uint32_t type, std::initializer_list<uint64_t> words,
                                   unsigned size) {
                return shown(Version3{.format = format, .channelType = type, .order = order}.with(
                    FileMaker(order).numbers(words, size).bytes()));
            };
            QCOMPARE(texel(spelled("rgba", {8, 8, 8, 8}), 0, {1, 2, 3, 4}, 1), "1 2 3 4");
            QCOMPARE(texel(spelled("bgra", {8, 8, 8, 8}), 0, {1, 2, 3, 4}, 1), "3 2 1 4");
            QCOMPARE(texel(spelled("xrgb", {8, 8, 8, 8}), 0, {1, 2, 3, 4}, 1), "2 3 4 255");
            QCOMPARE(texel(spelled("la", {8, 8}), 0, {9, 7}, 1), "9 9 9 7");
            QCOMPARE(texel(spelled("i", {8}), 0, {9}, 1), "9 9 9 9");
            QCOMPARE(texel(spelled("a", {8}), 0, {9}, 1), "0 0 0 9");
            QCOMPARE(texel(spelled("rgb", {5, 6, 5}), 4, {0xF800}, 2), "255 0 0 255");
            QCOMPARE(texel(spelled("rgba", {4, 4, 4, 4}), 4, {0x1234}, 2), "17 34 51 68");
            QCOMPARE(texel(spelled("argb", {1, 5, 5, 5}), 0, {0x801F}, 2), "0 0 255 255");
            QCOMPARE(texel(spelled("abgr", {2, 10, 10, 10}), 8, {0x400003FF}, 4), "255 0 0 85");
            QCOMPARE(texel(spelled("rg", {16, 16}), 4, {0xFF00, 0x0101}, 2), "254 1 0 255");
            QCOMPARE(texel(spelled("rgba", {16, 16, 16, 16}), 12, {0x3C00, 0x3400, 0, 0x3C00}, 2), "255 64 0 255");
            QCOMPARE(texel(spelled("r", {32}), 12, {0x3E800000}, 4), "64 0 0 255");
            QCOMPARE(texel(spelled("r", {8}), 1, {0x81}, 1), "0 0 0 255");
            QCOMPARE(texel(spelled("bgr", {10, 11, 11}), 13, {15 << 6}, 4), "255 0 0 255");
        }
    }

    void listedFormatsHaveTheirNames() {
        const auto nameOf = [](uint64_t format, uint32_t type = 0) {
            return QString::fromStdString(readDocument(Version3{format, type}.with({})).codecLabel);
        };
        const auto nameIn = [](const QString& name) { return QString::fromStdString(fixture(name).codecLabel); };
        QCOMPARE(nameOf(11), nameIn("pipeline/dxt5-face.dds"));
        QCOMPARE(nameOf(6), "ETC1");
        QVERIFY(nameOf(12, 1) != nameOf(12, 0) && nameOf(26, 9) != nameOf(26, 8) && nameOf(14, 12) != nameOf(14, 13));
        QVERIFY(nameOf(32).contains("8×5") && nameOf(50).contains("6×6×6"));
        QVERIFY(readDocument(Version3{27, 12}.with({})).nativeFormat->isHdr());
        QCOMPARE(nameOf(55), "PVRTC1 HDR at 6 bits");
    }

    void blocksComeOutAsTheyWentIn() {
        const Document source = fixture("etc1s-badge.basis");
        for (const auto& [target, format] :
             {std::pair("pvrtc1-rgba", 3), std::pair("etc2", 23), std::pair("bc7", 15)}) {
            const ByteBuffer blocks = blocksOf(source, target);
            for (const std::endian order : kByteOrders) {
                const Version3 header{.format = uint64_t(format), .width = 64, .height = 64, .order = order};
                QCOMPARE(complaintsOf(header.with(blocks)), "");
                QCOMPARE(blocksOf(readDocument(header.with(blocks)), "native"), blocks);
            }
        }
    }

    void lumaAndChromaBecomeColour() {
        // BT.601's red is (81, 90, 240), give or take rounding.
        QCOMPARE(shown(Version3{.format = 17, .width = 2}.with(bytesOfHex("515a51f0"))), "254 0 0 255");
        QCOMPARE(shown(Version3{.format = 16, .width = 2}.with(bytesOfHex("801080eb")), 1), "255 255 255 255");
    }

    void theMarksAreRead() {
        using namespace std::string_view_literals;
        const Document plain = readDocument(Version3{}.with(counting(1)));
        QVERIFY(plain.alphaMode == AlphaMode::Straight && !plain.isSrgb && !plain.xFlipped && !plain.yFlipped);
        for (const std::endian order : kByteOrders) {
            const Document marked = readDocument(
                Version3{.flags = 2, .colorSpace = 1, .metadata = entry(3, "\0\2\0"sv, order), .order = order}.with(
                    counting(1)));
            QVERIFY(marked.alphaMode == AlphaMode::Premultiplied && marked.isSrgb && marked.statesTransfer);
            QVERIFY(!marked.xFlipped && marked.yFlipped);
        }
        QVERIFY(readDocument(Version3{.format = 10}.with(counting(16))).alphaMode == AlphaMode::Premultiplied);
        QVERIFY(readDocument(Version2{.flags = 0x10016}.with(counting(1))).yFlipped);
    }

    void version3StoresLevelsOutermost() {
        const Document cubes =
            readDocument(Version3{.width = 2, .height = 2, .layers = 2, .faces = 6, .levels = 2}.with(counting(60)));
        QVERIFY(cubes.findings.empty() && cubes.shape == Shape::Cubemap && cubes.images == 12);
        QCOMPARE(firstByteOf(cubes, 7, 0), 28);
        QCOMPARE(firstByteOf(cubes, 7, 1), 55);

        const Document volume =
            readDocument(Version3{.width = 2, .height = 2, .depth = 4, .levels = 3}.with(counting(19)));
        QVERIFY(volume.findings.empty() && volume.shape == Shape::Volume);
        QCOMPARE(firstByteOf(volume, 3, 0), 12);
        QCOMPARE(firstByteOf(volume, 1, 1), 17);
    }

    void facesFollowTheStatedOrder() {
        const Document cube = readDocument(Version3{.faces = 6, .metadata = entry(2, "ZzXxyY")}.with(counting(6)));
        QList<int> stored;
        for (uint32_t face = 0; face < 6; ++face)
            stored << firstByteOf(cube, face, 0);
        QCOMPARE(stored, (QList{2, 3, 5, 4, 0, 1}));
        QCOMPARE(complaintsOf(Version3{.faces = 6, .metadata = entry(2, "XXYyZz")}.with(counting(6))), "pvr-oddity");
    }

    void version2StoresLevelsInnermost() {
        for (const uint32_t surfaces : {6U, 0U}) {
            const Document cube = readDocument(
                Version2{.flags = 0x1116, .width = 2, .height = 2, .mips = 1, .surfaces = surfaces}.with(counting(30)));
            QVERIFY(cube.findings.empty() && cube.shape == Shape::Cubemap);
            QCOMPARE(firstByteOf(cube, 2, 0), 10);
            QCOMPARE(firstByteOf(cube, 2, 1), 14);
        }
        const Document volume = readDocument(Version2{.flags = 0x4016, .width = 2, .surfaces = 3}.with(counting(6)));
        QVERIFY(volume.findings.empty() && volume.depth == 3);
        QCOMPARE(firstByteOf(volume, 2, 0), 4);
    }

    void version2HasItsOwnTypes() {
        for (const std::endian order : kByteOrders) {
            const auto texel = [&](uint32_t type, std::initializer_list<uint64_t> words, unsigned size) {
                return shown(
                    Version2{.flags = type, .order = order}.with(FileMaker(order).numbers(words, size).bytes()));
            };
            QCOMPARE(texel(0x10, {0x1234}, 2), "17 34 51 68");
            QCOMPARE(texel(0x00, {0x1234}, 2), "34 51 68 17");
            QCOMPARE(texel(0x15, {1, 2, 3}, 1), "1 2 3 255");
            QCOMPARE(texel(0x17, {5, 6}, 1), "5 5 5 6");
            QCOMPARE(texel(0x1A, {1, 2, 3, 4}, 1), "3 2 1 4");
            QCOMPARE(texel(0x61, {1, 2, 3, 4}, 1), "1 2 3 4");
        }
        const auto channels = [](Version2 header) {
            return readDocument(header.with(counting(32))).nativeFormat->channels;
        };
        QCOMPARE(channels({.flags = 0x19}), 3U);
        QCOMPARE(channels({.flags = 0x8019}), 4U);
        QCOMPARE(channels({.flags = 0x19, .alphaMask = 1}), 4U);
        // No type may name a layout that cannot be built.
        for (uint32_t type = 0; type < 256; ++type)
            exercise(readDocument(Version2{.flags = type, .width = 4, .height = 4}.with(randomBytes(256))));
    }

    void theSmallestLevelsOfPvrtcMayBePaddedOrNot() {
        const Version2 header{.flags = 0x319, .width = 8, .height = 8, .mips = 3};
        QCOMPARE(complaintsOf(header.with(counting(128))), "");
        QCOMPARE(complaintsOf(header.with(counting(56))), "");
        QCOMPARE(firstByteOf(readDocument(header.with(counting(128))), 0, 2), 64);
        QCOMPARE(firstByteOf(readDocument(header.with(counting(56))), 0, 2), 40);
    }

    void twiddledTexelsArePutInRows() {
        const auto rowsOf = [](uint32_t width, uint32_t height) {
            const Version2 header{.flags = 0x216, .width = width, .height = height};
            return blocksOf(readDocument(header.with(counting(size_t{width} * height))), "native");
        };
        QCOMPARE(rowsOf(4, 4), bytesOfHex("0002080a 0103090b 04060c0e 05070d0f"));
        QCOMPARE(rowsOf(4, 2), bytesOfHex("00020406 01030507"));
        QCOMPARE(complaintsOf(Version2{.flags = 0x216, .width = 3}.with(counting(3))), "pvr-oddity");

        // The first half of the bytes is the left half of the picture.
        ByteBuffer cut = Version2{.flags = 0x216, .width = 8, .height = 8}.with(counting(64));
        cut.resize(cut.size() - 32);
        Progress progress;
        using enum BlockState;
        QVERIFY(must(decodeSurface(readDocument(cut), 0, 0, progress, OnDamage::Salvage)).blocks ==
                (std::vector{Intact, Lost, Intact, Lost}));
    }

    void wrongFieldsAreNamed() {
        QCOMPARE(complaintsOf(Version3{.width = 0}.with({})), "pvr-header");
        QCOMPARE(complaintsOf(Version3{.levels = 2}.with(counting(1))), "pvr-header");
        QCOMPARE(complaintsOf(Version3{.width = 2, .faces = 6}.with(counting(12))), "pvr-header");
        QCOMPARE(complaintsOf(Version3{.depth = 0}.with(counting(1))), "pvr-oddity");
        QCOMPARE(complaintsOf(Version3{.metadata = counting(13)}.with(counting(1))), "pvr-metadata");
        QCOMPARE(complaintsOf(Version3{.layers = UINT32_MAX, .faces = UINT32_MAX}.with({})), "pvr-oddity limit");
        QCOMPARE(complaintsOf(Version3{}.with(counting(2))), "trailing-bytes");
        QCOMPARE(complaintsOf(Version2{.mips = 1}.with(counting(1))), "pvr-oddity");
        QCOMPARE(complaintsOf(Version2{.mips = UINT32_MAX}.with(counting(1))), "pvr-header");
        for (const Version3& header : {Version3{.format = 200}, Version3{.format = spelled("rr", {8, 8})},
                                       Version3{.format = spelled("rg", {8, 8}), .metadata = entry(6, "\1\2\1\1")}})
            QCOMPARE(tryDecode(readDocument(header.with(counting(2)))).failure().code, FindingCode::Codec);
    }

    void wrappedFilesOpenAsTheirContent() {
        const ByteBuffer plain = Version2{.width = 16, .height = 16}.with(counting(256));
        for (const ByteBuffer& wrapped : {inCcz(plain), inGzip(plain)}) {
            QVERIFY(beginsAsTexture(wrapped));
            QCOMPARE(readDocument(wrapped).container, ContainerKind::Pvr);
            QCOMPARE(blocksOf(readDocument(wrapped), "native"), counting(256));
        }
        QCOMPARE(complaintsOf(inCcz(plain)), "");
        QCOMPARE(complaintsOf(inCcz(plain, "CCZ!", -1)), "ccz-header");
        QVERIFY(!beginsAsTexture(inCcz(asBytes("<?xml version=\"1.0\"?><plist></plist>"))));

        const Failure encrypted = tryDecode(readDocument(inCcz(plain, "CCZp"))).failure();
        QVERIFY(encrypted.code == FindingCode::Encrypted && encrypted.kind == FailureKind::Unsupported);

        for (ByteBuffer cut = inCcz(plain); cut.size() > 4;) {
            cut.pop_back();
            const QString codes = complaintsOf(cut);
            QVERIFY2(codes.startsWith(cut.size() < 16 ? "truncated" : "ccz-stream"), qPrintable(codes));
        }
    }

    void aConversionOfLineEndsIsUndone() {
        const ByteBuffer plain = Version3{.width = 4}.with(asBytes("a\nb\n"));
        const ByteBuffer converted = Version3{.width = 4}.with(asBytes("a\r\nb\r\n"));
        QCOMPARE(complaintsOf(converted), "text-mode");
        QCOMPARE(*readDocument(converted).storage, plain);
    }

    void everyCutIsNoticedAndNoMutationBreaksTheReader() {
        for (const std::endian order : kByteOrders) {
            const ByteBuffer version3 = Version3{.format = 3,
                                                 .width = 8,
                                                 .height = 8,
                                                 .faces = 6,
                                                 .levels = 2,
                                                 .metadata = entry(2, "ZzXxYy", order),
                                                 .order = order}
                                            .with(randomBytes(384));
            const ByteBuffer version2 =
                Version2{.flags = 0x310, .width = 8, .height = 4, .mips = 1, .surfaces = 2, .order = order}.with(
                    randomBytes(160));
            QCOMPARE(complaintsOf(version3) + complaintsOf(version2), "");
            QCOMPARE(firstUnnoticedCut(version3), -1);
            // Fewer bytes are not even the length of the header, which is all that marks version 2 at first.
            QCOMPARE(firstUnnoticedCut(version2, 4), -1);
            exerciseMutations(version3, 70);
            exerciseMutations(version2, 52);
        }
    }
};

QTEST_APPLESS_MAIN(PvrTest)
#include "pvr_test.moc"
