#include "container/open.h"
#include "core/text.h"
#include "io/files/files.h"
#include "io/images/images.h"
#include "support/fixtures.h"
#include "support/program.h"

#include <QDir>
#include <QTemporaryDir>
#include <QTest>

using namespace texscope;
using namespace texscope::test;

class CliTest : public QObject {
    Q_OBJECT

    QTemporaryDir scratch_;

    QString saved(const QString& name, Bytes bytes) {
        writeFile(scratch_.filePath(name), bytes);
        return scratch_.filePath(name);
    }

private slots:
    void encodeWritesWhatItReports() {
        const QString image = saved("in.png", fixtureBytes("badge.png"));
        const QString out = scratch_.filePath("encoded.crn");
        const Outcome done = run({"encode", image, "--codec", "crn-dxt1", "--bitrate", "2", "--crn-bitstream",
                                  "binomial", "--json", "-o", out});
        QVERIFY(done.exitCode == 0 && done.err.contains("leaves out the image's alpha"));
        QCOMPARE(done.json()["bytes"].toInteger(), QFileInfo(out).size());
        QVERIFY(QFileInfo(out).size() <= 5461 * 2 / 8);
        QCOMPARE(run({"info", out, "--json"}).json()["codec"].toString(), "crn-binomial");
        const QJsonValue scored =
            run({"compare", out, "--reference", image, "--targets", "native,bc7", "--json"}).json()["targets"];
        QVERIFY(scored[0]["psnr"].isDouble());
        QCOMPARE(scored[0]["psnr"], done.json()["psnr"]);
        QVERIFY(!scored[0]["re_encoded"].toBool() && scored[1]["re_encoded"].toBool());

        const QString never = scratch_.filePath("never.ktx2");
        for (const auto& [words, code] :
             QList<std::pair<QStringList, int>>{{{"--codec", "none"}, 2},
                                                {{"--codec", "etc1s", "--quality", "101"}, 2},
                                                {{"--codec", "etc1s", "--quality", "1", "--bitrate", "1"}, 2},
                                                {{"--codec", "etc1s", "--shape", "cubemap"}, 2},
                                                {{"--codec", "etc1s", "absent.png"}, 2},
                                                {{"--codec", "crn-dxt1"}, 3}}) {
            QCOMPARE(run(QStringList{"encode", image, "-o", never} + words).exitCode, code);
            QVERIFY(!QFile::exists(never));
        }
        QCOMPARE(run({"encode", image, "--codec", "etc1s", "--min-psnr", "80", "-o", scratch_.filePath("best.ktx2")})
                     .exitCode,
                 1);
        const QString disguised = saved("image.ktx2", fixtureBytes("badge.png"));
        QCOMPARE(run({"encode", disguised, "--codec", "etc1s", "-o", disguised}).exitCode, 2);
        QCOMPARE(readFile(disguised), fixtureBytes("badge.png"));
    }

    void thumbnailFitsItsSize() {
        const QString file = saved("cube.ktx2", fixtureBytes("etc1s-cube.ktx2"));
        const QString out = scratch_.filePath("thumbnail");
        QCOMPARE(run({"thumbnail", "--size", "6", "-o", out, "--", file}).exitCode, 0);
        QCOMPARE(must(loadPlainImage(out)).image->extent(), (Extent{6, 6}));
        QCOMPARE(run({"thumbnail", file, "-o", file}).exitCode, 2);
        QCOMPARE(run({"thumbnail", file, "--size", "0", "-o", out}).exitCode, 2);
    }

    void noCommandReplacesASideFile() {
        const QString image = saved("side.ktx2", fixtureBytes("etc1s-badge.ktx2"));
        const QString scene = saved("side.gltf", asBytes(R"({"asset": {"version": "2.0"},
            "extensionsUsed": ["KHR_texture_basisu"], "extensionsRequired": ["KHR_texture_basisu"],
            "images": [{"uri": "side.ktx2"}], "textures": [{"extensions": {"KHR_texture_basisu": {"source": 0}}}]})"));
        for (const QStringList& words : QList<QStringList>{{"repair"}, {"thumbnail"}, {"extract", "--target", "bc7"}}) {
            const Outcome done = run(words + QStringList{scene, "-o", image});
            QCOMPARE(readFile(image), fixtureBytes("etc1s-badge.ktx2"));
            QVERIFY(done.exitCode == 2 && done.err.contains("one of the inputs"));
        }
    }

