#include "viewport/tile_content.h"

#include "blocks/uncompressed.h"
#include "io/wording.h"

#include <QPoint>

namespace texscope {
namespace {

TileContent referenceTile(const Workspace& workspace, const Reference& reference) {
    const Shipment texels = Shipment::whole(asBlocks(reference.image));
    const QString name = displayName(workspace.sourcePath());
    return {
        .title = reference.isSource ? QObject::tr("Source") : QObject::tr("File's decode"),
        .score = QObject::tr("reference"),
        .details = reference.isSource ? name : QObject::tr("no source image"),
        .toolTip =
            reference.isSource
                ? toQt(displayText(workspace.sourcePath()))
                : QObject::tr(
                      "Scores show only what transcoding loses. Give the source image to see the encoder's loss too."),
        .isReference = true,
        .picture = Picture{texels, texels, kEveryChannel}};
}

QString fidelityText(const Subject& subject, const Recipe& recipe) {
    if (std::holds_alternative<BlockImage>(subject.symbols))
        return QObject::tr("Nothing is transcoded: this is what the file holds.");
    if (recipe.packing == Packing::HalfSize)
        return QObject::tr("A close model: the game does the shrinking, and its filter may differ from this 2×2 mean.");
    return QObject::tr("Byte-identical to Basis Universal 2.5 in every comparison made.");
}

QString comparedText(const ChannelMap& channels) {
    QStringList pairs;
    bool isPlain = true;
    for (uint8_t c = 0; c < 4; ++c) {
        if (const auto against = channels[c]) {
            pairs << QObject::tr("its %1 with %2").arg("RGBA"[c]).arg("RGBA"[*against]);
            isPlain = isPlain && *against == c;
        }
    }
    if (!isPlain)
        return QObject::tr("The score compares %1.").arg(pairs.join(", "));
    return channels[kAlpha] ? QString() : QObject::tr("The score leaves alpha out.");
}

/// `about` begins the tooltip.
TileContent resultTile(const Subject& subject, const TargetResult& result, const QString& title,
                       std::string_view about) {
    const TargetFigures& figures = result.figures;
    TileContent tile{.title = title, .toolTip = toQt(about), .picture = result.picture};
    if (!figures.unavailable.empty()) {
        tile.message = QObject::tr("Not available: %1.").arg(toQt(figures.unavailable));
    } else if (!figures.score || !result.picture) {
        tile.score = "…";
        tile.message = QObject::tr("Transcoding…");
    } else {
        const bool onCpu = result.picture->isDecodedOnCpu();
        tile.score = toQt(formatPsnr(figures.score->psnr));
        tile.details =
            toQt(formatBytes(figures.bytes)) + " · " + (onCpu ? QObject::tr("CPU decode") : QObject::tr("GPU"));
        const QStringList lines = {
            tile.toolTip, fidelityText(subject, figures.recipe),
            onCpu ? QObject::tr("Decoded on the CPU, not by the graphics driver.")
                  : QObject::tr("The graphics driver decodes these blocks. The score comes from the CPU's decode."),
            comparedText(result.picture->channels)};
        tile.toolTip = lines.join('\n').trimmed();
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
        tile.details.replace(QObject::tr("CPU decode"), QObject::tr("CPU"));
    }
    ChannelMap read;
    for (const std::optional<uint8_t> channel : deployment.channels) {
        if (channel)
            read[*channel] = channel;
    }
    if (auto& reference = tiles[0].picture)
        reference->channels = read;
}

} // namespace

std::vector<TileContent> tilesOf(const Workspace& workspace) {
    const TargetResults& targets = workspace.targets();
    const Subject* subject = targets.subject();
    if (subject == nullptr)
        return {};
    std::vector tiles = {referenceTile(workspace, subject->reference)};
    if (const Deployment* deployment = targets.deployment()) {
        addRouteTiles(tiles, targets, *deployment);
        return tiles;
    }
    for (const Target* target : targets.chosen()) {
        const TargetResult& result = targets.of(*target);
        tiles.push_back(resultTile(*subject, result, toQt(result.figures.label()), std::string(target->summary) + '.'));
    }
    return tiles;
}

QString texelText(const Picture& picture, QPoint texel) {
    const Shipment& shipped = picture.shipped;
    const Rgba value = sampleTexel(shipped, texel.x(), texel.y());
    QStringList channels;
    for (unsigned c = 0; c < (shipped.packing == Packing::SplitAlpha ? 4 : shipped.blocks.format->channels); ++c)
        channels << QString("%1 %2").arg("RGBA"[c]).arg(value[c]);
    return channels.join("  ");
}

} // namespace texscope
