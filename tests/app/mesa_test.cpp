// Holds the CPU decoders against Mesa's, on random blocks, which reach modes that no encoder would choose.

#include "blocks/astc/astc.h"
#include "blocks/astc/library.h"
#include "blocks/bc/bc1.h"
#include "blocks/bc/bc4.h"
#include "blocks/bc/bc7.h"
#include "blocks/decoding/decode.h"
#include "blocks/etc/eac.h"
#include "blocks/etc/etc.h"
#include "blocks/legacy/fxt1.h"
#include "blocks/uncompressed/uncompressed.h"
#include "core/text.h"
#include "document/format_codes/format_codes.h"
#include "support/fixtures.h"
#include "support/inputs.h"
#include "viewport/gl_support.h"
#include "viewport/gl_texture.h"

#include <QOffscreenSurface>
#include <QOpenGLContext>
#include <QOpenGLFramebufferObject>
#include <QOpenGLFunctions>
#include <QOpenGLShaderProgram>
#include <QOpenGLVertexArrayObject>
#include <QTest>

#include <fmt/format.h>
#include <random>

using namespace texscope;
using namespace texscope::test;

Q_DECLARE_METATYPE(const BlockFormat*)

namespace {

constexpr uint32_t kSide = 360;

bool isAstc(const BlockFormat& format) {
    return format.name.starts_with("ASTC");
}

/// Purely random blocks would nearly all be illegal ASTC, or BC7 of the first modes.
void spreadOverModes(const BlockFormat& format, MutableBytes block, std::mt19937_64& random) {
    if (&format == &kBc7Format) {
        const auto mode = static_cast<unsigned>(random() % 9);
        block[0] = static_cast<uint8_t>((block[0] << 1 | 1) << mode);
    } else if (isAstc(format) && random() % 32 == 0) {
        const uint64_t extent = random() % 2 == 0 ? UINT64_MAX : random();
        store(block.data(), extent << 12 | 0xDFC);
    } else if (isAstc(format) && random() % 8 != 0) {
        const auto firstBits = static_cast<uint16_t>(random());
        constexpr uint16_t kGridLayout = 0b1'1000'1100;
        store(block.data(),
              static_cast<uint16_t>(random() % 2 == 0 ? firstBits & ~kGridLayout : firstBits | 0b1'0000'1100));
    }
    // Mesa does not look at the reserved bits of a void extent, which the specification calls an error.
    if (isAstc(format) && bitsOf(load<uint16_t>(block.data()), 0, 9) == 0x1FC)
        block[1] |= 0x0C;
}

/// In steps of a byte. BC1 to BC5 leave their rounding to the GPU. EAC, FXT1 and 565 are not eight-bit inside, and Mesa
/// rounds them in its own way.
float toleranceOf(const BlockFormat& format) {
    const auto isOneOf = [&](std::initializer_list<std::string_view> names) {
        return std::ranges::any_of(
            names, [&](std::string_view name) { return format.name.find(name) != std::string_view::npos; });
    };
    return isOneOf({"BC1", "BC2", "BC3", "BC4", "BC5"}) ? 2 : isOneOf({"R11", "RG11", "FXT1", "565"}) ? 1 : 0;
}

template <class Texel>
std::string wordsOf(const Texel& texel) {
    return fmt::format("{}", fmt::join(texel, " "));
}

BlockImage randomBlocks(const BlockFormat& format) {
    std::mt19937_64 random(format.glFormat);
    ByteBuffer bytes(format.bytesFor(kSide, kSide));
    std::ranges::generate(bytes, [&] { return static_cast<uint8_t>(random()); });
    for (size_t at = 0; at < bytes.size(); at += format.blockBytes)
        spreadOverModes(format, std::span(bytes).subspan(at, format.blockBytes), random);
    return BlockImage::adopt(format, kSide, kSide, std::move(bytes));
}

constexpr const char* kCoveringTriangle = R"(#version 330 core
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0); })";

QByteArray shaderThatUndoes(ChannelCoding coding) {
    const ByteBuffer source = fixtureBytes("../../resources/shaders/channel_coding.glsl");
    return QByteArray::fromStdString(fmt::format(R"(#version 330 core
const int coding = {};
{}
uniform sampler2D stored;
out vec4 color;
void main() {{ color = withoutCoding(texelFetch(stored, ivec2(gl_FragCoord.xy), 0)); }})",
                                                 static_cast<int>(coding), asText(source)));
}

} // namespace

class MesaTest : public QObject {
    Q_OBJECT

    GlSupport support_;
    QOffscreenSurface surface_;
    QOpenGLContext context_;

