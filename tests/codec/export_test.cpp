// Reads what is exported with offsets taken from the three specifications, and DDS with Pillow too.

#include "blocks/decoding/decode.h"
#include "container/dds/dds.h"
#include "container/ktx/ktx.h"
#include "container/ktx2/ktx2.h"
#include "container/open.h"
#include "core/finding_list.h"
#include "core/text.h"
#include "support/fixtures.h"
#include "transcode/export/whole_texture.h"

#include <QProcess>
#include <QTemporaryDir>
#include <QTest>

using namespace texscope;
using namespace texscope::test;

namespace {

Result<ByteBuffer> tryExport(const Document& document, std::string_view target, const GpuWriter& writer,
                             TexturePart part = {}) {
    Progress progress;
    SurfaceSource source(document);
    TRY_ASSIGN(ExportedTexture file, exportTexture(source, part, *findTarget(target), {}, writer, progress));
    return std::move(file.bytes);
}

ByteBuffer exported(const QString& name, std::string_view target, const GpuWriter& writer, TexturePart part = {}) {
    return must(tryExport(fixture(name), target, writer, part));
}

std::vector<uint32_t> wordsAt(const ByteBuffer& file, size_t offset, size_t count) {
    std::vector<uint32_t> words(count);
    if (offset + 4 * count > file.size())
        throw std::out_of_range("the file is too short");
    for (size_t i = 0; i < count; ++i)
        words[i] = load<uint32_t>(&file[offset + 4 * i]);
    return words;
}

using Words = std::vector<uint32_t>;

/// Whether a surface's blocks stand at `offset`, which then moves past them.
bool takes(const ByteBuffer& file, size_t& offset, const ByteBuffer& blocks) {
    const Bytes found = clip(file, {offset, blocks.size()});
    offset += blocks.size();
    return std::ranges::equal(found, blocks);
}

} // namespace

class ExportTest : public QObject {
    Q_OBJECT

private slots:
    void ddsHasEachFaceWithItsMips() {
        const Document cube = fixture("uastc-cube.ktx2");
        const ByteBuffer file = exported("uastc-cube.ktx2", "bc7", kDdsWriter);
        QCOMPARE(wordsAt(file, 12, 5), (Words{16, 16, 256, 0, 5}));
        QCOMPARE(wordsAt(file, 108, 2), (Words{0x401008, 0xFE00}));
        QCOMPARE(wordsAt(file, 128, 4), (Words{99, 3, 4, 1}));
        size_t at = 148;
        for (const SurfaceEntry& surface : cube.surfaces)
            QVERIFY(takes(file, at, blocksOf(cube, "bc7", surface.image, surface.level)));
        QCOMPARE(at, file.size());
    }

    void pillowReadsTheSameTexels() {
        const QTemporaryDir folder;
        for (const auto& [name, target] :
             {std::pair("uastc-odd.basis", "bc7"), std::pair("uastc-odd.basis", "rgba32"),
              std::pair("unity-dxt5.crn", "native"), std::pair("binomial-dxt1.crn", "bc1")}) {
            writeFile(folder.filePath("out.dds"), exported(name, target, kDdsWriter));
            QProcess python;
            python.start(
                PYTHON,
                {"-c",
                 "import sys, PIL.Image as I; sys.stdout.buffer.write(I.open(sys.argv[1]).convert('RGBA').tobytes())",
                 folder.filePath("out.dds")});
            QVERIFY2(python.waitForFinished() && python.exitCode() == 0, python.readAllStandardError());
            Progress progress;
            const BlockImage blocks =
                must(transcode(must(tryDecode(fixture(name))).symbols, *findTarget(target), {}, progress));
            QVERIFY2(python.readAllStandardOutput().toStdString() ==
                         asText(must(decodeImage(blocks, progress)).bytes()),
                     target);
        }
    }

    void ktxHasEachLevelWithItsImages() {
        for (const auto& [name, layers, faces] :
             {std::tuple("etc1s-cube.basis", 0U, 6U), std::tuple("etc1s-video.ktx2", 4U, 1U)}) {
            const Document document = fixture(name);
            const ByteBuffer file = exported(name, "etc1", kKtxWriter);
            QCOMPARE(wordsAt(file, 12, 12), (Words{0x04030201, 0, 1, 0, 0x8D64, 0x1907, document.width, document.height,
                                                   0, layers, faces, document.levels}));
            size_t at = 64 + wordsAt(file, 60, 1)[0];
            for (uint32_t level = 0; level < document.levels; ++level) {
                QCOMPARE(wordsAt(file, at, 1)[0], blocksOf(document, "etc1", 0, level).size() * std::max(layers, 1U));
                at += 4;
                for (uint32_t image = 0; image < document.images; ++image)
                    QVERIFY(takes(file, at, blocksOf(document, "etc1", image, level)));
            }
            QCOMPARE(at, file.size());
        }
    }

