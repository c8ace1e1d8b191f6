#pragma once

#include "document/reading/document_builder.h"

namespace texscope {

/// The value of the key KTXanimData (KTX 2.0, section 5.8).
struct AnimationData {
    uint32_t ticksPerFrame;
    uint32_t ticksPerSecond;
    uint32_t loopCount; ///< 0 loops for ever.
};

/// How much of a key or a value a finding quotes.
inline constexpr size_t kMostKeyBytesQuoted = 40;

/// Shows the document's `keyValues` as further children of `group`.
void listKeyValues(const Document& document, Field& group);

/// The value of the first entry with this key, without a closing zero byte.
[[nodiscard]] std::optional<std::string_view> findValue(const Document& document, std::string_view key);

/// A value as text if it is text, otherwise in hexadecimal.
[[nodiscard]] std::string describeValue(Bytes value, size_t longest);

} // namespace texscope
