#pragma once

#include "container/document_builder.h"

namespace texscope {

struct GpuWriter;

/// A kind of file. Each is defined beside its reader, and has a row in container_table.cpp.
struct Container {
    std::string_view name; ///< Also its usual extension.
    std::string_view signature;
    void (*read)(DocumentBuilder& builder);
    bool (*confirms)(Bytes head) = nullptr; ///< Where the signature is too weak.
    const GpuWriter* writer = nullptr;      ///< Set if any GPU texture can be exported to it.
};

/// In the order in which they are tried.
[[nodiscard]] std::span<const Container> allContainers();
/// Null for a file of no known kind. One that ends inside a signature is taken as a cut file of that kind.
[[nodiscard]] const Container* containerOf(Bytes head);

} // namespace texscope
