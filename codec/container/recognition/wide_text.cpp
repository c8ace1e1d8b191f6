#include "container/recognition/wide_text.h"

#include "document/reading/field_reader.h"

#include <fmt/core.h>

namespace texscope {
namespace {

constexpr uint32_t kByteOrderMark = 0xFEFF;
constexpr uint32_t kReplacement = 0xFFFD;
constexpr uint32_t kFirstHighSurrogate = 0xD800;
constexpr uint32_t kFirstLowSurrogate = 0xDC00;
constexpr uint32_t kSurrogatesOfAKind = 0x400;
constexpr uint32_t kFirstSupplementary = 0x10000;
constexpr uint32_t kLastCodePoint = 0x10FFFF;

/// Zero past the end.
uint32_t unitAt(Bytes text, size_t offset, WideEncoding encoding) {
    return FieldReader(text, offset, nullptr, encoding.order).number("", encoding.unitBytes).u32();
}

bool isSurrogate(uint32_t unit, uint32_t firstOfKind) {
    return unit >= firstOfKind && unit < firstOfKind + kSurrogatesOfAKind;
}

/// RFC 3629, section 3: a lead byte that counts the others, and six bits in each of those.
void appendUtf8(ByteBuffer& text, uint32_t codePoint) {
    constexpr std::array<uint8_t, 4> kLeads = {0x00, 0xC0, 0xE0, 0xF0};
    unsigned following = 0;
    for (const uint32_t firstOfLongerForm : {0x80U, 0x800U, kFirstSupplementary})
        following += codePoint >= firstOfLongerForm ? 1 : 0;
    text.push_back(static_cast<uint8_t>(kLeads[following] | codePoint >> (6 * following)));
    while (following-- > 0)
        text.push_back(static_cast<uint8_t>(0x80 | bitsOf(codePoint, 6 * following, 6)));
}

} // namespace

std::string WideEncoding::name() const {
    return fmt::format("UTF-{}{}", 8 * unitBytes, order == std::endian::little ? "LE" : "BE");
}

std::optional<WideEncoding> wideEncodingOf(Bytes text) {
    const auto isAscii = [](uint32_t unit) { return unit != 0 && unit < 0x80; };
    // UTF-32LE's mark begins with that of UTF-16LE, so the wider is tried first.
    for (const unsigned unitBytes : {4U, 2U}) {
        for (const std::endian order : {std::endian::little, std::endian::big}) {
            const WideEncoding encoding{unitBytes, order};
            const uint32_t first = unitAt(text, 0, encoding);
            if (first == kByteOrderMark || (isAscii(first) && isAscii(unitAt(text, unitBytes, encoding))))
                return encoding;
        }
    }
    return std::nullopt;
}

ByteBuffer toUtf8(Bytes text, WideEncoding encoding) {
    ByteBuffer utf8;
    for (size_t at = 0; at + encoding.unitBytes <= text.size(); at += encoding.unitBytes) {
        uint32_t codePoint = unitAt(text, at, encoding);
        if (encoding.unitBytes == 2 && isSurrogate(codePoint, kFirstHighSurrogate)) {
            if (const uint32_t low = unitAt(text, at + 2, encoding); isSurrogate(low, kFirstLowSurrogate)) {
                codePoint = kFirstSupplementary + (codePoint - kFirstHighSurrogate) * kSurrogatesOfAKind +
                            (low - kFirstLowSurrogate);
                at += 2;
            }
        }
        const bool isCharacter = codePoint <= kLastCodePoint && !isSurrogate(codePoint, kFirstHighSurrogate) &&
                                 !isSurrogate(codePoint, kFirstLowSurrogate);
        appendUtf8(utf8, isCharacter ? codePoint : kReplacement);
    }
    return utf8;
}

} // namespace texscope
