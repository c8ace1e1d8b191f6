#include "io/images/source_set.h"

#include "io/images/images.h"
#include "io/images/source_search.h"
#include "io/text/wording.h"

#include <QDirIterator>
#include <QRegularExpression>
#include <QSet>

#include <algorithm>

namespace texscope {
namespace {

constexpr qsizetype kFaces = 6;
using FaceNames = std::array<const char*, kFaces>;

/// In the order of the faces. Engines disagree on whether the front is +Z or −Z; here it is +Z, as in Direct3D.
constexpr std::array<FaceNames, 6> kFaceNamings = {{{"px", "nx", "py", "ny", "pz", "nz"},
                                                    {"posx", "negx", "posy", "negy", "posz", "negz"},
                                                    {"+x", "-x", "+y", "-y", "+z", "-z"},
                                                    {"xpos", "xneg", "ypos", "yneg", "zpos", "zneg"},
                                                    {"right", "left", "top", "bottom", "front", "back"},
                                                    {"right", "left", "up", "down", "front", "back"}}};
constexpr std::array kSeparators = {"_", "-", ".", " ", ""};
constexpr int kMostDigits = 6;

/// Empty unless each face's name ends just one of the files' names.
QStringList inFaceOrder(const QStringList& paths, const FaceNames& names) {
    QStringList ordered;
    for (const char* face : names) {
        const auto isOfFace = [face](const QString& path) {
            return QFileInfo(path).completeBaseName().endsWith(face, Qt::CaseInsensitive);
        };
        if (std::ranges::count_if(paths, isOfFace) != 1)
            return {};
        ordered << *std::ranges::find_if(paths, isOfFace);
    }
    return ordered;
}

/// With every number padded to one width, so that "frame 2" sorts before "frame 10".
QString sortingKey(const QString& path) {
    constexpr qsizetype kWidth = 20;
    static const QRegularExpression kNumberOrRest("([0-9]+)|[^0-9]+");
    QString key;
    for (const QRegularExpressionMatch& match : kNumberOrRest.globalMatch(path))
        key += match.capturedLength(1) != 0 ? match.captured().rightJustified(kWidth, '0') : match.captured();
    return key.toCaseFolded();
}

/// Empty at the first image that has no source.
QStringList sourcesEndingIn(const QString& texture, uint64_t images, const std::function<QString(uint64_t)>& ending,
                            const SourceLookup& lookup) {
    const QFileInfo file(texture);
    QStringList found;
    for (uint64_t image = 0; image < images; ++image) {
        found << lookup(file.path() + '/' + file.completeBaseName() + ending(image) + '.' + file.suffix());
        if (found.last().isEmpty())
            return {};
    }
    return found;
}

std::vector<std::function<QString(uint64_t)>> endingsFor(const Document& document) {
    std::vector<std::function<QString(uint64_t)>> endings;
    for (const QString separator : kSeparators) {
        for (const FaceNames& names : kFaceNamings) {
            if (document.shape == Shape::Cubemap && document.images == kFaces)
                endings.emplace_back([=](uint64_t image) { return separator + names[image]; });
        }
        for (int digits = 1; digits <= kMostDigits; ++digits) {
            for (const uint64_t first : {0, 1})
                endings.emplace_back([=](uint64_t image) {
                    return separator + QString::number(first + image).rightJustified(digits, '0');
                });
        }
    }
    return endings;
}

} // namespace

QStringList inImageOrder(QStringList paths) {
    for (const FaceNames& names : kFaceNamings) {
        if (QStringList ordered = inFaceOrder(paths, names); paths.size() == kFaces && !ordered.isEmpty())
            return ordered;
    }
    std::sort(paths.begin(), paths.end(),
              [](const QString& a, const QString& b) { return sortingKey(a) < sortingKey(b); });
    return paths;
}

QStringList sourcesOfEachImage(const QString& texture, const Document& document, const SourceLookup& lookup) {
    if (document.images < 2)
        return {};
    for (const auto& ending : endingsFor(document)) {
        if (QStringList found = sourcesEndingIn(texture, document.images, ending, lookup); !found.isEmpty())
            return found;
    }
    return {};
}

QStringList sourcesBeside(const QString& texture, const Document& document) {
    // Most of the names that are tried do not exist, and the folder is listed only once to find that out.
    QSet<QString> names;
    for (QDirIterator walk(QFileInfo(texture).path(), QDir::Files); document.images > 1 && walk.hasNext();)
        names << pairingName(walk.next());
    QStringList found = sourcesOfEachImage(texture, document, [&](const QString& name) {
        return names.contains(pairingName(name)) ? sourceBeside(name) : QString();
    });
    if (found.isEmpty())
        found << sourceBeside(texture);
    found.removeAll(QString());
    return found;
}

QString describeSources(const QStringList& paths) {
    if (paths.size() <= 1)
        return displayName(paths.value(0));
    return tr("%1 and %2 more").arg(displayName(paths[0]), QString::number(paths.size() - 1));
}

Result<Source> loadSources(const QStringList& paths, Progress& progress) {
    if (paths.size() == 1)
        return loadSource(paths[0], progress);
    Source set;
    for (const QString& path : paths) {
        auto source = loadSource(path, progress);
        if (!source)
            return source.failure().within(displayText(path));
        for (const std::string& note : source->notes) {
            if (std::ranges::count(set.notes, note) == 0)
                set.notes.push_back(note);
        }
        set.ofEachImage.push_back(std::make_shared<const Source>(std::move(*source)));
    }
    return set;
}

} // namespace texscope
