// The two containers that are a header of 16 bytes and one image.
#include "core/finding_code.h"
#include "support/file_making.h"
#include "support/fixtures.h"
#include "support/inputs.h"

#include <QTest>

using namespace texscope;
using namespace texscope::test;

namespace {

using Size = std::array<uint64_t, 3>;

ByteBuffer astcFile(Size block, Size image, Bytes blocks) {
    return FileMaker()
        .number(0x5CA1AB13)
        .numbers({block[0], block[1], block[2]}, 1)
        .numbers({image[0], image[1], image[2]}, 3)
        .add(blocks)
        .bytes();
}

/// Void-extent blocks, each of one opaque grey.
ByteBuffer greyBlocks(std::initializer_list<uint64_t> greys) {
    FileMaker blocks;
    for (const uint64_t grey : greys)
        blocks.number(0xFFFFFFFFFFFFFDFC, 8).numbers({grey * 257, grey * 257, grey * 257, 0xFFFF}, 2);
    return blocks.bytes();
}

ByteBuffer pkmFile(std::string_view version, uint64_t type, Extent padded, Extent size, Bytes blocks) {
    return FileMaker(std::endian::big)
        .add("PKM ")
        .add(version)
        .numbers({type, padded.width, padded.height, size.width, size.height}, 2)
        .add(blocks)
        .bytes();
}

} // namespace

class AstcAndPkmTest : public QObject {
    Q_OBJECT

private slots:
    void astcCoversItsSizeInWholeBlocks() {
        const ByteBuffer file = astcFile({10, 6, 1}, {11, 7, 1}, greyBlocks({10, 20, 30, 40}));
        QCOMPARE(complaintsOf(file), "");
        QCOMPARE(readDocument(file).container, ContainerKind::Astc);
        const Image texels = texelsOf(readDocument(file));
        QCOMPARE(texels.extent(), (Extent{11, 7}));
        QCOMPARE(texels.row(5)[9], (Rgba{10, 10, 10, 255}));
        QCOMPARE(texels.row(6)[10], (Rgba{40, 40, 40, 255}));
    }

    void anAstcVolumeHasFlatOrSolidBlocks() {
        const auto greysOf = [](const ByteBuffer& file) {
            const Document document = readDocument(file);
            QList<int> greys;
            for (uint32_t z = 0; z < document.images && document.shape == Shape::Volume; ++z)
                greys << texelsOf(document, z).row(0)[0][0];
            return greys;
        };
        QCOMPARE(greysOf(astcFile({4, 4, 1}, {4, 4, 2}, greyBlocks({10, 20}))), (QList{10, 20}));
        QCOMPARE(greysOf(astcFile({3, 3, 3}, {3, 3, 4}, greyBlocks({10, 20}))), (QList{10, 10, 10, 20}));
    }

    void wrongAstcFieldsAreNamed() {
        QCOMPARE(complaintsOf(astcFile({7, 7, 1}, {1, 1, 1}, greyBlocks({0}))), "astc-header");
        QCOMPARE(complaintsOf(astcFile({4, 4, 1}, {1, 1, 0}, greyBlocks({0}))), "astc-header");
        QCOMPARE(complaintsOf(astcFile({4, 4, 1}, {0xFFFFFF, 0xFFFFFF, 1}, {})), "limit");
        QCOMPARE(complaintsOf(astcFile({4, 4, 1}, {1, 1, 0xFFFFFF}, {})), "limit");
    }

    void pkmHoldsEachKindOfEtc() {
        const Document source = fixture("etc1s-badge.basis");
        for (const auto& [target, type] :
             {std::pair("etc1", 0), std::pair("etc2", 3), std::pair("eac-r11", 5), std::pair("eac-rg11", 6)}) {
            const ByteBuffer blocks = blocksOf(source, target);
            const ByteBuffer file = pkmFile(type == 0 ? "10" : "20", type, {64, 64}, {61, 63}, blocks);
            QCOMPARE(complaintsOf(file), "");
            QCOMPARE(blocksOf(readDocument(file), "native"), blocks);
            QCOMPARE(texelsOf(readDocument(file)).extent(), (Extent{61, 63}));
        }
        const auto ofType = [](uint64_t type) { return readDocument(pkmFile("20", type, {4, 4}, {4, 4}, {})); };
        for (const auto& [srgb, linear] : {std::pair(9, 1), std::pair(10, 3), std::pair(11, 4)}) {
            QVERIFY(ofType(srgb).isSrgb && !ofType(linear).isSrgb);
            QCOMPARE(ofType(srgb).nativeFormat, ofType(linear).nativeFormat);
        }
        QVERIFY(ofType(7).nativeFormat->values == Values::Signed && ofType(7).nativeFormat->channels == 1);
        QVERIFY(ofType(8).nativeFormat->values == Values::Signed && ofType(8).nativeFormat->channels == 2);
        QCOMPARE(tryDecode(ofType(2)).failure().code, FindingCode::Codec);
    }

    void wrongPkmFieldsAreNamed() {
        const ByteBuffer block = randomBytes(8);
        QCOMPARE(complaintsOf(pkmFile("30", 1, {4, 4}, {4, 4}, block)), "pkm-header");
        QCOMPARE(complaintsOf(pkmFile("10", 1, {4, 4}, {4, 4}, block)), "pkm-header");
        QCOMPARE(complaintsOf(pkmFile("20", 1, {8, 4}, {4, 4}, block)), "pkm-header");
        QCOMPARE(complaintsOf(pkmFile("20", 1, {4, 4}, {4, 0}, block)), "pkm-header");
    }

    void aCutFileKeepsTheRowsBeforeTheCut() {
        Progress progress;
        const Document cut = readDocument(astcFile({4, 4, 1}, {4, 8, 1}, greyBlocks({10})));
        QVERIFY(must(decodeSurface(cut, 0, 0, progress, OnDamage::Salvage)).blocks ==
                (std::vector{BlockState::Intact, BlockState::Lost}));
    }

    void everyCutIsNoticedAndNoMutationBreaksTheReaders() {
        for (const ByteBuffer& file : {astcFile({5, 4, 1}, {9, 7, 1}, greyBlocks({1, 2, 3, 4})),
                                       astcFile({3, 3, 3}, {4, 3, 5}, greyBlocks({1, 2, 3, 4})),
                                       pkmFile("20", 3, {8, 8}, {7, 5}, randomBytes(64))}) {
            QCOMPARE(complaintsOf(file), "");
            QCOMPARE(firstUnnoticedCut(file), -1);
            exerciseMutations(file, 16);
        }
    }
};

QTEST_APPLESS_MAIN(AstcAndPkmTest)
#include "astc_and_pkm_test.moc"
