#pragma once

#include "core/finding_code.h"
#include "payload/crn/level.h"

namespace texscope::crn {

/// One block's codebook indices, for each of its planes in stored order.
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
    unsigned plane;
    BitUse use;
};

/// A level's bits as codebook indices; both bitstreams are read through it. `Observer` is told each symbol with
/// `count(coded)` and each block with `block(face, x, y, indices)`.
///
/// A bad symbol reads as index 0 and is remembered until `emit`, so that the walks test for a fault once a block.
template <class Observer>
class LevelStream {
public:
    LevelStream(const Codebooks& codebooks, const LevelInput& input, Observer& observer)
        : codebooks_(codebooks), input_(input), observer_(observer), bits_(input.file, input.range) {
        for (unsigned plane = 0; plane < codebooks.format->planes(); ++plane) {
            const SideCodebooks& side = codebooks.sides[sideOfPlane(*codebooks.format, plane)];
            planes_[plane] = {.side = &side,
                              .endpointCount = static_cast<uint32_t>(side.endpoints.size()),
                              .selectorCount = static_cast<uint32_t>(side.selectors.size())};
        }
    }

    uint32_t layout() {
        const uint32_t symbol = next(codebooks_.layoutTable, codebooks_.layoutStatistics, 0, kPredictionBits);
        return checked(symbol, Table::kNoSymbol, "has layout bits that are no code");
    }

    /// Reads a delta, and adds it to the previous index.
    uint32_t endpointAfter(unsigned plane, uint32_t previous) {
        const SideCodebooks& side = *planes_[plane].side;
        const uint32_t count = planes_[plane].endpointCount;
        const uint32_t delta = next(side.endpointTable, side.tableStatistics, plane, kEndpointBits);
        return checked(wrapped(previous, delta, count), count, kNoSuchEndpoint);
    }

    /// Binomial's bitstream sends selector indices as deltas too.
    uint32_t selectorAfter(unsigned plane, uint32_t previous) {
        const uint32_t count = planes_[plane].selectorCount;
        return checked(wrapped(previous, selectorSymbol(plane), count), count, kNoSuchSelector);
    }

    /// Unity's sends them as they are.
    uint32_t selector(unsigned plane) {
        return checked(selectorSymbol(plane), planes_[plane].selectorCount, kNoSuchSelector);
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
    static constexpr const char* kNoSuchEndpoint = "names no entry of the endpoint palette";
    static constexpr const char* kNoSuchSelector = "names no entry of the selector palette";

    struct Plane {
        const SideCodebooks* side = nullptr;
        uint32_t endpointCount = 0;
        uint32_t selectorCount = 0;
    };

    uint32_t selectorSymbol(unsigned plane) {
        const SideCodebooks& side = *planes_[plane].side;
        return next(side.selectorTable, side.tableStatistics + 1, plane, kSelectorBits);
    }

    uint32_t next(const Table& table, size_t statistics, unsigned plane, BitUse use) {
        bits_.refill();
        const uint32_t symbol = table.decode(bits_);
        observer_.count({.table = statistics, .symbol = symbol, .plane = plane, .use = use});
        return symbol;
    }

    /// Bits that are no code must stay out of range, so they do not wrap.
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

    const Codebooks& codebooks_;
    LevelInput input_;
    Observer& observer_;
    BitReader<BitOrder::HighFirst> bits_;
    std::array<Plane, 2> planes_;
    const char* fault_ = nullptr;
};

} // namespace texscope::crn
