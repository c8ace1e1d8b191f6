#pragma once

#include "core/result.h"

#include <QMultiHash>
#include <QStringList>

namespace texscope {

/// What a texture and its source have in common: "wall.ktx2" and "Wall.png.ktx2" both belong to "wall.png".
[[nodiscard]] QString pairingName(const QString& path);

/// The image with the texture's name in its folder, lossless kinds first. Empty if there is none.
[[nodiscard]] QString sourceBeside(const QString& texture);

/// The images in and below a folder, for pairing with textures by name, whatever its case.
class SourceFolder {
public:
    explicit SourceFolder(const QString& folder);

    /// Among several of one name, the one whose folders match the texture's furthest is taken. A tie is a failure.
    [[nodiscard]] Result<QString> sourceOf(const QString& texture) const;

private:
    QString folder_;
    QMultiHash<QString, QString> byName_;
};

} // namespace texscope
