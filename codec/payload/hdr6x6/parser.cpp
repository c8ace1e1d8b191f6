// The commands of UASTC HDR 6×6. Bits are read from the low end of each byte, and the first ones name the command:
//
//     1        Block  a mode, where its endpoints come from, any endpoints or deltas, and weights
//     0, 1     Reuse  one of 32 earlier blocks, whose record this one takes, and weights
//     0, 0, 1  Solid  a colour
//     0, 0, 0  Run    how many more times the previous block occurs
//
// This is the serial part of decoding: the length of a reuse depends on the mode of the block that it names.

#include "payload/hdr6x6/parser.h"

#include "core/finding_code.h"
#include "payload/hdr6x6/endpoints.h"
#include "payload/hdr6x6/seeds.h"
#include "payload/hdr6x6/sequence.h"
#include "payload/stream_fault.h"

namespace texscope::hdr6x6 {
namespace {

constexpr unsigned kReuseCommandBits = 2;
constexpr unsigned kReusePositionBits = 5;
/// How far a reuse reaches, both to the left and upwards.
constexpr int kReach = 4;
constexpr unsigned kMostRunDigits = 7;

struct Offset {
    int across;
    int up;
};

/// First the blocks to the left, and then rows of eight, each from right to left.
constexpr auto kReuseOffsets = [] {
    std::array<Offset, 1U << kReusePositionBits> offsets{};
    for (int position = 0; position < std::ssize(offsets); ++position) {
        const int above = position - kReach;
        offsets[position] =
            above < 0 ? Offset{-1 - position, 0} : Offset{kReach - 1 - above % (2 * kReach), 1 + above / (2 * kReach)};
    }
    return offsets;
}();

/// What the parser needs of a mode, worked out in advance.
struct ModeReader {
    Endpoints (*readEndpoints)(const StreamBits& bits, uint64_t position);
    unsigned endpointBits;
    unsigned weightBits;
};

template <size_t... Modes>
constexpr auto modeReaders(std::index_sequence<Modes...> /*modes*/) {
    return std::array{
        ModeReader{.readEndpoints = readEndpoints<kModes[Modes].endpointRange, kModes[Modes].endpointCount()>,
                   .endpointBits = kModes[Modes].endpointBits(),
                   .weightBits = kModes[Modes].weightBits()}...};
}

constexpr auto kModeReaders = modeReaders(std::make_index_sequence<kModes.size()>());

/// Takes one of `Choices` numbers from `word` in truncated binary, where the lowest numbers are a bit shorter.
template <unsigned Choices>
unsigned takeChoice(uint64_t& word, uint64_t& position) {
    constexpr auto kShortBits = static_cast<unsigned>(std::bit_width(Choices) - 1);
    constexpr unsigned kShortChoices = (2U << kShortBits) - Choices;
    const unsigned value = bitsOf(word, 0, kShortBits);
    const unsigned isLong = value >= kShortChoices ? 1 : 0;
    const unsigned choice = value + isLong * (value + bitsOf(word, kShortBits, 1) - kShortChoices);
    word >>= kShortBits + isLong;
    position += kShortBits + isLong;
    return choice;
}

} // namespace

Parser::Parser(const BlockStream& stream, Recorder* recorder)
    : bits_(clip(stream.file, stream.range)), fileOffset_(stream.range.offset), recorder_(recorder),
      blocksAcross_(stream.blocks().width), blockCount_(static_cast<uint32_t>(stream.blocks().area())),
      records_(std::bit_ceil(kReach * (blocksAcross_ + 1) + 1)) {}

std::span<const ParsedBlock> Parser::parse(std::span<ParsedBlock> batch) {
    size_t filled = 0;
    while (block_ < blockCount_ && fault_.what == nullptr) {
        const uint64_t word = bits_.from(position_);
        // A full batch still takes the runs of its last block, so that no batch needs a block of another.
        if (bitsOf(word, 0, kRunCommandBits) == 0)
            parseRun(filled > 0 ? &batch[filled - 1] : nullptr);
        else if (filled == batch.size())
            break;
        else if (parseBlock(word, batch[filled]))
            ++filled;
    }
    return batch.first(filled);
}

bool Parser::parseRun(ParsedBlock* previous) {
    position_ += kRunCommandBits;
    // Basis Universal lets the length wrap round, even to 0.
    uint32_t length = 1;
    bool hasMore = true;
    for (unsigned digit = 0; hasMore && digit < kMostRunDigits; ++digit) {
        const uint64_t word = bits_.from(position_);
        length += bitsOf(word, 0, kRunDigitBits) << digit * kRunDigitBits;
        hasMore = bitsOf(word, kRunDigitBits, 1) != 0;
        position_ += kRunDigitBits + 1;
    }
    if (previous == nullptr)
        return fail(FindingCode::ImpossiblePrediction, "repeats the previous block, but is the first");
    if (length > blockCount_ - block_)
        return fail(FindingCode::StreamOverruns, "starts a run that goes past the last block");
    if (!accept({.coding = kRun, .blocks = length}, previous->record.mode))
        return false;

    previous->count += length;
    for (uint32_t i = 0; i < std::min<size_t>(length, records_.size()); ++i)
        recordOf(block_ + i) = previous->record;
    block_ += length;
    column_ = block_ % blocksAcross_;
    return true;
}

inline bool Parser::parseBlock(uint64_t word, ParsedBlock& block) {
    Record& record = block.record;
    Command command;
    if (bitsOf(word, 0, 1) != 0) {
        ++position_;
        if (!parseModeAndEndpoints(word >> 1, record, command))
            return false;
        command.weightBits = kModeReaders[record.mode].weightBits;
        block.payloadBit = position_;
    } else if (bitsOf(word, 1, 1) != 0) {
        position_ += kReuseCommandBits + kReusePositionBits;
        const Offset offset = kReuseOffsets[bitsOf(word, kReuseCommandBits, kReusePositionBits)];
        const Record* earlier = neighbour(offset.across, offset.up);
        if (earlier == nullptr)
            return false;
        record = *earlier;
        command = {.coding = kReuse, .weightBits = kModeReaders[record.mode].weightBits};
        block.payloadBit = position_;
    } else {
        record = {.mode = Record::kSolidMode};
        command = {.coding = kSolid, .endpointBits = 3 * kSolidChannelBits};
        block.payloadBit = position_ + kSolidCommandBits;
        position_ = block.payloadBit + command.endpointBits;
    }
    position_ += command.weightBits;
    if (!accept(command, record.mode))
        return false;

    block.count = 1;
    recordOf(block_++) = record;
    column_ = column_ + 1 == blocksAcross_ ? 0 : column_ + 1;
    return true;
}

inline bool Parser::parseModeAndEndpoints(uint64_t word, Record& record, Command& command) {
    record.mode = static_cast<uint8_t>(takeChoice<kModes.size()>(word, position_));
    command.coding = static_cast<Coding>(takeChoice<kEndpointSources>(word, position_));
    const Mode& mode = kModes[record.mode];
    record.seed = 0;
    record.endpointRange = mode.endpointRange;
    if (command.coding != kRaw)
        return predictEndpoints(record, command);

    if (mode.subsets == 2)
        record.seed = seedOf(2, takeChoice<kTwoSubsetPartitions>(word, position_));
    else if (mode.subsets == 3)
        record.seed = seedOf(3, takeChoice<kThreeSubsetPartitions>(word, position_));
    const ModeReader& reader = kModeReaders[record.mode];
    record.endpoints = reader.readEndpoints(bits_, position_);
    command.endpointBits = reader.endpointBits;
    position_ += reader.endpointBits;
    return true;
}

inline bool Parser::predictEndpoints(Record& record, Command& command) {
    const Mode& mode = kModes[record.mode];
    if (mode.subsets > 1)
        return fail(FindingCode::ImpossiblePrediction, "takes its endpoints from a neighbour, but has several subsets");
    const int up = command.coding == kCopyAbove || command.coding == kDeltaAbove ? 1 : 0;
    const Record* source = neighbour(up - 1, up);
    if (source == nullptr)
        return false;
    if (kModes[source->mode].endpointMode != mode.endpointMode)
        return fail(FindingCode::ImpossiblePrediction, "takes its endpoints from a block with another endpoint mode");

    if (command.coding == kCopyLeft || command.coding == kCopyAbove) {
        record.endpoints = source->endpoints;
        record.endpointRange = source->endpointRange;
        return true;
    }
    record.endpoints = requantise(source->endpoints, mode.endpointMode, source->endpointRange, mode.endpointRange);
    const uint64_t deltas = bits_.from(position_);
    command.endpointBits = mode.endpointCount() * kDeltaBits;
    position_ += command.endpointBits;
    return addDeltas(record.endpoints, mode.endpointMode, mode.endpointRange, deltas) ||
           fail(FindingCode::ImpossibleBlock, "has a delta that takes an endpoint out of its range");
}

inline const Record* Parser::neighbour(int across, int up) {
    // A column left of the first wraps round, and so is too large as well.
    const uint32_t column = column_ + across;
    const uint32_t rowStart = block_ - column_;
    const uint32_t back = up * blocksAcross_;
    if (column >= blocksAcross_ || back > rowStart) {
        fail(FindingCode::ImpossiblePrediction, "takes its endpoints from a block outside the image");
        return nullptr;
    }
    const Record& record = recordOf(rowStart - back + column);
    if (record.mode == Record::kSolidMode) {
        fail(FindingCode::ImpossiblePrediction, "takes its endpoints from a solid block, which has none");
        return nullptr;
    }
    return &record;
}

bool Parser::fail(FindingCode code, const char* what) {
    fault_ = {code, what};
    return false;
}

/// A command counts only if the stream holds all its bits.
inline bool Parser::accept(const Command& command, uint8_t mode) {
    if (position_ > bits_.size())
        return fail(FindingCode::StreamEndsEarly, "is cut short");
    if (recorder_ != nullptr)
        recorder_->add(command, mode, position_);
    commandBit_ = position_;
    return true;
}

Result<uint64_t> Parser::finish() const {
    if (fault_.what != nullptr)
        return failureAt(block_, commandBit_, position_, fault_);
    ASSERT(block_ == blockCount_);
    const uint64_t end = position_ + kEndMarkerBits;
    if (end > bits_.size() || bits_.field(position_, kEndMarkerBits) != kEndMarker)
        return failureAt(block_ - 1, position_, end,
                         {FindingCode::StreamOverruns, "is the last, but the end marker does not follow it"});
    return (bits_.size() - end) / 8;
}

/// `bit` and `endBit` bound what was read of the command or the marker.
Failure Parser::failureAt(uint32_t block, uint64_t bit, uint64_t endBit, Fault fault) const {
    const bool isPastTheEnd = endBit > bits_.size();
    const ByteRange bytes = isPastTheEnd ? ByteRange{fileOffset_ + bits_.size() / 8, 0}
                                         : ByteRange{fileOffset_ + bit / 8, (endBit + 7) / 8 - bit / 8};
    return streamFault({.blockX = block % blocksAcross_,
                        .blockY = block / blocksAcross_,
                        .bit = bit,
                        .byte = bytes,
                        .pastTheEnd = isPastTheEnd},
                       fault.code, fault.what);
}

} // namespace texscope::hdr6x6
