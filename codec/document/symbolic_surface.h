#pragma once

#include "document/universal_traits.h"
#include "payload/etc1s/surface.h"
#include "payload/uastc/surface.h"

#include <variant>

namespace texscope {

/// The blocks of a GPU format that a file holds or stands for.
struct NativeSurface : BlockImage {
    NativeSurface(BlockImage blocks = {}, UniversalTraits traits = {})
        : BlockImage(std::move(blocks)), universal(traits) {}

    UniversalTraits universal;
};

/// A surface with its entropy coding undone, from which every target starts. A file that holds a GPU format, as CRN
/// does, gives that format's blocks.
using SymbolicSurface = std::variant<etc1s::IndexedSurface, uastc::PackedSurface, NativeSurface>;

[[nodiscard]] inline Extent extentOf(const SymbolicSurface& surface) {
    return std::visit([](const auto& s) { return Extent{s.width, s.height}; }, surface);
}

/// The size of the blocks that the file stores. Uncompressed texels are taken in groups of 4×4.
[[nodiscard]] inline Extent blockExtentOf(const SymbolicSurface& surface) {
    const auto* native = std::get_if<NativeSurface>(&surface);
    return native != nullptr ? native->format->groupExtent() : Extent{4, 4};
}

[[nodiscard]] inline bool isHdr(const SymbolicSurface& surface) {
    const auto* native = std::get_if<NativeSurface>(&surface);
    return native != nullptr && native->format->isHdr();
}

} // namespace texscope
