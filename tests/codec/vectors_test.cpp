// Every vector path against the portable one. instruction_sets_test shows that each of them is really taken.
#include "blocks/decoding/decode.h"
#include "document/format_codes/format_codes.h"
#include "quality/comparison.h"
#include "support/fixtures.h"
#include "support/inputs.h"
#include "support/instruction_sets.h"
#include "transcode/target.h"

#include <QTest>

using namespace texscope;
using namespace texscope::test;

namespace {

ByteBuffer transcoded(const SymbolicSurface& surface, const Target& target) {
    Progress progress;
    const BlockImage blocks = must(transcode(surface, target, {}, progress));
    const Image texels = must(decodeImage(blocks, progress));
    ByteBuffer both(blocks.bytes.begin(), blocks.bytes.end());
    both.insert(both.end(), texels.bytes().begin(), texels.bytes().end());
    return both;
}

} // namespace

class VectorsTest : public QObject {
    Q_OBJECT

private slots:
    void decoders() {
        for (const FormatCodes& row : allFormatCodes()) {
            // 19 blocks leave part of a vector over.
            const uint32_t width = row.format->order == BlockOrder::Morton ? 128 : 75;
            const BlockImage blocks =
                BlockImage::adopt(*row.format, width, 32, randomBytes(row.format->bytesFor(width, 32)));
            const auto decoded = [&] {
                const Image image = decodeArea(blocks, {0, 0, {width, 32}});
                return ByteBuffer(image.bytes().begin(), image.bytes().end());
            };
            QVERIFY2(instructionSetsThatDiffer(decoded).empty(), std::string(row.format->name).c_str());
        }
    }

    void transcodes() {
        const ByteBuffer noise = randomBytes(uint64_t{64} * 64 * 16);
        std::vector<SymbolicSurface> surfaces = {uastc::PackedSurface{256, 256, noise, nullptr, true}};
        for (const char* name : {"etc1s-patchwork.basis", "etc1s-odd.basis", "etc1s-cube.basis",
                                 "uastc-patchwork.basis", "uastc-odd.basis"})
            surfaces.push_back(must(tryDecode(fixture(name))).symbols);
        for (const SymbolicSurface& surface : surfaces) {
            QVERIFY(formatFor(surface, *findTarget("bc7")));
            for (const Target& target : allTargets()) {
                if (formatFor(surface, target))
                    QVERIFY2(instructionSetsThatDiffer([&] { return transcoded(surface, target); }).empty(),
                             target.name.data());
            }
        }
    }

    void scores() {
        // A width of 37 leaves part of a vector over.
        const Document document = fixture("uastc-odd.basis");
        const SymbolicSurface surface = must(tryDecode(document)).symbols;
        Progress progress;
        const Reference reference = must(referenceFromDecode(document, surface, progress));
        for (const char* target : {"bc1", "bc3", "eac-rg11"}) {
            const auto figures = [&] {
                const Score score = must(compare(surface, {findTarget(target)}, reference, progress)).score;
                return std::tuple(score.psnr, score.psnrLuma, score.psnrByChannel, score.psnrAlphaWeighted,
                                  score.largestError);
            };
            QCOMPARE(instructionSetsThatDiffer(figures), "");
        }
    }

    void pvrtcVectorsAgreeWithTheGeneralDecoder() {
        for (const char* name : {"pvrtc1-rgba", "pvrtc2-rgba"}) {
            const BlockFormat& format = *findTarget(name)->format;
            ByteBuffer bytes = randomBytes(format.bytesFor(128, 16));
            // The mode bit is the lowest of each block's fifth byte.
            for (size_t at = 4; at < bytes.size(); at += 8)
                bytes[at] &= 0xFE;
            const Image plain = decodeArea({&format, 128, 16, bytes}, {4, 0, {124, 4}});
            // One mode bit sends its row to the general decoder, and changes no other block's texels.
            bytes[4] |= 1;
            QVERIFY(
                std::ranges::equal(decodeArea({&format, 128, 16, bytes}, {4, 0, {124, 4}}).values(), plain.values()));
        }
    }
};

QTEST_APPLESS_MAIN(VectorsTest)
#include "vectors_test.moc"
