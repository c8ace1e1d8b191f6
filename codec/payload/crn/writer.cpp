// Writes the bitstreams that codebooks.cpp, binomial_level.h and unity_level.h describe and read. The indices are
// already chosen, so nothing is lost here. Each level first becomes a list of symbols, because the Huffman tables are
// shared and can be built only when all symbols are counted.

#include "payload/crn/writer.h"

#include "core/huffman_writer.h"
#include "payload/crn/binomial_level.h"
#include "payload/crn/unity_level.h"

#include <algorithm>

namespace texscope::crn {
namespace {

using Codes = HuffmanCodes<BitOrder::HighFirst>;

ByteBuffer endpointFieldBits(const Format& format, Side side) {
    if (side == kAlphaSide)
        return {8, 8};
    // An ETC intensity table has three bits, but Unity's decoder adds to it in five.
    if (format.isEtc())
        return {5, 5, 5, 5};
    return {5, 6, 5, 5, 6, 5};
}

WrittenCodebook endpointCodebook(const Format& format, Side side, const IndexedBooks& books) {
    const ByteBuffer fieldBits = endpointFieldBits(format, side);
    SymbolList list;
    std::array<uint8_t, 6> last{};
    for (auto fields : books.endpoints) {
        // EAC's multiplier and table share the block's second byte.
        if (side == kAlphaSide && format.isEtc())
            fields[1] = static_cast<uint8_t>(fields[1] << 4 | fields[2]);
        for (size_t i = 0; i < fieldBits.size(); ++i) {
            const unsigned table = fieldBits[i] == 6 ? 1 : 0;
            list.add(table, deltaBetween(last[i], fields[i], size_t{1} << fieldBits[i]));
        }
        last = fields;
    }
    const bool hasGreenTable = side == kColorSide && !format.isEtc();
    return {static_cast<uint32_t>(books.endpoints.size()), Codes::section(list, hasGreenTable ? 2 : 1)};
}

WrittenCodebook selectorCodebook(Bitstream bitstream, Side side, const IndexedBooks& books) {
    const uint32_t radix = selectorRadix(bitstream, side);
    SymbolList list;
    BlockValues last{};
    for (const BlockValues& selectors : books.selectors) {
        const auto digit = [&](unsigned texel) -> uint32_t {
            if (bitstream == Bitstream::Unity)
                return selectors[texel] ^ last[texel];
            return selectors[texel] + selectorValues(side) - 1 - last[texel];
        };
        for (unsigned texel = 0; texel < kTexelsPerBlock; texel += 2)
            list.add(0, digit(texel) + radix * digit(texel + 1));
        last = selectors;
    }
    // The whole alphabet is declared, since its size is what tells the bitstreams apart.
    return {static_cast<uint32_t>(books.selectors.size()), Codes::section(list, 1, selectorAlphabet(bitstream, side))};
}

/// An endpoint index for each plane.
using Endpoints = std::array<uint16_t, 2>;
using ChunkEndpoints = std::array<Endpoints, kBlocksPerChunk>;

size_t firstBlockOf(const Tiling& tiling, unsigned group) {
    return static_cast<size_t>(std::ranges::find(tiling.groupOfBlock, group) - tiling.groupOfBlock.begin());
}

bool joinsOnlyEqualBlocks(const Tiling& tiling, const ChunkEndpoints& endpoints) {
    for (unsigned block = 0; block < kBlocksPerChunk; ++block) {
        if (endpoints[block] != endpoints[firstBlockOf(tiling, tiling.groupOfBlock[block])])
            return false;
    }
    return true;
}

/// Tilings are in order of their number of groups, so the first that fits sends the fewest endpoints. The last joins
/// nothing, and always fits.
uint32_t chooseTiling(const ChunkEndpoints& endpoints) {
    uint32_t tiling = 0;
    while (!joinsOnlyEqualBlocks(kTilings[tiling], endpoints))
        ++tiling;
    return tiling;
}

class LevelWriter {
public:
    LevelWriter(const Format& format, const std::array<IndexedBooks, 2>& books)
        : format_(format), books_(books), planes_(format.planes()), hasHalves_(format.color == ColorKind::EtcHalves) {}

