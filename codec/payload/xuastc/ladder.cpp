#include "payload/xuastc/ladder.h"

namespace texscope::xuastc {
namespace {

constexpr unsigned kLargestEndpoint = 255;
constexpr unsigned kLargestWeight = 64;

/// Two tables by rank, and two by number.
constexpr size_t bytesOf(RangeIndex range, unsigned largest) {
    return size_t{2} * astc::kRanges[range].levels() + size_t{2} * (largest + 1);
}

constexpr size_t kAllBytes = [] {
    size_t bytes = 0;
    for (RangeIndex range = kFirstEndpointRange; range <= kByteRange; ++range)
        bytes += bytesOf(range, kLargestEndpoint);
    for (RangeIndex range = 0; range < kWeightRanges; ++range)
        bytes += bytesOf(range, kLargestWeight);
    return bytes;
}();

/// The tables lie end to end, so that the first decode of a program touches few pages.
class LadderStore {
public:
    LadderStore() {
        for (RangeIndex range = kFirstEndpointRange; range <= kByteRange; ++range)
            all.endpoints[range] = derive(range, astc::endpointValues(range), kLargestEndpoint);
        for (RangeIndex range = 0; range < kWeightRanges; ++range)
            all.weights[range] = derive(range, astc::weightValues(range), kLargestWeight);
    }

    Ladders all;

private:
    MutableBytes take(size_t count) {
        used_ += count;
        return std::span(bytes_).subspan(used_ - count, count);
    }

    Ladder derive(RangeIndex range, Bytes valueOfStored, unsigned largest) {
        const unsigned levels = astc::kRanges[range].levels();
        const MutableBytes valueOfRank = take(levels);
        const MutableBytes storedOfRank = take(levels);
        const MutableBytes nearestRank = take(largest + 1);
        const MutableBytes nearestStored = take(largest + 1);

        std::array<bool, kLargestEndpoint + 1> isValue{};
        for (unsigned stored = 0; stored < levels; ++stored) {
            isValue[valueOfStored[stored]] = true;
            nearestStored[valueOfStored[stored]] = static_cast<uint8_t>(stored);
        }
        for (unsigned value = 0, rank = 0; value <= largest; ++value) {
            valueOfRank[rank] = static_cast<uint8_t>(value);
            storedOfRank[rank] = nearestStored[value];
            rank += isValue[value] ? 1 : 0;
        }
        // A number halfway between two values goes to the one that is stored as the lower.
        for (unsigned number = 0, rank = 0; number <= largest; ++number) {
            if (rank + 1 < levels) {
                const unsigned tie = storedOfRank[rank + 1] < storedOfRank[rank] ? 1 : 0;
                rank += 2 * number + tie > unsigned{valueOfRank[rank]} + valueOfRank[rank + 1] ? 1 : 0;
            }
            nearestRank[number] = static_cast<uint8_t>(rank);
            nearestStored[number] = storedOfRank[rank];
        }
        return {.levels = levels,
                .reciprocal = divideRoundingUp(1U << Ladder::kReciprocalBits, levels),
                .valueOfStored = valueOfStored.data(),
                .valueOfRank = valueOfRank.data(),
                .storedOfRank = storedOfRank.data(),
                .nearestRank = nearestRank.data(),
                .nearestStored = nearestStored.data()};
    }

    std::array<uint8_t, kAllBytes> bytes_{};
    size_t used_ = 0;
};

} // namespace

const Ladders& ladders() {
    static const LadderStore kStore;
    return kStore.all;
}

} // namespace texscope::xuastc
