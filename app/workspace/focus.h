#pragma once

#include "document/document.h"

#include <QRect>

namespace texscope {

struct CodebookEntry {
    size_t codebook = 0;
    uint32_t index = 0;

    bool operator==(const CodebookEntry&) const = default;
};

/// What the user has singled out. Every view shows its side of it.
struct Focus {
    std::optional<ByteRange> bytes{};
    /// The field that stores or describes those bytes.
    std::optional<ByteRange> field{};
    /// The surface that they belong to.
    std::optional<uint32_t> image{};
    std::optional<uint32_t> level{};
    /// Of that surface.
    QRect blocks{};
    std::optional<CodebookEntry> entry{};

    /// The side from which the other is still to be found.
    enum class Link : uint8_t { None, FromBlock, FromBytes };
    Link link = Link::None;
    /// The one to bring to the front.
    enum class Panel : uint8_t { None, Block, Codebooks, Hex };
    Panel panel = Panel::None;
};

[[nodiscard]] Focus focusOnBytes(const Document& document, ByteRange bytes);
[[nodiscard]] Focus focusOnBlock(uint32_t image, uint32_t level, QPoint block);
[[nodiscard]] Focus focusOnSlice(const Document& document, uint32_t slice);
[[nodiscard]] Focus focusOnFinding(const Document& document, const Finding& finding);

} // namespace texscope
