#pragma once

#include "core/bytes.h"

#include <optional>
#include <string>

namespace texscope {

/// UTF-16 or UTF-32.
struct WideEncoding {
    unsigned unitBytes = 2;
    std::endian order = std::endian::little;

    /// Such as "UTF-16LE".
    [[nodiscard]] std::string name() const;
};

/// By the byte-order mark or, without one, by the zero bytes of two first characters that are ASCII, as those of JSON
/// are (RFC 4627, section 3). Empty for any other bytes.
[[nodiscard]] std::optional<WideEncoding> wideEncodingOf(Bytes text);

/// What is no character becomes U+FFFD.
[[nodiscard]] ByteBuffer toUtf8(Bytes text, WideEncoding encoding);

} // namespace texscope
