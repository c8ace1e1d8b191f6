#pragma once

#include "core/finding_code.h"
#include "payload/crn/level.h"

namespace texscope::crn {

/// One block's palette indices, for each of its eight-byte parts in stored order.
struct BlockIndices {
    std::array<uint32_t, 2> endpoint{};
    std::array<uint32_t, 2> selector{};
    uint32_t secondHalfEndpoint = 0; ///< Only where ETC halves have their own.
    bool hasHalves = false;
    bool halvesSideBySide = false;
    uint8_t layout = 0; ///< Its chunk's tiling, or where its endpoints come from.
};

struct CodedSymbol {
    size_t table; ///< Among the file's statistics.
    uint32_t symbol;
    unsigned part;
    BitUse use;
};

/// A level's bits as palette indices; both bitstreams are read through it. `Observer` is told each symbol with
/// `count(coded)` and each block with `block(face, x, y, indices)`.
template <class Observer>
class LevelStream {
public:
    LevelStream(const Palettes& palettes, const LevelInput& input, Observer& observer)
        : palettes_(palettes), input_(input), observer_(observer), bits_(input.file, input.range) {
        for (unsigned part = 0; part < palettes.format->parts(); ++part) {
            const Palette& palette = palettes.sides[sideOfPart(*palettes.format, part)];
            parts_[part] = {&palette, static_cast<uint32_t>(palette.endpoints.size()),
                            static_cast<uint32_t>(palette.selectors.size())};
        }
    }

    uint32_t layout() {
        const uint32_t symbol = next(palettes_.layoutTable, palettes_.layoutStatistics, 0, kPredictionBits);
        return checked(symbol, Table::kNoSymbol, "has layout bits that are no code");
    }

    uint32_t endpointAfter(unsigned part, uint32_t previous) {
        const Part& p = parts_[part];
        const uint32_t delta = next(p.palette->endpointTable, p.palette->tableStatistics, part, kEndpointBits);
        return checked(wrapped(previous, delta, p.endpoints), p.endpoints, "names no entry of the endpoint palette");
    }

    uint32_t selectorAfter(unsigned part, uint32_t previous) {
        const Part& p = parts_[part];
        const uint32_t delta = next(p.palette->selectorTable, p.palette->tableStatistics + 1, part, kSelectorBits);
        return checked(wrapped(previous, delta, p.selectors), p.selectors, "names no entry of the selector palette");
    }

    uint32_t selector(unsigned part) {
        const Part& p = parts_[part];
        return checked(next(p.palette->selectorTable, p.palette->tableStatistics + 1, part, kSelectorBits), p.selectors,
                       "names no entry of the selector palette");
    }

    /// Hands a block on, unless it is padding. False if the stream has gone wrong.
    bool emit(uint32_t face, uint32_t x, uint32_t y, const BlockIndices& indices) {
        if (fault_ != nullptr || bits_.overran())
            return false;
        if (x < input_.blocksAcross && y < input_.blocksDown)
            observer_.block(face, x, y, indices);
        return true;
    }

    /// After `emit` has returned false.
    [[nodiscard]] Failure failureAt(uint32_t face, uint32_t x, uint32_t y) const {
        const Failure failure =
            streamFault(placeOf(bits_, x, y), FindingCode::IndexOutOfRange, fault_ != nullptr ? fault_ : "");
        return input_.faces > 1 ? failure.within("face " + std::to_string(face)) : failure;
    }
    [[nodiscard]] StreamEnd end() const { return {bits_.unreadBytes()}; }

private:
    struct Part {
        const Palette* palette = nullptr;
        uint32_t endpoints = 0;
        uint32_t selectors = 0;
    };

    uint32_t next(const Table& table, size_t statistics, unsigned part, BitUse use) {
        bits_.refill();
        const uint32_t symbol = table.decode(bits_);
        observer_.count({statistics, symbol, part, use});
        return symbol;
    }

    static uint32_t wrapped(uint32_t previous, uint32_t delta, uint32_t count) {
        const uint32_t sum = previous + delta;
        return sum >= count && delta != Table::kNoSymbol ? sum - count : sum;
    }

    uint32_t checked(uint32_t value, uint32_t limit, const char* fault) {
        if (value < limit) [[likely]]
            return value;
        fault_ = fault;
        return 0;
    }

    const Palettes& palettes_;
    LevelInput input_;
    Observer& observer_;
    BitReader<BitOrder::HighFirst> bits_;
    std::array<Part, 2> parts_;
    const char* fault_ = nullptr;
};

} // namespace texscope::crn
