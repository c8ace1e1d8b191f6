#pragma once

#include "core/image.h"
#include "io/files/destination.h"

class QImage;

namespace texscope {

/// Each of these writes the file whole or not at all.
Status writePng(const Destination& destination, const QImage& image);
Status writePng(const Destination& destination, const Image& image);

} // namespace texscope
