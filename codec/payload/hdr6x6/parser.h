#pragma once

#include "payload/hdr6x6/recorder.h"

namespace texscope::hdr6x6 {

/// Follows the commands of a stream whose header is sound. It resolves every reference to an earlier block, and skips
/// the weights.
class Parser {
public:
    /// `recorder` may be null.
    Parser(const BlockStream& stream, Recorder* recorder);

    /// Fills as much of `batch` as it can, and returns that part. It is empty after the last block, or after a fault.
    [[nodiscard]] std::span<const ParsedBlock> parse(std::span<ParsedBlock> batch);
    /// How many blocks the batches so far stand for.
    [[nodiscard]] uint32_t parsedBlocks() const { return block_; }
    /// Once `parse` gives no more: the fault that stopped it, or else how many bytes follow the end marker.
    [[nodiscard]] Result<uint64_t> finish() const;

private:
    /// Cheaper to keep than a `Failure`.
    struct Fault {
        FindingCode code{};
        const char* what = nullptr; ///< Null if there is no fault.
    };

    // Each of these returns false, or null, after it has set `fault_`.
    bool parseRun(ParsedBlock* previous);
    bool parseBlock(uint64_t word, ParsedBlock& block);
    bool parseModeAndEndpoints(uint64_t word, Record& record, Command& command);
    bool predictEndpoints(Record& record, Command& command);
    const Record* neighbour(int across, int up);
    bool fail(FindingCode code, const char* what);
    bool accept(const Command& command, uint8_t mode);

    [[nodiscard]] Record& recordOf(uint32_t block) { return records_[block & (records_.size() - 1)]; }
    [[nodiscard]] Failure failureAt(uint32_t block, uint64_t bit, uint64_t endBit, Fault fault) const;

    StreamBits bits_;
    uint64_t fileOffset_;
    Recorder* recorder_;
    uint32_t blocksAcross_;
    uint32_t blockCount_;
    /// A ring that reaches as far back as a reference can. Its size is a power of two.
    Buffer<Record> records_;
    uint32_t block_ = 0;
    uint32_t column_ = 0;
    uint64_t commandBit_ = uint64_t{kHeaderBytes} * 8; ///< Where the command for `block_` starts.
    uint64_t position_ = commandBit_;
    Fault fault_;
};

} // namespace texscope::hdr6x6
