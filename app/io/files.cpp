#include "io/files.h"

#include "container/open.h"
#include "core/limits.h"
#include "core/text.h"
#include "io/wording.h"

#include <QDirIterator>
#include <QFileInfo>
#include <QImage>
#include <QImageReader>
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

bool passesForTexture(const QString& path) {
    if (QStringList{"basis", "ktx2", "crn"}.contains(QFileInfo(path).suffix(), Qt::CaseInsensitive))
        return true;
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

bool isPlainImage(const QString& path) {
    if (!QFileInfo(path).isFile())
        return false;
    QImageReader reader(path);
    reader.setDecideFormatFromContent(true);
    return reader.canRead();
}

Result<Image> loadImage(const QString& path) {
    const auto fail = [](const QString& why) {
        return badRequest("unreadable", "cannot be read as an image: " + displayText(why));
    };
    if (const QFileInfo info(path); !info.isFile())
        return fail(info.exists() ? "it is not a regular file" : "there is no such file");
    // The limit on texels stands in for Qt's on bytes; at eight bytes a texel it comes to 2 GiB.
    QImageReader::setAllocationLimit(static_cast<int>(limits::kTexels * 8 >> 20));
    QImageReader reader(path);
    if (const QSize size = reader.size(); size.isValid()) {
        if (const Status limit = limits::checkSize(size.width(), size.height(), {}); !limit)
            return unsupported(limit.failure().code, limit.failure().message);
    }
    QImage read;
    if (!reader.read(&read))
        return fail(reader.errorString());
    read.convertTo(QImage::Format_RGBA8888);
    if (read.isNull())
        return outOfMemory();
    return guardMemory([&]() -> Result<Image> {
        Image image(read.width(), read.height());
        for (uint32_t y = 0; y < image.height(); ++y)
            std::memcpy(image.row(y).data(), read.constScanLine(static_cast<int>(y)), image.row(y).size_bytes());
        return image;
    });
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
    return writePng(destination, QImage(image.bytes().data(), static_cast<int>(image.width()),
                                        static_cast<int>(image.height()), QImage::Format_RGBA8888));
}

} // namespace texscope
