#include "viewport/tile_content.h"

#include "blocks/uncompressed/uncompressed.h"
#include "io/reports/encode_report.h"
#include "io/reports/finding_report.h"
#include "io/reports/route_report.h"
#include "io/text/wording.h"
#include "transcode/modelled.h"
#include "workspace/open_texture.h"

#include <QPoint>

namespace texscope {
namespace {

/// What follows a tile's other details. It is empty for a surface that is never deblocked.
QString deblockingDetail(const PreparedSurface& surface, bool isDeblocked) {
    if (!canBeDeblocked(surface.symbols))
        return {};
    return " · " + (isDeblocked ? tr("deblocked") : tr("not deblocked"));
}

TileContent referenceTile(const OpenTexture& texture, const PreparedSurface& surface) {
    const Reference& reference = surface.reference;
    TileContent tile{
        .title = tr("File's decode"),
        .score = tr("reference"),
        .details = tr("no source image"),
        .toolTip = tr("Scores show only what transcoding loses. Give the source image to see the encoder's loss too."),
        .isReference = true,
        .picture = pictureOf(reference)};
    if (reference.isSource()) {
        tile.title = reference.isScaled ? tr("Source, scaled") : tr("Source");
        tile.details = displayName(texture.sources().pathOf(surface.image));
        tile.toolTip = toQt(displayText(texture.sources().pathOf(surface.image)));
    } else {
        tile.details +=
            deblockingDetail(surface, isDeblocked(surface.symbols, rgba32Target(), {.deblocking = surface.deblocking}));
    }
    for (const PreparedSurface& sibling : surface.siblings)
        tile.siblings.emplace_back(pictureOf(sibling.reference));
    return tile;
}

QString fidelityText(const PreparedSurface& surface, const Recipe& recipe) {
    if (isReencoded(surface.symbols, *recipe.target))
        return tr("Re-encoded by Texscope from the file's decode. Encoding the source instead would lose less.");
    if (!isTranscoded(surface.symbols, *recipe.target))
        return tr("Nothing is transcoded: this is what the file holds.");
    if (recipe.packing == Packing::HalfSize)
        return tr("This is a close model: the game does the shrinking, and its filter may differ from this 2×2 mean.");
    if (isModelled(surface.symbols, *recipe.target) && std::holds_alternative<NativeSurface>(surface.symbols))
        return tr(
            "A model: these blocks come from Texscope's own encoder, and lose about as much as Basis Universal's.");
    if (isModelled(surface.symbols, *recipe.target))
        return tr("A model: some blocks with varying alpha differ from Basis Universal's, and lose about as much.");
    return tr("Byte-identical to Basis Universal 2.5 in every comparison made.");
}

QString scoreText(const PreparedSurface& surface, const Score& score) {
    QString use = toQt(describeUse(surface.reference)) + '.';
    if (score.lostChannels.empty())
        return use;
    return tr("%1 The score includes what this format loses; the other figures and views do not. On the channels that "
              "it keeps, it has: %2.")
        .arg(use, toQt(formatPsnr(score.psnr)));
}

QString warningOf(const TargetFigures& figures) {
    QStringList parts = {figures.isDamaged ? tr("damaged") : QString(),
                         figures.score ? toQt(describeLosses(*figures.score)) : QString()};
    parts.removeAll(QString());
    QString text = parts.join("; ");
    if (!text.isEmpty())
        text[0] = text[0].toUpper();
    return text;
}

QString toolTipOf(const PreparedSurface& surface, const TargetResult& result, std::string_view about) {
    const TargetFigures& figures = result.figures;
    const bool isOfFile = !result.isOfEncode();
    QStringList lines = {toQt(about), isOfFile ? fidelityText(surface, figures.recipe) : QString()};
    lines << (result.picture->isDecodedOnCpu()
                  ? tr("Decoded on the CPU, not by the graphics driver.")
                  : tr("The graphics driver decodes these blocks. The score comes from the CPU's decode."));
    lines << (figures.score ? scoreText(surface, *figures.score) : toQt(asSentence(kDamagedAndUnscored)));
    if (figures.losses && isOfFile && !figures.isDamaged)
        lines << tr("Encoding alone: %1. Transcoding alone: %2.")
                     .arg(toQt(formatPsnr(figures.losses->encoder)), toQt(formatPsnr(figures.losses->transcode)));
    lines << tr("GPU memory: %1 for the whole texture, and %2 for this surface.")
                 .arg(toQt(formatBytes(figures.bytesWholeTexture)), toQt(formatBytes(figures.bytes)));
    lines.removeAll(QString());
    return lines.join('\n');
}

/// `about` begins the tooltip.
TileContent resultTile(const PreparedSurface& surface, const TargetResult& result, const QString& title,
                       std::string_view about) {
    const TargetFigures& figures = result.figures;
    TileContent tile{.title = title,
                     .toolTip = toQt(about),
                     .picture = result.picture,
                     .siblings = result.siblings,
                     .map = result.map};
    if (!figures.unavailable.empty()) {
        tile.message = tr("Not available: %1.").arg(toQt(figures.unavailable));
    } else if (!figures.isDone() || !result.picture) {
        tile.score = "…";
        tile.message = figures.isReencoded || result.isOfEncode() ? tr("Encoding…") : tr("Transcoding…");
    } else {
        const bool onCpu = result.picture->isDecodedOnCpu();
        tile.score = figures.score ? toQt(formatPsnr(figures.score->psnrUse)) : tr("not scored");
        tile.warning = warningOf(figures);
        tile.details = toQt(formatBytes(figures.bytesWholeTexture)) + " · " + (onCpu ? tr("CPU decode") : tr("GPU"));
        if (!result.isOfEncode())
            tile.details += deblockingDetail(surface, figures.isDeblocked);
        tile.toolTip = toolTipOf(surface, result, about);
    }
    return tile;
}

void addRouteTiles(std::vector<TileContent>& tiles, const TargetResults& targets, const Deployment& deployment) {
    for (size_t i = 0; i < deployment.routes.size(); ++i) {
        const Route& route = deployment.routes[i];
        const TargetResult& result = targets.routes()[i];
        TileContent& tile =
            tiles.emplace_back(resultTile(*targets.surface(), result, toQt(deviceLabel(route)), route.why));
        tile.format = toQt(result.figures.label());
        tile.reason = toQt(route.why);
        tile.details.replace(tr("CPU decode"), tr("CPU"));
    }
    // Each picture shows what the use reads. A packed normal map has its layout already.
    const auto showAsRead = [use = deployment.use](std::optional<Picture>& picture) {
        if (!picture || !picture->layout.isPlain() || use == Use::ColorAndAlpha)
            return;
        picture->layout = use == Use::Color ? ChannelLayout{{kRed, kGreen, kBlue, kOne}}
                                            : ChannelLayout{{kRed, kGreen, kZero, kOne}, ChannelCoding::NormalXy};
    };
    for (TileContent& tile : tiles) {
        showAsRead(tile.picture);
        std::ranges::for_each(tile.siblings, showAsRead);
    }
}

TileContent encodeTile(const PreparedSurface& surface, const TargetResult& result, const ComparedEncode& encode) {
    TileContent tile =
        resultTile(surface, result, encode.title, "Texscope's own encoder made this, and not basisu or crunch.");
    if (!encode.trial)
        return tile;
    // Until the latest encode has been scored, the picture is that of the one before it.
    const bool showsEarlierEncode = result.picture && !result.figures.score;
    if (!showsEarlierEncode)
        tile.details = toQt(describeSize(*encode.trial));
    if (encode.trial->options.isDraft)
        tile.title += tr(" (draft)");
    else if (encode.isOutdated || showsEarlierEncode)
        tile.title += tr(" (old)");
    return tile;
}

void addFileMapTiles(std::vector<TileContent>& tiles, const BlockInspector::Answer& answer, ViewMode mode) {
    for (const std::shared_ptr<const SurfaceMap>& map : answer.maps) {
        if (map->mode == mode)
            tiles.push_back({.title = map->title,
                             .score = map->summary,
                             .details = toQt(mode == ViewMode::BitsMap ? answer.trace->caveat : ""),
                             .map = map});
    }
    if (tiles.size() == 1)
        tiles.push_back({.title = tr("Blocks"),
                         .message = answer.traceFailure ? tr("No map: %1.").arg(toQt(answer.traceFailure->message))
                                                        : tr("Tracing…")});
}

/// A picture would pass for a map, so a tile without its map has neither.
void showMapOnly(TileContent& tile, const TargetResult& result, ViewMode mode) {
    tile.picture.reset();
    if (result.mapMode != mode)
        tile.map = nullptr;
    if (tile.map && !tile.map->summary.isEmpty())
        tile.score = tile.map->summary;
    if (result.figures.isDamaged && !result.figures.score)
        tile.message = toQt(asSentence(kDamagedAndUnscored));
    else if (result.figures.unavailable.empty())
        tile.message = result.mapMode == mode ? tr("SSIM needs 11×11 texels.") : tr("Measuring…");
}

} // namespace

const Picture* TileContent::pictureOf(size_t surfaceIndex) const {
    if (surfaceIndex > siblings.size())
        return nullptr;
    const std::optional<Picture>& found = surfaceIndex == 0 ? picture : siblings[surfaceIndex - 1];
    return found ? &*found : nullptr;
}

std::vector<TileContent> tilesOf(const OpenTexture& texture, const Display& display) {
    const TargetResults& targets = texture.targets();
    const PreparedSurface* surface = targets.surface();
    if (surface == nullptr)
        return {};
    std::vector tiles = {referenceTile(texture, *surface)};
    if (isFileMap(display.mode)) {
        addFileMapTiles(tiles, texture.inspector().answer(), display.mode);
        return tiles;
    }
    const std::vector<const TargetResult*> results = targets.tiles();
    if (!targets.encodes().empty()) {
        for (size_t i = 0; i < results.size(); ++i)
            tiles.push_back(encodeTile(*surface, *results[i], targets.encodes()[i]));
    } else if (const Deployment* deployment = targets.deployment()) {
        addRouteTiles(tiles, targets, *deployment);
    } else {
        for (const TargetResult* result : results)
            tiles.push_back(resultTile(*surface, *result, toQt(result->figures.label()),
                                       std::string(result->figures.recipe.target->summary) + '.'));
    }
    for (size_t i = 0; i < results.size(); ++i) {
        if (display.showsMap())
            showMapOnly(tiles[i + 1], *results[i], display.mode);
        else
            tiles[i + 1].map = nullptr;
    }
    return tiles;
}

} // namespace texscope
