#include "core/crc16.h"

#include <array>

namespace texscope {
namespace {

constexpr size_t kStride = 16;

/// Entry [n][b] is the remainder of byte b followed by n zero bytes, so that a stride's look-ups are independent.
constexpr auto kRemainders = [] {
    std::array<std::array<uint16_t, 256>, kStride> tables{};
    for (uint32_t byte = 0; byte < 256; ++byte) {
        auto remainder = static_cast<uint16_t>(byte << 8);
        for (auto& table : tables) {
            for (int bit = 0; bit < 8; ++bit)
                remainder = static_cast<uint16_t>(remainder << 1 ^ ((remainder & 0x8000) != 0 ? kCrc16Polynomial : 0));
            table[byte] = remainder;
        }
    }
    return tables;
}();

} // namespace

uint16_t crc16(Bytes bytes, uint16_t earlier) {
    uint32_t state = earlier ^ 0xFFFFU;
    for (; bytes.size() >= kStride; bytes = bytes.subspan(kStride)) {
        uint32_t next = 0;
        for (size_t i = 2; i < kStride; ++i)
            next ^= kRemainders[kStride - 1 - i][bytes[i]];
        state =
            next ^ kRemainders[kStride - 1][bytes[0] ^ state >> 8] ^ kRemainders[kStride - 2][bytes[1] ^ (state & 255)];
    }
    for (const uint8_t byte : bytes)
        state = (state << 8 & 0xFFFF) ^ kRemainders[0][byte ^ state >> 8];
    return static_cast<uint16_t>(state ^ 0xFFFFU);
}

} // namespace texscope
