#include "viewport/tile_renderer.h"

#include "blocks/uncompressed/uncompressed.h"
#include "viewport/channel_routing.h"

#include <QOpenGLFunctions>
#include <cmath>

namespace texscope {
namespace {

/// A multiple of every block size.
constexpr uint32_t kPieceStep = 120;
/// From here on, smoothing the borders between texels would only blur them.
constexpr double kSharpZoom = 4;

BlockImage rampOf(const std::vector<Rgba>& colors) {
    Image image(256, 1);
    std::ranges::copy(colors, image.values().begin());
    return asBlocks(std::make_shared<const Image>(std::move(image)));
}

QVector3D colorOf(Background background) {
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

GlTexture::State TileRenderer::bindPiece(const TileContent& tile, size_t surface, const Area& piece,
                                         const Scene& scene) {
    GlTexture::State state = GlTexture::State::Ready;
    const auto use = [&](Unit unit, const BlockImage& blocks, Extent cell) {
        state = std::max(state, bind(unit, blocks, piece, cell));
    };
    const Subject& subject = scene.subject->surface(surface);
    if (tile.map) {
        use(kPicture, tile.map->colors, tile.map->cell);
    } else {
        const TranscodedSurface& uploaded = tile.pictureOf(surface)->uploaded;
        use(kPicture, uploaded.blocks, uploaded.packing == Packing::HalfSize ? Extent{2, 2} : Extent{1, 1});
        if (uploaded.packing == Packing::SplitAlpha)
            use(kSecond, uploaded.alpha, {1, 1});
        if (scene.display.showsDifference())
            use(kReference, scene.tiles[0].pictureOf(surface)->uploaded.blocks, {1, 1});
    }
    const auto mark = [&](Unit unit, const std::optional<BlockImage>& marks) {
        if (marks)
            use(unit, *marks, blockExtentOf(subject.symbols));
    };
    mark(kDamage, subject.marks);
    mark(kLit, surface == 0 ? scene.lit : std::nullopt);
    mark(kSkipped, surface == 0 ? scene.skipped : std::nullopt);
    return state;
}

void TileRenderer::setIntegers(const char* name, std::array<int, 4> values) {
    gl_.glUniform4iv(program_->uniformLocation(name), 1, values.data());
}

bool TileRenderer::setLook(const TileContent& tile, const Placement& placement, const Frame& frame) {
    const Scene& scene = frame.scene;
    const Display& display = scene.display;
    const Picture* picture = tile.pictureOf(placement.surface);
    const Subject& subject = scene.subject->surface(placement.surface);
    // The reference stays a picture, to show where the differences are.
    const bool showsDifference = display.showsDifference() && !tile.isReference;
    const Sampling sampling = tile.map ? Sampling::Sharp : display.sampling;
    const ChannelRouting routing = picture != nullptr ? routingOf(*picture, display) : ChannelRouting();
    const bool comparesRestored =
        picture != nullptr && showsDifference && subject.reference.pairing({}).mixing.mixesChannels();
    const ChannelLayout& restoring = comparesRestored ? picture->layout : routing.restoring;
    const Extent extent = extentOf(subject.symbols);
    const BlockFormat* uploaded = picture != nullptr ? picture->uploaded.blocks.format : nullptr;
    program_ = programs_.bind(
        {.mode = showsDifference ? display.mode : ViewMode::Plain,
         .packing = picture != nullptr ? picture->uploaded.packing : Packing::Whole,
         .sampling = sampling == Sampling::Sharp && placement.zoom >= kSharpZoom ? Sampling::Nearest : sampling,
         .shading = display.shading,
         .coding = restoring.coding,
         .toneMap = display.toneMap,
         .alphaMode = alphaModeShown(subject, display),
         .isHdr = isHdr(subject.symbols),
         .isSigned = uploaded != nullptr && uploaded->values == Values::Signed,
         .isMap = tile.map != nullptr,
         .comparesRestored = comparesRestored,
         .filtersInLight = subject.document->traitsOf(subject.image).isSrgb && !display.isLinear && !showsDifference &&
                           display.channels != ChannelView::Alpha,
         .isLinear = display.isLinear && !isHdr(subject.symbols) && display.shading != Shading::Lit,
         .wraps = scene.sheet.spread() == Spread::Repeated && sampling != Sampling::Sharp &&
                  std::max(extent.width, extent.height) <= largestTexture_,
         .hasDamage = subject.marks.has_value(),
         .hasLit = placement.surface == 0 && scene.lit,
         .hasSkipped = placement.surface == 0 && scene.skipped});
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

void TileRenderer::setPlace(const Pixels& pixels, const Placement& placement, const Area& piece, const Frame& frame) {
    const Scene& scene = frame.scene;
    const SymbolicSurface& symbols = scene.subject->surface(placement.surface).symbols;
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
    program_->setUniformValue(
        "showsGrid", int{scene.display.showsBlockGrid && block.width() * placement.zoom >= 6 * frame.pixelRatio});
    const QRectF outlined = QTransform::fromScale(block.width(), block.height())
                                .mapRect(QRectF(placement.surface == 0 ? scene.outlined : QRect()))
                                .translated(-inSurface.topLeft());
    const bool isOutlined = outlined.intersects(QRectF(QPointF(), inSurface.size()));
    program_->setUniformValue("outlined", isOutlined ? QVector4D(QVector2D(outlined.topLeft()),
                                                                 static_cast<float>(outlined.right()),
                                                                 static_cast<float>(outlined.bottom()))
                                                     : QVector4D());
    const bool isMarked = frame.marked && frame.marked->surface == placement.surface;
    program_->setUniformValue("markedTexel",
                              QPointF(isMarked ? frame.marked->texel - inSurface.topLeft() : QPoint(-1, -1)));
}

GlTexture::State TileRenderer::draw(const Pixels& pixels, const TileContent& tile, const Frame& frame) {
    GlTexture::State state = GlTexture::State::Ready;
    const QOpenGLVertexArrayObject::Binder bound(&vertices_);
    gl_.glEnable(GL_BLEND);
    gl_.glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
    for (const Placement& placement : frame.placements) {
        const Extent extent = extentOf(frame.scene.subject->surface(placement.surface).symbols);
        const Picture* picture = tile.pictureOf(placement.surface);
        if (!tile.map && (picture == nullptr || picture->shipped.extent != extent))
            continue;
        if (!setLook(tile, placement, frame))
            continue;
        const uint32_t side = std::max(extent.width, extent.height) <= largestTexture_ ? largestTexture_ : pieceSide_;
        const Extent pieces = extent.inCellsOf({side, side});
        for (uint32_t i = 0; i < pieces.area() && state == GlTexture::State::Ready; ++i) {
            Area piece{i % pieces.width * side, i / pieces.width * side};
            piece.extent = {std::min(side, extent.width - piece.x), std::min(side, extent.height - piece.y)};
            state = bindPiece(tile, placement.surface, piece, frame.scene);
            if (const QRect bounds = boundsOf(pixels, placement, piece);
                state == GlTexture::State::Ready && !bounds.isEmpty()) {
                setPlace(pixels, placement, piece, frame);
                gl_.glViewport(bounds.x(), bounds.y(), bounds.width(), bounds.height());
                gl_.glDrawArrays(GL_TRIANGLES, 0, 3);
            }
        }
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
    keep(scene.lit);
    keep(scene.skipped);
    for (size_t surface = 0; scene.subject && surface <= scene.subject->companions.size(); ++surface) {
        keep(scene.subject->surface(surface).marks);
        for (const TileContent& tile : scene.tiles) {
            if (const Picture* picture = tile.pictureOf(surface))
                kept.insert({picture->uploaded.blocks.bytes.data(), picture->uploaded.alpha.bytes.data()});
            if (tile.map)
                keep(tile.map->colors);
        }
    }
    textures_.remove_if([&](const GlTexture& texture) { return !kept.contains(texture.source()); });
}

} // namespace texscope
