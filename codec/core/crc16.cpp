// A CRC is the remainder of the data, read as a polynomial, after division by a fixed one. Taken byte by byte, each
// look-up must wait for the one before. But remainders add up by XOR, so this takes a stride of bytes at once: each
// byte's share of the remainder comes from a table for its distance from the stride's end.
#include "core/crc16.h"

#include <array>

namespace texscope {
namespace {

constexpr size_t kStride = 16;

/// Entry [n][b] is the remainder of byte b followed by n zero bytes.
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
    constexpr uint32_t kInversion = 0xFFFF; // The remainder starts inverted, and is given out inverted.
    uint32_t remainder = earlier ^ kInversion;
    for (; bytes.size() >= kStride; bytes = bytes.subspan(kStride)) {
        uint32_t ofLaterBytes = 0;
        for (size_t i = 2; i < kStride; ++i)
            ofLaterBytes ^= kRemainders[kStride - 1 - i][bytes[i]];
        // The remainder so far is two bytes, which line up with the stride's first two.
        const uint32_t ofFirstByte = kRemainders[kStride - 1][bytes[0] ^ remainder >> 8];
        const uint32_t ofSecondByte = kRemainders[kStride - 2][bytes[1] ^ (remainder & 0xFF)];
        remainder = ofLaterBytes ^ ofFirstByte ^ ofSecondByte;
    }
    for (const uint8_t byte : bytes)
        remainder = (remainder << 8 & 0xFFFF) ^ kRemainders[0][byte ^ remainder >> 8];
    return static_cast<uint16_t>(remainder ^ kInversion);
}

} // namespace texscope