    void helpAndMistakes() {
        const Outcome overview = run({"--help"});
        for (const char* command :
             {"info", "validate", "repair", "extract", "compare", "deploy", "encode", "thumbnail"}) {
            QVERIFY(overview.out.contains(command));
            const Outcome help = run({command, "--help"});
            QVERIFY(help.exitCode == 0 && help.out.contains("--threads"));
        }
        const QString file = fixturePath("etc1s-odd.basis");
        const QString out = scratch_.filePath("never.raw");
        for (const QStringList& words :
             QList<QStringList>{{},
                                {"frob"},
                                {"info"},
                                {"info", file, "--frob"},
                                {"info", file, "--threads", "0"},
                                {"info", "absent"},
                                {"compare", file, "--targets", "bc9"},
                                {"compare", file, "--level", "-1"},
                                {"compare", file, "--channels", "rgb"},
                                {"compare", file, "--channels", "x"},
                                {"deploy", file, "--use", "sky"},
                                {"compare", file, "--level", "1"},
                                {"compare", file, "--reference", out},
                                {"extract", file, "-o", out},
                                {"extract", file, "--target", "bc1"},
                                {"extract", file, "--target", "bc1", "-o", out + ".gif"},
                                {"extract", file, "--target", "bc1", "-o", out + "/inside.raw"}}) {
            const Outcome outcome = run(words);
            QVERIFY2(outcome.exitCode == 2 && !outcome.err.isEmpty() && outcome.out.isEmpty(),
                     qPrintable(words.join(' ')));
        }
        QVERIFY(!QFile::exists(out));
    }

    void deployListsEveryDevice() {
        const Outcome outcome =
            run({"deploy", fixturePath("etc1s-badge.ktx2"), "--reference", fixturePath("badge.png"), "--json"});
        QCOMPARE(outcome.json(0)["use"].toString(), "color-alpha");
        const QJsonObject etc1 = outcome.json(0)["routes"][4].toObject();
        QCOMPARE(etc1["device"].toString() + ' ' + etc1["packing"].toString(), "etc1 two-textures");
        QVERIFY(etc1["bytes"].toInt() == 4096 && std::abs(etc1["psnr"].toDouble() - 23.15) < 0.01 &&
                !etc1["why"].toString().isEmpty());
        QVERIFY(run({"deploy", fixturePath("uastc-odd.basis"), "--use", "Colour"}).out.contains("RGB565, half size"));
        QCOMPARE(run({"deploy", fixturePath("unity-dxt1.crn")}).exitCode, 3);
    }

    void extractWritesContainersOrRefuses() {
        const QString file = fixturePath("uastc-cube.basis");
        const QString out = scratch_.filePath("cube.KTX2");
        const Outcome written = run({"extract", file, "--target", "bc1", "--alpha-to-opaque", "-o", out});
        QVERIFY(written.exitCode == 0 && written.err.contains("--alpha-to-opaque changes nothing"));
        QCOMPARE(run({"info", out, "--json"}).json(0)["images"].toInt(), 6);
        const Outcome refused = run({"extract", file, "--target", "etc2", "-o", scratch_.filePath("cube.dds")});
        QVERIFY(refused.exitCode == 3 && refused.err.contains("DDS cannot hold ETC2 RGBA"));
        QVERIFY(!QFile::exists(scratch_.filePath("cube.dds")));
    }

