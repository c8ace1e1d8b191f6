// Holds the CPU decoders against Mesa's, on random blocks, which reach modes that no encoder would choose.

#include "blocks/astc.h"
#include "blocks/bc1.h"
#include "blocks/bc4.h"
#include "blocks/bc7.h"
#include "blocks/decode.h"
#include "blocks/eac.h"
#include "blocks/etc.h"
#include "blocks/fxt1.h"
#include "blocks/uncompressed.h"
#include "core/text.h"
#include "support/fixtures.h"
#include "viewport/gl_support.h"
#include "viewport/gl_texture.h"

#include <QOffscreenSurface>
#include <QOpenGLContext>
#include <QOpenGLFunctions>
#include <QTest>

#include <random>

using namespace texscope;
using namespace texscope::test;

Q_DECLARE_METATYPE(const BlockFormat*)

namespace {

constexpr uint32_t kSide = 512;

/// Purely random blocks would nearly all be illegal ASTC, or BC7 of the first modes.
void spreadOverModes(const BlockFormat& format, MutableBytes block, std::mt19937_64& random) {
    if (&format == &kBc7Format) {
        const auto mode = static_cast<unsigned>(random() % 9);
        block[0] = static_cast<uint8_t>((block[0] << 1 | 1) << mode);
    } else if (&format == &kAstc4x4Format && random() % 32 == 0) {
        const uint64_t extent = random() % 2 == 0 ? UINT64_MAX : random();
        store(block.data(), extent << 12 | 0xDFC);
    } else if (&format == &kAstc4x4Format && random() % 8 != 0) {
        const auto firstBits = static_cast<uint16_t>(random());
        constexpr uint16_t kGridLayout = 0b1'1000'1100;
        store(block.data(),
              static_cast<uint16_t>(random() % 2 == 0 ? firstBits & ~kGridLayout : firstBits | 0b1'0000'1100));
    }
    // Mesa does not look at the reserved bits of a void extent, which the specification calls an error.
    if (&format == &kAstc4x4Format && bitsOf(load<uint16_t>(block.data()), 0, 9) == 0x1FC)
        block[1] |= 0x0C;
}

BlockImage randomBlocks(const BlockFormat& format) {
    std::mt19937_64 random(format.glFormat);
    ByteBuffer bytes(format.bytesFor(kSide, kSide));
    std::ranges::generate(bytes, [&] { return static_cast<uint8_t>(random()); });
    for (size_t at = 0; at < bytes.size(); at += format.blockBytes)
        spreadOverModes(format, std::span(bytes).subspan(at, format.blockBytes), random);
    return BlockImage::adopt(format, kSide, kSide, std::move(bytes));
}

} // namespace

class MesaTest : public QObject {
    Q_OBJECT

    QOffscreenSurface surface_;
    QOpenGLContext context_;

private slots:
    void initTestCase() {
        QCOMPARE(probeGl().problem, QString());
        context_.setFormat(requiredSurfaceFormat());
        QVERIFY(context_.create());
        surface_.setFormat(context_.format());
        surface_.create();
        QVERIFY(context_.makeCurrent(&surface_));
    }

    void decodersAgree_data() {
        QTest::addColumn<const BlockFormat*>("format");
        QTest::addColumn<int>("tolerance");
        // BC1 to BC5 leave their rounding to the GPU. All others are exact.
        for (const BlockFormat* format : {&kBc1Format, &kBc3Format, &kBc4Format, &kBc5Format})
            QTest::newRow(format->name.data()) << format << 2;
        for (const BlockFormat* format : {&kRgba32Format, &kBc7Format, &kEtc1Format, &kEtc2RgbFormat, &kEtc2RgbaFormat,
                                          &kAstc4x4Format, &kRgba4444Format})
            QTest::newRow(format->name.data()) << format << 0;
        // These are not eight-bit inside, and Mesa rounds them in its own way when they are read back.
        for (const BlockFormat* format :
             {&kEacR11Format, &kEacRg11Format, &kRgb565Format, &kBgr565Format, &kFxt1Format})
            QTest::newRow(format->name.data()) << format << 1;
    }

    void decodersAgree() {
        QFETCH(const BlockFormat*, format);
        QFETCH(int, tolerance);
        const BlockImage blocks = randomBlocks(*format);
        const GlTexture texture(*context_.functions(), blocks);
        QCOMPARE(texture.state(), GlTexture::State::Ready);
        Image theirs(kSide, kSide);
        using GetTexImage = void(QOPENGLF_APIENTRYP)(GLenum, GLint, GLenum, GLenum, void*);
        reinterpret_cast<GetTexImage>(context_.getProcAddress("glGetTexImage"))(
            GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, theirs.bytes().data());
        QCOMPARE(context_.functions()->glGetError(), GLenum{GL_NO_ERROR});

        Progress progress;
        const Image ours = must(decodeImage(blocks, progress));
        uint32_t legalTexels = 0;
        for (uint32_t y = 0; y < kSide; ++y) {
            for (uint32_t x = 0; x < kSide; ++x) {
                const Rgba a = ours.row(y)[x];
                const Rgba b = theirs.row(y)[x];
                legalTexels += a != astc::kErrorColor ? 1 : 0;
                if (std::ranges::equal(a, b, [&](int p, int q) { return std::abs(p - q) <= tolerance; }))
                    continue;
                const Bytes block(blocks.blockRow(y / format->blockHeight) +
                                      size_t{x / format->blockWidth} * format->blockBytes,
                                  format->blockBytes);
                QFAIL(("block " + hexDump(block) + " gives " + hexDump(a) + ", but in Mesa " + hexDump(b)).c_str());
            }
        }
        QVERIFY(legalTexels > kSide * kSide / 10);
    }

    void anUnknownFormatIsRefused() {
        BlockFormat unknown = kBc1Format;
        unknown.glFormat = 0x7777;
        QCOMPARE(GlTexture(*context_.functions(), randomBlocks(unknown)).state(), GlTexture::State::FormatRefused);
    }
};

QTEST_MAIN(MesaTest)
#include "mesa_test.moc"
