// docs/crn.md describes both bitstreams.
#include "payload/crn/writer.h"

#include "core/huffman_writer.h"
#include "payload/crn/binomial_level.h"

#include <algorithm>

namespace texscope::crn {
namespace {

using Codes = HuffmanCodes<BitOrder::HighFirst>;

WrittenPalette endpointPalette(const Format& format, Side side, const IndexedBooks& books) {
    const bool isDxtColor = side == kColorSide && !format.isEtc();
    // An ETC table has three bits, but Unity's decoder adds to it in five.
    const ByteBuffer fieldBits = side == kAlphaSide ? ByteBuffer{8, 8}
                                 : isDxtColor       ? ByteBuffer{5, 6, 5, 5, 6, 5}
                                                    : ByteBuffer{5, 5, 5, 5};
    SymbolList list;
    std::array<uint8_t, 6> last{};
    for (auto fields : books.endpoints) {
        if (side == kAlphaSide && format.isEtc())
            fields[1] = static_cast<uint8_t>(fields[1] << 4 | fields[2]);
        for (size_t i = 0; i < fieldBits.size(); ++i)
            list.add(fieldBits[i] == 6 ? 1 : 0, deltaBetween(last[i], fields[i], size_t{1} << fieldBits[i]));
        last = fields;
    }
    return {static_cast<uint32_t>(books.endpoints.size()), Codes::section(list, isDxtColor ? 2 : 1)};
}

WrittenPalette selectorPalette(Bitstream bitstream, Side side, const IndexedBooks& books) {
    const uint32_t steps = side == kColorSide ? 4 : 8;
    const uint32_t radix = bitstream == Bitstream::Binomial ? 2 * steps - 1 : steps;
    SymbolList list;
    BlockValues last{};
    for (const BlockValues& selector : books.selectors) {
        const auto digit = [&](unsigned i) {
            return bitstream == Bitstream::Binomial ? selector[i] + steps - 1 - last[i]
                                                    : uint32_t{selector[i]} ^ last[i];
        };
        for (unsigned i = 0; i < 16; i += 2)
            list.add(0, digit(i) + radix * digit(i + 1));
        last = selector;
    }
    // The whole alphabet is declared, since its size is what tells the bitstreams apart.
    return {static_cast<uint32_t>(books.selectors.size()), Codes::section(list, 1, size_t{radix} * radix)};
}

class LevelWriter {
public:
    LevelWriter(const Format& format, const std::array<IndexedBooks, 2>& books)
        : format_(format), books_(books), parts_(format.parts()) {}

    SymbolList run(Bitstream bitstream, std::span<const FaceToWrite> faces) {
        for (const FaceToWrite& face : faces) {
            face_ = face;
            const Extent chunks = face[0]->extent().inCellsOf({2, 2});
            for (uint32_t y = 0; y < chunks.height; ++y) {
                for (uint32_t x = 0; x < chunks.width && bitstream == Bitstream::Binomial; ++x)
                    addChunk(2 * (y % 2 == 0 ? x : chunks.width - 1 - x), 2 * y);
                if (bitstream == Bitstream::Unity)
                    addRowPair(2 * y, 2 * chunks.width);
            }
        }
        return std::move(list_);
    }

private:
    using Endpoints = std::array<uint16_t, 2>;
    static constexpr unsigned kLayoutTable = 0;

    /// Padding repeats the edge, which costs least.
    [[nodiscard]] const IndexedBlock& at(unsigned part, uint32_t x, uint32_t y) const {
        return face_[part]->row(std::min(y, face_[part]->height() - 1))[std::min(x, face_[part]->width() - 1)];
    }
    [[nodiscard]] Endpoints endpointsAt(uint32_t x, uint32_t y,
                                        uint16_t IndexedBlock::*half = &IndexedBlock::endpoint) const {
        return {at(0, x, y).*half, parts_ == 2 ? at(1, x, y).*half : uint16_t{0}};
    }
    [[nodiscard]] const IndexedBooks& booksOf(unsigned part) const { return books_[sideOfPart(format_, part)]; }
    [[nodiscard]] unsigned endpointTableOf(unsigned part) const {
        return sideOfPart(format_, part) == kAlphaSide && format_.color != ColorKind::None ? 3 : 1;
    }

    void addEndpoint(unsigned part, uint16_t endpoint) {
        list_.add(endpointTableOf(part),
                  deltaBetween(std::exchange(last_[part], endpoint), endpoint, booksOf(part).endpoints.size()));
    }
    /// A layout symbol stands before the blocks that it describes, so it is filled in as they are written.
    size_t reserveLayout() {
        list_.add(kLayoutTable, 0);
        return list_.items.size() - 1;
    }
    void setLayout(size_t item, uint32_t bits) { list_.items[item].value |= static_cast<uint16_t>(bits); }

