#include "viewport/notices.h"

#include "core/finding_code.h"
#include "core/text.h"
#include "diagnose/remedies.h"
#include "io/images/source_set.h"
#include "io/reports/finding_report.h"
#include "io/text/wording.h"
#include "workspace/open_texture.h"

#include <algorithm>

namespace texscope {
namespace {

QString sentence(std::string_view message) {
    return toQt(asSentence(message));
}

QString whatToDo(const Document& document, const Finding& finding) {
    const std::string remedy = remedyFor(document, finding);
    return remedy.empty() ? QString() : tr("What to do: %1").arg(toQt(remedy));
}

QString damageMarksText(const Damage& damage) {
    QString text = tr("The tiles show what survives: %1.").arg(toQt(describeExtent(damage)));
    if (damage.lostBlocks != 0)
        text += tr(" Red hatching covers what is lost.");
    if (damage.doubtfulBlocks != 0)
        text += tr(" Yellow dots mark what may be wrong.");
    return text;
}

QStringList damageLines(const OpenTexture& texture, const PreparedSurface& surface) {
    const std::vector<Finding>& findings = texture.file().inspection().findings();
    const auto error = std::ranges::find(findings, Severity::Error, &Finding::severity);
    QStringList lines;
    if (error != findings.end())
        lines << sentence(error->message);
    else if (surface.damage)
        lines << sentence(surface.damage->cause.message);
    if (const auto inferred = std::ranges::find(findings, FindingCode::Inferred, &Finding::code);
        inferred != findings.end())
        lines << sentence(inferred->message);
    if (surface.damage)
        lines << damageMarksText(*surface.damage);
    if (error != findings.end())
        lines << whatToDo(*texture.file().document(), *error);
    return lines;
}

QString diskStateText(DocumentModel::DiskState state) {
    switch (state) {
    case DocumentModel::DiskState::Same:
        return {};
    case DocumentModel::DiskState::Gone:
        return tr("The file can no longer be read. This is its last version.");
    case DocumentModel::DiskState::Incomplete:
        return tr("The file on disk is incomplete, and may still be written. This is its last whole version; F5 shows "
                  "it as it is.");
    }
    return {};
}

/// Points to a level that is worth trying.
QString otherLevelText(const OpenTexture& texture) {
    const Inspection& file = texture.file().inspection();
    for (const SurfaceEntry& surface : file.document->surfacesOf(texture.selection().image())) {
        if (surface.level != texture.selection().level() && file.stateOf(surface.slice) == SliceState::Intact)
            return tr("Mip %1 is intact: choose it in the toolbar.").arg(surface.level);
    }
    return {};
}

/// Names the reference, and says what the scores include.
QString comparisonText(const OpenTexture& texture, const PreparedSurface& surface) {
    const Reference& reference = surface.reference;
    const QString liningUp = toQt(describeLiningUp(*surface.document, reference));
    if (texture.isEncoding())
        return tr("Encoded by Texscope's own encoders, not by basisu or crunch. Reference: %1%2.")
            .arg(displayName(texture.file().path()), liningUp);

    QString text = surface.damage ? tr("Reference: what survives of the file.")
                                  : tr("Reference: the file's own decode. Scores show what transcoding loses.");
    if (reference.isSource()) {
        const bool isTexture = texture.sources().source() != nullptr && texture.sources().source()->texture;
        text = tr("Reference: the %1 %2%3.")
                   .arg(isTexture ? tr("texture") : tr("source image"),
                        displayName(texture.sources().pathOf(surface.image)), liningUp);
    }
    if (!isScorable(surface.damage, reference))
        return text + ' ' + sentence(kDamagedAndUnscored);
    if (surface.damage)
        return text + tr(" Scores include the damage.");
    if (reference.encoderScore)
        text += tr(" Encoding alone: %1.").arg(toQt(describeScore(*reference.encoderScore)));
    return text;
}

/// For a tile that shows several faces, of which some have no source.
QString missingSourcesText(const PreparedSurface& surface) {
    QStringList names;
    for (const PreparedSurface& sibling : surface.siblings) {
        if (surface.reference.isSource() && !sibling.reference.isSource() && sibling.image != surface.image)
            names << toQt(surface.document->imageName(sibling.image));
    }
    if (names.isEmpty())
        return {};
    return tr("The reference is the file's own decode where there is no source: %1.").arg(names.join(", "));
}

} // namespace

QString referenceText(const OpenTexture& texture, const Display& display) {
    const PreparedSurface* surface = texture.targets().surface();
    if (surface == nullptr)
        return {};
    const Reference& reference = surface->reference;
    QString text = comparisonText(texture, *surface);
    if (!reference.layout.isPlain() && (reference.isAsStored || !display.restoresChannels))
        text += (display.restoresChannels ? tr(" Restored from %1.") : tr(" Shown as stored, with %1."))
                    .arg(toQt(reference.layout.describe()));
    if (reference.light)
        text += tr(" PSNR and differences are in log space.");
    if (const auto entry = texture.selection().focus().entry; entry && texture.inspector().answer().highlighted)
        text = tr("Highlighted: %1 with entry %2. Esc clears the selection.")
                   .arg(toQt(counted(texture.inspector().answer().highlighted->count, "block")))
                   .arg(entry->index);
    return text;
}

QString noticeText(const OpenTexture& texture) {
    const TargetResults& targets = texture.targets();
    if (targets.surface() == nullptr)
        return {};
    QStringList lines = damageLines(texture, *targets.surface());
    lines << diskStateText(texture.file().diskState());
    const QString sources = describeSources(texture.sources().paths());
    if (const Source* source = texture.sources().source()) {
        for (const std::string& note : source->notes)
            lines << QString("%1: %2.").arg(sources, toQt(note));
    }
    if (const auto failure = texture.sourceFailure())
        lines << tr("%1 is not used: %2.").arg(sources, toQt(failure->message));
    lines << missingSourcesText(*targets.surface());

    if (const Failure* failure = targets.deploymentFailure())
        lines << sentence(failure->message);
    if (const Deployment* deployment = targets.deployment())
        lines << sentence(deployment->note);
    lines.removeAll(QString());
    return lines.join('\n');
}

Placeholder placeholderFor(const OpenTexture& texture, const QString& graphicsProblem) {
    const QString name = displayName(texture.file().path());
    if (const auto& failure = texture.failure()) {
        if (!texture.file().document())
            return {.headline = tr("%1 cannot be opened").arg(name), .explanation = sentence("it " + failure->message)};
        QStringList lines = {sentence(failure->describe()), whatToDo(*texture.file().document(), failure->asFinding()),
                             otherLevelText(texture)};
        lines.removeAll(QString());
        const QString headline =
            failure->kind == FailureKind::Damaged ? tr("%1 cannot be decoded") : tr("%1 is not shown");
        return {.headline = headline.arg(name),
                .explanation = lines.join("\n\n"),
                .asksForCodebooks =
                    failure->code == FindingCode::ExternalCodebooks || failure->code == FindingCode::WrongCodebooks};
    }
    if (!graphicsProblem.isEmpty())
        return {tr("Pictures need OpenGL 3.3"),
                tr("%1\nInstall or update the graphics driver; on Debian, libgl1-mesa-dri draws without a GPU.\n"
                   "The structure, the statistics and the scores work without it.")
                    .arg(graphicsProblem)};
    if (texture.file().path().isEmpty())
        return {tr("Drop textures or a folder here"),
                tr("Drop a texture's source image too, to see what compression cost, or an image alone to encode it.\n"
                   "File ▸ Open the Sample shows what it can do, and F1 lists the keys.")};
    return {tr("Opening %1…").arg(name), {}};
}

} // namespace texscope
