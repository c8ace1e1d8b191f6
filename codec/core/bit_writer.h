#pragma once

#include "core/bit_reader.h"

namespace texscope {

/// Writes what `BitReader` reads.
template <BitOrder Order>
class BitWriter {
public:
    /// `value` must fit in `count` bits, which are at most 32.
    void write(uint32_t value, unsigned count) {
        if constexpr (Order == BitOrder::LowFirst)
            pending_ |= uint64_t{value} << pendingBits_;
        else
            pending_ = pending_ << count | value;
        pendingBits_ += count;

        while (pendingBits_ >= 8) {
            pendingBits_ -= 8;
            if constexpr (Order == BitOrder::LowFirst) {
                bytes_.push_back(static_cast<uint8_t>(pending_));
                pending_ >>= 8;
            } else {
                bytes_.push_back(static_cast<uint8_t>(pending_ >> pendingBits_));
            }
        }
    }

    /// Gives all that was written, with the last byte filled with zeros.
    [[nodiscard]] ByteBuffer take() {
        write(0, (8 - pendingBits_) % 8);
        return std::move(bytes_);
    }

private:
    ByteBuffer bytes_;
    uint64_t pending_ = 0;
    unsigned pendingBits_ = 0;
};

} // namespace texscope
