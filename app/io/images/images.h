#pragma once

#include "quality/reference.h"

#include <QString>

namespace texscope {

/// Whether the file is a kind of plain image that has a reader.
[[nodiscard]] bool isPlainImage(const QString& path);
/// In the order in which a search for a source prefers them.
[[nodiscard]] QStringList imageExtensions();

/// Reads the stored values of every texel, or fails. No colour profile, Exif rotation or premultiplication is applied
/// or undone; the notes say so.
Result<Source> loadPlainImage(const QString& path);

/// A plain image or a texture.
Result<Source> loadSource(const QString& path, Progress& progress);

} // namespace texscope
