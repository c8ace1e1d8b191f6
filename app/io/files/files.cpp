#include "io/files/files.h"

#include "container/container.h"
#include "container/open.h"
#include "core/text.h"
#include "io/text/wording.h"

#include <QDirIterator>
#include <QFileInfo>

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

/// How much of a file is read to recognise it.
constexpr qint64 kHeadBytes = 1024;

/// Extensions that only textures have. Those shared with other files, such as .tex and .tpl, are left to the content.
constexpr auto kForeignExtensions =
    std::to_array<const char*>({"atf",   "blp",    "bntx", "ctex", "ctex3d", "ctexarray", "ccube", "edds",  "gnf",
                                "gtf",   "gtx",    "gvr",  "gxt",  "kmg",    "nutexb",    "paa",   "pvrtc", "stex",
                                "tex3d", "texarr", "tm2",  "txd",  "vtex_c", "vtf",       "wtd",   "xpr",   "ytd"});

Bytes bytesOf(const QByteArray& array) {
    return asBytes({array.constData(), static_cast<size_t>(array.size())});
}

bool hasTextureExtension(const QString& path) {
    return std::ranges::any_of(textureExtensions(), [&](const QString& extension) {
        return path.endsWith('.' + extension, Qt::CaseInsensitive);
    });
}

/// For a file that does not pass for a texture. Empty if nothing suggests that it is one.
std::string skippedKindOf(const QString& path, Bytes head) {
    if (const std::string_view kind = unreadableTextureKind(head); !kind.empty())
        return std::string(kind);
    const QFileInfo file(path);
    const QString extension = file.suffix().toLower();
    if (std::ranges::any_of(kForeignExtensions, [&](const char* foreign) { return extension == foreign; }))
        return fmt::format("named as a texture (.{}), but of no known kind", displayText(extension));
    const QStringList packers = {"br", "bz2", "ccz", "gz", "lz4", "xz", "zip", "zst"};
    if (packers.contains(extension) && hasTextureExtension(file.completeBaseName()))
        return fmt::format("named as a packed texture (.{}), but not one that can be unpacked", displayText(extension));
    return {};
}

} // namespace

Result<Document> openTexture(const QString& path, const ReadOptions& options, Progress& progress) {
    if (QFile resource(path); isBundled(path) && resource.open(QIODevice::ReadOnly)) {
        const QByteArray bytes = resource.readAll();
        return readDocument(ByteBuffer(bytes.begin(), bytes.end()), options);
    }
    return openDocument(QFileInfo(path).filesystemFilePath(), options, progress);
}

QByteArray headOf(const QString& path, qint64 size) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.read(size) : QByteArray();
}

QStringList textureExtensions() {
    QStringList extensions;
    for (const Container& container : allContainers())
        extensions << toQt(nameOf(container.kind));
    return extensions << "pvr.ccz"
                      << "pvr.gz";
}

bool passesForTexture(const QString& path) {
    return hasTextureExtension(path) || startsAsTexture(path);
}

bool startsAsTexture(const QString& path) {
    return beginsAsTexture(bytesOf(headOf(path, kHeadBytes)));
}

TextureListing listTextures(const QString& path) {
    if (!QFileInfo(path).isDir())
        return {{path}, {}};
    QStringList files;
    for (QDirIterator walk(path, QDir::Files, QDirIterator::Subdirectories); walk.hasNext();)
        files << walk.next();
    files.sort();

    TextureListing listing;
    for (const QString& file : files) {
        if (passesForTexture(file))
            listing.textures << file;
        else if (std::string kind = skippedKindOf(file, bytesOf(headOf(file, kHeadBytes))); !kind.empty())
            listing.skipped.push_back({file, std::move(kind)});
    }
    return listing;
}

QStringList texturesAt(const QString& path) {
    return listTextures(path).textures;
}

QStringList sideFilesOf(const Document& document) {
    QStringList paths;
    for (const std::string& path : document.sideFiles)
        paths << toQt(path);
    return paths;
}

} // namespace texscope
