#pragma once

#include "payload/xubc7/streams.h"

namespace texscope::xubc7 {

/// How one block was coded.
struct BlockCoding {
    Command command;
    uint8_t mode = 0;
    Prediction prediction; ///< Only of a block that is coded in full.
};

/// How many blocks made one choice, and the bits that go with it.
struct Count {
    uint64_t blocks = 0;
    double bits = 0;
};

/// Counts and traces the blocks of one stripe. A stream's stored bits are shared evenly among all that it holds.
class StripeRecorder {
public:
    /// `traced` has every block of the surface, or none.
    StripeRecorder(const Streams& streams, std::span<TracedBlock> traced);

    void start(const Positions& positions) { previous_ = positions; }
    /// `positions` are those after the block.
    void record(uint64_t block, BlockCoding coding, const Positions& positions);
    void addTo(Statistics& statistics) const;

private:
    ByStream<double> bitsPerUnit_{};
    std::span<TracedBlock> traced_;
    Positions previous_{};
    std::array<Count, kKindCount> commands_{};
    std::array<Count, 8> modes_{};
    std::array<Count, kSourceCount> sources_{};
    std::array<Count, kFirstCopyingPredictor + 1> predictors_{};
    std::array<Count, kContrastCount> contrasts_{};
    std::array<Count, 2> selectorCodings_{};
};

/// Gives the trace a plane in which no block has been reached, and returns its blocks. Without a trace there are none.
std::span<TracedBlock> startTrace(Trace* trace, const Layout& layout, Extent blocks);

/// Adds each stream of a slice, and the bytes around them.
void countStreams(Statistics& statistics, const Layout& layout, uint64_t sliceBytes);

void recordPlainBlocks(Statistics* statistics, std::span<TracedBlock> traced, const DecodedBlocks& blocks);

} // namespace texscope::xubc7
