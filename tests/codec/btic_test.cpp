// Examples worked out from the specification and docs/btic.md, and round trips through the writer.
#include "blocks/block_bits.h"
#include "container/btic/btic.h"
#include "container/btic/markers.h"
#include "container/open.h"
#include "core/deflate64.h"
#include "core/finding_code.h"
#include "core/finding_list.h"
#include "core/text.h"
#include "payload/btic/colors.h"
#include "payload/btic/image.h"
#include "support/exercise.h"
#include "support/fixtures.h"
#include "support/inputs.h"

#include <QTest>

#include <random>
#include <zlib.h>

using namespace texscope;
using namespace texscope::btic;
using namespace texscope::test;

namespace {

/// Eight equal bytes for each letter.
ByteBuffer unitsOf(std::string_view letters) {
    ByteBuffer bytes(letters.size() * 8);
    for (size_t i = 0; i < bytes.size(); ++i)
        bytes[i] = static_cast<uint8_t>(letters[i / 8]);
    return bytes;
}

/// With runs and repeats, and many of the bytes that must be escaped.
ByteBuffer contentFor(const Header& header, unsigned seed) {
    std::mt19937 random(seed);
    ByteBuffer bytes(header.offsetOf(header.levels()));
    for (size_t i = 0; i < bytes.size(); ++i)
        bytes[i] =
            i >= 48 && i / 96 % 2 == 0 ? bytes[i - 48] : static_cast<uint8_t>(random() % 4 == 0 ? 255 : random());
    return bytes;
}

ByteBuffer levelsOf(const Document& document, uint32_t image) {
    ByteBuffer all;
    for (const SurfaceEntry& surface : document.surfacesOf(image))
        std::ranges::copy(blocksOf(document, "native", image, surface.level), std::back_inserter(all));
    return all;
}

Document still(const BticImage& image, BticDeflate deflate) {
    return readDocument(writeBtic(std::array{BticFrame{FrameType::Still, {image}}}, deflate));
}

} // namespace

class BticTest : public QObject {
    Q_OBJECT

private slots:
    void escapesAreThoseOfRealFiles() {
        const Lump lump = must(readLump(bytesOfHex("FFFC 000F 54444154 FF00 FF01 FF3C FF41 07"), 0));
        QCOMPARE(lump.tag, "TDAT");
        QCOMPARE(hexDump(lump.content), "FF FF 00 FF FC FF 21 07");
        QCOMPARE(must(readLump(bytesOfHex("FFFC 0008 54444154 FF80"), 0)).illegalEscape.value(), uint64_t{8});
    }

    void aLongLumpHasALongSize() {
        ByteBuffer stream;
        appendLump(stream, "TDAT", ByteBuffer(70000, 1));
        QCOMPARE(hexDump(Bytes(stream).first(8)), "FF FC 00 00 00 01 11 7A");
        QCOMPARE(must(readLump(stream, 0)).content.size(), size_t{70000});
    }

    void blockPackCopiesAndRepeats() {
        // Two literals, a run of three from two back, one block from five back, and a literal.
        const ByteBuffer commands = bytesOfHex("F2 4141414141414141 4242424242424242 E1 02 05 00 4343434343434343");
        QCOMPARE(
            decodeBlocks({.width = 28, .height = 4, .type = kBc1, .filter = kBlockPack}, commands, {}, {}, {}).bytes,
            unitsOf("ABABAAC"));
    }

    void splitBlockPackCountsInRowsAndSharesItsLiterals() {
        // Alpha: two literals, and a run of two from a row up. Colour: a literal, a run of two, and a literal.
        const ByteBuffer commands = bytesOfHex("F2 E0 F8 00  00 E0 01 00");
        QCOMPARE(decodeBlocks({.width = 8, .height = 8, .type = kBc3, .filter = kSplitBlockPack}, commands,
                              unitsOf("abCD"), {}, {})
                     .bytes,
                 unitsOf("aCbCaCbD"));
    }

