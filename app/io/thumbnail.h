#pragma once

#include "container/document.h"
#include "core/progress.h"

#include <QImage>

namespace texscope {

/// The first image, upright and with its channels restored, no larger than `side`.
Result<QImage> thumbnailOf(const Document& document, int side, Progress& progress);

/// Shares the texels, so the image must outlive it.
[[nodiscard]] QImage viewOf(const Image& image);

} // namespace texscope