    SymbolList run(Bitstream bitstream, std::span<const FaceToWrite> faces) {
        for (const FaceToWrite& face : faces) {
            face_ = face;
            const Extent chunks = face[0]->extent().inCellsOf({kChunkSide, kChunkSide});
            for (uint32_t row = 0; row < chunks.height; ++row) {
                if (bitstream == Bitstream::Binomial)
                    addBinomialChunkRow(row, chunks.width);
                else
                    addUnityRowPair(kChunkSide * row, kChunkSide * chunks.width);
            }
        }
        return std::move(list_);
    }

private:
    static constexpr unsigned kLayoutTable = 0;

    /// Padding repeats the edge, which costs least.
    [[nodiscard]] const IndexedBlock& at(unsigned plane, uint32_t x, uint32_t y) const {
        return face_[plane]->row(std::min(y, face_[plane]->height() - 1))[std::min(x, face_[plane]->width() - 1)];
    }
    [[nodiscard]] Endpoints endpointsAt(uint32_t x, uint32_t y) const {
        return {at(0, x, y).endpoint, planes_ == 2 ? at(1, x, y).endpoint : uint16_t{0}};
    }
    [[nodiscard]] Endpoints secondHalfEndpointsAt(uint32_t x, uint32_t y) const {
        return {at(0, x, y).secondEndpoint, planes_ == 2 ? at(1, x, y).secondEndpoint : uint16_t{0}};
    }
    [[nodiscard]] const IndexedBooks& booksOf(unsigned plane) const { return books_[sideOfPlane(format_, plane)]; }

    /// The layout table is followed by two tables for each side in use, colour first.
    [[nodiscard]] unsigned endpointTableOf(unsigned plane) const {
        const bool followsColor = sideOfPlane(format_, plane) == kAlphaSide && format_.color != ColorKind::None;
        return kLayoutTable + 1 + (followsColor ? 2 : 0);
    }
    [[nodiscard]] unsigned selectorTableOf(unsigned plane) const { return endpointTableOf(plane) + 1; }

    void addEndpoint(unsigned plane, uint16_t index) {
        list_.add(endpointTableOf(plane), deltaBetween(lastEndpoints_[plane], index, booksOf(plane).endpoints.size()));
        lastEndpoints_[plane] = index;
    }
    void addSelectorDelta(unsigned plane, uint16_t index) {
        list_.add(selectorTableOf(plane), deltaBetween(lastSelectors_[plane], index, booksOf(plane).selectors.size()));
        lastSelectors_[plane] = index;
    }

    /// A layout symbol stands before the blocks that it describes, so it is filled in as they are written.
    size_t reserveLayout() {
        list_.add(kLayoutTable, 0);
        return list_.items.size() - 1;
    }
    void setLayout(size_t item, uint32_t bits) { list_.items[item].value |= static_cast<uint16_t>(bits); }

    void addBinomialChunkRow(uint32_t row, uint32_t chunksAcross) {
        for (uint32_t nth = 0; nth < chunksAcross; ++nth)
            addChunk(kChunkSide * chunkColumn(nth, row, chunksAcross), kChunkSide * row);
    }

    void addTiling(uint32_t tiling) {
        const size_t placeInSymbol = chunksWritten_++ % kTilingsPerSymbol;
        if (placeInSymbol == 0)
            tilingsItem_ = reserveLayout();
        setLayout(tilingsItem_, tiling << kTilingBits * placeInSymbol);
    }

    void addChunk(uint32_t left, uint32_t top) {
        const ChunkEndpoints endpoints = {endpointsAt(left, top), endpointsAt(left + 1, top),
                                          endpointsAt(left, top + 1), endpointsAt(left + 1, top + 1)};
        const uint32_t number = chooseTiling(endpoints);
        const Tiling& tiling = kTilings[number];
        addTiling(number);
        for (unsigned plane = 0; plane < planes_; ++plane) {
            for (unsigned group = 0; group < tiling.groups; ++group)
                addEndpoint(plane, endpoints[firstBlockOf(tiling, group)][plane]);
        }
        for (uint32_t y = top; y < top + kChunkSide; ++y) {
            for (uint32_t x = left; x < left + kChunkSide; ++x) {
                for (unsigned plane = 0; plane < planes_; ++plane)
                    addSelectorDelta(plane, at(plane, x, y).selector);
            }
        }
    }

