// Which profile stored ASTC blocks are decoded with, and what becomes of illegal ones.
#include "blocks/astc/astc.h"
#include "blocks/astc/legality.h"
#include "blocks/astc/library.h"
#include "blocks/decoding/decode.h"
#include "container/container.h"
#include "core/finding_code.h"
#include "core/text.h"
#include "document/writing/gpu_texture.h"
#include "support/exercise.h"
#include "support/fixtures.h"
#include "support/inputs.h"
#include "support/ktx_file.h"

#include <QTest>

using namespace texscope;
using namespace texscope::test;

namespace {

constexpr uint32_t kGlAstc4x4 = 0x93B0;
constexpr uint32_t kGlAstc4x4Srgb = 0x93D0;

/// For each letter a block: Grey, HDR with the value 4, or one with a Reserved mode.
ByteBuffer blocksOfKinds(std::string_view kinds) {
    QByteArray hex;
    for (const char kind : kinds)
        hex += kind == 'G'   ? "FCFDFFFFFFFFFFFF 808080808080FFFF"
               : kind == 'H' ? "FCFFFFFFFFFFFFFF 004400440044003C"
                             : "0000000000000000 0000000000000000";
    return bytesOfHex(hex.constData());
}

/// 8×8 with two levels, of four blocks and of one, under the code for LDR.
Document written(ContainerKind container, std::string_view largest, std::string_view smallest, bool isSrgb = false) {
    const BlockFormat& format = kAstc4x4Format;
    GpuTexture texture{.format = &format, .width = 8, .height = 8};
    texture.marks.transfer = isSrgb ? khronos::kSrgb : khronos::kLinear;
    texture.levels = {{BlockImage::adopt(format, 8, 8, blocksOfKinds(largest))},
                      {BlockImage::adopt(format, 4, 4, blocksOfKinds(smallest))}};
    return readDocument(findWriter(container)->write(texture));
}

Finding findingOf(const Document& document, FindingCode code) {
    const std::vector<Finding> findings = analysisOf(document).findings;
    return findings.at(static_cast<size_t>(std::ranges::find(findings, code, &Finding::code) - findings.begin()));
}

FloatTexel firstValue(const Document& document, uint32_t level) {
    const auto blocks = std::get<NativeSurface>(must(tryDecode(document, 0, level)).symbols);
    return decodeFloatArea(blocks, {0, 0, {1, 1}}).row(0)[0];
}

/// Every texel is a third of the way from black to the grey 8.
ByteBuffer darkRamp() {
    astc::DirectBlock block;
    block.endpoints = {0, 8, 0, 8, 0, 8};
    for (unsigned texel = 0; texel < 16; ++texel)
        block.setWeight(0, texel, 1);
    ByteBuffer bytes(16);
    store(bytes.data(), astc::pack(block));
    return bytes;
}

bool isAllErrorColor(const BlockFormat& format, Bytes block) {
    const BlockView view{&format, format.blockWidth, format.blockHeight, block};
    const Image texels = decodeArea(view, {0, 0, {format.blockWidth, format.blockHeight}});
    return std::ranges::count(texels.values(), astc::kErrorColor) == std::ssize(texels.values());
}

} // namespace

class AstcProfileTest : public QObject {
    Q_OBJECT

private slots:
    void hdrBlocksAreFoundAtAnyLevel() {
        for (const auto& [container, severity] :
             {std::pair(ContainerKind::Ktx, Severity::Note), {ContainerKind::Ktx2, Severity::Warning}}) {
            const Document document = written(container, "GGGG", "H");
            exercise(document);
            QCOMPARE(firstValue(document, 1), (FloatTexel{4, 4, 4, 1}));
            const Finding finding = findingOf(document, FindingCode::AstcProfile);
            QCOMPARE(finding.severity, severity);
            QVERIFY(finding.message.starts_with("1 of 5 ASTC blocks is HDR"));
            QCOMPARE(hexDump(clip(document.bytes(), finding.range)), hexDump(blocksOfKinds("H")));

            const Document ldr = written(container, "GGGG", "G");
            QVERIFY(!ldr.nativeFormat->isHdr());
            QCOMPARE(codesOf(analysisOf(ldr).findings), QStringList());
        }
    }

    void hdrBlocksUnderAnSrgbCodeAreAlwaysAWarning() {
        const Document document = written(ContainerKind::Ktx, "HHHH", "H", true);
        QCOMPARE(findingOf(document, FindingCode::AstcProfile).severity, Severity::Warning);
        QCOMPARE(document.codec, "ASTC HDR 4×4");
        QVERIFY(!document.isSrgb);
    }

