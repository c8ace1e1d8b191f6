#include "io/images/source_search.h"

#include "core/finding_code.h"
#include "io/images/images.h"
#include "io/text/wording.h"

#include <QDirIterator>

namespace texscope {
namespace {

/// Lower is preferred, and it is negative for what is not an image.
qsizetype rankOf(const QString& path) {
    return imageExtensions().indexOf(QFileInfo(path).suffix().toLower());
}

/// How many folders have the same names in both paths, counted from the innermost.
qsizetype sharedFolders(const QString& a, const QString& b) {
    const QStringList first = QFileInfo(a).absolutePath().split('/');
    const QStringList second = QFileInfo(b).absolutePath().split('/');
    return std::mismatch(first.rbegin(), first.rend(), second.rbegin(), second.rend()).first - first.rbegin();
}

} // namespace

QString pairingName(const QString& path) {
    const QString name = QFileInfo(path).completeBaseName();
    const bool keepsImageExtension = rankOf(name) >= 0;
    const QString stem = keepsImageExtension ? QFileInfo(name).completeBaseName() : name;
    return stem.normalized(QString::NormalizationForm_C).toCaseFolded();
}

QString sourceBeside(const QString& texture) {
    const QString wanted = pairingName(texture);
    QString best;
    for (QDirIterator walk(QFileInfo(texture).path(), QDir::Files); walk.hasNext();) {
        const QString path = walk.next();
        const bool isCandidate =
            rankOf(path) >= 0 && pairingName(path) == wanted && QFileInfo(path) != QFileInfo(texture);
        if (isCandidate && (best.isEmpty() || rankOf(path) < rankOf(best)))
            best = path;
    }
    return best;
}

SourceFolder::SourceFolder(const QString& folder) : folder_(folder) {
    for (QDirIterator walk(folder, QDir::Files, QDirIterator::Subdirectories); walk.hasNext();) {
        if (const QString path = walk.next(); rankOf(path) >= 0)
            byName_.insert(pairingName(path), path);
    }
}

Result<QString> SourceFolder::sourceOf(const QString& texture) const {
    QStringList found = byName_.values(pairingName(texture));
    if (found.isEmpty())
        return badRequest(FindingCode::NoSource, "no image in " + displayText(folder_) + " has its name");
    const auto order = [&](const QString& path) {
        return std::tuple(-sharedFolders(path, texture), path.count('/'), rankOf(path), path);
    };
    std::sort(found.begin(), found.end(), [&](const QString& a, const QString& b) { return order(a) < order(b); });
    const QString best = found.first();
    for (const QString& other : found) {
        const bool isElsewhere = QFileInfo(other).path() != QFileInfo(best).path();
        const bool fitsAsWell =
            other.count('/') == best.count('/') && sharedFolders(other, texture) == sharedFolders(best, texture);
        if (isElsewhere && fitsAsWell)
            return badRequest(FindingCode::NoSource,
                              "both " + displayText(best) + " and " + displayText(other) + " have its name");
    }
    return best;
}

} // namespace texscope
