#pragma once

#include "viewport/gl_texture.h"
#include "viewport/scene.h"
#include "viewport/tile_programs.h"

#include <QOpenGLVertexArrayObject>

#include <list>

namespace texscope {

/// Draws tiles with OpenGL, and keeps their textures. Its context must be current in every call.
///
/// There is no geometry but one triangle that covers the viewport. For each pixel, resources/shaders/tile.frag finds
/// the texel, and fetches and filters by itself, because differences and restored channels must be worked out for each
/// texel before any filtering. A surface that is larger than the driver allows is uploaded and drawn in pieces.
class TileRenderer {
public:
    /// What all tiles of a frame share.
    struct Frame {
        const Scene& scene;
        const std::vector<Placement>& placements;
        std::optional<TexelHit> marked;
        QVector3D light;
        double pixelRatio;
    };

    /// Both have their origin at the bottom left, as OpenGL counts.
    struct Pixels {
        QRect tile; ///< What the placements are relative to.
        QRect clip;
    };

    TileRenderer(QOpenGLFunctions& gl, int largestTexture);

    /// The compiler's words if the shaders did not build, otherwise empty.
    [[nodiscard]] QString problem() const { return programs_.problem(); }

    void clear(QRect pixels, QColor color);
    /// Returns the first state of a texture that is not `Ready`.
    GlTexture::State draw(const Pixels& pixels, const TileContent& tile, const Frame& frame);
    /// Frees the textures that the scene no longer has.
    void keepOnly(const Scene& scene);

    [[nodiscard]] uint64_t uploadCount() const { return uploadCount_; }

private:
    enum Unit : uint8_t { kPicture, kSecond, kReference, kRamp, kDamage, kHighlighted, kSkipped };

    GlTexture::State bind(Unit unit, const BlockImage& blocks, const Area& piece, Extent cell);
    GlTexture::State bindPiece(const TileContent& tile, size_t surfaceIndex, const Area& piece, const Scene& scene);
    /// Binds the program that suits. Returns false if it did not build.
    bool bindProgram(const TileContent& tile, const Placement& placement, const Frame& frame);
    void setPlacement(const Pixels& pixels, const Placement& placement, const Area& piece, const Frame& frame);
    GlTexture::State drawPieces(const Pixels& pixels, const TileContent& tile, const Placement& placement,
                                const Frame& frame);
    void setIntegers(const char* name, std::array<int, 4> values);

    QOpenGLFunctions& gl_;
    uint32_t pieceSide_;
    uint32_t largestTexture_;
    TilePrograms programs_;
    QOpenGLShaderProgram* program_ = nullptr; ///< The one in use.

    QOpenGLVertexArrayObject vertices_;
    std::array<GlTexture, 2> ramps_;
    std::list<GlTexture> textures_;
    uint64_t uploadCount_ = 0;
};

} // namespace texscope
