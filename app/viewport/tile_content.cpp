#include "viewport/tile_content.h"

#include "blocks/decode.h"
#include "blocks/uncompressed.h"
#include "io/wording.h"

#include <QFileInfo>
#include <QPoint>

namespace texscope {
namespace {

TileContent referenceTile(const Workspace& workspace, const Reference& reference) {
    const BlockImage texels = asBlocks(reference.image);
    const QString name = toQt(displayText(QFileInfo(workspace.sourcePath()).fileName()));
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
        .picture = Picture{texels, texels, {kRed, kGreen, kBlue, kAlpha}}};
}

TileContent targetTile(const TargetResult& result) {
    const TargetFigures& figures = result.figures;
    TileContent tile{
        .title = toQt(figures.label()), .toolTip = toQt(figures.target->summary), .picture = result.picture};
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
        tile.toolTip +=
            ".\n" +
            (onCpu ? QObject::tr("Decoded on the CPU, not by the graphics driver.")
                   : QObject::tr("The graphics driver decodes these blocks. The score comes from the CPU's decode."));
        if (figures.format->channels < 4)
            tile.toolTip += '\n' + QObject::tr("It holds no alpha, so its score leaves alpha out.");
    }
    return tile;
}

} // namespace

std::vector<TileContent> tilesOf(const Workspace& workspace) {
    const TargetResults& targets = workspace.targets();
    if (targets.subject() == nullptr)
        return {};
    std::vector tiles = {referenceTile(workspace, targets.subject()->reference)};
    for (const Target* target : targets.chosen())
        tiles.push_back(targetTile(targets.of(*target)));
    return tiles;
}

QString texelText(const Picture& picture, QPoint texel) {
    const Rgba value = decodeTexel(picture.blocks, texel.x(), texel.y());
    QStringList channels;
    for (unsigned c = 0; c < picture.blocks.format->channels; ++c)
        channels << QString("%1 %2").arg("RGBA"[c]).arg(value[c]);
    return channels.join("  ");
}

} // namespace texscope
