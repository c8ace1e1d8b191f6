#pragma once

#include "container/ktx2/descriptor.h"
#include "container/ktx2/header.h"

namespace texscope::ktx2 {

/// The parts of a file that the rules are about, as stored.
struct Layout {
    Bytes file;
    Header header;
    const VkFormat* format = nullptr; ///< Null if there is none, or if it is unknown or prohibited.
    std::vector<Level> levels{};      ///< Those that the file holds.
    std::optional<Descriptor> descriptor{};
    std::span<const KeyValue> keyValues{};

    [[nodiscard]] uint64_t model() const { return descriptor ? descriptor->model.value : 0; }
    /// Whether the format, the scheme or the descriptor says that texels come in compressed blocks.
    [[nodiscard]] bool isCompressed() const;
    /// The bytes of a level's blocks, if the format is known. It saturates.
    [[nodiscard]] std::optional<uint64_t> plainBytes(uint32_t level) const;
};

/// One group of rules each. Findings go to the builder.
void checkHeader(DocumentBuilder& builder, const Layout& layout);
void checkSections(DocumentBuilder& builder, const Layout& layout);
void checkLevels(DocumentBuilder& builder, const Layout& layout);
void checkDescriptor(DocumentBuilder& builder, const Layout& layout);
void checkMetadata(DocumentBuilder& builder, const Layout& layout);
void checkGltf(DocumentBuilder& builder, const Layout& layout);

} // namespace texscope::ktx2
