#pragma once

#include "core/bit_reader.h"

#include <array>

/// How a Huffman table is described in a file (the .basis specification, section 6.0, "Compressed Huffman Tables").
/// CRN is observed to use the same description, but for the order of bits and one run code.
///
/// The codes are canonical, so their lengths define them, and only the lengths are sent:
///
///     14 bits       the size of the alphabet
///      5 bits       how many lengths of the "length table" follow
///      3 bits each  those lengths, in the order of `kLengthSymbolOrder`
///     the rest      a length for each symbol of the alphabet, coded with the length table
///
/// The length table has 21 symbols. Symbols 0 to 16 are a code length, and the other four begin a run.
namespace texscope::huffman {

inline constexpr unsigned kAlphabetSizeBits = 14;
inline constexpr unsigned kSentCountBits = 5;
inline constexpr unsigned kLengthTableLengthBits = 3;

/// Rarely used symbols come last, so that a writer can leave them off.
inline constexpr std::array<uint8_t, 21> kLengthSymbolOrder = {17, 18, 19, 20, 0,  8, 7,  9, 6,  10, 5,
                                                               11, 4,  12, 3,  13, 2, 14, 1, 15, 16};

/// A run of `shortest` lengths, plus the number in the extra bits that follow its symbol.
struct Run {
    unsigned shortest;
    unsigned extraBits;
    bool repeatsPrevious; ///< Otherwise it is a run of zeros.

    [[nodiscard]] constexpr unsigned longest() const { return shortest + (1U << extraBits) - 1; }
};

inline constexpr uint32_t kFirstRunSymbol = 17;
enum RunKind : uint8_t { kFewZeros, kManyZeros, kFewRepeats, kManyRepeats };

/// By `RunKind`. The last is the only one on which the two formats differ.
template <BitOrder Order>
inline constexpr std::array<Run, 4> kRuns = {{
    {.shortest = 3, .extraBits = 3, .repeatsPrevious = false},
    {.shortest = 11, .extraBits = 7, .repeatsPrevious = false},
    {.shortest = 3, .extraBits = 2, .repeatsPrevious = true},
    {.shortest = 7, .extraBits = Order == BitOrder::LowFirst ? 7 : 6, .repeatsPrevious = true},
}};

/// A code's top bit is sent first, so a stream that fills each byte from its low end holds the code reversed.
[[nodiscard]] constexpr uint32_t reverseBits(uint32_t code, unsigned length) {
    uint32_t reversed = 0;
    for (unsigned i = 0; i < length; ++i)
        reversed = reversed << 1 | (code >> i & 1);
    return reversed;
}

} // namespace texscope::huffman
