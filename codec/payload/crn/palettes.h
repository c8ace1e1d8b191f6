#pragma once

#include "payload/crn/format.h"
#include "payload/statistics.h"

namespace texscope::crn {

using Table = HuffmanTable<BitOrder::HighFirst>;

struct PaletteSection {
    ByteRange range;
    uint32_t count = 0;
};

enum Side : uint8_t { kColorSide, kAlphaSide };

[[nodiscard]] inline Side sideOfPart(const Format& format, unsigned part) {
    return part < format.alphaParts ? kAlphaSide : kColorSide;
}

/// What the header says of the shared sections. Arrays are indexed by `Side`.
struct Sections {
    std::array<PaletteSection, 2> endpoints;
    std::array<PaletteSection, 2> selectors;
    ByteRange tables;
};

/// The colour or the alpha half of what a file's levels share. Entries are in place in an eight-byte part of a block,
/// so that an endpoint and a selector are joined with `|`.
struct Palette {
    std::vector<uint64_t> endpoints;
    std::vector<uint64_t> selectors;
    /// For ETC blocks whose halves lie side by side, which use the pattern mirrored on its diagonal.
    std::vector<uint64_t> transposedSelectors;
    Table endpointTable;
    Table selectorTable;
    /// Where in `Statistics` its endpoint codebook and endpoint table stand; the selectors' follow each.
    size_t codebookStatistics = 0;
    size_t tableStatistics = 0;
};

struct Palettes {
    const Format* format = nullptr;
    Bitstream bitstream = Bitstream::Binomial;
    std::array<Palette, 2> sides;
    Table layoutTable; ///< Tilings in Binomial's bitstream, references in Unity's.
    size_t layoutStatistics = 0;
};

/// Tells the bitstreams apart by the size of the selector palette's alphabet.
Result<Bitstream> detectBitstream(Bytes file, const Format& format, const Sections& sections);

/// Appends to `statistics` each table and codebook that it could read, also when it then fails.
Result<Palettes> readPalettes(Bytes file, const Format& format, Bitstream bitstream, const Sections& sections,
                              Statistics& statistics);

} // namespace texscope::crn
