#include "viewport/tile_content.h"

#include "blocks/uncompressed/uncompressed.h"
#include "io/reports/encode_report.h"
#include "io/reports/finding_report.h"
#include "io/reports/route_report.h"
#include "io/text/wording.h"
#include "transcode/modelled.h"

#include <QPoint>

namespace texscope {
namespace {

TileContent referenceTile(const Workspace& workspace, const Subject& subject) {
    const Reference& reference = subject.reference;
    TileContent tile{
        .title = tr("File's decode"),
        .score = tr("reference"),
        .details = tr("no source image"),
        .toolTip = tr("Scores show only what transcoding loses. Give the source image to see the encoder's loss too."),
        .isReference = true,
        .picture = pictureOf(reference)};
    if (reference.isSource()) {
        tile.title = reference.isScaled ? tr("Source, scaled") : tr("Source");
        tile.details = displayName(workspace.sourcePath(subject.image));
        tile.toolTip = toQt(displayText(workspace.sourcePath(subject.image)));
    }
    for (const Subject& companion : subject.companions)
        tile.companions.emplace_back(pictureOf(companion.reference));
    return tile;
}

QString fidelityText(const Subject& subject, const Recipe& recipe) {
    if (isReencoded(subject.symbols, *recipe.target))
        return tr("Re-encoded by Texscope from the file's decode. Encoding the source instead would lose less.");
    if (std::holds_alternative<BlockImage>(subject.symbols))
        return tr("Nothing is transcoded: this is what the file holds.");
    if (recipe.packing == Packing::HalfSize)
        return tr("A close model: the game does the shrinking, and its filter may differ from this 2×2 mean.");
    if (isModelled(subject.symbols, *recipe.target))
        return tr("A model: some blocks with varying alpha differ from Basis Universal's, and lose about as much.");
    return tr("Byte-identical to Basis Universal 2.5 in every comparison made.");
}

QString scoreText(const Subject& subject, const Score& score) {
    const QString use = toQt(describeUse(subject.reference)) + '.';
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

QString toolTipOf(const Subject& subject, const TargetResult& result, std::string_view about) {
    const TargetFigures& figures = result.figures;
    const bool isOfFile = figures.title.empty();
    QStringList lines = {toQt(about), isOfFile ? fidelityText(subject, figures.recipe) : QString()};
    lines << (result.picture->isDecodedOnCpu()
                  ? tr("Decoded on the CPU, not by the graphics driver.")
                  : tr("The graphics driver decodes these blocks. The score comes from the CPU's decode."));
    lines << (figures.score ? scoreText(subject, *figures.score) : toQt(asSentence(kDamagedAndUnscored)));
    if (figures.losses && isOfFile && !figures.isDamaged)
        lines << tr("Encoding alone: %1. Transcoding alone: %2.")
                     .arg(toQt(formatPsnr(figures.losses->encoder)), toQt(formatPsnr(figures.losses->transcode)));
    lines << tr("GPU memory: %1 for the whole texture, and %2 for this surface.")
                 .arg(toQt(formatBytes(figures.bytesWholeTexture)), toQt(formatBytes(figures.bytes)));
    lines.removeAll(QString());
    return lines.join('\n');
}

/// `about` begins the tooltip.
TileContent resultTile(const Subject& subject, const TargetResult& result, const QString& title,
                       std::string_view about) {
    const TargetFigures& figures = result.figures;
    TileContent tile{.title = title,
                     .toolTip = toQt(about),
                     .picture = result.picture,
                     .companions = result.companions,
                     .map = result.map};
    if (!figures.unavailable.empty()) {
        tile.message = tr("Not available: %1.").arg(toQt(figures.unavailable));
    } else if (!figures.isDone() || !result.picture) {
        tile.score = "…";
        tile.message = figures.isReencoded || !figures.title.empty() ? tr("Encoding…") : tr("Transcoding…");
    } else {
        const bool onCpu = result.picture->isDecodedOnCpu();
        tile.score = figures.score ? toQt(formatPsnr(figures.score->psnrUse)) : tr("not scored");
        tile.warning = warningOf(figures);
        tile.details = toQt(formatBytes(figures.bytesWholeTexture)) + " · " + (onCpu ? tr("CPU decode") : tr("GPU"));
        tile.toolTip = toolTipOf(subject, result, about);
    }
    return tile;
}

void addRouteTiles(std::vector<TileContent>& tiles, const TargetResults& targets, const Deployment& deployment) {
    for (size_t i = 0; i < deployment.routes.size(); ++i) {
        const Route& route = deployment.routes[i];
        const TargetResult& result = targets.routes()[i];
        TileContent& tile =
            tiles.emplace_back(resultTile(*targets.subject(), result, toQt(deviceLabel(route)), route.why));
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
        std::ranges::for_each(tile.companions, showAsRead);
    }
}

TileContent rivalTile(const Subject& subject, const TargetResult& result, const Rival& rival) {
    TileContent tile =
        resultTile(subject, result, rival.title, "Texscope's own encoder made this, and not basisu or crunch.");
    if (!rival.trial)
        return tile;
    // Until the latest encode has been scored, the picture is that of the one before it.
    const bool showsEarlierEncode = result.picture && !result.figures.score;
    if (!showsEarlierEncode)
        tile.details = toQt(describeSize(*rival.trial));
    if (rival.trial->options.isDraft)
        tile.title += tr(" (draft)");
    else if (rival.isOutdated || showsEarlierEncode)
        tile.title += tr(" (old)");
    return tile;
}

void addFileMapTiles(std::vector<TileContent>& tiles, const BlockInsight::Answer& answer, ViewMode mode) {
    for (const std::shared_ptr<const Map>& map : answer.maps) {
        if (map->mode == mode)
            tiles.push_back({.title = map->title,
                             .score = map->summary,
                             .details = toQt(mode == ViewMode::Bits ? answer.trace->caveat : ""),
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
    if (result.mapped != mode)
        tile.map = nullptr;
    if (tile.map && !tile.map->summary.isEmpty())
        tile.score = tile.map->summary;
    if (result.figures.isDamaged && !result.figures.score)
        tile.message = toQt(asSentence(kDamagedAndUnscored));
    else if (result.figures.unavailable.empty())
        tile.message = result.mapped == mode ? tr("SSIM needs 11×11 texels.") : tr("Measuring…");
}

} // namespace

const Picture* TileContent::pictureOf(size_t surface) const {
    if (surface > companions.size())
        return nullptr;
    const std::optional<Picture>& found = surface == 0 ? picture : companions[surface - 1];
    return found ? &*found : nullptr;
}

std::vector<TileContent> tilesOf(const Workspace& workspace) {
    const TargetResults& targets = workspace.targets();
    const Subject* subject = targets.subject();
    if (subject == nullptr)
        return {};
    const Display& display = workspace.display();
    std::vector tiles = {referenceTile(workspace, *subject)};
    if (display.showsFileMap()) {
        addFileMapTiles(tiles, workspace.insight().answer(), display.mode);
        return tiles;
    }
    const std::vector<const TargetResult*> results = targets.tiles();
    if (!targets.rivals().empty()) {
        for (size_t i = 0; i < results.size(); ++i)
            tiles.push_back(rivalTile(*subject, *results[i], targets.rivals()[i]));
    } else if (const Deployment* deployment = targets.deployment()) {
        addRouteTiles(tiles, targets, *deployment);
    } else {
        for (const TargetResult* result : results)
            tiles.push_back(resultTile(*subject, *result, toQt(result->figures.label()),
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