    void addChunk(uint32_t x, uint32_t y) {
        const auto firstOf = [](const Tiling& tiling, unsigned tile) {
            return static_cast<uint32_t>(std::ranges::find(tiling.texelsOfBlock, tile) - tiling.texelsOfBlock.begin());
        };
        const auto endpointsOf = [&](uint32_t block) { return endpointsAt(x + block % 2, y + block / 2); };
        const Tiling& tiling = *std::ranges::find_if(kTilings, [&](const Tiling& t) {
            return std::ranges::all_of(std::array{1U, 2U, 3U}, [&](uint32_t block) {
                return endpointsOf(block) == endpointsOf(firstOf(t, t.texelsOfBlock[block]));
            });
        });
        tilingsItem_ = chunks_ % 3 == 0 ? reserveLayout() : tilingsItem_;
        setLayout(tilingsItem_, static_cast<uint32_t>(&tiling - kTilings.data()) << 3 * (chunks_++ % 3));
        for (unsigned part = 0; part < parts_; ++part) {
            for (unsigned tile = 0; tile < tiling.tiles; ++tile)
                addEndpoint(part, endpointsOf(firstOf(tiling, tile))[part]);
        }
        for (unsigned i = 0; i < 4 * parts_; ++i) {
            const unsigned part = i % parts_;
            const uint16_t selector = at(part, x + i / parts_ % 2, y + i / parts_ / 2).selector;
            list_.add(endpointTableOf(part) + 1, deltaBetween(std::exchange(lastSelectors_[part], selector), selector,
                                                              booksOf(part).selectors.size()));
        }
    }

    void addRowPair(uint32_t top, uint32_t across) {
        const bool hasHalves = format_.color == ColorKind::EtcHalves;
        std::vector<size_t> layouts(across);
        for (uint32_t y = top; y < top + 2; ++y) {
            for (uint32_t x = 0; x < across; ++x) {
                if (y == top)
                    layouts[x] = hasHalves || x % 2 == 0 ? reserveLayout() : layouts[x - 1];
                const auto split = static_cast<uint32_t>(at(parts_ - 1, x, y).split);
                setLayout(layouts[x], (addUnityBlock(x, y, hasHalves) | split << 4)
                                          << (2 * (y - top) + (hasHalves ? 0 : 4 * (x % 2))));
            }
        }
    }

    /// Returns its reference. Decoders keep old rows above the first, so nothing refers to those.
    uint32_t addUnityBlock(uint32_t x, uint32_t y, bool hasHalves) {
        const Endpoints wanted = endpointsAt(x, y);
        const uint32_t reference =
            wanted == last_                                                                                     ? 1
            : y > 0 && wanted == endpointsAt(x, y - 1)                                                          ? 2
            : hasHalves && x > 0 && y > 0 && wanted == endpointsAt(x - 1, y - 1, &IndexedBlock::secondEndpoint) ? 3
                                                                                                                : 0;
        const unsigned firstSent = format_.color == ColorKind::None ? 0 : parts_ - 1;
        for (unsigned i = 0; i < parts_ && reference == 0; ++i)
            addEndpoint(i ^ firstSent, wanted[i ^ firstSent]);
        last_ = wanted;
        for (unsigned i = 0; i < parts_; ++i)
            list_.add(endpointTableOf(i ^ firstSent) + 1, at(i ^ firstSent, x, y).selector);
        if (const IndexedBlock& color = at(parts_ - 1, x, y); color.split != Split::None)
            addEndpoint(parts_ - 1, color.secondEndpoint);
        return reference;
    }

    const Format& format_;
    const std::array<IndexedBooks, 2>& books_;
    unsigned parts_;
    FaceToWrite face_{};
    SymbolList list_;
    Endpoints last_{};
    Endpoints lastSelectors_{};
    size_t chunks_ = 0;
    size_t tilingsItem_ = 0;
};

} // namespace

Written write(const Format& format, Bitstream bitstream, const std::array<IndexedBooks, 2>& books,
              std::span<const std::vector<FaceToWrite>> levels) {
    Written written;
    size_t tables = 1;
    for (const Side side : {kColorSide, kAlphaSide}) {
        if (books[side].endpoints.empty())
            continue;
        written.palettes[size_t{side} * 2] = endpointPalette(format, side, books[side]);
        written.palettes[size_t{side} * 2 + 1] = selectorPalette(bitstream, side, books[side]);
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
