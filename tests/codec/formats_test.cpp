// DDS, KTX and KTX2 with plain GPU formats, and the HDR codecs.
#include "blocks/astc/legality.h"
#include "blocks/astc/library.h"
#include "blocks/decoding/decode.h"
#include "blocks/uncompressed/plain.h"
#include "container/container.h"
#include "container/open.h"
#include "core/finding_list.h"
#include "core/text.h"
#include "document/format_codes/format_codes.h"
#include "document/writing/byte_writer.h"
#include "document/writing/gpu_texture.h"
#include "quality/log_psnr.h"
#include "support/exercise.h"
#include "support/fixtures.h"
#include "support/inputs.h"
#include "transcode/target.h"

#include <QTest>

using namespace texscope;
using namespace texscope::test;

namespace {

FloatTexel firstTexel(const BlockFormat& format, const char* hex) {
    return decodeFloatArea(BlockImage::adopt(format, 1, 1, bytesOfHex(hex)), {0, 0, {1, 1}}).row(0)[0];
}

/// Nearly all random blocks are illegal in ASTC, so there only their colour is left to chance.
ByteBuffer randomBlocks(const BlockFormat& format, Extent extent, uint32_t seed) {
    constexpr uint64_t kOneColor = 0xFFFF'FFFF'FFFF'FDFC;
    ByteBuffer bytes = randomBytes(format.bytesFor(extent.width, extent.height), seed);
    for (size_t at = 0; astc::sizeOf(format) && at < bytes.size(); at += astc::kBlockBytes)
        store(&bytes[at], kOneColor);
    return bytes;
}

GpuTexture withRandomLevels(GpuTexture texture) {
    uint32_t seed = 0;
    for (uint32_t level = 0; level < 2; ++level) {
        const Extent extent{texture.width >> level, texture.height >> level};
        auto& images = texture.levels.emplace_back();
        while (images.size() <
               size_t{texture.layers.value_or(1)} * texture.faces * sizeAtLevel(texture.depth.value_or(1), level)) {
            ByteBuffer bytes = randomBlocks(*texture.format, extent, ++seed);
            images.push_back(BlockImage::adopt(*texture.format, extent.width, extent.height, std::move(bytes)));
        }
    }
    return texture;
}

bool holds(const Document& document, const GpuTexture& texture) {
    for (uint32_t level = 0; level < texture.levels.size(); ++level) {
        for (uint32_t image = 0; const BlockImage& blocks : texture.levels[level]) {
            if (!std::ranges::equal(blocksOf(document, "native", image++, level), blocks.bytes))
                return false;
        }
    }
    return document.images == texture.levels[0].size();
}

} // namespace

class FormatsTest : public QObject {
    Q_OBJECT

private slots:
    void plainFormatsFollowTheirNames() {
        const auto texelOf = [](const char* name, const char* hex) { return firstTexel(plainFormatNamed(name), hex); };
        QCOMPARE(texelOf("B8G8R8_UNORM", "FF0000"), (FloatTexel{0, 0, 1, 1}));
        QCOMPARE(texelOf("R8G8_SNORM", "807F"), (FloatTexel{-1, 1, 0, 1}));
        QCOMPARE(texelOf("A1R5G5B5_UNORM_PACK16", "007C"), (FloatTexel{1, 0, 0, 0}));
        QCOMPARE(texelOf("A2B10G10R10_UINT_PACK32", "011030C0"), (FloatTexel{1, 4, 3, 3}));
        QCOMPARE(texelOf("R16G16_SINT", "FEFF0001"), (FloatTexel{-2, 256, 0, 1}));
        QCOMPARE(texelOf("R16_SFLOAT", "00C1"), (FloatTexel{-2.5, 0, 0, 1}));
        QCOMPARE(texelOf("R64_SFLOAT", "000000000000F83F"), (FloatTexel{1.5, 0, 0, 1}));
        QCOMPARE(texelOf("B10G11R11_UFLOAT_PACK32", "C0032070"), (FloatTexel{1, 2, 0.5, 1}));
        QCOMPARE(texelOf("E5B9G9R9_UFLOAT_PACK32", "00010181"), (FloatTexel{1, 0.5, 0.25, 1}));
        QCOMPARE(texelOf("D16_UNORM", "FFFF"), (FloatTexel{1, 0, 0, 1}));
    }

    void everyHalfComesBack() {
        for (uint16_t bits = 0; bits <= 0x7C00; ++bits)
            QCOMPARE(halfOfFloat(floatOfHalf(bits)), bits);
        QCOMPARE(halfOfFloat(1 + 0x1p-11F), 0x3C00);
        QCOMPARE(halfOfFloat(-1e6F), 0xFC00);
    }

