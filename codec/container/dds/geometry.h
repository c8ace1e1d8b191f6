#pragma once

#include "blocks/block_format.h"
#include "container/dds/header.h"

/// The sizes and counts that a header claims.
namespace texscope::dds {

/// Every count is at least 1.
struct Geometry {
    uint32_t width = 1;
    uint32_t height = 1;
    uint32_t depth = 1;
    uint32_t levels = 1; ///< No more than the size allows.
    uint64_t layers = 1;
    uint64_t faces = 1;
    bool isCube = false; ///< Even if it lacks faces.
    bool isVolume = false;

    /// Each face of each layer has all its levels together.
    [[nodiscard]] uint64_t chains() const { return layers * faces; }
};

[[nodiscard]] Geometry geometryOf(const Header& header);

/// DirectDraw padded rows of texels to four bytes. DDS does not, but some early writers did.
enum class Rows : uint8_t { Tight, Padded };

[[nodiscard]] uint64_t imageBytesAt(const Geometry& geometry, const BlockFormat& format, uint32_t level, Rows rows);

/// The bytes of all surfaces; empty past the limits.
[[nodiscard]] std::optional<uint64_t> dataBytesOf(const Geometry& geometry, const BlockFormat& format,
                                                  Rows rows = Rows::Tight);

} // namespace texscope::dds