    void impossibleCommandsAreNamed() {
        const auto faultOf = [](const char* hex) {
            return decodeBlocks({.width = 8, .height = 4, .type = kBc1, .filter = kBlockPack}, bytesOfHex(hex), {}, {},
                                {})
                .fault.value()
                .code;
        };
        QCOMPARE(faultOf("01"), FindingCode::ImpossiblePrediction);
        QCOMPARE(faultOf("00 4141414141414141 E1 01"), FindingCode::StreamOverruns);
        QCOMPARE(faultOf("00 4141414141414141"), FindingCode::StreamEndsEarly);
        QCOMPARE(faultOf("FF"), FindingCode::InvalidCode);
    }

    void scanlineFiltersPredict() {
        // Left, up, average, Paeth and linear, over two grey texels a row.
        const ByteBuffer data = bytesOfHex("01 02 03 04 05  0A 05  01 01  05 00  00 01  02 FF");
        QCOMPARE(
            hexDump(decodeSamples({.width = 2, .height = 5, .type = kY, .filter = kScanlineFilter}, data, {}).bytes),
            "0A 0F 0B 10 0A 0D 0A 0E 0C 0F");
    }

    void vliPackFoldsSigns() {
        // 1, -1, 300, and then the last three again.
        const ByteBuffer data = bytesOfHex("02 01 8258 E1 03");
        QCOMPARE(hexDump(decodeSamples({.width = 6, .height = 1, .type = kY, .pixelType = kShortVli}, data, {}).bytes),
                 "01 00 FF FF 2C 01 01 00 FF FF 2C 01");
    }

    void colourTransforms() {
        const auto rgbOf = [](ColorSpace space, Triple stored) {
            return toRgb({.width = 1, .height = 1, .type = kYuv, .colorSpace = space}, stored);
        };
        QCOMPARE(rgbOf(kYcbcr, {76, 85, 255}), (Triple{254, 0, 0}));
        QCOMPARE(rgbOf(kRct, {100, 128 - 20, 128 + 60}), (Triple{150, 90, 70}));
        QCOMPARE(rgbOf(kMjxr, {100, 128 + 20, 128 + 10}), (Triple{85, 105, 105}));
        QCOMPARE(toRgb({.width = 1, .height = 1, .type = kBgr}, {1, 2, 3}), (Triple{3, 2, 1}));
        const ChannelLayout uvay{kNoSwizzle, ChannelCoding::BticUvay};
        QCOMPARE(uvay.restore({148, 138, 50, 100}), (Rgba{85, 105, 105, 100}));
        QCOMPARE(uvay.restore({168, 148, 224, 100}), (Rgba{85, 105, 105, 255}));
    }

    void deflate64HasLongerMatches() {
        // Fixed codes: the literal 'A', length code 285 with 997 in its sixteen bits, distance 1, and the end.
        ByteBuffer stream = {0x89, 0xCE};
        uint64_t bits = 3;
        unsigned count = 3;
        const auto code = [&](uint32_t value, unsigned length) {
            while (length-- > 0)
                bits |= uint64_t{value >> length & 1} << count++;
        };
        code(0x30 + 'A', 8);
        code(0xC0 + 285 - 280, 8);
        bits |= uint64_t{997} << count;
        for (count += 16 + 5 + 7; stream.size() < 2 + (count + 7) / 8; bits >>= 8)
            stream.push_back(static_cast<uint8_t>(bits));
        const ByteBuffer plain(1001, 'A');
        for (int shift = 24; shift >= 0; shift -= 8)
            stream.push_back(static_cast<uint8_t>(adler32(1, plain.data(), 1001) >> shift));
        QVERIFY(inflateEitherDeflate(stream, 5000).isWhole);
        QCOMPARE(inflateEitherDeflate(stream, 5000).bytes, plain);
        stream.back() ^= 1;
        QVERIFY(!inflateEitherDeflate(stream, 5000).isWhole);
    }

    void everyBlockImageComesBack() {
        for (uint32_t type = kBc1; type <= kUvay; ++type) {
            for (const Filter filter : {kNoFilter, kBlockPack, kSplitBlockPack}) {
                const Header header{.width = 150, .height = 21, .type = type, .lastLevel = 7, .filter = filter};
                const ByteBuffer content = contentFor(header, type);
                const Document document = still({header, content}, static_cast<BticDeflate>((type + filter) % 3));
                QVERIFY(!hasError(exercise(document).findings));
                QCOMPARE(levelsOf(document, 0), content);
            }
        }
    }

