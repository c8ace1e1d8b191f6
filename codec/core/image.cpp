#include "core/image.h"

#include <algorithm>

namespace texscope {

bool Image::hasAlpha() const {
    for (uint32_t y = 0; y < height_; ++y) {
        uint32_t common = UINT32_MAX;
        for (const Rgba& texel : row(y))
            common &= std::bit_cast<uint32_t>(texel);
        if (common >> 24 != 255)
            return true;
    }
    return false;
}

Image Image::flippedVertically() const {
    Image flipped(width_, height_);
    for (uint32_t y = 0; y < height_; ++y)
        std::ranges::copy(row(y), flipped.row(height_ - 1 - y).begin());
    return flipped;
}

} // namespace texscope
