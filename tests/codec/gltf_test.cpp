// The KTX2 images of glTF models, and the rules between the two.
#include "container/open.h"
#include "core/finding_code.h"
#include "core/text.h"
#include "diagnose/coverage.h"
#include "support/exercise.h"
#include "support/fixtures.h"

#include <QStringEncoder>
#include <QTemporaryDir>
#include <QTest>

using namespace texscope;
using namespace texscope::test;

class GltfTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    /// A model of one image, with `from` replaced by `to` in its text.
    Document model(const QString& uri, const QString& from = {}, const QString& to = {}) {
        QString text = R"({"asset": {"version": "2.0"}, "images": [{"uri": "URI"}], "samplers": [{"minFilter": 9987}],
            "extensionsUsed": ["KHR_texture_basisu"], "extensionsRequired": ["KHR_texture_basisu"],
            "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}],
            "textures": [{"sampler": 0, "extensions": {"KHR_texture_basisu": {"source": 0}}}]})";
        writeFile(folder_.filePath("model.gltf"), asBytes(text.replace(from, to).replace("URI", uri).toStdString()));
        Progress progress;
        return must(openDocument(folder_.filePath("model.gltf").toStdString(), {}, progress));
    }

    /// A model whose only material reads the image through one slot of an extension.
    Document withSlot(const QString& uri, const QString& extension, const QString& slot) {
        return model(uri, R"("pbrMetallicRoughness": {"baseColorTexture": {"index": 0}})",
                     QString(R"("extensions": {"%1": {"%2": {"index": 0}}})").arg(extension, slot));
    }

    Document reopened(const QByteArray& text) {
        writeFile(folder_.filePath("model.gltf"), asBytes({text.constData(), static_cast<size_t>(text.size())}));
        Progress progress;
        return must(openDocument(folder_.filePath("model.gltf").toStdString(), {}, progress));
    }

    static QString messagesOf(const Document& document) {
        QString all;
        for (const Finding& finding : exercise(document).findings)
            all += finding.severity == Severity::Note ? "" : QString::fromStdString(finding.message) + '\n';
        return all;
    }

