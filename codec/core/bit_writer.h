#pragma once

#include "core/bit_reader.h"

namespace texscope {

/// Writes what `BitReader` reads.
template <BitOrder Order>
class BitWriter {
public:
    /// `value` must fit in `count` bits, which are at most 32.
    void write(uint32_t value, unsigned count) {
        pending_ = Order == BitOrder::LowFirst ? pending_ | uint64_t{value} << count_ : pending_ << count | value;
        for (count_ += count; count_ >= 8; count_ -= 8) {
            bytes_.push_back(static_cast<uint8_t>(Order == BitOrder::LowFirst ? pending_ : pending_ >> (count_ - 8)));
            pending_ >>= Order == BitOrder::LowFirst ? 8 : 0;
        }
    }

    /// Fills the last byte with zeros.
    [[nodiscard]] ByteBuffer take() {
        write(0, (8 - count_) % 8);
        return std::move(bytes_);
    }

private:
    ByteBuffer bytes_;
    uint64_t pending_ = 0;
    unsigned count_ = 0;
};

} // namespace texscope
