#pragma once

#include "document/document.h"

#include <QStringList>

namespace texscope {

/// Whether the path is in Qt's resources, as the samples are.
[[nodiscard]] inline bool isBundled(const QString& path) {
    return path.startsWith(":/");
}

/// Also reads files in Qt's resources.
Result<Document> openTexture(const QString& path, const ReadOptions& options, Progress& progress);

/// The first bytes of a file; none if it cannot be read.
[[nodiscard]] QByteArray headOf(const QString& path, qint64 size);
[[nodiscard]] QStringList textureExtensions();
[[nodiscard]] bool startsAsTexture(const QString& path);

/// Whether a file in a folder counts as a texture: by how it begins or, so that a ruined one is not missed, by its
/// name.
[[nodiscard]] bool passesForTexture(const QString& path);

/// A file that is a texture, or is named as one, but is of no kind that can be read.
struct SkippedTexture {
    QString path;
    std::string kind; ///< Such as "a Valve texture (VTF)".
};

/// Both lists are sorted. Files that have nothing to do with textures are in neither.
struct TextureListing {
    QStringList textures;
    std::vector<SkippedTexture> skipped;
};

/// What is in and below a folder; for any other path, that path as a texture. Links to folders are not followed.
[[nodiscard]] TextureListing listTextures(const QString& path);
/// Only the `textures` of that.
[[nodiscard]] QStringList texturesAt(const QString& path);

/// The other files that a document was read from, which are inputs as much as its own.
[[nodiscard]] QStringList sideFilesOf(const Document& document);

} // namespace texscope