    void highQualityAndDeblockingReachEachCommand() {
        const QString file = fixturePath("transcodes/xuastc-12x10.basis");
        const auto bc7With = [&](const QStringList& options) {
            const Outcome outcome = run(QStringList{"compare", file, "--json"} + options);
            for (const auto& target : outcome.json()["targets"].toArray()) {
                if (target.toObject()["target"] == "bc7")
                    return target.toObject();
            }
            return QJsonObject();
        };
        const QJsonObject usual = bc7With({});
        QVERIFY(usual["deblocked"].toBool() && usual["modelled"].toBool() && !usual["re_encoded"].toBool());
        QVERIFY(bc7With({"--high-quality"})["psnr"].toDouble() > usual["psnr"].toDouble());
        QVERIFY(bc7With({"--deblock", "off"})["deblocked"] == false);
        QVERIFY(run({"deploy", file, "--deblock", "off"}).out.contains("BC7, not deblocked, model"));
        QCOMPARE(run({"compare", file, "--deblock", "maybe"}).exitCode, 2);

        const Outcome idle = run({"extract", fixturePath("etc1s-badge.basis"), "--target", "bc1", "--high-quality",
                                  "--deblock", "on", "-o", scratch_.filePath("idle.raw")});
        QVERIFY(idle.err.contains("--high-quality changes nothing in any transcode from ETC1S"));
        QVERIFY(idle.err.contains("--deblock changes nothing"));
    }

    void infoAsText() {
        const Outcome outcome = run({"info", fixturePath("unity-dxt5.crn")});
        QCOMPARE(outcome.exitCode, 0);
        for (const char* part :
             {"CRN · DXT5 (Unity crunch) · 37×21 · 6 levels", "header_crc16", "Alpha selectors", "Endpoint references"})
            QVERIFY2(outcome.out.contains(part), part);
    }

    void infoAsJson() {
        const Outcome outcome =
            run({"info", fixturePath("etc1s-cube.ktx2"), "absent", fixturePath("uastc-odd.basis"), "--json"});
        QCOMPARE(outcome.exitCode, 2);
        const QJsonObject cube = outcome.json(0);
        QCOMPARE(cube["codec"].toString(), "etc1s");
        QCOMPARE(cube["images"].toInt(), 6);
        QCOMPARE(cube["slices"].toArray().size(), 30);
        QCOMPARE(cube["huffman_tables"].toArray().size(), 9);
        QCOMPARE(cube["codebooks"][0]["uses"].toArray().size(), cube["endpoints"].toInt());
        QCOMPARE(cube["fields"][3], QJsonValue(QJsonObject{{"group", "Header"},
                                                           {"name", "pixelWidth"},
                                                           {"value", 16},
                                                           {"meaning", "texels"},
                                                           {"offset", 20},
                                                           {"length", 4}}));
        QCOMPARE(outcome.json(1).value("error")["code"].toString(), "unreadable");
        QCOMPARE(outcome.json(2)["uastc_modes"].toArray().size(), 19);
    }

    void aCutFileShowsItsStructureAndTheCause() {
        const Outcome outcome = run({"info", saved("cut", Bytes(fixtureBytes("etc1s-odd.basis")).first(40))});
        QCOMPARE(outcome.exitCode, 1);
        QVERIFY(outcome.out.contains("total_slices"));
        QVERIFY2(outcome.err.contains(
                     "cut short: it has 40 of its 77 bytes, so 37 are missing. It ends inside the header (offset 40)"),
                 qPrintable(outcome.err));
    }

    void textFromAFileStaysText() {
        const Document document = fixture("uastc-odd.ktx2");
        ByteBuffer bytes = *document.storage;
        const std::string_view hostile = "\x1B[2J\"\\\xFF\n";
        std::ranges::copy(hostile, bytes.begin() + (document.keyValues.back().value.data() - document.bytes().data()));
        const QString path = saved("Stein ü \x1B[1m石.PNG", bytes);
        const Outcome text = run({"info", path});
        QVERIFY(text.exitCode == 1 && !text.err.contains('\x1B') && !text.out.contains('\x1B') &&
                text.out.contains("\\x1B[2J"));
        const QJsonObject json = run({"info", path, "--json"}).json();
        QCOMPARE(json["file"].toString(), path);
        QVERIFY(
            json["key_values"].toArray().last().toObject()["value"].toString().startsWith("\\x1B[2J\"\\\\xFF\\x0A"));
    }