    void ktxPadsRowsAndSaysWhichWayIsUp() {
        const ByteBuffer file = exported("etc1s-odd.basis", "rgb565", kKtxWriter);
        QCOMPARE(wordsAt(file, 64 + wordsAt(file, 60, 1)[0], 1)[0], 76 * 21);
        QVERIFY(asText(file).find("S=r,T=u") != std::string_view::npos);
    }

    void ktx2IndexesEachLevel() {
        const Document cube = fixture("etc1s-cube.basis");
        const ByteBuffer file = exported("etc1s-cube.basis", "astc", kKtx2Writer);
        QCOMPARE(wordsAt(file, 12, 9), (Words{158, 1, 16, 16, 0, 0, 6, 5, 0}));
        for (uint32_t level = 0; level < 5; ++level) {
            size_t at = wordsAt(file, 80 + size_t{24} * level, 1)[0];
            const size_t end = at + wordsAt(file, 88 + size_t{24} * level, 1)[0];
            QCOMPARE(at % 16, 0);
            for (uint32_t face = 0; face < 6; ++face)
                QVERIFY(takes(file, at, blocksOf(cube, "astc", face, level)));
            QCOMPARE(at, end);
        }
    }

    void everyKtx2OpensWithoutAnError() {
        for (const Target& target : allTargets()) {
            if (auto file = tryExport(fixture("etc1s-badge.ktx2"), target.name, kKtx2Writer))
                QVERIFY2(!hasError(readDocument(std::move(*file)).findings), target.name.data());
            else
                QVERIFY(target.name == "native" || target.format->isHdr() || target.name == "fxt1" ||
                        target.name.starts_with("atc"));
        }
    }

    void smallPvrtc1LevelsRepeatTheirBlock() {
        const ByteBuffer file = exported("etc1s-badge.basis", "pvrtc1-rgba", kKtx2Writer, {.level = 6});
        const ByteBuffer block = blocksOf(fixture("etc1s-badge.basis"), "pvrtc1-rgba", 0, 6);
        size_t at = wordsAt(file, 80, 1)[0];
        for (int i = 0; i < 4; ++i)
            QVERIFY(takes(file, at, block));
        QCOMPARE(at, file.size());
    }

    void shapesAndPartsAreKept() {
        const auto shape = [](const QString& name, TexturePart part = {}) {
            return wordsAt(exported(name, "bc1", kKtx2Writer, part), 20, 6);
        };
        QCOMPARE(shape("uastc-volume.basis"), (Words{16, 16, 2, 0, 1, 1}));
        QCOMPARE(shape("uastc-array.ktx2"), (Words{16, 16, 0, 3, 1, 1}));
        QCOMPARE(shape("uastc-cube.ktx2", {.level = 2}), (Words{4, 4, 0, 0, 6, 1}));
        QCOMPARE(shape("uastc-mixed.basis", {.image = 1}), (Words{37, 21, 0, 0, 1, 6}));
    }

    void refusalsSayWhy() {
        const auto reason = [](const QString& name, std::string_view target, const GpuWriter& writer) {
            const Failure failure = tryExport(fixture(name), target, writer).failure();
            return failure.kind == FailureKind::Unsupported ? failure.message : "";
        };
        QCOMPARE(reason("etc1s-badge.basis", "astc", kDdsWriter), "DDS cannot hold ASTC 4×4; .ktx can");
        QCOMPARE(reason("etc1s-badge.basis", "fxt1", kKtx2Writer),
                 "KTX2 cannot hold FXT1, which has no Vulkan format; .ktx can");
        QVERIFY(reason("etc1s-mixed.basis", "bc1", kKtxWriter).starts_with("image 1 has a level 0 of 37×21"));
    }

    void aDamagedLevelFailsTheWhole() {
        const Document intact = fixture("uastc-badge.basis");
        ByteBuffer bytes = *intact.storage;
        bytes[intact.slices[3].range.offset + 15] ^= 1;
        QCOMPARE(tryExport(readDocument(resealed(bytes)), "bc7", kDdsWriter).failure().kind, FailureKind::Damaged);
    }
};

QTEST_GUILESS_MAIN(ExportTest)
#include "export_test.moc"
