#pragma once

#include "core/bytes.h"

namespace texscope {

/// A 16-byte block; bit 0 is the low bit of its first byte.
struct Bits128 {
    uint64_t low = 0;
    uint64_t high = 0;

    /// The 64 bits from bit `first` (at most 127) up, with zeros past the end.
    [[nodiscard]] constexpr uint64_t from(unsigned first) const {
        // Two shifts, here and below, because a single one by 64 would be undefined.
        return first >= 64 ? high >> (first - 64) : low >> first | high << 1 << (63 - first);
    }

    /// Sets the bits of `value` from bit `first` (at most 127) up.
    constexpr void place(unsigned first, uint64_t value) {
        if (first >= 64) {
            high |= value << (first - 64);
        } else {
            low |= value << first;
            high |= value >> 1 >> (63 - first);
        }
    }

    /// The lowest `count` bits, from 1 to 128, with zeros above them.
    [[nodiscard]] constexpr Bits128 lowest(unsigned count) const {
        if (count <= 64)
            return {low & UINT64_MAX >> (64 - count), 0};
        return {low, high & UINT64_MAX >> (128 - count)};
    }

    /// Moves the bits from `place` (below 64) on up by one.
    [[nodiscard]] constexpr Bits128 withZeroAt(unsigned place) const {
        const uint64_t kept = low & ((uint64_t{1} << place) - 1);
        return {kept | (low ^ kept) << 1, high << 1 | low >> 63};
    }

    [[nodiscard]] constexpr Bits128 reversed() const { return {reverse(high), reverse(low)}; }
    bool operator==(const Bits128&) const = default;

private:
    static constexpr uint64_t reverse(uint64_t v) {
        v = (v & 0x5555555555555555) << 1 | (v >> 1 & 0x5555555555555555);
        v = (v & 0x3333333333333333) << 2 | (v >> 2 & 0x3333333333333333);
        return byteSwap((v & 0x0F0F0F0F0F0F0F0F) << 4 | (v >> 4 & 0x0F0F0F0F0F0F0F0F));
    }
};

/// Takes a block's fields in order from bit 0. Past the end it yields zeros.
class BlockReader {
public:
    explicit constexpr BlockReader(Bits128 bits) : rest_(bits) {}

    /// `count` is from 0 to 31.
    constexpr uint32_t read(unsigned count) {
        const uint32_t value = bitsOf(rest_.low, 0, count);
        rest_ = {rest_.low >> count | rest_.high << 1 << (63 - count), rest_.high >> count};
        return value;
    }
    constexpr void skip(unsigned count) { read(count); }
    constexpr uint8_t readByte(unsigned count) { return static_cast<uint8_t>(read(count)); }
    [[nodiscard]] constexpr Bits128 rest() const { return rest_; }

private:
    Bits128 rest_;
};

/// Puts a block's fields in order from bit 0.
class BlockWriter {
public:
    /// `value` must fit in `count` bits.
    constexpr void write(uint64_t value, unsigned count) {
        if (position_ < 128)
            bits_.place(position_, value);
        position_ += count;
    }
    [[nodiscard]] constexpr Bits128 bits() const { return bits_; }

private:
    Bits128 bits_;
    unsigned position_ = 0;
};

} // namespace texscope