    void extractWritesBlocksOrTexels() {
        const QString file = fixturePath("etc1s-video.ktx2");
        const QString raw = scratch_.filePath("out.raw");
        const QString png = scratch_.filePath("out.PNG");
        QCOMPARE(run({"extract", file, "--target", "bc7", "--image", "3", "--level", "1", "-o", raw}).exitCode, 0);
        QCOMPARE(readFile(raw), blocksOf(fixture("etc1s-video.ktx2"), "bc7", 3, 1));
        QCOMPARE(run({"extract", file, "--target", "rgba32", "--threads", "1", "-o", png}).exitCode, 0);
        QVERIFY(std::ranges::equal(must(loadPlainImage(png)).image->bytes(),
                                   blocksOf(fixture("etc1s-video.ktx2"), "rgba32")));
    }

    void extractLosesNothing() {
        const ByteBuffer texture = fixtureBytes("unity-dxt1.crn");
        const QString input = saved("texture.raw", texture);
        QVERIFY(QFile::link(input, scratch_.filePath("link.raw")));
        for (const QString& out : {input, scratch_.filePath("./texture.raw"), scratch_.filePath("link.raw")})
            QCOMPARE(run({"extract", input, "--target", "rgba32", "-o", out}).exitCode, 2);
        QCOMPARE(readFile(input), texture);

        ByteBuffer damaged = texture;
        damaged.back() ^= 1;
        const QString earlier = saved("earlier.raw", asBytes("keep"));
        QCOMPARE(run({"extract", saved("damaged", damaged), "--target", "native", "-o", earlier}).exitCode, 1);
        QCOMPARE(run({"extract", input, "--target", "fxt1", "-o", earlier}).exitCode, 3);
        QCOMPARE(asText(readFile(earlier)), "keep");
    }

    void extractIgnoresDamageElsewhere() {
        ByteBuffer bytes = fixtureBytes("uastc-badge.basis");
        bytes.back() ^= 1;
        const Outcome outcome =
            run({"extract", saved("elsewhere", bytes), "--target", "bc1", "-o", scratch_.filePath("fine.raw")});
        QCOMPARE(outcome.exitCode, 0);
        QVERIFY(outcome.err.contains("CRC-16"));
    }

    void validateWalksAFolderAndExplains() {
        QVERIFY(QDir(scratch_.path()).mkpath("pack/deep"));
        saved("pack/a.ktx2", asBytes("<html><title>\"\xFF\x1B</title>"));
        saved("pack/deep/no extension", fixtureBytes("etc1s-cube.ktx2"));
        saved("pack/notes.txt", asBytes("Hx is not enough"));
        const Outcome outcome = run({"validate", scratch_.filePath("pack"), "--json"});
        QCOMPARE(outcome.exitCode, 1);
        QCOMPARE(outcome.out.count('\n'), 2);
        QCOMPARE(outcome.json(0)["findings"][0]["code"].toString(), "html-page");
        QVERIFY(outcome.json(1)["valid"].toBool());
        const Outcome gltf = run({"validate", scratch_.filePath("pack/deep"), "--gltf"});
        QVERIFY(gltf.exitCode == 1 && gltf.out.contains("[gltf, Khronos 3102]") && gltf.out.contains("To do: "));
    }

    void salvageWritesWhatSurvivesAndSaysSo() {
        const Document whole = fixture("uastc-badge.basis");
        const QString out = scratch_.filePath("salvaged.raw");
        const QStringList words = {"extract",  saved("half", whole.bytes().first(whole.slices[0].range.offset + 2048)),
                                   "--target", "bc1",
                                   "-o",       out};
        QVERIFY(run(words).exitCode == 1 && !QFile::exists(out));
        const Outcome outcome = run(words + QStringList{"--salvage"});
        QVERIFY(outcome.exitCode == 1 && outcome.err.contains("128 of 256 blocks are lost"));
        QVERIFY(std::ranges::equal(Bytes(readFile(out)).first(1024), Bytes(blocksOf(whole, "bc1")).first(1024)));
    }

    void repairWritesOnlyWhatIsCertain() {
        ByteBuffer bytes = fixtureBytes("unity-dxt1.crn");
        bytes[100] ^= 2;
        const QString broken = saved("flipped.crn", bytes);
        const QString out = scratch_.filePath("mended.crn");
        QCOMPARE(run({"repair", broken, "-o", broken}).exitCode, 2);
        bytes[120] ^= 0xFF;
        QVERIFY(run({"repair", saved("ruined.crn", bytes), "-o", out}).exitCode == 1 && !QFile::exists(out));
        QVERIFY(run({"repair", broken, "-o", out}).err.contains("corrected bit 1 of byte 100"));
        QCOMPARE(readFile(out), fixtureBytes("unity-dxt1.crn"));
    }

