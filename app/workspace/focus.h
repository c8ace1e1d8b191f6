#pragma once

#include "container/document.h"

#include <QRect>

namespace texscope {

/// What the user has singled out. Every view shows its side of it.
struct Focus {
    std::optional<ByteRange> bytes{};
    /// The field that stores or describes those bytes.
    std::optional<ByteRange> field{};
    /// The surface that they belong to.
    std::optional<uint32_t> image{};
    std::optional<uint32_t> level{};
    /// In blocks of 4×4 of that surface.
    QRect blocks{};
};

[[nodiscard]] Focus focusOnBytes(const Document& document, ByteRange bytes);
[[nodiscard]] Focus focusOnSlice(const Document& document, uint32_t slice);
[[nodiscard]] Focus focusOnFinding(const Document& document, const Finding& finding);

} // namespace texscope
