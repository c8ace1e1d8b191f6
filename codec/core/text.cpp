#include "core/text.h"

#include <fmt/core.h>

#include <array>

namespace texscope {
namespace {

struct Character {
    uint32_t point = 0;
    size_t length = 0; ///< 0 if the bytes are not UTF-8.
};

Character firstCharacter(Bytes bytes) {
    const auto ones = static_cast<unsigned>(std::countl_one(bytes[0]));
    if (ones == 0)
        return {bytes[0], 1};
    if (ones == 1 || ones > 4 || ones > bytes.size())
        return {};
    uint32_t point = bitsOf(bytes[0], 0, 7 - ones);
    for (const uint8_t byte : bytes.subspan(1, ones - 1)) {
        if (byte >> 6 != 2)
            return {};
        point = point << 6 | (byte & 63U);
    }
    constexpr std::array<uint32_t, 3> kLowest = {0x80, 0x800, 0x10000};
    const bool valid = point >= kLowest[ones - 2] && point <= 0x10FFFF && (point < 0xD800 || point > 0xDFFF);
    return {point, valid ? ones : 0};
}

/// The length of the harmless UTF-8 character that `bytes` begins with, or 0.
size_t harmlessLength(Bytes bytes) {
    const auto [point, length] = firstCharacter(bytes);
    const bool isControl = point < 0x20 || (point >= 0x7F && point < 0xA0);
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
        text += length != 0 ? std::string(asText(bytes.subspan(at, length))) : fmt::format("\\x{:02X}", bytes[at]);
        at += length != 0 ? length : 1;
    }
    return text;
}

std::string printable(std::string_view text) {
    return printable(asBytes(text));
}

bool isUtf8(Bytes bytes) {
    for (size_t length = 0; !bytes.empty(); bytes = bytes.subspan(length)) {
        length = firstCharacter(bytes).length;
        if (length == 0)
            return false;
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
