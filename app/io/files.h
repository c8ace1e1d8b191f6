#pragma once

#include "container/document.h"

#include <QStringList>

class QImage;
class QIODevice;

namespace texscope {

/// Also reads files in Qt's resources.
Result<Document> openTexture(const QString& path, Progress& progress);

/// Whether the file's content is a plain image that Qt can read.
[[nodiscard]] bool isPlainImage(const QString& path);

/// Reads the stored values: no colour profile and no rotation is applied.
Result<Image> loadImage(const QString& path);

/// Where an output goes, and the files that it must never replace.
struct Destination {
    QString path;
    QStringList inputs;

    /// Fails if writing would replace an input or anything but a regular file.
    [[nodiscard]] Status check() const;
};

/// Each of these writes the file whole or not at all.
Status writeBytes(const Destination& destination, Bytes bytes);
Status writePng(const Destination& destination, const QImage& image);
Status writePng(const Destination& destination, const Image& image);

} // namespace texscope
