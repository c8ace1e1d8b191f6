// A container is a kind of file. Each has a folder here, whose files have the same jobs everywhere:
//
//   reader.cpp   opens with the layout of the format, and reads a file into a `DocumentBuilder`
//   header.cpp   names each field of the header, and judges nothing
//   rules.cpp    the validation rules, each under the section or the observed behaviour that it comes from
//   writer.cpp   the way back, if there is one
//
// KTX2 has so many rules that each part of the file has its own *_rules.cpp. The small containers keep their header and
// their rules (`checkHeader`) where they are read. A rule reports a `FindingCode`, whose severity and explanation are
// one row of core/finding_table.cpp.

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
    bool (*confirms)(Bytes head) = nullptr; ///< A further test, where the signature alone is too weak.
    const GpuWriter* writer = nullptr;      ///< Set if any GPU texture can be exported to it.
};

/// In the order in which they are tried.
[[nodiscard]] std::span<const Container> allContainers();
/// Null for a file of no known kind. One that ends inside a signature is taken as a cut file of that kind.
[[nodiscard]] const Container* containerOf(Bytes head);

/// The writers of all containers that have one.
[[nodiscard]] std::vector<const GpuWriter*> allWriters();
/// Null if there is none for that container.
[[nodiscard]] const GpuWriter* findWriter(ContainerKind kind);
/// Why a writer refuses a texture, with the advice to take KTX if that holds it.
[[nodiscard]] Failure cannotHold(const GpuTexture& texture, std::string why);

} // namespace texscope
