#pragma once

#include "blocks/etc/etc.h"
#include "core/derived_tables.h"
#include "payload/statistics.h"

namespace texscope::etc1s {

/// An entry of the endpoint codebook: a base colour and an intensity table, with what follows from them.
struct Endpoint {
    Endpoint(etc::Color base5, uint8_t intensityTable);

    std::array<Rgba, 4> shades; ///< The colour that each selector gives.
    etc::Color base;
    uint8_t table;
    uint32_t etcColors; ///< The first four bytes of its ETC1 block.
};

/// An entry of the selector codebook: a selector from 0 (darkest) to 3 for each texel. Many blocks share an entry, so
/// the layouts and figures that targets need are worked out here, once.
struct SelectorSet {
    /// Entries are sorted into kinds by the selectors that occur in them, so that a transcoder can plan once for each
    /// kind. Four kinds have one selector, six have two, and three have more and differ in their lowest and highest.
    static constexpr size_t kKinds = 13;

    /// `packedRows` has two bits for each texel, row by row.
    explicit SelectorSet(uint32_t packedRows);

    [[nodiscard]] uint8_t at(unsigned texel) const { return static_cast<uint8_t>(bitsOf(rows, 2 * texel, 2)); }
    [[nodiscard]] BlockValues values() const;

    uint32_t rows;
    uint32_t etcSelectorBits; ///< The last four bytes of its ETC1 block.
    uint64_t wideRows = 0;    ///< Three bits for each texel, as in BC4.
    uint64_t wideColumns = 0; ///< Three bits for each texel, as in EAC.
    uint8_t lowest = 3;
    uint8_t highest = 0;
    uint8_t distinct = 0; ///< How many different selectors occur.
    uint8_t kind = 0;
};

/// An entry of each kind, whose first four texels have the selectors 0 to 3 whatever the kind. Transcoding one shows
/// what each selector of that kind becomes.
[[nodiscard]] std::span<const SelectorSet, SelectorSet::kKinds> probeSelectors();

using Table = HuffmanTable<BitOrder::LowFirst>;

/// The tables that code slices, in stored order.
enum SliceTable : uint8_t { kPredictorTable, kEndpointTable, kSelectorTable, kRunTable, kSliceTableCount };

/// Everything that a file's slices share.
struct Codebooks {
    std::vector<Endpoint> endpoints;
    std::vector<SelectorSet> selectors;
    std::array<Table, kSliceTableCount> tables;
    uint32_t historySize = 0;
    mutable DerivedTables derived;
};

/// What a container's header says of the shared sections.
struct Sections {
    uint32_t endpointCount = 0;
    ByteRange endpoints;
    uint32_t selectorCount = 0;
    ByteRange selectors;
    ByteRange tables;
};

/// Appends to `statistics` each table and codebook that it could read, also when it then fails. On success the slice
/// tables are the last ones.
Result<Codebooks> readCodebooks(Bytes codebookFile, Bytes tableFile, const Sections& sections, Statistics& statistics);

} // namespace texscope::etc1s
