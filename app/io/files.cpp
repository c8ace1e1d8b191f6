#include "io/files.h"

#include "container/container.h"
#include "container/open.h"
#include "core/text.h"
#include "io/wording.h"

#include <QDirIterator>
#include <QFileInfo>

namespace texscope {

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
        extensions << toQt(container.name);
    return extensions;
}

bool passesForTexture(const QString& path) {
    return textureExtensions().contains(QFileInfo(path).suffix(), Qt::CaseInsensitive) || startsAsTexture(path);
}

bool startsAsTexture(const QString& path) {
    const QByteArray head = headOf(path, 1024);
    return beginsAsTexture(asBytes({head.constData(), static_cast<size_t>(head.size())}));
}

QStringList texturesAt(const QString& path) {
    if (!QFileInfo(path).isDir())
        return {path};
    QStringList textures;
    for (QDirIterator walk(path, QDir::Files, QDirIterator::Subdirectories); walk.hasNext();) {
        if (const QString file = walk.next(); passesForTexture(file))
            textures << file;
    }
    textures.sort();
    return textures;
}

QStringList sideFilesOf(const Document& document) {
    QStringList paths;
    for (const std::string& path : document.sideFiles)
        paths << toQt(path);
    return paths;
}

} // namespace texscope
