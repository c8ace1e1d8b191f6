// The two ways of writing blocks down, and the parts that they share.
#pragma once

#include "payload/xuastc/dct.h"
#include "payload/xuastc/ledger.h"

namespace texscope::xuastc {

/// Reads a slice's commands into a `Walk`.
class Syntax {
public:
    virtual ~Syntax() = default;

    /// Nothing if the walk has a fault. A stream that has run out is for the caller to notice.
    virtual std::optional<Command> read() = 0;

    /// The stream that gave what the fault is about.
    Stream suspect = kMain;
};

/// The ledger may be null. The first serves the hybrid profile too.
[[nodiscard]] std::unique_ptr<Syntax> arithmeticSyntax(Slice& slice, Walk& walk, Ledger* ledger);
[[nodiscard]] std::unique_ptr<Syntax> zstandardSyntax(Slice& slice, Walk& walk, Ledger* ledger);

/// Recent indices of a list, so that a block can name one in fewer bits (section "Caches").
template <unsigned Bits>
class IndexCache {
public:
    static constexpr unsigned kBits = Bits;
    static constexpr uint32_t kSlots = 1U << Bits;

    IndexCache() { slots_.fill(kEmpty); }

    /// Each gives an index of the list, or leaves a fault.
    std::optional<uint32_t> recall(uint32_t slot, Walk& walk) const {
        if (slots_[slot] != kEmpty)
            return slots_[slot];
        walk.reject(FindingCode::IndexOutOfRange, "the block names a slot of a cache that is still empty");
        return std::nullopt;
    }
    std::optional<uint32_t> readNew(MainStream& main, size_t listSize, Walk& walk) {
        constexpr uint32_t kScatter = 57;
        const uint32_t index = main.truncatedBinary(static_cast<uint32_t>(listSize));
        if (index >= listSize) {
            walk.reject(FindingCode::IndexOutOfRange, "an index is past the end of its list");
            return std::nullopt;
        }
        slots_[index * kScatter % kSlots] = static_cast<uint16_t>(index);
        return index;
    }

private:
    static constexpr uint16_t kEmpty = UINT16_MAX;
    std::array<uint16_t, kSlots> slots_;
};

/// The partitions into one number of subsets. Their list is derived only if a block has one.
class Partitions {
public:
    using Cache = IndexCache<6>;

    /// Sets the current block's seed from a slot of the cache, or without one from the main stream.
    bool read(std::optional<uint32_t> slot, Slice& slice, Walk& walk) {
        if (seeds_.empty())
            seeds_ = seedsOf(slice.header.sizeIndex, walk.current().configuration.subsets);
        const std::optional<uint32_t> index =
            slot ? cache_.recall(*slot, walk) : cache_.readNew(slice.main, seeds_.size(), walk);
        if (index)
            walk.current().seed = seeds_[*index];
        return index.has_value();
    }

private:
    std::span<const uint16_t> seeds_;
    Cache cache_;
};

/// The symbols of weights as the hybrid and Zstandard profiles have them.
template <class Observer>
struct StreamedWeights {
    FieldStreams& fields;
    Observer& ledger;

    uint32_t next(Item item, Stream stream) {
        ledger.took(item, stream);
        return fields.next(stream);
    }
    uint32_t mean(bool isFine) { return next(Item::Mean, isFine ? kFineMeans : kCoarseMeans); }
    uint32_t gap() { return next(Item::Gap, kGaps); }
    bool sign() { return next(Item::Sign, kSigns) != 0; }
    uint32_t magnitude() { return next(Item::Magnitude, kMagnitudes); }
    void differences(RangeIndex range, MutableBytes values) {
        const Stream stream = weightStreamOf(astc::kRanges[range].levels());
        ledger.took(Item::WeightDifference, stream, values.size());
        fields.next(stream, values);
    }
};

/// Reads the current block's weights (section "Weights", and "Syntax" of docs/xuastc-dct.md).
template <class Symbols>
bool readWeights(Symbols symbols, bool usesDct, Walk& walk) {
    const Configuration configuration = walk.current().configuration;
    const unsigned points = configuration.gridPoints();
    CodedBlock& coded = walk.coded();
    coded.usesDct = usesDct;
    if (!usesDct) {
        symbols.differences(configuration.weightRange,
                            std::span(coded.differences).first(size_t{points} * configuration.planes()));
        return true;
    }
    CodedStrip& strip = walk.strip();
    for (unsigned plane = 0; plane < configuration.planes(); ++plane) {
        const uint32_t mean = symbols.mean(hasFineMean(configuration.weightRange));
        Coefficient* const coefficients = &strip.coefficients[strip.coefficientCount];
        unsigned count = 0;
        for (uint32_t position = 1; position < points; ++position) {
            const uint32_t gap = symbols.gap();
            if (gap == kLastGap)
                break;
            position += gap;
            if (position >= points)
                return walk.reject(FindingCode::StreamOverruns, "a DCT gap passes the end of its plane");
            const int sign = symbols.sign() ? -1 : 1;
            const int size = static_cast<int>(symbols.magnitude()) + 1;
            coefficients[count++] = {static_cast<uint16_t>(position), static_cast<int16_t>(sign * size)};
        }
        coded.planes[plane] = {.mean = static_cast<uint8_t>(mean), .coefficients = static_cast<uint8_t>(count)};
        strip.coefficientCount += count;
    }
    return true;
}

} // namespace texscope::xuastc
