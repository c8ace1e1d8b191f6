#pragma once

#include "core/image.h"
#include "core/result.h"

#include <QStringList>

class QImage;

namespace texscope {

/// Where an output goes, and the files that it must never replace.
struct Destination {
    QString path;
    QStringList inputs;

    /// Fails if writing would replace an input or anything but a regular file.
    [[nodiscard]] Status check() const;
};

/// Each of these writes the file whole or not at all.
Status writeBytes(const Destination& destination, Bytes bytes);
Status writePng(const Destination& destination, const QImage& image);
Status writePng(const Destination& destination, const Image& image);

} // namespace texscope
