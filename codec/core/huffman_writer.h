#pragma once

#include "core/assertion.h"
#include "core/bit_writer.h"

namespace texscope {

/// A stream before its codes are known: symbols of numbered tables, and plain bits between them.
struct SymbolList {
    static constexpr uint8_t kPlain = 255;
    struct Item {
        uint16_t value;
        uint8_t table; ///< Or `kPlain`.
        uint8_t bits;  ///< How many bits a plain value has.
    };

    void add(unsigned table, uint32_t symbol) {
        items.push_back({static_cast<uint16_t>(symbol), static_cast<uint8_t>(table), 0});
    }
    /// Bits that no table codes: at most 16.
    void addBits(uint32_t value, unsigned bits) {
        items.push_back({static_cast<uint16_t>(value), kPlain, static_cast<uint8_t>(bits)});
    }

    std::vector<Item> items;
};

/// The canonical prefix codes that suit some streams.
template <BitOrder Order>
class HuffmanCodes {
public:
    /// Each table declares at least `leastAlphabet` symbols. It codes at least one, because decoders refuse empty ones.
    HuffmanCodes(std::span<const SymbolList> streams, size_t tables, size_t leastAlphabet = 1,
                 unsigned longestCode = 16);

    /// Writes the description of every table, as `HuffmanTable::read` takes it.
    void describe(BitWriter<Order>& out) const;
    void write(BitWriter<Order>& out, const SymbolList& stream) const;
    [[nodiscard]] ByteBuffer encode(const SymbolList& stream) const;

    /// A section that has its own tables, and then its symbols.
    [[nodiscard]] static ByteBuffer section(const SymbolList& stream, size_t tables, size_t leastAlphabet = 1);

private:
    /// Both are by symbol.
    struct Table {
        std::vector<uint8_t> lengths;
        std::vector<uint16_t> codes;
    };
    std::vector<Table> tables_;
};

extern template class HuffmanCodes<BitOrder::LowFirst>;
extern template class HuffmanCodes<BitOrder::HighFirst>;

} // namespace texscope
