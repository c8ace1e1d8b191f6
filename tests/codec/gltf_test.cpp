#include "container/open.h"
#include "core/text.h"
#include "support/exercise.h"
#include "support/fixtures.h"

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
    }

    void eachImageOfAGlbOpens() {
        const Document document = fixture("pipeline/two-images.glb");
        QCOMPARE(messagesOf(document), "");
        QCOMPARE(document.images, uint64_t{2});
        QVERIFY(std::holds_alternative<etc1s::Surface>(must(tryDecode(document, 0, 4)).symbols));
        QVERIFY(std::holds_alternative<uastc::Surface>(must(tryDecode(document, 1, 4)).symbols));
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
        QVERIFY(messagesOf(model("a b.ktx2", "baseColorTexture", "normalTexture")).contains("must be linear"));
        QVERIFY(messagesOf(model("a b.ktx2", R"("source": 0)", R"("source": 7)")).contains("does not exist"));
        QVERIFY(messagesOf(model("odd.ktx2")).contains("is sampled with mips"));
        QVERIFY(!messagesOf(model("odd.ktx2", "9987", "9729")).contains("sampled with mips"));
    }

    void brokenJsonIsLocated() {
        const Finding finding = model("a b.ktx2", R"("2.0"})", R"("2.0"])").findings.at(0);
        QCOMPARE(finding.code, "gltf-json");
        QCOMPARE(finding.range.offset, uint64_t{27});
    }
};

QTEST_APPLESS_MAIN(GltfTest)
#include "gltf_test.moc"
