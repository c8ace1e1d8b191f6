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
    /// Whether it is UASTC HDR 6×6 or XUASTC as early releases of Basis Universal wrote them (image_records.h).
    [[nodiscard]] bool hasEarlyImageRecords() const;
    /// The bytes of a level's blocks, if the format is known. It saturates.
    [[nodiscard]] std::optional<uint64_t> plainBytes(uint32_t level) const;
};

} // namespace texscope::ktx2
