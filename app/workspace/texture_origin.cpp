#include "workspace/texture_origin.h"

#include "io/files/files.h"
#include "io/images/images.h"

#include <QFileInfo>

namespace texscope {

TextureOrigin TextureOrigin::wholeFile(const QString& path) {
    const auto readFile = [path](const ReadOptions& options, Progress& progress) {
        return openTexture(path, options, progress);
    };
    return {.path = path, .entry = {}, .read = readFile};
}

bool TextureOrigin::isImageToEncode() const {
    // An image under a texture's name is a fault, which reading it as a texture explains.
    const bool isNamedAsTexture = textureExtensions().contains(QFileInfo(path).suffix(), Qt::CaseInsensitive);
    return !path.isEmpty() && entry.isEmpty() && !isNamedAsTexture && isPlainImage(path);
}

} // namespace texscope
