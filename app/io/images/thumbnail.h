#pragma once

#include "core/progress.h"
#include "document/document.h"

#include <QImage>

namespace texscope {

/// The first image, upright, with its channels restored and its alpha as the file means it, no larger than `side`.
Result<QImage> thumbnailOf(const Document& document, int side, Progress& progress);

/// Shares the texels, so the image must outlive it.
[[nodiscard]] QImage viewOf(const Image& image);

} // namespace texscope
