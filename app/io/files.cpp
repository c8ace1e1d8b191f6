#include "io/files.h"

#include "container/open.h"
#include "core/text.h"
#include "io/thumbnail.h"
#include "io/wording.h"

#include <QDirIterator>
#include <QFileInfo>
#include <QImage>
#include <QImageWriter>
#include <QSaveFile>

namespace texscope {
namespace {

std::filesystem::path toPath(const QString& path) {
    return QFileInfo(path).filesystemFilePath();
}

Failure unwritable(const QString& why) {
    return badRequest("unwritable", "cannot be written: " + displayText(why));
}

Status writeWhole(const Destination& destination, const std::function<bool(QIODevice&)>& write) {
    if (Status allowed = destination.check(); !allowed)
        return allowed;
    QSaveFile file(destination.path);
    if (!file.open(QIODevice::WriteOnly) || !write(file) || !file.commit())
        return unwritable(file.errorString());
    return {};
}

} // namespace

Result<Document> openTexture(const QString& path, const ReadOptions& options, Progress& progress) {
    if (QFile resource(path); isBundled(path) && resource.open(QIODevice::ReadOnly)) {
        const QByteArray bytes = resource.readAll();
        return readDocument(ByteBuffer(bytes.begin(), bytes.end()), options);
    }
    return openDocument(toPath(path), options, progress);
}

QStringList textureExtensions() {
    QStringList extensions;
    for (const std::string_view name : containerNames())
        extensions << toQt(name);
    return extensions;
}

bool passesForTexture(const QString& path) {
    return textureExtensions().contains(QFileInfo(path).suffix(), Qt::CaseInsensitive) || startsAsTexture(path);
}

bool startsAsTexture(const QString& path) {
    QFile file(path);
    const QByteArray head = file.open(QIODevice::ReadOnly) ? file.read(1024) : QByteArray();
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

Status Destination::check() const {
    for (const QString& input : inputs) {
        if (std::error_code ignored; std::filesystem::equivalent(toPath(path), toPath(input), ignored))
            return unwritable("it is one of the inputs");
    }
    if (const QFileInfo info(path); info.exists() && !info.isFile())
        return unwritable("it exists and is not a regular file");
    return {};
}

Status writeBytes(const Destination& destination, Bytes bytes) {
    const auto size = static_cast<qint64>(bytes.size());
    return writeWhole(destination, [&](QIODevice& file) {
        return file.write(reinterpret_cast<const char*>(bytes.data()), size) == size;
    });
}

Status writePng(const Destination& destination, const QImage& image) {
    return writeWhole(destination, [&](QIODevice& file) { return QImageWriter(&file, "png").write(image); });
}

Status writePng(const Destination& destination, const Image& image) {
    return writePng(destination, viewOf(image));
}

} // namespace texscope
