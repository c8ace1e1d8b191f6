#include "io/images/write_png.h"

#include "io/images/thumbnail.h"

#include <QImageWriter>

namespace texscope {

Status writePng(const Destination& destination, const QImage& image) {
    return writeWhole(destination, [&](QIODevice& file) { return QImageWriter(&file, "png").write(image); });
}

Status writePng(const Destination& destination, const Image& image) {
    return writePng(destination, viewOf(image));
}

} // namespace texscope
