#pragma once

#include "payload/xuastc/slice.h"
#include "payload/xuastc/walk.h"

namespace texscope::xuastc {

/// What a symbol or a field says.
enum class Item : uint8_t {
    Kind,
    RunLength,
    Source,
    Configuration,
    Partition,
    SolidDifference,
    PredictionFlag,
    LiteralEndpoint,
    Reference,
    ContractionFlag,
    EndpointDifference,
    DctFlag,
    WeightDifference,
    Mean,
    Gap,
    Sign,
    Magnitude,
};

/// What a syntax tells of each thing that it has read, when nobody listens.
struct NoLedger {
    static void tookFromMain(Item /*item*/, size_t /*count*/ = 1) {}
    static void took(Item /*item*/, Stream /*stream*/, size_t /*count*/ = 1) {}
};

inline constexpr NoLedger kNoLedger;

/// Accounts for a slice's bits, by item and by block.
///
/// The range coder's symbols cost fractions of bits, which are known exactly. Zstandard does not tell what a byte
/// costs, so all fields of a compressed stream get equal shares of it.
class Ledger {
public:
    /// The slice's streams must be inflated, and must stand at the first block.
    Ledger(const BlockStream& stream, const Slice& slice, StreamRecords records);

    /// All that the main stream has given since the last call was `count` of that item.
    void tookFromMain(Item item, size_t count = 1);
    void took(Item item, Stream stream, size_t count = 1);

    /// Charges all that was taken since the last command to this one, which the walk has not yet moved past.
    void charge(Command command, Walk& walk);
    /// Adds the slice to the statistics.
    void close() const;

private:
    struct Sum {
        uint64_t count = 0;
        double bits = 0;

        void add(uint64_t moreCount, double moreBits) {
            count += moreCount;
            bits += moreBits;
        }
    };

    void spend(Item item, size_t count, double bits);
    template <size_t Size>
    void addTally(std::string_view name, std::string_view counted, const std::array<std::string_view, Size>& rowNames,
                  const std::array<Sum, Size>& sums) const;

    const Slice& slice_;
    Statistics* statistics_;
    std::span<TracedBlock> traced_;
    double sliceBits_;
    std::array<double, kStreamCount> bitsPerField_{};

    double mainPosition_;
    uint64_t commandStart_;
    std::array<double, kBitUses> commandBits_{};

    std::array<Sum, 3> coders_{};
    std::array<Sum, static_cast<size_t>(Item::Magnitude) + 1> items_{};
    std::array<Sum, static_cast<size_t>(Kind::Literal) + 1> kinds_{};
    std::array<Sum, astc::kRgbaOffset + 1> endpointModes_{};
    std::array<Sum, kMostSubsets + 1> layouts_{};
    std::array<Sum, 2> weightCodings_{};
};

} // namespace texscope::xuastc
