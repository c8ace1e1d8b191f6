#include "io/images/thumbnail.h"

#include "document/payload.h"
#include "quality/reference.h"

#include <algorithm>

namespace texscope {
namespace {

/// Changes the texels so that Qt blends them as the file means them, and gives a view of them.
QImage blendableViewOf(Image& image, AlphaMode mode) {
    if (mode == AlphaMode::Straight)
        return viewOf(image);
    for (Rgba& texel : image.values()) {
        // Premultiplied colour above its alpha adds light, which a PNG cannot say. More alpha keeps it visible.
        texel[kAlpha] = mode == AlphaMode::Premultiplied ? std::ranges::max(texel) : uint8_t{255};
    }
    QImage view = viewOf(image);
    if (mode == AlphaMode::Premultiplied)
        view.reinterpretAsFormat(QImage::Format_RGBA8888_Premultiplied);
    return view;
}

} // namespace

QImage viewOf(const Image& image) {
    return {image.bytes().data(), static_cast<int>(image.width()), static_cast<int>(image.height()),
            QImage::Format_RGBA8888};
}

Result<QImage> thumbnailOf(const Document& document, int side, Progress& progress) {
    ASSERT(side > 0);
    // The smallest level that is large enough is the quickest to decode.
    uint32_t level = 0;
    for (const SurfaceEntry& entry : document.surfacesOf(0)) {
        if (std::max(entry.width, entry.height) >= static_cast<uint32_t>(side))
            level = entry.level;
    }
    TRY_ASSIGN(const auto surface, decodeSurface(document, 0, level, progress, OnDamage::Salvage));
    TRY_ASSIGN(const Reference own, referenceFromDecode(document, surface.symbols, progress));
    const ImageTraits traits = document.traitsOf(0);
    Image image = restored(*own.image, traits.layout);
    const QImage full = blendableViewOf(image, traits.alphaMode);
    const QSize size = full.width() > side || full.height() > side
                           ? full.size().scaled(side, side, Qt::KeepAspectRatio).expandedTo({1, 1})
                           : full.size();
    return full.scaled(size, Qt::IgnoreAspectRatio, Qt::SmoothTransformation)
        .mirrored(document.xFlipped, document.yFlipped)
        .copy();
}

} // namespace texscope
