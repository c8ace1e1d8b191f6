#include "support/fixtures.h"
#include "texscope/texture.h"

#include <QTest>

using namespace texscope::test;
using namespace texscope::v1;

class PublicTest : public QObject {
    Q_OBJECT

    static Texture textureOf(const texscope::ByteBuffer& bytes) { return std::get<Texture>(Texture::read(bytes)); }

private slots:
    void givesWhatTheProgramsGive() {
        const Texture texture = textureOf(fixtureBytes("etc1s-cube.ktx2"));
        QCOMPARE(texture.header().codec, "etc1s");
        QCOMPARE(texture.header().images, 6U);
        QCOMPARE(std::ranges::count(targets(), "bc7"), 1);
        const auto surface = std::get<Surface>(texture.transcode("bc7", 4, 0));
        QCOMPARE(surface.width, texture.header().width);
        QVERIFY(std::ranges::equal(surface.bytes, blocksOf(fixture("etc1s-cube.ktx2"), "bc7", 4, 0)));
    }

    void decodesTheNewerCodecs() {
        for (const auto& [name, codec] : {std::pair{"streams/xuastc-zstd.ktx2", "xuastc"},
                                          {"streams/xubc7-lossless.basis", "xubc7"},
                                          {"streams/hdr6x6-v16.ktx2", "uastc-hdr-6x6"}}) {
            const Texture texture = textureOf(fixtureBytes(name));
            QCOMPARE(texture.header().codec, codec);
            QVERIFY(std::ranges::equal(std::get<Surface>(texture.transcode("native")).bytes,
                                       blocksOf(fixture(name), "native")));
        }
    }

    void tellsKindsOfErrorApart() {
        const Texture texture = textureOf(fixtureBytes("uastc-badge.basis"));
        QCOMPARE(std::get<Error>(Texture::open("absent.ktx2")).kind, Error::Kind::BadRequest);
        QCOMPARE(std::get<Error>(texture.transcode("none")).kind, Error::Kind::BadRequest);
        QCOMPARE(std::get<Error>(texture.transcode("bc7", 9)).kind, Error::Kind::BadRequest);
        QCOMPARE(std::get<Error>(texture.transcode("fxt1")).kind, Error::Kind::Unsupported);
    }

    void damageIsFoundAndRefused() {
        texscope::ByteBuffer bytes = fixtureBytes("uastc-badge.basis");
        bytes[fixture("uastc-badge.basis").slices[0].range.offset + 15] ^= 1;
        const Texture texture = textureOf(bytes);
        QCOMPARE(std::get<Error>(texture.transcode("bc7")).kind, Error::Kind::Damaged);
        QCOMPARE(std::get<std::vector<Finding>>(texture.validate()).at(0).severity, Finding::Severity::Error);
    }
};

QTEST_APPLESS_MAIN(PublicTest)
#include "public_test.moc"
