#pragma once

#include "payload/crn/format.h"
#include "payload/statistics.h"

namespace texscope::crn {

using Table = HuffmanTable<BitOrder::HighFirst>;

struct CodebookSection {
    ByteRange range;
    uint32_t count = 0;
};

/// What the header says of the shared sections. Arrays are indexed by `Side`.
struct Sections {
    std::array<CodebookSection, 2> endpoints;
    std::array<CodebookSection, 2> selectors;
    ByteRange tables;
};

/// What a file's levels share for colour, or for alpha. Each entry already has its bits where a GPU block wants them,
/// so that decoding a plane is two look-ups and an OR.
struct SideCodebooks {
    std::vector<uint64_t> endpoints;
    std::vector<uint64_t> selectors;
    /// For ETC blocks whose halves lie side by side, which use the entry mirrored on its diagonal.
    std::vector<uint64_t> transposedSelectors;
    Table endpointTable;
    Table selectorTable;
    /// Where in `Statistics` its endpoint codebook and endpoint table stand; the selectors' follow each.
    size_t codebookStatistics = 0;
    size_t tableStatistics = 0;
};

struct Codebooks {
    const Format* format = nullptr;
    Bitstream bitstream = Bitstream::Binomial;
    std::array<SideCodebooks, 2> sides;
    Table layoutTable; ///< Tilings in Binomial's bitstream, references in Unity's.
    size_t layoutStatistics = 0;
};

/// Tells the bitstreams apart by the size of the selector codebook's alphabet.
Result<Bitstream> detectBitstream(Bytes file, const Format& format, const Sections& sections);

/// Appends to `statistics` each table and codebook that it could read, also when it then fails.
Result<Codebooks> readCodebooks(Bytes file, const Format& format, Bitstream bitstream, const Sections& sections,
                                Statistics& statistics);

} // namespace texscope::crn
