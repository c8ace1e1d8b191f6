#pragma once

#include "document/document.h"

#include <QRect>

namespace texscope {

struct CodebookEntry {
    size_t codebook = 0;
    uint32_t index = 0;

    bool operator==(const CodebookEntry&) const = default;
};

/// One place in a file, in all its forms. Each panel shows the form that it knows.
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

    /// Only a trace joins blocks to bytes, so one of the two is found later, in the background.
    enum class Missing : uint8_t { Nothing, ItsBytes, ItsBlock };
    Missing missing = Missing::Nothing;
    /// The one to bring to the front.
    enum class Panel : uint8_t { None, Block, Codebooks, Hex };
    Panel panel = Panel::None;
};

[[nodiscard]] Focus focusOnBytes(const Document& document, ByteRange bytes);
[[nodiscard]] Focus focusOnBlock(uint32_t image, uint32_t level, QPoint block);
[[nodiscard]] Focus focusOnSlice(const Document& document, uint32_t slice);
[[nodiscard]] Focus focusOnFinding(const Document& document, const Finding& finding);

} // namespace texscope
