#pragma once

#include "core/bytes.h"

namespace texscope::uastc {

inline constexpr size_t kBlockBytes = 16;

/// The stored blocks, row by row. They need no entropy decoding, so each is unpacked where it is used.
struct PackedSurface {
    uint32_t width = 0;
    uint32_t height = 0;
    Bytes blocks;
    std::shared_ptr<const void> owner;
    bool hasAlpha = false; ///< As the container says. It decides whether a transcode reads alpha.
};

} // namespace texscope::uastc
