#include "payload/hdr6x6/recorder.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::hdr6x6 {
namespace {

constexpr std::array<std::string_view, kCodings> kCodingNames = {
    "Raw", "Copy from the left", "Copy from above", "Delta from the left", "Delta from above", "Reuse", "Solid", "Run"};

/// "36: CEM 11, 3×6 weights of 4 levels, second plane for red, endpoints of 64 levels".
std::string nameOfMode(size_t number) {
    constexpr std::array<std::string_view, 3> kChannelNames = {"red", "green", "blue"};
    if (number == kModes.size())
        return std::string(kCodingNames[kSolid]);
    const Mode& mode = kModes[number];
    std::string name = fmt::format("{}: CEM {}, ", number, mode.endpointMode);
    if (mode.subsets > 1)
        name += fmt::format("{} subsets, ", mode.subsets);
    name += fmt::format("{}×{} weights of {} levels, ", mode.gridWidth, mode.gridHeight,
                        astc::kRanges[mode.weightRange].levels());
    if (mode.planes() == 2)
        name += fmt::format("second plane for {}, ", kChannelNames[mode.secondPlaneChannel]);
    return name + fmt::format("endpoints of {} levels", astc::kRanges[mode.endpointRange].levels());
}

} // namespace

Recorder::Recorder(const BlockStream& stream, StreamRecords records) : statistics_(records.statistics) {
    if (records.trace == nullptr)
        return;
    records.trace->useNames = {"Endpoints", "Weights", "Command, mode and partition"};
    records.trace->planes.push_back({.name = "Colour",
                                     .blocks = {stream.blocks(), {}},
                                     .offset = stream.range.offset,
                                     .kindTitle = "Coding",
                                     .kindNames = {kCodingNames.begin(), kCodingNames.end()}});
    traced_ = records.trace->planes.back().blocks.values();
}

void Recorder::add(const Command& command, uint8_t mode, uint64_t endBit) {
    const auto bits = static_cast<uint32_t>(endBit - nextBit_);
    for (Count* count : {&codings_[command.coding], &modes_[std::min<size_t>(mode, kModes.size())]}) {
        count->blocks += command.blocks;
        count->bits += bits;
    }
    endpointBits_[command.coding] += command.endpointBits;
    if (!traced_.empty())
        trace(command, bits);
    nextBlock_ += command.blocks;
    nextBit_ = endBit;
}

void Recorder::trace(const Command& command, uint32_t bits) {
    // A run of no blocks is charged to the block before it, so that every bit has a block.
    if (command.blocks == 0) {
        traced_[nextBlock_ - 1].storedBits += bits;
        traced_[nextBlock_ - 1].bits[kPredictionBits] += static_cast<float>(bits);
        return;
    }
    // The blocks of a run share its cost, but its bits are read at the first.
    const auto otherBits = static_cast<float>(bits - command.endpointBits - command.weightBits);
    const TracedBlock block{.firstBit = nextBit_ + bits,
                            .bits = {static_cast<float>(command.endpointBits), static_cast<float>(command.weightBits),
                                     otherBits / static_cast<float>(command.blocks)},
                            .kind = command.coding};
    std::ranges::fill(traced_.subspan(nextBlock_, command.blocks), block);
    traced_[nextBlock_].firstBit = nextBit_;
    traced_[nextBlock_].storedBits = bits;
}

void Recorder::finish(bool isComplete) const {
    if (statistics_ == nullptr)
        return;
    statistics_->complete = statistics_->complete && isComplete;

    Tally& commands = statistics_->tally("Block commands", "Blocks", true);
    for (unsigned coding = 0; coding < kCodings; ++coding)
        commands.add(coding < kEndpointSources ? "Block" : kCodingNames[coding], codings_[coding].blocks,
                     static_cast<double>(codings_[coding].bits));

    Tally& sources = statistics_->tally("Endpoint codings", "Blocks", true);
    for (unsigned source = 0; source < kEndpointSources; ++source)
        sources.add(kCodingNames[source], codings_[source].blocks, static_cast<double>(endpointBits_[source]));
    tallyModes();
}

void Recorder::tallyModes() const {
    Tally& tally = statistics_->tally("Modes", "Blocks", true);
    for (size_t mode = 0; mode < modes_.size(); ++mode) {
        if (modes_[mode].blocks > 0)
            tally.add(nameOfMode(mode), modes_[mode].blocks, static_cast<double>(modes_[mode].bits));
    }
    // An earlier slice may have lacked some of these. Shorter numbers come first, and the solid row has none.
    std::ranges::sort(tally.rows, {},
                      [](const TallyRow& row) { return std::pair(row.name.find(':'), std::string_view(row.name)); });
}

} // namespace texscope::hdr6x6
