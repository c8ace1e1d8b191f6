#pragma once

#include "core/finding_code.h"
#include "payload/statistics.h"

#include <fmt/core.h>

namespace texscope {

/// The alphabet limit of a table of indices. A table stores its size in 14 bits, so this excludes nothing.
inline constexpr uint32_t kLargestIndexAlphabet = 1 << 14;

/// Reads a section that holds Huffman tables and then entries coded with them, and counts the symbols.
template <BitOrder Order>
class CodebookReader {
public:
    /// Statistics of the section's tables are appended to `statistics`.
    CodebookReader(Bytes file, ByteRange range, std::string name, std::vector<HuffmanStatistics>& statistics)
        : reader_(file, range), name_(std::move(name)), statistics_(statistics), firstTable_(statistics.size()) {}

    /// Reads the next table. After a fault this does nothing, and `readEntries` reports it.
    void readTable(std::string name, uint32_t alphabetLimit) {
        if (!status_)
            return;
        auto table = HuffmanTable<Order>::read(reader_, std::move(name), alphabetLimit);
        if (!table) {
            status_ = table.failure().within(name_);
            return;
        }
        statistics_.emplace_back(*table);
        tables_.push_back(std::move(*table));
    }

    uint32_t bits(unsigned count) { return reader_.read(count); }
    bool flag() { return bits(1) != 0; }

    /// The next symbol of the section's `table`th table. Bits that are no code give 0 and fail the entry.
    uint32_t symbol(size_t table = 0) {
        reader_.refill();
        const uint32_t value = tables_[table].decode(reader_);
        if (value == HuffmanTable<Order>::kNoSymbol) {
            metNoCode_ = true;
            return 0;
        }
        statistics_[firstTable_ + table].count(value);
        return value;
    }

    /// Calls `readEntry` `count` times, or until the stream goes wrong.
    template <class ReadEntry>
    Status readEntries(uint32_t count, const ReadEntry& readEntry) {
        for (uint32_t entry = 0; entry < count && status_; ++entry) {
            readEntry();
            if (reader_.overran() || metNoCode_)
                status_ = damaged(FindingCode::Codebook,
                                  fmt::format("{}: {} in entry {} of {}", name_,
                                              reader_.overran() ? "the data ends" : "bits that are no code stand",
                                              entry, count),
                                  reader_.place());
        }
        return status_;
    }

private:
    BitReader<Order> reader_;
    std::string name_;
    std::vector<HuffmanStatistics>& statistics_;
    size_t firstTable_;
    std::vector<HuffmanTable<Order>> tables_;
    Status status_;
    bool metNoCode_ = false;
};

} // namespace texscope
