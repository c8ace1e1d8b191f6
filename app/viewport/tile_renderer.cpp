#include "viewport/tile_renderer.h"

#include "blocks/uncompressed.h"
#include "viewport/colors.h"

#include <algorithm>

namespace texscope {
namespace {

enum Unit : uint8_t { kPictureUnit, kReferenceUnit, kScaleUnit, kSecondUnit, kDamageUnit };

} // namespace

TileRenderer::TileRenderer(QOpenGLFunctions& gl)
    : gl_(gl), scale_(gl, asBlocks(std::make_shared<const Image>(colors::differenceScale()))) {
    if (program_.addShaderFromSourceFile(QOpenGLShader::Vertex, ":/shaders/tile.vert") &&
        program_.addShaderFromSourceFile(QOpenGLShader::Fragment, ":/shaders/tile.frag"))
        program_.link();
    // The triangle comes from the vertex numbers alone, but the core profile still wants an array object.
    vertices_.create();
}

void TileRenderer::clear(QRect pixels, QColor color) {
    gl_.glEnable(GL_SCISSOR_TEST);
    gl_.glScissor(pixels.x(), pixels.y(), std::max(pixels.width(), 0), std::max(pixels.height(), 0));
    gl_.glClearColor(color.redF(), color.greenF(), color.blueF(), 1);
    gl_.glClear(GL_COLOR_BUFFER_BIT);
    gl_.glDisable(GL_SCISSOR_TEST);
}

const GlTexture& TileRenderer::textureOf(const BlockImage& blocks) {
    const auto holdsThem = [&](const GlTexture& texture) { return texture.holds(blocks); };
    if (const auto kept = std::ranges::find_if(notYetDrawn_, holdsThem); kept != notYetDrawn_.end())
        drawn_.splice(drawn_.end(), notYetDrawn_, kept);
    if (const auto known = std::ranges::find_if(drawn_, holdsThem); known != drawn_.end())
        return *known;
    ++uploadCount_;
    return drawn_.emplace_back(gl_, blocks);
}

GlTexture::State TileRenderer::draw(QRect pixels, const Picture& picture, const Display& display, const Frame& frame) {
    const GlTexture& texture = textureOf(picture.uploaded.blocks);
    const Packing packing = picture.uploaded.packing;
    const GlTexture& second = packing == Packing::SplitAlpha ? textureOf(picture.uploaded.alpha) : texture;
    const GlTexture& reference = frame.reference != nullptr ? textureOf(frame.reference->uploaded.blocks) : texture;
    const GlTexture& damage = frame.marks.damage ? textureOf(*frame.marks.damage) : texture;
    for (const GlTexture* needed : {&texture, &second, &reference, &damage}) {
        if (needed->state() != GlTexture::State::Ready)
            return needed->state();
    }
    if (pixels.isEmpty())
        return GlTexture::State::Ready;
    damage.bind(kDamageUnit);
    second.bind(kSecondUnit);
    texture.bind(kPictureUnit);
    reference.bind(kReferenceUnit);
    scale_.bind(kScaleUnit);

    program_.bind();
    program_.setUniformValue("picture", int{kPictureUnit});
    program_.setUniformValue("reference", int{kReferenceUnit});
    program_.setUniformValue("scale", int{kScaleUnit});
    program_.setUniformValue("second", int{kSecondUnit});
    program_.setUniformValue("damage", int{kDamageUnit});
    program_.setUniformValue("hasDamage", int{frame.marks.damage.has_value()});
    const QRectF outlined = frame.marks.outlined;
    program_.setUniformValue("outlined", QVector4D(QVector2D(outlined.topLeft() * 4), 0, 0) +
                                             QVector4D(0, 0, 4 * static_cast<float>(outlined.right()),
                                                       4 * static_cast<float>(outlined.bottom())));
    program_.setUniformValue("packing", static_cast<int>(packing));
    program_.setUniformValue("reading", static_cast<int>(display.reading));
    // A texel near the tile serves as origin, since a float cannot place a pixel far inside a large image.
    const double zoom = frame.view.zoom();
    const QPointF corner = frame.view.imageCorner();
    const QPoint origin = (-corner / zoom).toPoint();
    program_.setUniformValue("originTexel", QPointF(origin));
    program_.setUniformValue("originPixel", QPointF(pixels.x() + corner.x() + origin.x() * zoom,
                                                    pixels.y() + pixels.height() - corner.y() - origin.y() * zoom));
    program_.setUniformValue("zoom", static_cast<float>(zoom));
    program_.setUniformValue("pixelRatio", static_cast<float>(frame.pixelRatio));
    program_.setUniformValue("markedTexel", QPointF(frame.markedTexel.value_or(QPoint(-1, -1))));
    program_.setUniformValue("mode", static_cast<int>(display.mode));
    program_.setUniformValue("channelView", static_cast<int>(display.channels));
    program_.setUniformValue("gain", static_cast<float>(display.gain));
    std::array<GLint, 4> against{};
    std::ranges::transform(picture.channels, against.begin(),
                           [](std::optional<uint8_t> c) { return c ? GLint{*c} : -1; });
    gl_.glUniform4iv(program_.uniformLocation("against"), 1, against.data());

    const QOpenGLVertexArrayObject::Binder bound(&vertices_);
    gl_.glViewport(pixels.x(), pixels.y(), pixels.width(), pixels.height());
    gl_.glDrawArrays(GL_TRIANGLES, 0, 3);
    program_.release();
    return GlTexture::State::Ready;
}

void TileRenderer::endFrame() {
    notYetDrawn_ = std::move(drawn_);
    drawn_.clear();
    gl_.glActiveTexture(GL_TEXTURE0);
}

} // namespace texscope
