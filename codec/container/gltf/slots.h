#pragma once

#include <cstdint>
#include <string_view>

namespace texscope::gltf {

/// What a material's slot takes from its texture.
enum class SlotContent : uint8_t {
    Color, ///< Red, green and blue as a colour, so the image must be sRGB. It may read alpha too.
    Data,  ///< Some of red, green and blue as numbers, so the image must be linear.
    Alpha, ///< Only alpha, which no transfer function touches, so the image may be either.
};

struct Slot {
    std::string_view owner; ///< The key of the object that has it; empty for the material itself.
    std::string_view name;
    SlotContent content;
};

/// Null for a slot of an unknown extension, of which nothing can be demanded.
[[nodiscard]] const Slot* findSlot(std::string_view owner, std::string_view name);

} // namespace texscope::gltf
