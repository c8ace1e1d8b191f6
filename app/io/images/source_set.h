#pragma once

#include "quality/source.h"

#include <QStringList>

#include <functional>

/// A source file for each face, layer or frame of one texture.
namespace texscope {

/// Six files that are named for the faces of a cube come in the order +X, −X, +Y, −Y, +Z, −Z. Others come in the order
/// of their names, with numbers taken by their value.
[[nodiscard]] QStringList inImageOrder(QStringList paths);

/// Gives the source of a texture that has this path, which need not exist. Empty if there is none.
using SourceLookup = std::function<QString(const QString& texture)>;

/// The files that add a face's name or a number to the texture's name, such as "sky_px.png" or "fire-007.png", in the
/// order of the images. Empty unless every image has one.
[[nodiscard]] QStringList sourcesOfEachImage(const QString& texture, const Document& document,
                                             const SourceLookup& lookup);

/// The same among the images in the texture's own folder, or else the one image of its name there. It may be empty.
[[nodiscard]] QStringList sourcesBeside(const QString& texture, const Document& document);

/// "wall.png", or "sky_px.png and 5 more".
[[nodiscard]] QString describeSources(const QStringList& paths);

/// One path gives its source, and several give one for each image in their order. A failure names its file if there
/// are several.
Result<Source> loadSources(const QStringList& paths, Progress& progress);

} // namespace texscope
