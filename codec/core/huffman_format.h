#pragma once

#include "core/bit_reader.h"

#include <array>

/// What the reader and the writer of Huffman tables share.
namespace texscope::huffman {

/// The order in which a description sends the lengths of its own 21 codes.
inline constexpr std::array<uint8_t, 21> kLengthCodeOrder = {17, 18, 19, 20, 0,  8, 7,  9, 6,  10, 5,
                                                             11, 4,  12, 3,  13, 2, 14, 1, 15, 16};

struct RunCode {
    unsigned shortest;
    unsigned extraBits;
    bool repeatsPrevious; ///< Otherwise a run of zeros.
};
inline constexpr uint32_t kFirstRunCode = 17;

/// The long repeat is the only code on which the two formats differ.
template <BitOrder Order>
inline constexpr std::array<RunCode, 4> kRunCodes = {
    {{3, 3, false}, {11, 7, false}, {3, 2, true}, {7, Order == BitOrder::LowFirst ? 7 : 6, true}}};

[[nodiscard]] constexpr uint32_t reverseBits(uint32_t code, unsigned length) {
    uint32_t reversed = 0;
    for (unsigned i = 0; i < length; ++i)
        reversed = reversed << 1 | (code >> i & 1);
    return reversed;
}

} // namespace texscope::huffman
