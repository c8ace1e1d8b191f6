#pragma once

#include "document/reading/document_builder.h"

namespace texscope {

struct GpuTexture;
struct GpuWriter;

/// A kind of file. Each is defined beside its reader, and has a row in container_table.cpp.
struct Container {
    ContainerKind kind;
    std::string_view signature;
    void (*read)(DocumentBuilder& builder);
    bool (*confirms)(Bytes head) = nullptr; ///< Where the signature is too weak.
    const GpuWriter* writer = nullptr;      ///< Set if any GPU texture can be exported to it.
};

/// In the order in which they are tried.
[[nodiscard]] std::span<const Container> allContainers();
/// Null for a file of no known kind. One that ends inside a signature is taken as a cut file of that kind.
[[nodiscard]] const Container* containerOf(Bytes head);

/// Those of the table of containers.
[[nodiscard]] std::vector<const GpuWriter*> allWriters();
/// Null if there is none for that container.
[[nodiscard]] const GpuWriter* findWriter(ContainerKind kind);
/// Why a writer refuses a texture, with the advice to take KTX if that holds it.
[[nodiscard]] Failure cannotHold(const GpuTexture& texture, std::string why);

} // namespace texscope
