#pragma once

#include "payload/block_stream.h"
#include "payload/hdr6x6/format.h"
#include "payload/hdr6x6/modes.h"

namespace texscope::hdr6x6 {

/// One command, and what its bits are spent on. The rest of them say what it is, and give its mode and partition.
struct Command {
    Coding coding = kRaw;
    uint32_t blocks = 1;
    unsigned endpointBits = 0; ///< A solid colour counts here.
    unsigned weightBits = 0;
};

/// Keeps the tallies and the trace of one stream.
class Recorder {
public:
    /// Adds a plane to the trace, if there is one, in which no block is reached yet.
    Recorder(const BlockStream& stream, StreamRecords records);

    /// For each command in turn. `mode` is that of its blocks' record.
    void add(const Command& command, uint8_t mode, uint64_t endBit);
    /// Hands the counts to the statistics.
    void finish(bool isComplete) const;

private:
    struct Count {
        uint64_t blocks = 0;
        uint64_t bits = 0;
    };

    void trace(const Command& command, uint32_t bits);
    void tallyModes() const;

    Statistics* statistics_;
    std::span<TracedBlock> traced_;
    uint64_t nextBlock_ = 0;
    uint64_t nextBit_ = uint64_t{kHeaderBytes} * 8;
    std::array<Count, kCodings> codings_{};
    std::array<uint64_t, kCodings> endpointBits_{};
    std::array<Count, kModes.size() + 1> modes_{}; ///< The last is for solid blocks.
};

} // namespace texscope::hdr6x6
