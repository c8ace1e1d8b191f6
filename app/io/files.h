#pragma once

#include "container/document.h"

#include <QStringList>

class QImage;
class QIODevice;

namespace texscope {

[[nodiscard]] inline bool isBundled(const QString& path) {
    return path.startsWith(":/");
}

/// Also reads files in Qt's resources.
Result<Document> openTexture(const QString& path, const ReadOptions& options, Progress& progress);

[[nodiscard]] QStringList textureExtensions();
[[nodiscard]] bool startsAsTexture(const QString& path);

/// Whether a file in a folder counts as a texture: by how it begins or, so that a ruined one is not missed, by its
/// name.
[[nodiscard]] bool passesForTexture(const QString& path);

/// The textures in and below a folder, sorted; for any other path, that path. Links to folders are not followed.
[[nodiscard]] QStringList texturesAt(const QString& path);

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
