#include "io/thumbnail.h"

#include "container/payload.h"
#include "quality/reference.h"

namespace texscope {

QImage viewOf(const Image& image) {
    return {image.bytes().data(), static_cast<int>(image.width()), static_cast<int>(image.height()),
            QImage::Format_RGBA8888};
}

Result<QImage> thumbnailOf(const Document& document, int side, Progress& progress) {
    uint32_t level = 0;
    for (const Surface& surface : document.surfacesOf(0))
        level = std::max(surface.width, surface.height) >= static_cast<uint32_t>(side) ? surface.level : level;
    const auto surface = decodeSurface(document, 0, level, progress, Effort::Salvage);
    const auto own = surface ? referenceFromDecode(document, surface->symbols, progress) : surface.failure();
    if (!own)
        return own.failure();
    const Image image = restored(*own->image, document.traitsOf(0).layout);
    const QImage full = viewOf(image);
    const QSize size = full.width() > side || full.height() > side
                           ? full.size().scaled(side, side, Qt::KeepAspectRatio).expandedTo({1, 1})
                           : full.size();
    return full.scaled(size, Qt::IgnoreAspectRatio, Qt::SmoothTransformation)
        .mirrored(document.xFlipped, document.yFlipped)
        .copy();
}

} // namespace texscope
