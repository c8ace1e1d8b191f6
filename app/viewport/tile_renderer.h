#pragma once

#include "viewport/display.h"
#include "viewport/gl_texture.h"
#include "viewport/view_transform.h"
#include "workspace/picture.h"

#include <QOpenGLFunctions>
#include <QOpenGLShaderProgram>
#include <QOpenGLVertexArrayObject>

#include <list>

namespace texscope {

/// What is drawn over the blocks of every tile.
struct Marks {
    std::optional<BlockImage> damage; ///< A texel for each block.
    QRect outlined;                   ///< In blocks.
};

/// Draws tiles with OpenGL, and keeps their textures. Its context must be current in every call.
class TileRenderer {
public:
    /// What all tiles of a frame share.
    struct Frame {
        const ViewTransform& view;
        const Picture* reference;
        std::optional<QPoint> markedTexel;
        double pixelRatio;
        const Marks& marks;
    };

    explicit TileRenderer(QOpenGLFunctions& gl);

    /// The compiler's words if the shaders did not build, otherwise empty.
    [[nodiscard]] QString problem() const { return program_.isLinked() ? QString() : program_.log(); }

    void clear(QRect pixels, QColor color);
    /// `pixels` has its origin at the bottom left, as OpenGL counts. Draws only if it returns `Ready`.
    GlTexture::State draw(QRect pixels, const Picture& picture, const Display& display, const Frame& frame);
    /// Frees the textures that have not been drawn since the last call.
    void endFrame();

    [[nodiscard]] uint64_t uploadCount() const { return uploadCount_; }

private:
    const GlTexture& textureOf(const BlockImage& blocks);

    QOpenGLFunctions& gl_;
    QOpenGLShaderProgram program_;
    QOpenGLVertexArrayObject vertices_;
    GlTexture scale_;
    std::list<GlTexture> drawn_;
    std::list<GlTexture> notYetDrawn_;
    uint64_t uploadCount_ = 0;
};

} // namespace texscope
