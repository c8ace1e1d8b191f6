#pragma once

#include "payload/etc1s/surface.h"
#include "payload/uastc/surface.h"

#include <variant>

namespace texscope {

/// A surface with its entropy coding undone, from which every target starts. A file that holds a GPU format, as CRN
/// does, gives that format's blocks.
using SymbolicSurface = std::variant<etc1s::Surface, uastc::Surface, BlockImage>;

struct Extent {
    uint32_t width = 0;
    uint32_t height = 0;

    bool operator==(const Extent&) const = default;
};

[[nodiscard]] inline Extent extentOf(const SymbolicSurface& surface) {
    return std::visit([](const auto& s) { return Extent{s.width, s.height}; }, surface);
}

} // namespace texscope