    void illegalBlocksAreCountedPlacedAndLost() {
        for (const ContainerKind container : {ContainerKind::Ktx, ContainerKind::Ktx2}) {
            const Document document = written(container, "GRGR", "G");
            exercise(document);
            const Finding finding = findingOf(document, FindingCode::AstcBlock);
            QCOMPARE(finding.message, "slice 0 (image 0, level 0): 2 of 4 ASTC blocks are illegal: block (1, 0), the "
                                      "first, has a reserved block mode");
            QCOMPARE(finding.spot.block, (std::array<uint32_t, 2>{1, 0}));
            QCOMPARE(finding.range, (ByteRange{document.slices[0].range.offset + 16, 16}));
            QCOMPARE(finding.severity, document.container == ContainerKind::Ktx2 ? Severity::Warning : Severity::Error);
            QCOMPARE(tryDecode(document).failure().code, FindingCode::AstcBlock);
            QVERIFY(tryDecode(document, 0, 1));
            Progress progress;
            QCOMPARE(must(decodeSurface(document, 0, 0, progress, OnDamage::Salvage)).blocks,
                     (std::vector{BlockState::Intact, BlockState::Lost, BlockState::Intact, BlockState::Lost}));
        }
    }

    void illegalBlocksAreFoundInBasis() {
        const Document intact = fixture("pipeline/astc-8x5.basis");
        ByteBuffer bytes = *intact.storage;
        std::fill_n(&bytes[intact.slices[0].range.offset], 16, 0);
        QCOMPARE(codesOf(exercise(readDocument(resealed(bytes))).findings), QStringList{"astc-block"});
    }

    void damageDoesNotMakeATextureHdr() {
        const Document document = written(ContainerKind::Ktx, "GRHR", "G");
        QVERIFY(!document.nativeFormat->isHdr());
        QVERIFY(findingOf(document, FindingCode::AstcBlock).message.find("3 of 4") != std::string::npos);
    }

    // The weight is 21 of 64. Widened with 0x80, the ends 0x0080 and 0x0880 blend to 0x0320. Widened with themselves,
    // 0x0000 and 0x0808 blend to 0x02A3.
    void srgbBlocksAreWidenedInTheirOwnWay() {
        const KtxFile linear{.internalFormat = kGlAstc4x4, .levels = {darkRamp()}};
        const KtxFile srgb{.internalFormat = kGlAstc4x4Srgb, .levels = {darkRamp()}};
        QCOMPARE(texelsOf(linear.read()).row(0)[0], (Rgba{2, 2, 2, 255}));
        QCOMPARE(texelsOf(srgb.read()).row(0)[0], (Rgba{3, 3, 3, 255}));
        const KtxFile larger{.internalFormat = kGlAstc4x4Srgb + 4, .levels = {darkRamp()}};
        QCOMPARE(texelsOf(larger.read()).row(0)[0], (Rgba{3, 3, 3, 255}));
    }

    void srgbBlocksAreNotEncodedAgainForTheAstcTarget() {
        const KtxFile srgb{.internalFormat = kGlAstc4x4Srgb, .levels = {darkRamp()}};
        QCOMPARE(blocksOf(srgb.read(), "astc"), darkRamp());
    }

    // libastcenc judges the same blocks: with the HDR profile only an illegal one fails, and with the LDR profile an
    // HDR block has the error colour in some texel.
    void verdictsAgreeWithTheLibrary() {
        constexpr size_t kBlocks = 4096;
        for (size_t size = 0; size < astc::kBlockSizes.size(); ++size) {
            const BlockFormat& format = astc::formatOf(size, astc::Profile::Ldr);
            ByteBuffer blocks = randomBytes(kBlocks * 16, static_cast<uint32_t>(size));
            size_t legal = 0;
            for (size_t i = 0; i < kBlocks; ++i) {
                const MutableBytes block = std::span(blocks).subspan(i * 16, 16);
                // Every block mode once, and then void extents.
                const auto mode = static_cast<uint16_t>(i < 2048 ? i : i < 3000 ? 0x1FC | (i & 3) << 9 : i % 2048);
                store(block.data(), static_cast<uint16_t>((load<uint16_t>(block.data()) & 0xF800) | mode));
                const astc::Verdict verdict = astc::examine(format, load<Bits128>(block.data()));
                const bool isIllegal = astc::describeBlock(format, block)[0].value == "illegal";
                QVERIFY2((verdict.fault != nullptr) == isIllegal,
                         (std::string(format.name) + " " + hexDump(block)).c_str());
                if (!isIllegal && !verdict.isHdr)
                    QVERIFY2(!isAllErrorColor(format, block), hexDump(block).c_str());
                const bool hasOneMode = bitsOf(block[1], 3, 2) == 0;
                if (verdict.isHdr && hasOneMode)
                    QVERIFY2(isAllErrorColor(format, block), hexDump(block).c_str());
                legal += isIllegal ? 0 : 1;
            }
            QVERIFY(legal > 100);
        }
    }
};

QTEST_APPLESS_MAIN(AstcProfileTest)
#include "astc_profile_test.moc"
