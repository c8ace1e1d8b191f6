#include "core/text.h"

#include <fmt/core.h>

#include <array>

namespace texscope {
namespace {

struct Character {
    uint32_t point = 0;
    size_t length = 0; ///< 0 if the bytes are not UTF-8.
};

/// The leading ones of a character's first byte count its bytes, and each further byte is 10 and six bits.
Character firstCharacter(Bytes bytes) {
    const auto length = static_cast<unsigned>(std::countl_one(bytes[0]));
    if (length == 0)
        return {.point = bytes[0], .length = 1};
    if (length == 1 || length > 4 || length > bytes.size())
        return {};
    uint32_t point = bitsOf(bytes[0], 0, 7 - length);
    for (const uint8_t byte : bytes.subspan(1, length - 1)) {
        if (byte >> 6 != 0b10)
            return {};
        point = point << 6 | bitsOf(byte, 0, 6);
    }
    constexpr std::array<uint32_t, 5> kLowestOfLength = {0, 0, 0x80, 0x800, 0x10000};
    constexpr uint32_t kHighestPoint = 0x10FFFF;
    const bool isOverlong = point < kLowestOfLength[length];
    const bool isSurrogate = point >= 0xD800 && point <= 0xDFFF;
    if (isOverlong || isSurrogate || point > kHighestPoint)
        return {};
    return {.point = point, .length = length};
}

/// The length of the harmless UTF-8 character that `bytes` begins with, or 0.
size_t harmlessLength(Bytes bytes) {
    const auto [point, length] = firstCharacter(bytes);
    const bool isControl = point < 0x20 || (point >= 0x7F && point < 0xA0);
    // Line and paragraph separators, and the marks that embed, override or isolate a direction of writing.
    const bool steersLayout = (point >= 0x2028 && point <= 0x202E) || (point >= 0x2066 && point <= 0x2069);
    return isControl || steersLayout ? 0 : length;
}

} // namespace

std::string printable(Bytes bytes, size_t longest) {
    std::string text;
    for (size_t at = 0; at < bytes.size();) {
        if (at >= longest)
            return text + "…";
        const size_t length = harmlessLength(bytes.subspan(at));
        if (length != 0) {
            text += asText(bytes.subspan(at, length));
            at += length;
        } else {
            text += fmt::format("\\x{:02X}", bytes[at]);
            ++at;
        }
    }
    return text;
}

std::string printable(std::string_view text) {
    return printable(asBytes(text));
}

bool isUtf8(Bytes bytes) {
    while (!bytes.empty()) {
        const size_t length = firstCharacter(bytes).length;
        if (length == 0)
            return false;
        bytes = bytes.subspan(length);
    }
    return true;
}

std::string hexDump(Bytes bytes, size_t longest) {
    std::string text;
    for (const uint8_t byte : clip(bytes, {0, longest}))
        text += fmt::format("{}{:02X}", text.empty() ? "" : " ", byte);
    return bytes.size() > longest ? text + " …" : text;
}

std::string counted(uint64_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

} // namespace texscope
