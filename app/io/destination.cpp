#include "io/destination.h"

#include "io/thumbnail.h"
#include "io/wording.h"

#include <QFileInfo>
#include <QImageWriter>
#include <QSaveFile>

#include <filesystem>
#include <functional>

namespace texscope {
namespace {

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

Status Destination::check() const {
    for (const QString& input : inputs) {
        if (std::error_code ignored; std::filesystem::equivalent(QFileInfo(path).filesystemFilePath(),
                                                                 QFileInfo(input).filesystemFilePath(), ignored))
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