    void everyRawImageComesBack() {
        for (const ImageType type : {kRgba, kRgb, kBgra, kBgr, kY, kYa}) {
            for (uint32_t pixels = kDefaultPixels; pixels <= kHalfVli; ++pixels) {
                for (const Filter filter : {kNoFilter, kScanlineFilter, kSquareFilter}) {
                    const Header header{.width = 38,
                                        .height = 22,
                                        .type = type,
                                        .firstLevel = 1,
                                        .lastLevel = 3,
                                        .filter = filter,
                                        .pixelType = pixels};
                    const ByteBuffer content = contentFor(header, pixels);
                    const Document document = still({header, content}, BticDeflate::Lumps);
                    QCOMPARE(document.width, 19U);
                    QCOMPARE(levelsOf(document, 0), content);
                }
            }
        }
    }

    void yuvComesBackWithinItsRounding() {
        for (const ColorSpace space : {kYcbcr, kRct, kMjxr}) {
            const Header header{.width = 16,
                                .height = 16,
                                .type = kYuva,
                                .filter = kSquareFilter,
                                .colorSpace = space,
                                .pixelType = kByteVli};
            ByteBuffer content = contentFor(header, space);
            std::ranges::transform(content, content.begin(), [](uint8_t value) { return 64 + value / 2; });
            QVERIFY(std::ranges::equal(levelsOf(still({header, content}, BticDeflate::Nothing), 0), content,
                                       [&](int a, int b) { return std::abs(a - b) <= (space == kRct ? 0 : 1); }));
        }
    }

    void layersAreNamedImages() {
        const Header header{.width = 8, .height = 8};
        const BticFrame frame{
            FrameType::Still,
            {{header, contentFor(header, 1), "door"}, {header, contentFor(header, 2), "door", "XYZ"}}};
        const Document document = readDocument(writeBtic(std::array{frame}));
        QCOMPARE(document.traitsOf(1).name, "door: XYZ");
        QCOMPARE(levelsOf(document, 1), frame.images[1].levels);
    }

    void aPFrameBuildsOnTheIFrame() {
        const Header header{.width = 16, .height = 4, .type = kBc1, .filter = kSplitBlockPack};
        const std::array frames = {BticFrame{FrameType::Intra, {{header, unitsOf("ABCD")}}},
                                   BticFrame{FrameType::Predicted, {{header, unitsOf("ABCE")}}},
                                   BticFrame{FrameType::Predicted, {{header, unitsOf("ABCD")}}}};
        const Document document = readDocument(writeBtic(frames));
        QCOMPARE(document.shape, Shape::Video);
        for (const uint32_t frame : {2, 0, 1})
            QCOMPARE(levelsOf(document, frame), frames[frame].images[0].levels);
        const std::vector<CommandCount> commands = analysisOf(document).statistics.commands;
        QCOMPARE(commands.at(0).units, uint64_t{5});
        QCOMPARE(commands.at(2).units, uint64_t{7});
    }

    void aCutFileIsSalvaged() {
        const Header header{.width = 32, .height = 32, .type = kBc1, .filter = kBlockPack};
        ByteBuffer bytes = *still({header, contentFor(header, 1)}, BticDeflate::Nothing).storage;
        const Document half = readDocument({bytes.begin(), bytes.end() - 150});
        Progress progress;
        const DecodedSurface surface = must(decodeSurface(half, 0, 0, progress, OnDamage::Salvage));
        const Damage damage = damageOf(surface).value();
        QVERIFY(damage.lostBlocks > 0 && damage.lostBlocks < damage.blocks);
        const ByteBuffer content = contentFor(header, 1);
        const auto salvaged = std::get<NativeSurface>(surface.symbols);
        for (size_t block = 0; block < damage.blocks - damage.lostBlocks; ++block)
            QCOMPARE(load<uint64_t>(&salvaged.bytes[8 * block]), load<uint64_t>(&content[8 * block]));
        for (bytes.pop_back(); !bytes.empty(); bytes.pop_back())
            QCOMPARE(exercise(readDocument(bytes)).findings.at(0).code, FindingCode::Truncated);
    }
};

QTEST_APPLESS_MAIN(BticTest)
#include "btic_test.moc"
