#pragma once

#include "blocks/block_format.h"
#include "core/huffman.h"

namespace texscope {

/// How one Huffman table is used over a whole file.
struct HuffmanStatistics {
    std::string name;
    ByteRange range; ///< Of its description.
    uint64_t descriptionBits = 0;
    std::vector<uint8_t> codeLengths; ///< By symbol; 0 for one without a code.
    std::vector<uint64_t> counts;     ///< By symbol.

    template <BitOrder Order>
    explicit HuffmanStatistics(const HuffmanTable<Order>& table)
        : name(table.name()), range(table.range()), descriptionBits(table.descriptionBits()),
          codeLengths(table.codeLengths()), counts(codeLengths.size()) {}

    void count(uint32_t symbol) {
        if (symbol < counts.size())
            ++counts[symbol];
    }

    [[nodiscard]] uint64_t codedSymbols() const;
    [[nodiscard]] uint64_t codedBits() const;
    /// Both are per symbol, and 0 for an unused table.
    [[nodiscard]] double meanBits() const;
    [[nodiscard]] double entropyBits() const;
    /// The fraction of a file that the description and the codes take.
    [[nodiscard]] double shareOf(uint64_t fileBytes) const;
};

struct EndpointEntry {
    std::array<Rgba, 4> shades; ///< Evenly spaced samples of the colours that it offers.
    std::string values;         ///< The stored numbers.
};

/// `base` has five bits a channel.
[[nodiscard]] EndpointEntry etcEndpointEntry(std::array<uint8_t, 3> base, unsigned table);

/// A codebook of endpoints or of selectors, and how often blocks use each entry.
struct CodebookStatistics {
    std::string name;
    ByteRange range;
    std::vector<EndpointEntry> endpoints;
    std::vector<BlockValues> selectors; ///< Counted along the endpoint's line, not as stored.
    unsigned selectorLevels = 4;        ///< How many values a selector can take.
    std::vector<uint64_t> uses;         ///< By entry.

    [[nodiscard]] size_t unusedEntries() const;
};

struct ModeCount {
    unsigned mode = 0;
    std::string description;
    uint64_t blocks = 0;
};

/// One kind of BTIC1's commands. A unit is eight bytes of a block, or a sample.
struct CommandCount {
    std::string_view name;
    uint64_t commands = 0;
    uint64_t units = 0;
    uint64_t bits = 0; ///< Before Deflate.
};

/// One kind of thing that a codec without Huffman tables codes: a mode, a command, or the symbols of one coder.
struct TallyRow {
    std::string name;
    uint64_t count = 0;
    double bits = 0; ///< What they cost in the file. Where Zstandard packs them, this is their share of its stream.
};

struct Tally {
    std::string name;     ///< Such as "Block commands" or "Entropy coders".
    std::string counted;  ///< What `TallyRow::count` counts, such as "Blocks" or "Symbols".
    bool hasBits = false; ///< Whether `TallyRow::bits` is known.
    std::vector<TallyRow> rows;

    /// Adds to the row of that name, which is appended if it is new.
    void add(std::string_view rowName, uint64_t count, double bits = 0);
};

/// What decoding every stream of a file shows.
struct Statistics {
    std::vector<HuffmanStatistics> huffmanTables;
    std::vector<CodebookStatistics> codebooks;
    std::vector<ModeCount> uastcModes;
    std::vector<CommandCount> commands;
    std::vector<Tally> tallies;
    /// False if some slice was not counted to its end.
    bool complete = true;

    /// The tally of that name, which is appended if it is new. The reference lasts until the next call.
    Tally& tally(std::string_view name, std::string_view counted, bool hasBits);
};

} // namespace texscope