    void whatIsWrittenIsRead() {
        size_t files = 0;
        for (const FormatCodes& row : allFormatCodes()) {
            for (const GpuWriter* writer : allWriters()) {
                const GpuTexture texture = withRandomLevels({row.format, 32, 16});
                if (row.format->blockDepth > 1 || !writer->check(texture))
                    continue;
                const Document document = readDocument(writer->write(texture));
                const std::string name = std::string(row.format->name) + std::string(writer->extension);
                const std::vector<Finding> findings = exercise(document).findings;
                QVERIFY2(!hasError(findings), name.c_str());
                QVERIFY2(holds(document, texture), name.c_str());
                ++files;
            }
        }
        QVERIFY(files > 100);
    }

    void everyShapeKeepsItsOrder() {
        const BlockFormat* format = findTarget("bc7")->format;
        for (const GpuWriter* writer : allWriters()) {
            for (const GpuTexture& shape :
                 {GpuTexture{format, 8, 8, 5}, {format, 8, 8, {}, 3}, {format, 8, 8, {}, 2, 6}}) {
                const GpuTexture texture = withRandomLevels(shape);
                QVERIFY(holds(readDocument(writer->write(texture)), texture));
            }
        }
    }

    void ktxMayBeBigEndianAndPadsRows() {
        ByteWriter file;
        file.text("\xABKTX 11\xBB\r\n\x1A\n");
        // One texel of 565 in each of two rows.
        for (const uint32_t word : {0x04030201, 0x8363, 2, 0x1907, 0x8D62, 0x1907, 1, 2, 0, 0, 1, 1, 0, 8})
            file.words({static_cast<uint32_t>(byteSwap(word) >> 32)});
        file.bytes(ByteBuffer{0xF8, 0, 0, 0, 0, 0x1F, 0, 0});
        const Document document = readDocument(file.take());
        QVERIFY(!hasError(document.findings));
        QCOMPARE(hexDump(texelsOf(document).bytes()), "FF 00 00 FF 00 00 FF FF");
    }

    void crunchWritesTheSameIntoDdsAndKtx() {
        for (const QString name : {"pipeline/dxt1-cube", "pipeline/rgb-face"}) {
            const Document dds = fixture(name + ".dds");
            const Document ktx = fixture(name + ".ktx");
            QCOMPARE(dds.levels, 5U);
            QCOMPARE(dds.surfaces.size(), ktx.surfaces.size());
            for (const SurfaceEntry& s : dds.surfaces)
                QCOMPARE(hexDump(texelsOf(dds, s.image, s.level).bytes()),
                         hexDump(texelsOf(ktx, s.image, s.level).bytes()));
        }
    }

    void aCutDdsIsSalvaged() {
        ByteBuffer bytes = fixtureBytes("pipeline/dxt5-face.dds");
        bytes.resize(128 + 5 * 16 + 3);
        Progress progress;
        QCOMPARE(
            damageOf(must(decodeSurface(readDocument(bytes), 0, 0, progress, OnDamage::Salvage))).value().lostBlocks,
            uint64_t{11});
    }

    void hdrKeepsItsLight() {
        for (const char* name : {"pipeline/uastc-hdr-4x4.ktx2", "pipeline/astc-hdr-6x6.basis"}) {
            const SymbolicSurface surface = must(tryDecode(fixture(name))).symbols;
            Progress progress;
            const FloatImage light =
                must(decodeFloats(must(transcode(surface, *findTarget("rgba16f"), {}, progress)), progress));
            QVERIFY(std::ranges::max(light.row(0)[15]) > 5 && light.row(0)[0][kRed] < 0.2F);
            QVERIFY(formatFor(surface, *findTarget("bc6h")));
        }
    }

    void undecodedCodecsAreNamed() {
        const Document document = readDocument(withUnknownScheme());
        QCOMPARE(document.codec, "uastc");
        QCOMPARE(tryDecode(document).failure().kind, FailureKind::Unsupported);
        QCOMPARE(texelsOf(fixture("pipeline/astc-8x5.basis")).extent(), (Extent{16, 16}));
    }

    void logPsnrFollowsItsFormula() {
        // 255/256 is eight stops above the knee, and 511/256 is nine.
        const FloatImage reference({2, 2}, {255.0F / 256, 255.0F / 256, 255.0F / 256, 1});
        const auto brighter =
            std::make_shared<const FloatImage>(Extent{2, 2}, FloatTexel{511.0F / 256, 511.0F / 256, 511.0F / 256, 1});
        Progress progress;
        const Score score = must(scoreLogPsnr(asBlocks(brighter), reference, {{kRed, kGreen, kBlue}}, progress));
        QVERIFY(std::abs(score.psnr - 20 * std::log10(24.0)) < 1e-4);
    }
};

QTEST_APPLESS_MAIN(FormatsTest)
#include "formats_test.moc"
