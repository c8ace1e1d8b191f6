#pragma once

#include "core/bit_reader.h"
#include "core/result.h"

namespace texscope {

/// A canonical prefix code, as .basis and CRN store it.
template <BitOrder Order>
class HuffmanTable {
public:
    static constexpr unsigned kLongestCode = 16;
    /// What bits that are no code decode to. It is above every alphabet, so a range check also catches it.
    static constexpr uint32_t kNoSymbol = 0xFFFF;

    /// A table without symbols.
    HuffmanTable() = default;

    /// Empty if `lengths` asks for more codes than exist. A length of 0 marks an absent symbol.
    static std::optional<HuffmanTable> fromLengths(std::vector<uint8_t> lengths);

    /// Reads a table's run-length coded description. Symbols from `alphabetLimit` up must have no code.
    static Result<HuffmanTable> read(BitReader<Order>& reader, std::string name, uint32_t alphabetLimit);

    /// Takes up to 16 bits that the caller has made available with `refill`.
    uint32_t decode(BitReader<Order>& reader) const {
        const uint32_t bits = reader.peek(lookupBits_);
        reader.skip(lengthByBits_[bits]);
        return symbolByBits_[bits];
    }

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] const std::vector<uint8_t>& codeLengths() const { return lengths_; }
    /// The bytes and bits that the description takes in the file.
    [[nodiscard]] ByteRange range() const { return range_; }
    [[nodiscard]] uint64_t descriptionBits() const { return descriptionBits_; }

private:
    std::string name_;
    ByteRange range_;
    uint64_t descriptionBits_ = 0;
    std::vector<uint8_t> lengths_;
    unsigned lookupBits_ = 1;
    // Two arrays, because the next code waits only for the length, and the smaller array stays in cache.
    std::vector<uint8_t> lengthByBits_ = {0, 0};
    std::vector<uint16_t> symbolByBits_ = {kNoSymbol, kNoSymbol};
};

extern template class HuffmanTable<BitOrder::LowFirst>;
extern template class HuffmanTable<BitOrder::HighFirst>;

} // namespace texscope
