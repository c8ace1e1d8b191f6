#pragma once

#include "core/float_image.h"
#include "core/image.h"
#include "core/result.h"

#include <QString>

/// The images that Qt cannot read, or would change.
namespace texscope {

inline constexpr std::string_view kPremultipliedNote = "its colour is premultiplied by alpha, and is used as stored";

[[nodiscard]] Failure unreadableImage(const QString& why);
Status checkImageSize(int64_t width, int64_t height);

/// Qt reads neither run lengths, nor grey, nor palettes.
Result<Image> readTga(const QString& path);

/// Qt premultiplies these, which destroys the colour under low alpha.
Result<Image> readTiffWithAlpha(const QString& path, std::vector<std::string>& notes);

[[nodiscard]] bool tiffHasAlpha(const QString& path);

[[nodiscard]] bool isRadiance(const QString& path);
Result<FloatImage> readRadiance(const QString& path);

} // namespace texscope
