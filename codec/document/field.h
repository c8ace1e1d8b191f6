#pragma once

#include "core/bytes.h"

#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace texscope {

/// A stored value, or a group of them. All its text is printable.
struct Field {
    std::string name;
    std::string value;
    std::string meaning;
    ByteRange range;
    std::optional<uint64_t> number;
    std::vector<Field> children;

    /// A table can have a million records, so they are read again when asked for, and not kept.
    size_t recordCount = 0;
    std::function<Field(size_t)> readRecord;
    bool listsSlices = false; ///< Whether its records only repeat `Document::slices`.

    [[nodiscard]] size_t childCount() const { return children.size() + recordCount; }
    [[nodiscard]] Field child(size_t index) const {
        return index < children.size() ? children[index] : readRecord(index - children.size());
    }
};

/// The row at each depth of `structure` on the way to the narrowest field that holds a byte. Empty if none does.
[[nodiscard]] std::vector<size_t> fieldPathAt(std::span<const Field> structure, uint64_t offset);

} // namespace texscope
