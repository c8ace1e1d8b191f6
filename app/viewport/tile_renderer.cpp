#include "viewport/tile_renderer.h"

#include "blocks/uncompressed/uncompressed.h"
#include "viewport/channel_routing.h"

#include <QOpenGLFunctions>
#include <cmath>

namespace texscope {
namespace {

/// Pieces must start on a block. This is a multiple of every block side: 4, 5, 6, 8, 10 and 12.
constexpr uint32_t kPieceStep = 120;
/// From here on, smoothing the borders between texels would only blur them.
constexpr double kSharpZoom = 4;

/// In logical pixels. Between smaller blocks, the grid would hide the picture.
constexpr double kSmallestBlockWithGrid = 6;

BlockImage rampOf(const std::vector<Rgba>& colors) {
    Image image(kRampLength, 1);
    std::ranges::copy(colors, image.values().begin());
    return asBlocks(std::make_shared<const Image>(std::move(image)));
}

QVector3D colorOf(Background background) {
    // In the order of `Background`. The shader takes a negative colour for the checkerboard.
    constexpr std::array<QVector3D, 5> kColors = {{{-1, -1, -1}, {0, 0, 0}, {0.5F, 0.5F, 0.5F}, {1, 1, 1}, {1, 0, 1}}};
    return kColors[static_cast<size_t>(background)];
}

QRect toQt(const Area& area) {
    return {QPoint(static_cast<int>(area.x), static_cast<int>(area.y)), toQt(area.extent)};
}

/// The part of the clip that a piece can cover.
QRect boundsOf(const TileRenderer::Pixels& pixels, const Placement& placement, const Area& piece) {
    if (!placement.toTexels.isAffine())
        return pixels.clip;
    const QRectF inTile =
        placement.toTexels.inverted().mapRect(QRectF(toQt(piece))) & QRectF(QPointF(), pixels.tile.size());
    QRect bounds = inTile.toAlignedRect();
    bounds.moveTo(pixels.tile.x() + bounds.x(), pixels.tile.y() + pixels.tile.height() - bounds.y() - bounds.height());
    return bounds & pixels.clip;
}

} // namespace

TileRenderer::TileRenderer(QOpenGLFunctions& gl, int largestTexture)
    : gl_(gl), pieceSide_(std::max(largestTexture / kPieceStep, 1U) * kPieceStep),
      largestTexture_(largestTexture), ramps_{{{gl, rampOf(heatRamp())}, {gl, rampOf(signedRamp())}}} {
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

/// Each texel of `blocks` stands for `cell` texels of the surface.
GlTexture::State TileRenderer::bind(Unit unit, const BlockImage& blocks, const Area& piece, Extent cell) {
    const Area area{piece.x / cell.width, piece.y / cell.height, piece.extent.inCellsOf(cell)};
    auto texture = std::ranges::find_if(textures_, [&](const GlTexture& known) { return known.holds(blocks, area); });
    if (texture == textures_.end()) {
        gl_.glActiveTexture(GL_TEXTURE0 + unit);
        texture = textures_.emplace(textures_.end(), gl_, blocks, area);
        ++uploadCount_;
    }
    texture->bind(unit);
    return texture->state();
}

GlTexture::State TileRenderer::bindPiece(const TileContent& tile, size_t surfaceIndex, const Area& piece,
                                         const Scene& scene) {
    GlTexture::State state = GlTexture::State::Ready;
    const auto use = [&](Unit unit, const BlockImage& blocks, Extent cell) {
        state = std::max(state, bind(unit, blocks, piece, cell));
    };
    const PreparedSurface& surface = scene.surface->selfOrSibling(surfaceIndex);
    if (tile.map) {
        use(kPicture, tile.map->colors, tile.map->cell);
    } else {
        const TranscodedSurface& uploaded = tile.pictureOf(surfaceIndex)->uploaded;
        use(kPicture, uploaded.blocks, uploaded.packing == Packing::HalfSize ? Extent{2, 2} : Extent{1, 1});
        if (uploaded.packing == Packing::SplitAlpha)
            use(kSecond, uploaded.alpha, {1, 1});
        if (scene.display.showsDifference())
            use(kReference, scene.tiles[0].pictureOf(surfaceIndex)->uploaded.blocks, {1, 1});
    }
    const auto mark = [&](Unit unit, const std::optional<BlockImage>& marks) {
        if (marks)
            use(unit, *marks, blockExtentOf(surface.symbols));
    };
    mark(kDamage, surface.damageMask);
    mark(kHighlighted, surfaceIndex == 0 ? scene.highlighted : std::nullopt);
    mark(kSkipped, surfaceIndex == 0 ? scene.skipped : std::nullopt);
    return state;
}

void TileRenderer::setIntegers(const char* name, std::array<int, 4> values) {
    gl_.glUniform4iv(program_->uniformLocation(name), 1, values.data());
}

bool TileRenderer::bindProgram(const TileContent& tile, const Placement& placement, const Frame& frame) {
    const Scene& scene = frame.scene;
    const Display& display = scene.display;
    const Picture* picture = tile.pictureOf(placement.surfaceIndex);
    const PreparedSurface& surface = scene.surface->selfOrSibling(placement.surfaceIndex);
    // The reference stays a picture, to show where the differences are.
    const bool showsDifference = display.showsDifference() && !tile.isReference;
    const Sampling sampling = tile.map ? Sampling::Sharp : display.sampling;
    const ChannelRouting routing = picture != nullptr ? routingOf(*picture, display) : ChannelRouting();
    const bool comparesRestored =
        picture != nullptr && showsDifference && surface.reference.pairing({}).mixing.mixesChannels();
    const ChannelLayout& restoring = comparesRestored ? picture->layout : routing.restoring;
    const Extent extent = extentOf(surface.symbols);
    const BlockFormat* uploaded = picture != nullptr ? picture->uploaded.blocks.format : nullptr;
    program_ = programs_.bind(
        {.mode = showsDifference ? display.mode : ViewMode::Plain,
         .packing = picture != nullptr ? picture->uploaded.packing : Packing::Whole,
         .sampling = sampling == Sampling::Sharp && placement.zoom >= kSharpZoom ? Sampling::Nearest : sampling,
         .shading = display.shading,
         .coding = restoring.coding,
         .toneMap = display.toneMap,
         .alphaMode = alphaModeShown(surface, display),
         .isHdr = isHdr(surface.symbols),
         .isSigned = uploaded != nullptr && uploaded->values == Values::Signed,
         .isMap = tile.map != nullptr,
         .comparesRestored = comparesRestored,
         .filtersInLight = surface.document->traitsOf(surface.image).isSrgb && !display.isLinear && !showsDifference &&
                           display.channels != ChannelView::Alpha,
         .isLinear = display.isLinear && !isHdr(surface.symbols) && display.shading != Shading::Lit,
         .wraps = scene.sheet.surfaceLayout() == SurfaceLayout::Repeated && sampling != Sampling::Sharp &&
                  std::max(extent.width, extent.height) <= largestTexture_,
         .hasDamage = surface.damageMask.has_value(),
         .hasHighlight = placement.surfaceIndex == 0 && scene.highlighted,
         .hasSkipped = placement.surfaceIndex == 0 && scene.skipped});
    if (program_ == nullptr)
        return false;

    ramps_[display.mode == ViewMode::SignedDifference ? 1 : 0].bind(kRamp);
    program_->setUniformValue("exposure", static_cast<float>(std::exp2(display.exposure)));
    program_->setUniformValue("channels", uploaded != nullptr ? static_cast<int>(uploaded->channels) : 4);
    program_->setUniformValue("gain", static_cast<float>(display.gain));
    program_->setUniformValue("cell", QSizeF(toQt(tile.map ? tile.map->cell : Extent{})));
    program_->setUniformValue("background", colorOf(display.background));
    program_->setUniformValue("light", frame.light);
    program_->setUniformValue("pixelRatio", static_cast<float>(frame.pixelRatio));
    const auto widened = [](Swizzle s) { return std::array<int, 4>{s[0], s[1], s[2], s[3]}; };
    std::array<int, 4> against{};
    std::ranges::transform(routing.compared, against.begin(),
                           [](std::optional<uint8_t> c) { return c ? int{*c} : -1; });
    setIntegers("against", against);
    setIntegers("storedSwizzle", widened(restoring.swizzle));
    setIntegers("shownSwizzle", widened(routing.shown));
    return true;
}

void TileRenderer::setPlacement(const Pixels& pixels, const Placement& placement, const Area& piece,
                                const Frame& frame) {
    const Scene& scene = frame.scene;
    const SymbolicSurface& symbols = scene.surface->selfOrSibling(placement.surfaceIndex).symbols;
    const QRect inSurface = toQt(piece);
    // A texel near the tile serves as origin, since a float cannot place a pixel far inside a large image.
    const QPoint origin = placement.toTexels.isAffine() ? placement.toTexels.map(QPointF()).toPoint() : QPoint();
    program_->setUniformValue("originTexel", QPointF(origin - inSurface.topLeft()));
    program_->setUniformValue("originPixel", QPointF(pixels.tile.x(), pixels.tile.y() + pixels.tile.height()));
    program_->setUniformValue("toTexels", QTransform::fromScale(1, -1) * placement.toTexels *
                                              QTransform::fromTranslate(-origin.x(), -origin.y()));
    program_->setUniformValue("size", QSizeF(inSurface.size()));
    program_->setUniformValue("zoom", static_cast<float>(placement.zoom));
    program_->setUniformValue("opacity", placement.opacity);

    const QSizeF block = toQt(blockExtentOf(symbols));
    program_->setUniformValue("block", block);
    program_->setUniformValue("showsGrid",
                              int{scene.display.showsBlockGrid &&
                                  block.width() * placement.zoom >= kSmallestBlockWithGrid * frame.pixelRatio});
    const QRectF outlined = QTransform::fromScale(block.width(), block.height())
                                .mapRect(QRectF(placement.surfaceIndex == 0 ? scene.outlined : QRect()))
                                .translated(-inSurface.topLeft());
    const bool isOutlined = outlined.intersects(QRectF(QPointF(), inSurface.size()));
    program_->setUniformValue("outlined", isOutlined ? QVector4D(QVector2D(outlined.topLeft()),
                                                                 static_cast<float>(outlined.right()),
                                                                 static_cast<float>(outlined.bottom()))
                                                     : QVector4D());
    const bool isMarked = frame.marked && frame.marked->surfaceIndex == placement.surfaceIndex;
    program_->setUniformValue("markedTexel",
                              QPointF(isMarked ? frame.marked->texel - inSurface.topLeft() : QPoint(-1, -1)));
}

GlTexture::State TileRenderer::drawPieces(const Pixels& pixels, const TileContent& tile, const Placement& placement,
                                          const Frame& frame) {
    const Extent extent = extentOf(frame.scene.surface->selfOrSibling(placement.surfaceIndex).symbols);
    const uint32_t side = std::max(extent.width, extent.height) <= largestTexture_ ? largestTexture_ : pieceSide_;
    for (uint32_t y = 0; y < extent.height; y += side) {
        for (uint32_t x = 0; x < extent.width; x += side) {
            const Area piece{x, y, {std::min(side, extent.width - x), std::min(side, extent.height - y)}};
            const GlTexture::State state = bindPiece(tile, placement.surfaceIndex, piece, frame.scene);
            if (state != GlTexture::State::Ready)
                return state;
            const QRect bounds = boundsOf(pixels, placement, piece);
            if (bounds.isEmpty())
                continue;
            setPlacement(pixels, placement, piece, frame);
            gl_.glViewport(bounds.x(), bounds.y(), bounds.width(), bounds.height());
            gl_.glDrawArrays(GL_TRIANGLES, 0, 3);
        }
    }
    return GlTexture::State::Ready;
}

GlTexture::State TileRenderer::draw(const Pixels& pixels, const TileContent& tile, const Frame& frame) {
    GlTexture::State state = GlTexture::State::Ready;
    const QOpenGLVertexArrayObject::Binder bound(&vertices_);
    gl_.glEnable(GL_BLEND);
    gl_.glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
    for (const Placement& placement : frame.placements) {
        const Extent extent = extentOf(frame.scene.surface->selfOrSibling(placement.surfaceIndex).symbols);
        const Picture* picture = tile.pictureOf(placement.surfaceIndex);
        if (!tile.map && (picture == nullptr || picture->transcoded.extent != extent))
            continue;
        if (state == GlTexture::State::Ready && bindProgram(tile, placement, frame))
            state = drawPieces(pixels, tile, placement, frame);
    }
    gl_.glDisable(GL_BLEND);
    gl_.glActiveTexture(GL_TEXTURE0);
    gl_.glUseProgram(0);
    return state;
}

void TileRenderer::keepOnly(const Scene& scene) {
    std::set<const uint8_t*> kept;
    const auto keep = [&](const std::optional<BlockImage>& blocks) {
        kept.insert(blocks ? blocks->bytes.data() : nullptr);
    };
    keep(scene.highlighted);
    keep(scene.skipped);
    const size_t surfaces = scene.surface ? scene.surface->countWithSiblings() : 0;
    for (size_t surfaceIndex = 0; surfaceIndex < surfaces; ++surfaceIndex) {
        keep(scene.surface->selfOrSibling(surfaceIndex).damageMask);
        for (const TileContent& tile : scene.tiles) {
            if (const Picture* picture = tile.pictureOf(surfaceIndex))
                kept.insert({picture->uploaded.blocks.bytes.data(), picture->uploaded.alpha.bytes.data()});
            if (tile.map)
                keep(tile.map->colors);
        }
    }
    textures_.remove_if([&](const GlTexture& texture) { return !kept.contains(texture.source()); });
}

} // namespace texscope
