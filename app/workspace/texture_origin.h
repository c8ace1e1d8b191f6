#pragma once

#include "core/progress.h"
#include "document/document.h"

#include <QString>

#include <functional>

namespace texscope {

/// Where a texture's bytes come from. The models read only through this, so they serve a texture inside another file
/// as they do one that is a file of its own.
struct TextureOrigin {
    /// The file on disk, which is watched for changes and never overwritten. Empty for the blank tab.
    QString path;
    /// Tells apart the textures of a file that holds many. Empty if the file is the texture.
    QString entry;
    /// It runs on another thread, so it must own all that it uses.
    std::function<Result<Document>(const ReadOptions&, Progress&)> read;

    [[nodiscard]] static TextureOrigin wholeFile(const QString& path);
    /// Whether it is a picture to be encoded, and not a texture to be read. This looks into the file.
    [[nodiscard]] bool isImageToEncode() const;
};

} // namespace texscope