    void addUnityRowPair(uint32_t top, uint32_t across) {
        std::vector<size_t> layoutOfColumn(across);
        for (unsigned rowInPair = 0; rowInPair < 2; ++rowInPair) {
            const uint32_t y = top + rowInPair;
            for (uint32_t x = 0; x < across; ++x) {
                const bool sharesLayout = !hasHalves_ && x % 2 == 1;
                if (rowInPair == 0)
                    layoutOfColumn[x] = sharesLayout ? layoutOfColumn[x - 1] : reserveLayout();
                const Reference reference = chooseReference(x, y);
                const auto split = static_cast<uint32_t>(at(planes_ - 1, x, y).split);
                const unsigned shift = kReferenceBits * rowInPair + (sharesLayout ? kColumnBits : 0);
                setLayout(layoutOfColumn[x], (reference | split << kColumnBits) << shift);
                addUnityBlock(x, y, reference);
            }
        }
    }

    /// Above the first row of a face, decoders still hold an older row, so nothing refers to it.
    [[nodiscard]] Reference chooseReference(uint32_t x, uint32_t y) const {
        const Endpoints wanted = endpointsAt(x, y);
        if (wanted == lastEndpoints_)
            return kPrevious;
        if (y > 0 && wanted == endpointsAt(x, y - 1))
            return kAbove;
        if (hasHalves_ && x > 0 && y > 0 && wanted == secondHalfEndpointsAt(x - 1, y - 1))
            return kAboveLeft;
        return kNew;
    }

    void addUnityBlock(uint32_t x, uint32_t y, Reference reference) {
        const bool hasColorAndAlpha = planes_ == 2 && format_.color != ColorKind::None;
        const Endpoints endpoints = endpointsAt(x, y);
        if (reference == kNew) {
            for (unsigned nth = 0; nth < planes_; ++nth) {
                const unsigned plane = planeSent(nth, hasColorAndAlpha);
                addEndpoint(plane, endpoints[plane]);
            }
        }
        lastEndpoints_ = endpoints;
        for (unsigned nth = 0; nth < planes_; ++nth) {
            const unsigned plane = planeSent(nth, hasColorAndAlpha);
            list_.add(selectorTableOf(plane), at(plane, x, y).selector);
        }
        if (const IndexedBlock& color = at(planes_ - 1, x, y); color.split != Split::None)
            addEndpoint(planes_ - 1, color.secondEndpoint);
    }

    const Format& format_;
    const std::array<IndexedBooks, 2>& books_;
    unsigned planes_;
    bool hasHalves_;
    FaceToWrite face_{};
    SymbolList list_;
    Endpoints lastEndpoints_{};
    std::array<uint16_t, 2> lastSelectors_{};
    size_t chunksWritten_ = 0;
    size_t tilingsItem_ = 0;
};

} // namespace

Written write(const Format& format, Bitstream bitstream, const std::array<IndexedBooks, 2>& books,
              std::span<const std::vector<FaceToWrite>> levels) {
    ASSERT(bitstream == Bitstream::Unity || !format.isEtc());
    Written written;
    size_t tables = 1;
    for (const Side side : {kColorSide, kAlphaSide}) {
        if (books[side].endpoints.empty())
            continue;
        written.codebooks[size_t{side} * 2] = endpointCodebook(format, side, books[side]);
        written.codebooks[size_t{side} * 2 + 1] = selectorCodebook(bitstream, side, books[side]);
        tables += 2;
    }
    std::vector<SymbolList> lists;
    for (const std::vector<FaceToWrite>& faces : levels)
        lists.push_back(LevelWriter(format, books).run(bitstream, faces));
    const Codes codes(lists, tables);
    BitWriter<BitOrder::HighFirst> description;
    codes.describe(description);
    written.tables = description.take();
    for (const SymbolList& list : lists)
        written.levels.push_back(codes.encode(list));
    return written;
}

} // namespace texscope::crn
