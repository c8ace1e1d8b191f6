#pragma once

#include "core/bytes.h"

namespace texscope {

[[nodiscard]] constexpr uint32_t sizeAtLevel(uint64_t size, uint32_t level) {
    return level < 32 && size >> level != 0 ? static_cast<uint32_t>(size >> level) : 1;
}

struct Extent {
    uint32_t width = 0;
    uint32_t height = 0;

    bool operator==(const Extent&) const = default;
    [[nodiscard]] constexpr uint64_t area() const { return uint64_t{width} * height; }
    [[nodiscard]] constexpr Extent atLevel(uint32_t level) const {
        return {sizeAtLevel(width, level), sizeAtLevel(height, level)};
    }
    /// How many cells of that size cover it.
    [[nodiscard]] constexpr Extent inCellsOf(Extent cell) const {
        return {divideRoundingUp(width, cell.width), divideRoundingUp(height, cell.height)};
    }
};

/// The number of mip levels down to one texel.
[[nodiscard]] constexpr uint32_t fullChainOf(Extent extent, uint32_t depth = 1) {
    return static_cast<uint32_t>(std::bit_width(extent.width | extent.height | depth | 1U));
}

/// A rectangle of texels.
struct Area {
    uint32_t x = 0;
    uint32_t y = 0;
    Extent extent;
};

/// Values row by row, from the first stored row.
template <class T>
class Grid {
public:
    Grid() = default;
    /// The values are left unset.
    Grid(uint32_t width, uint32_t height) : extent_{width, height}, values_(extent_.area()) {}
    explicit Grid(Extent extent) : Grid(extent.width, extent.height) {}
    Grid(Extent extent, const T& value) : extent_(extent), values_(extent.area(), value) {}

    [[nodiscard]] uint32_t width() const { return extent_.width; }
    [[nodiscard]] uint32_t height() const { return extent_.height; }
    [[nodiscard]] Extent extent() const { return extent_; }
    [[nodiscard]] std::span<T> row(uint32_t y) { return {values_.data() + size_t{y} * width(), width()}; }
    [[nodiscard]] std::span<const T> row(uint32_t y) const { return {values_.data() + size_t{y} * width(), width()}; }
    [[nodiscard]] std::span<T> values() { return values_; }
    [[nodiscard]] std::span<const T> values() const { return values_; }
    [[nodiscard]] Bytes bytes() const {
        return {reinterpret_cast<const uint8_t*>(values_.data()), values_.size() * sizeof(T)};
    }
    [[nodiscard]] MutableBytes bytes() {
        return {reinterpret_cast<uint8_t*>(values_.data()), values_.size() * sizeof(T)};
    }

    [[nodiscard]] Grid mirrored(bool leftToRight, bool topToBottom) const {
        Grid result(extent_);
        for (uint32_t y = 0; y < height(); ++y) {
            const std::span<const T> source = row(topToBottom ? height() - 1 - y : y);
            for (uint32_t x = 0; x < width(); ++x)
                result.row(y)[x] = source[leftToRight ? width() - 1 - x : x];
        }
        return result;
    }

private:
    Extent extent_;
    Buffer<T> values_;
};

using FloatPlane = Grid<float>;

} // namespace texscope
