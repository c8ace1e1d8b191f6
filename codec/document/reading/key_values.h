#pragma once

#include "document/reading/document_builder.h"

namespace texscope {

/// Shows the document's `keyValues` as further children of `group`.
void listKeyValues(const Document& document, Field& group);

/// The value of the first entry with this key, without a closing zero byte.
[[nodiscard]] std::optional<std::string_view> findValue(const Document& document, std::string_view key);

/// A value as text if it is text, otherwise in hexadecimal.
[[nodiscard]] std::string describeValue(Bytes value, size_t longest);

} // namespace texscope
