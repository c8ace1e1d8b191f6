#include "document/container_kind.h"

#include <array>

namespace texscope {
namespace {

/// In the order of the enum.
constexpr auto kNames = std::to_array<std::string_view>(
    {"", "basis", "ktx2", "crn", "dds", "ktx", "btic", "pvr", "astc", "pkm", "glb", "gltf"});

} // namespace

std::string_view nameOf(ContainerKind kind) {
    return kNames.at(static_cast<size_t>(kind));
}

ContainerKind containerNamed(std::string_view name) {
    for (size_t kind = 0; kind < kNames.size(); ++kind) {
        if (kNames[kind] == name)
            return static_cast<ContainerKind>(kind);
    }
    return ContainerKind::Unknown;
}

} // namespace texscope
