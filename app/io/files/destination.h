#pragma once

#include "core/result.h"

#include <QStringList>

#include <functional>

class QIODevice;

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
/// `write` returns whether it succeeded.
Status writeWhole(const Destination& destination, const std::function<bool(QIODevice&)>& write);

} // namespace texscope
