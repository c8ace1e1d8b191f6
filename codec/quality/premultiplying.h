#pragma once

#include "quality/reference.h"

namespace texscope {

/// The image with its colour multiplied by its alpha. `Premultiplying::None` gives the image itself.
[[nodiscard]] std::shared_ptr<const Image> premultiplied(std::shared_ptr<const Image> image, Premultiplying method);

/// The sum of the squared differences in red, green and blue between two images of one size.
[[nodiscard]] uint64_t colorDistance(const Image& first, const Image& second);

} // namespace texscope
