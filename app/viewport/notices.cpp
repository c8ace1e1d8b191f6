#include "viewport/notices.h"

#include "core/finding_code.h"
#include "core/text.h"
#include "diagnose/remedies.h"
#include "io/images/source_set.h"
#include "io/reports/finding_report.h"
#include "io/text/wording.h"
#include "workspace/workspace.h"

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

QString marksText(const Damage& damage) {
    QString text = tr("This is what survives: %1.").arg(toQt(describeExtent(damage)));
    if (damage.lostBlocks != 0)
        text += tr(" Red hatching covers what is lost.");
    if (damage.doubtfulBlocks != 0)
        text += tr(" Yellow dots mark what may be wrong.");
    return text;
}

QStringList damageLines(const Workspace& workspace, const Subject& subject) {
    const std::vector<Finding>& findings = workspace.file().findings();
    const auto error = std::ranges::find(findings, Severity::Error, &Finding::severity);
    QStringList lines;
    if (error != findings.end())
        lines << sentence(error->message);
    else if (subject.damage)
        lines << sentence(subject.damage->cause.message);
    if (const auto inferred = std::ranges::find(findings, FindingCode::Inferred, &Finding::code);
        inferred != findings.end())
        lines << sentence(inferred->message);
    if (subject.damage)
        lines << marksText(*subject.damage);
    if (error != findings.end())
        lines << whatToDo(*workspace.file().document, *error);
    return lines;
}

/// Points to a level that is worth trying.
QString otherLevelText(const Workspace& workspace) {
    const Inspection& file = workspace.file();
    for (const SurfaceEntry& surface : file.document->surfacesOf(workspace.image())) {
        if (surface.level != workspace.level() && file.stateOf(surface.slice) == SliceState::Intact)
            return tr("Mip %1 is intact: choose it in the toolbar.").arg(surface.level);
    }
    return {};
}

/// What is held against what, and for which use.
QString comparisonText(const Workspace& workspace, const Subject& subject) {
    const Reference& reference = subject.reference;
    const QString liningUp = toQt(describeLiningUp(*subject.document, reference));
    if (workspace.isEncoding())
        return tr("Encoded by Texscope's own encoders, not by basisu or crunch. Reference: %1%2.")
            .arg(displayName(workspace.path()), liningUp);

    QString text = subject.damage ? tr("Reference: what survives of the file.")
                                  : tr("Reference: the file's own decode. Scores show what transcoding loses.");
    if (reference.isSource()) {
        const bool isTexture = workspace.source() != nullptr && workspace.source()->texture;
        text = tr("Reference: the %1 %2%3.")
                   .arg(isTexture ? tr("texture") : tr("source image"),
                        displayName(workspace.sourcePath(subject.image)), liningUp);
    }
    if (!isScorable(subject.damage, reference))
        return text + ' ' + sentence(kDamagedAndUnscored);
    if (subject.damage)
        return text + tr(" Scores include the damage.");
    if (reference.encoderScore)
        text += tr(" Encoding alone: %1.").arg(toQt(describeScore(*reference.encoderScore)));
    return text;
}

/// For a tile that shows several faces, of which some have no source.
QString missingSourcesText(const Subject& subject) {
    QStringList names;
    for (const Subject& companion : subject.companions) {
        if (subject.reference.isSource() && !companion.reference.isSource() && companion.image != subject.image)
            names << toQt(subject.document->imageName(companion.image));
    }
    if (names.isEmpty())
        return {};
    return tr("The reference is the file's own decode where there is no source: %1.").arg(names.join(", "));
}

} // namespace

QString referenceText(const Workspace& workspace) {
    const Subject* subject = workspace.targets().subject();
    if (subject == nullptr)
        return {};
    const Reference& reference = subject->reference;
    const Display& display = workspace.display();
    QString text = comparisonText(workspace, *subject);
    if (!reference.layout.isPlain() && (reference.isAsStored || !display.restoresChannels))
        text += (display.restoresChannels ? tr(" Restored from %1.") : tr(" Shown as stored, with %1."))
                    .arg(toQt(reference.layout.describe()));
    if (reference.light)
        text += tr(" PSNR and differences are in log space.");
    if (const auto entry = workspace.focus().entry; entry && workspace.insight().answer().lit)
        text = tr("Lit: %1 that use entry %2. Esc shows all again.")
                   .arg(toQt(counted(workspace.insight().answer().litBlocks, "block")))
                   .arg(entry->index);
    return text;
}

QString noticeText(const Workspace& workspace) {
    const TargetResults& targets = workspace.targets();
    if (targets.subject() == nullptr)
        return {};
    QStringList lines = damageLines(workspace, *targets.subject());
    if (workspace.diskState() != Workspace::DiskState::Same)
        lines << (workspace.diskState() == Workspace::DiskState::Gone
                      ? tr("The file can no longer be read. This is its last version.")
                      : tr("The file on disk is incomplete, and may still be written. This is its last whole "
                           "version; F5 shows it as it is."));
    const QString sources = describeSources(workspace.sourcePaths());
    for (const std::string& note :
         workspace.source() != nullptr ? workspace.source()->notes : std::vector<std::string>())
        lines << QString("%1: %2.").arg(sources, toQt(note));
    if (const auto failure = workspace.sourceFailure())
        lines << tr("%1 is not used: %2.").arg(sources, toQt(failure->message));
    lines << missingSourcesText(*targets.subject());

    if (const Failure* failure = targets.deploymentFailure())
        lines << sentence(failure->message);
    if (const Deployment* deployment = targets.deployment())
        lines << sentence(deployment->note);
    lines.removeAll(QString());
    return lines.join('\n');
}

Placeholder placeholderFor(const Workspace& workspace, const QString& graphicsProblem) {
    const QString name = displayName(workspace.path());
    if (const auto& failure = workspace.failure()) {
        if (!workspace.file().document)
            return {tr("%1 cannot be opened").arg(name), sentence("it " + failure->message)};
        QStringList lines = {sentence(failure->describe()), whatToDo(*workspace.file().document, failure->asFinding()),
                             otherLevelText(workspace)};
        lines.removeAll(QString());
        return {(failure->kind == FailureKind::Damaged ? tr("%1 cannot be decoded") : tr("%1 is not shown")).arg(name),
                lines.join("\n\n"),
                failure->code == FindingCode::ExternalCodebooks || failure->code == FindingCode::WrongCodebooks};
    }
    if (!graphicsProblem.isEmpty())
        return {tr("Pictures need OpenGL 3.3"),
                tr("%1\nInstall or update the graphics driver; on Debian, libgl1-mesa-dri draws without a GPU.\n"
                   "The structure, the statistics and the scores work without it.")
                    .arg(graphicsProblem)};
    if (workspace.path().isEmpty())
        return {tr("Drop textures or a folder here"),
                tr("Drop a texture's source image too, to see what compression cost, or an image alone to encode it.\n"
                   "File ▸ Open the Sample shows what it can do, and F1 lists the keys.")};
    return {tr("Opening %1…").arg(name), {}};
}

} // namespace texscope
