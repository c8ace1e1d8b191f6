#pragma once

#include <cstdint>
#include <string_view>

namespace texscope {

/// The kind of a file, whatever codec it holds.
enum class ContainerKind : uint8_t { Unknown, Basis, Ktx2, Crn, Dds, Ktx, Btic, Pvr, Astc, Pkm, Glb, Gltf };

/// Its usual extension without the dot, which is also what programs see. Empty for `Unknown`.
[[nodiscard]] std::string_view nameOf(ContainerKind kind);
/// `Unknown` for any other name.
[[nodiscard]] ContainerKind containerNamed(std::string_view name);

} // namespace texscope
