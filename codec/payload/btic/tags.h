#pragma once

#include <cstdint>

namespace texscope::btic {

/// The first byte of a command or of a number (sections "VLI Pack" and "Block Pack"). A byte below 128 is a number by
/// itself. Numbers of two and three bytes have their top bits in the tag, and the rest follows big-endian. The tags
/// that count in rows are not in the specification.
enum Tag : std::uint8_t {
    kOneBlock = 0,
    kTwoByteNumber = 128,
    kThreeByteNumber = 192,
    kShortRun = 224, ///< Of 2 units, and so on to 16.
    kLongRun = 239,
    kNumberOf24Bits = 240,
    kNumberOf32Bits = 241,
    kFewLiterals = 242, ///< 2, and so on to 6.
    kManyLiterals = 247,
    kRowsBack = 248, ///< 1, and so on to 3.
    kManyRowsBack = 251,
};

/// What `kShortRun` and `kFewLiterals` themselves stand for.
inline constexpr unsigned kSmallestCount = 2;

/// Signed numbers are stored as 0, -1, 1, -2, 2 and so on.
constexpr std::int64_t unfolded(std::uint64_t number) {
    return static_cast<std::int64_t>(number >> 1 ^ (0 - (number & 1)));
}

constexpr std::uint64_t folded(std::int64_t value) {
    return static_cast<std::uint64_t>(value) << 1 ^ static_cast<std::uint64_t>(value >> 63);
}

} // namespace texscope::btic