private slots:
    void initTestCase() {
        writeFile(folder_.filePath("a b.ktx2"), fixtureBytes("etc1s-badge.ktx2"));
        writeFile(folder_.filePath("odd.ktx2"), fixtureBytes("etc1s-odd.ktx2"));
        writeFile(folder_.filePath("opaque.ktx2"), fixtureBytes("etc1s-cube.ktx2"));
    }

    void eachImageOfAGlbOpens() {
        const Document document = fixture("pipeline/two-images.glb");
        QCOMPARE(messagesOf(document), "");
        QCOMPARE(document.images, uint64_t{2});
        QVERIFY(std::holds_alternative<etc1s::IndexedSurface>(must(tryDecode(document, 0, 4)).symbols));
        QVERIFY(std::holds_alternative<uastc::PackedSurface>(must(tryDecode(document, 1, 4)).symbols));
        QVERIFY(document.regionAt(document.fileSize - 8).name.starts_with("images[1]"));
    }

    void filesAndDataUrisAreRead() {
        const Document plain = fixture("etc1s-badge.ktx2");
        const QByteArray bytes(asText(plain.bytes()).data(), std::ssize(plain.bytes()));
        for (const QString& uri : {QString("a%20b.ktx2"), "data:image/ktx2;base64," + QString(bytes.toBase64())}) {
            QCOMPARE(messagesOf(model(uri)), "");
            QCOMPARE(blocksOf(model(uri), "etc2"), blocksOf(plain, "etc2"));
        }
    }

    void onlyRelativePathsAreRead() {
        for (const QString& uri : {QString("https://texture.invalid/a.ktx2"), folder_.filePath("a b.ktx2"),
                                   "file://" + folder_.filePath("a b.ktx2"), QString("a%20b.ktx2%00")})
            QVERIFY2(messagesOf(model(uri)).contains("is no relative path"), qPrintable(uri));
        QVERIFY(messagesOf(model("absent.ktx2")).contains("“absent.ktx2”"));
    }

    void theExtensionsRulesHold() {
        QVERIFY(messagesOf(model("a b.ktx2", "extensionsUsed", "other")).contains("extensionsUsed does not list"));
        QVERIFY(messagesOf(model("a b.ktx2", "extensionsRequired", "other")).contains("no fallback"));
        QVERIFY(
            messagesOf(model("a b.ktx2", "baseColorTexture", "metallicRoughnessTexture")).contains("must be linear"));
        QVERIFY(messagesOf(model("a b.ktx2", R"("source": 0)", R"("source": 7)")).contains("does not exist"));
        QVERIFY(messagesOf(model("odd.ktx2")).contains("is sampled with mips"));
        QVERIFY(!messagesOf(model("odd.ktx2", "9987", "9729")).contains("sampled with mips"));
    }

    void eachSlotDemandsItsOwnColourSpace() {
        const auto fitsSrgb = [&](const char* extension, const char* slot) {
            return messagesOf(withSlot("a b.ktx2", extension, slot)).isEmpty();
        };
        QVERIFY(fitsSrgb("KHR_materials_sheen", "sheenRoughnessTexture"));
        QVERIFY(fitsSrgb("KHR_materials_specular", "specularTexture"));
        QVERIFY(fitsSrgb("KHR_materials_diffuse_transmission", "diffuseTransmissionTexture"));
        QVERIFY(fitsSrgb("VRMC_materials_mtoon", "matcapTexture"));
        QVERIFY(fitsSrgb("VRMC_materials_mtoon", "shadeMultiplyTexture"));
        QVERIFY(fitsSrgb("ACME_materials_unknown", "normalTexture"));
        QVERIFY(!fitsSrgb("VRMC_materials_mtoon", "shadingShiftTexture"));
        QVERIFY(!fitsSrgb("KHR_materials_clearcoat", "clearcoatNormalTexture"));
        QVERIFY(!fitsSrgb("KHR_materials_volume", "thicknessTexture"));

        const auto lacksAlpha = [&](const char* uri) {
            return codesOf(withSlot(uri, "KHR_materials_specular", "specularTexture").findings)
                .contains("gltf-no-alpha");
        };
        QVERIFY(lacksAlpha("opaque.ktx2") && !lacksAlpha("a b.ktx2"));
    }

    void anIntegerMayBeWrittenAsADecimal() {
        // Only a slot whose index is understood can be held against the image.
        for (const QString zero : {"0.0", "0e3", "-0"})
            QVERIFY(!messagesOf(model("a b.ktx2", R"("pbrMetallicRoughness": {"baseColorTexture": {"index": 0}})",
                                      R"("normalTexture": {"index": )" + zero + "}"))
                         .isEmpty());
        QVERIFY(messagesOf(model("a b.ktx2", R"("source": 0)", R"("source": 7.0)")).contains("does not exist"));
        QVERIFY(!messagesOf(model("odd.ktx2", "9987", "9.729e3")).contains("sampled with mips"));

        const ByteBuffer image = fixtureBytes("etc1s-badge.ktx2");
        const QString view = QString(R"({"bufferView": 0.0, "mimeType": "image/ktx2"}], "buffers": [{"uri": "URI"}],
            "bufferViews": [{"buffer": 0.0, "byteLength": %1.0}])")
                                 .arg(image.size());
        QCOMPARE(messagesOf(model("a b.ktx2", R"({"uri": "URI"}])", view)), "");
    }

    void anotherEncodingIsNamed() {
        const QString name = "Stein ü 石 🪨";
        const Document plain = model("a b.ktx2", R"("uri")", R"("name": ")" + name + R"(", "uri")");
        const QString text = QString::fromUtf8(asText(plain.bytes()).data(), std::ssize(plain.bytes()));
        for (const char* encoding : {"UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"}) {
            for (const auto flag : {QStringEncoder::Flag::Default, QStringEncoder::Flag::WriteBom}) {
                const Document wide = reopened(QStringEncoder(encoding, flag).encode(text));
                QCOMPARE(messagesOf(wide), QString("the JSON is saved as %1, but must be UTF-8\n").arg(encoding));
                QCOMPARE(wide.imageName(0), plain.imageName(0));
            }
        }
        const Finding mark = reopened("\xEF\xBB\xBF" + text.toUtf8()).findings.at(0);
        QVERIFY(mark.code == FindingCode::GltfEncoding && mark.severity == Severity::Warning);
        QVERIFY(messagesOf(reopened(text.toLatin1())).contains("code page"));
    }

    void imagesThatAreNotReadAreCounted() {
        const Document mixed = model("a b.ktx2", R"("URI"})", R"("URI"}, {"uri": "b.png"}, {"uri": "c.jpg"})");
        const Coverage coverage = coverageOf(mixed, analysisOf(mixed));
        QCOMPARE(coverage.gaps.size(), size_t{1});
        QVERIFY(coverage.gaps[0].message.ends_with("2 of the model's 3 images are not KTX2"));

        const Document remote = model("https://texture.invalid/a.ktx2");
        QCOMPARE(coverageOf(remote, analysisOf(remote)).gaps.at(0).code, FindingCode::GltfSource);
    }

    void brokenJsonIsLocated() {
        const Finding finding = model("a b.ktx2", R"("2.0"})", R"("2.0"])").findings.at(0);
        QCOMPARE(finding.code, FindingCode::GltfJson);
        QCOMPARE(finding.range.offset, uint64_t{27});
    }
};

QTEST_APPLESS_MAIN(GltfTest)
#include "gltf_test.moc"
