#pragma once

#include "core/bytes.h"

namespace texscope {

/// Which end of each byte comes first: the low one in .basis, the high one in CRN.
enum class BitOrder : uint8_t { LowFirst, HighFirst };

/// Reads bits from untrusted bytes. Past the end it yields zeros, so a loop needs to ask `overran` only now and then.
///
/// The next bits wait in a 64-bit window. One `refill` tops that up with a single load, however many bits are left, so
/// a decoder can take several codes after it without a branch for each.
template <BitOrder Order>
class BitReader {
public:
    /// Reads the part of `range` that `file` holds.
    BitReader(Bytes file, ByteRange range) : bytes_(clip(file, range)), fileOffset_(range.offset) {}

    /// Makes at least 56 bits available to `peek` and `skip`.
    void refill() {
        const uint64_t word =
            next_ + 8 <= bytes_.size() ? load<uint64_t>(bytes_.data() + next_) : loadTail(bytes_, next_);
        // Bits beyond `available_` are already the right ones, so adding them again does no harm.
        if constexpr (Order == BitOrder::LowFirst)
            window_ |= word << available_;
        else
            window_ |= byteSwap(word) >> available_;
        // Only whole bytes count as taken. That leaves 56 bits, and the odd ones that there were before.
        next_ += (63 - available_) / 8;
        available_ |= 56;
    }

    /// The next `count` bits, from 1 to 31.
    [[nodiscard]] uint32_t peek(unsigned count) const {
        if constexpr (Order == BitOrder::LowFirst)
            return bitsOf(window_, 0, count);
        else
            return static_cast<uint32_t>(window_ >> (64 - count));
    }

    void skip(unsigned count) {
        if constexpr (Order == BitOrder::LowFirst)
            window_ >>= count;
        else
            window_ <<= count;
        available_ -= count;
    }

    uint32_t read(unsigned count) {
        refill();
        const uint32_t value = peek(count);
        skip(count);
        return value;
    }

    /// Bits read so far.
    [[nodiscard]] uint64_t position() const { return uint64_t{next_} * 8 - available_; }
    [[nodiscard]] bool overran() const { return position() > uint64_t{bytes_.size()} * 8; }
    [[nodiscard]] uint64_t unreadBytes() const { return overran() ? 0 : bytes_.size() - (position() + 7) / 8; }

    /// The byte of the file at which reading stands, or the stream's end once it is passed.
    [[nodiscard]] ByteRange place() const {
        const uint64_t byte = position() / 8;
        return byte < bytes_.size() ? ByteRange{fileOffset_ + byte, 1} : ByteRange{fileOffset_ + bytes_.size(), 0};
    }

private:
    static uint64_t loadTail(Bytes bytes, size_t start) {
        uint64_t word = 0;
        for (size_t i = start; i < bytes.size(); ++i)
            word |= uint64_t{bytes[i]} << 8 * (i - start);
        return word;
    }

    Bytes bytes_;
    uint64_t fileOffset_;
    uint64_t window_ = 0;
    size_t next_ = 0;        ///< The first byte that is not counted in `available_`.
    unsigned available_ = 0; ///< Bits in the window.
};

} // namespace texscope