    void compareAgainstTheOwnDecode() {
        const QJsonObject report =
            run({"compare", fixturePath("etc1s-badge.basis"), "--targets", "etc1, BC1,native", "--json"}).json();
        QVERIFY(report["reference"].isNull());
        QVERIFY(report["targets"][0]["psnr"].isNull());
        QCOMPARE(report["targets"][1]["bytes"].toInt(), 2048);
        QCOMPARE(report["targets"][1]["bytes_with_mips"].toInt(), 2048 + 512 + 128 + 32 + 3 * 8);
        QVERIFY(std::abs(report["targets"][1]["psnr"].toDouble() - 31.69) < 0.01);
        QVERIFY(report["targets"][2]["unavailable"].isString());
        QVERIFY(run({"compare", fixturePath("etc1s-badge.basis")}).out.contains("against the file's own decode"));
    }

    void aModelledTranscodeSaysSo() {
        for (const auto& [name, isModel] : {std::pair("etc1s-badge.basis", true), {"etc1s-array.basis", false}}) {
            const QStringList words = {"compare", fixturePath(name), "--targets", "pvrtc2-rgba"};
            QCOMPARE(run(words).out.contains("pvrtc2-rgba, model"), isModel);
            const QJsonObject entry = run(words + QStringList{"--json"}).json()["targets"].toArray()[0].toObject();
            QCOMPARE(entry["modelled"], QJsonValue(isModel));
            QCOMPARE(entry["target"].toString() + ' ' + entry["format"].toString(), "pvrtc2-rgba PVRTC2 RGBA");
            const QString out = scratch_.filePath("model.raw");
            QCOMPARE(run({"extract", fixturePath(name), "--target", "pvrtc2-rgba", "-o", out}).err.contains("a model"),
                     isModel);
        }
    }

    void compareGatesAFolderAgainstItsSources() {
        const QTemporaryDir folder;
        for (const auto& [name, original] : {std::pair("a.ktx2", "uastc-badge.ktx2"),
                                             {"a.png", "badge.png"},
                                             {"b.basis", "odd.png"},
                                             {"c.basis", "etc1s-badge.basis"},
                                             {"c.png", "badge.png"}})
            writeFile(folder.filePath(name), fixtureBytes(original));
        const Outcome outcome = run({"compare", folder.path(), "--reference", folder.path(), "--targets", "bc7",
                                     "--metrics", "ssim,flip", "--min-psnr", "30,5", "--json"});
        QCOMPARE(outcome.exitCode, 1);
        const QJsonObject first = outcome.json(0)["targets"].toArray()[0].toObject();
        QVERIFY(outcome.json(0)["passed"].toBool() && std::abs(first["ssim"].toDouble() - 0.9922) < 1e-4 &&
                std::abs(first["flip"].toDouble() - 0.0516) < 1e-4);
        QVERIFY(outcome.json(1).contains("error") && outcome.json(2)["passed"] == false);
        QVERIFY2(outcome.err.contains("c.basis: misses 30.5 dB: bc7 has ") &&
                     outcome.err.endsWith("1 of 3 files passed; 2 failed\n"),
                 qPrintable(outcome.err));
    }

    void compareAgainstASource() {
        // This fixture is stored upside down, so a good score also shows that its source was flipped.
        const QStringList words = {"compare",    fixturePath("uastc-odd.basis"), "--targets", "rgba32", "--json",
                                   "--reference"};
        const QJsonObject report = run(words + QStringList{fixturePath("odd.png")}).json();
        QVERIFY(std::abs(report["targets"][0]["psnr"].toDouble() - 35.68) < 0.01);
        const Outcome mismatch = run(words + QStringList{fixturePath("badge.png")});
        QCOMPARE(mismatch.exitCode, 2);
        QVERIFY(mismatch.err.contains("the reference is 64×64, but the texture is 37×21"));
    }
};

QTEST_GUILESS_MAIN(CliTest)
#include "cli_test.moc"