    template <class Texel>
    void expectSame(const BlockImage& blocks, const Grid<Texel>& ours, GLenum type, float tolerance) {
        Grid<Texel> theirs(kSide, kSide);
        using GetTexImage = void(QOPENGLF_APIENTRYP)(GLenum, GLint, GLenum, GLenum, void*);
        reinterpret_cast<GetTexImage>(context_.getProcAddress("glGetTexImage"))(GL_TEXTURE_2D, 0, GL_RGBA, type,
                                                                                theirs.bytes().data());
        QCOMPARE(context_.functions()->glGetError(), GLenum{GL_NO_ERROR});
        const BlockFormat& format = *blocks.format;
        const auto isNear = [&](float a, float b) {
            return a == b || std::abs(a - b) <= tolerance || (std::isnan(a) && std::isnan(b));
        };
        for (uint32_t y = 0; y < kSide; ++y) {
            for (uint32_t x = 0; x < kSide; ++x) {
                if (std::ranges::equal(ours.row(y)[x], theirs.row(y)[x], isNear))
                    continue;
                const Bytes block = blocks.bytes.subspan(
                    indexOfBlock(blocks, x / format.blockWidth, y / format.blockHeight) * format.blockBytes,
                    format.blockBytes);
                QFAIL(("block " + hexDump(block) + " gives " + wordsOf(ours.row(y)[x]) + ", but in Mesa " +
                       wordsOf(theirs.row(y)[x]))
                          .c_str());
            }
        }
    }

private slots:
    void initTestCase() {
        support_ = probeGl();
        QCOMPARE(support_.problem, QString());
        context_.setFormat(requiredSurfaceFormat());
        QVERIFY(context_.create());
        surface_.setFormat(context_.format());
        surface_.create();
        QVERIFY(context_.makeCurrent(&surface_));
    }

    void decodersAgree_data() {
        QTest::addColumn<const BlockFormat*>("format");

        size_t compressed = 0;
        for (const FormatCodes& row : allFormatCodes()) {
            if (row.format != &kEtc1Format && !support_.formats.contains(row.format->glFormat))
                continue;
            QTest::newRow(std::string(row.format->name).c_str()) << row.format;
            compressed += row.format->isCompressed() ? 1 : 0;
        }
        // Eleven of BC, eight of ETC and EAC, fourteen of ASTC and two of FXT1.
        QCOMPARE(compressed, size_t{35});
    }

    void decodersAgree() {
        QFETCH(const BlockFormat*, format);
        const BlockImage blocks = randomBlocks(*format);
        const GlTexture texture(*context_.functions(), blocks);
        QCOMPARE(texture.state(), GlTexture::State::Ready);
        Progress progress;
        if (format->values == Values::Unsigned) {
            const Image ours = must(decodeImage(blocks, progress));
            expectSame(blocks, ours, GL_UNSIGNED_BYTE, toleranceOf(*format));
            QVERIFY(std::ranges::count(ours.values(), astc::kErrorColor) < int64_t{kSide} * kSide / 10 * 9);
        } else {
            expectSame(blocks, must(decodeFloats(blocks, progress)), GL_FLOAT, toleranceOf(*format) / 127);
        }
    }

    void srgbAstcAgrees() {
        for (size_t size = 0; size < astc::kFlatSizes; ++size) {
            // The window decodes this profile on the CPU, so the format has no code to be uploaded with.
            BlockFormat format = astc::formatOf(size, astc::Profile::Srgb);
            format.glFormat = codesOf(astc::formatOf(size, astc::Profile::Srgb))->gl.srgb;
            const BlockImage blocks = randomBlocks(format);
            const GlTexture texture(*context_.functions(), blocks);
            QCOMPARE(texture.state(), GlTexture::State::Ready);
            Progress progress;
            expectSame(blocks, must(decodeImage(blocks, progress)), GL_UNSIGNED_BYTE, 0);
        }
    }

    void theShaderUndoesEachCodingAsTheCpuDoes() {
        QOpenGLFunctions& gl = *context_.functions();
        QOpenGLFramebufferObject target(kSide, kSide);
        QVERIFY(target.bind());
        QOpenGLVertexArrayObject vertices;
        const QOpenGLVertexArrayObject::Binder binder(&vertices);
        gl.glViewport(0, 0, kSide, kSide);
        const auto stored = noise({kSide, kSide});
        const GlTexture texture(gl, asBlocks(stored));
        for (uint8_t number = 0; number <= static_cast<uint8_t>(ChannelCoding::AlphaExponent); ++number) {
            const ChannelLayout layout{kNoSwizzle, static_cast<ChannelCoding>(number)};
            QOpenGLShaderProgram program;
            QVERIFY(program.addShaderFromSourceCode(QOpenGLShader::Vertex, kCoveringTriangle));
            QVERIFY(program.addShaderFromSourceCode(QOpenGLShader::Fragment, shaderThatUndoes(layout.coding)));
            QVERIFY(program.bind());
            gl.glDrawArrays(GL_TRIANGLES, 0, 3);
            Image drawn(kSide, kSide);
            gl.glReadPixels(0, 0, kSide, kSide, GL_RGBA, GL_UNSIGNED_BYTE, drawn.bytes().data());
            const Image expected = restored(*stored, layout);
            QVERIFY2(
                std::ranges::equal(drawn.bytes(), expected.bytes(), [](int a, int b) { return std::abs(a - b) <= 1; }),
                layout.describe().c_str());
        }
    }

    void anUnknownFormatIsRefused() {
        BlockFormat unknown = kBc1Format;
        unknown.glFormat = 0x7777;
        QCOMPARE(GlTexture(*context_.functions(), randomBlocks(unknown)).state(), GlTexture::State::FormatRefused);
    }
};

QTEST_MAIN(MesaTest)
#include "mesa_test.moc"
