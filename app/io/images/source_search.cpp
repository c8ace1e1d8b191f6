#include "io/images/source_search.h"

#include "core/finding_code.h"
#include "io/images/images.h"
#include "io/text/wording.h"

#include <QDirIterator>

namespace texscope {
namespace {

qsizetype rankOf(const QString& path) {
    return imageExtensions().indexOf(QFileInfo(path).suffix().toLower());
}

qsizetype sharedFolders(const QString& a, const QString& b) {
    const QStringList first = QFileInfo(a).absolutePath().split('/');
    const QStringList second = QFileInfo(b).absolutePath().split('/');
    return std::mismatch(first.rbegin(), first.rend(), second.rbegin(), second.rend()).first - first.rbegin();
}

} // namespace

QString pairingName(const QString& path) {
    const QString name = QFileInfo(path).completeBaseName();
    return (rankOf(name) >= 0 ? QFileInfo(name).completeBaseName() : name)
        .normalized(QString::NormalizationForm_C)
        .toCaseFolded();
}

QString sourceBeside(const QString& texture) {
    const QString wanted = pairingName(texture);
    QString best;
    for (QDirIterator walk(QFileInfo(texture).path(), QDir::Files); walk.hasNext();) {
        const QString path = walk.next();
        if (rankOf(path) >= 0 && pairingName(path) == wanted && QFileInfo(path) != QFileInfo(texture) &&
            (best.isEmpty() || rankOf(path) < rankOf(best)))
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
    for (const QString& other : found) {
        if (QFileInfo(other).path() != QFileInfo(found[0]).path() && other.count('/') == found[0].count('/') &&
            sharedFolders(other, texture) == sharedFolders(found[0], texture))
            return badRequest(FindingCode::NoSource,
                              "both " + displayText(found[0]) + " and " + displayText(other) + " have its name");
    }
    return found[0];
}

} // namespace texscope
