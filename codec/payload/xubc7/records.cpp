// The statistics and the trace of XUBC7. Every tally has all of its rows, so their order is the same in every file.

#include "payload/xubc7/records.h"

#include <algorithm>

namespace texscope::xubc7 {
namespace {

constexpr unsigned kBlockBits = 8 * kBlockBytes;
constexpr std::string_view kPlainBlock = "Plain BC7 block";

template <size_t Size>
using Names = std::array<std::string_view, Size>;

constexpr Names<kKindCount> kCommandNames = {"Copy of left",       "Copy of above",      "Solid colour",
                                             "New mode",           "Mode of left",       "Mode of above",
                                             "Mode of above left", "Mode of above right"};
constexpr Names<8> kModeNames = {"Mode 0", "Mode 1", "Mode 2", "Mode 3", "Mode 4", "Mode 5", "Mode 6", "Mode 7"};
constexpr Names<kSourceCount> kSourceNames = {"Literal",
                                              "Left",
                                              "Above",
                                              "Above left",
                                              "Above right",
                                              "A nearby block",
                                              "Second subset of left",
                                              "Second subset of above"};
constexpr Names<kFirstCopyingPredictor + 1> kPredictorNames = {"0: none",
                                                               "1: left edge",
                                                               "2: upper edge",
                                                               "3: edges by distance",
                                                               "4: left mirrored",
                                                               "5: above mirrored",
                                                               "6: mean of edges",
                                                               "7: edges by squared distance",
                                                               "8: gradient",
                                                               "9: damped gradient",
                                                               "10: mean of corners",
                                                               "11: between corners",
                                                               "12: upper edge to corners",
                                                               "13: median",
                                                               "14: edges by change",
                                                               "15: slopes",
                                                               "16: down and left",
                                                               "17: down and right",
                                                               "18 to 49: a nearby block"};
constexpr Names<kContrastCount> kContrastNames = {"Unchanged", "Inverted", "Halved", "Inverted and halved"};
constexpr Names<2> kSelectorCodingNames = {"Exact", "DCT"};

void addBlock(Count& count, double bits) {
    ++count.blocks;
    count.bits += bits;
}

template <size_t Size>
Tally& addRows(Statistics& statistics, std::string_view title, const Names<Size>& names,
               const std::array<Count, Size>& counts) {
    Tally& tally = statistics.tally(title, "Blocks", true);
    for (size_t row = 0; row < Size; ++row)
        tally.add(names[row], counts[row].blocks, counts[row].bits);
    return tally;
}

Tally& addCommands(Statistics& statistics, const std::array<Count, kKindCount>& counts) {
    return addRows(statistics, "Block commands", kCommandNames, counts);
}

void addModes(Statistics& statistics, const std::array<Count, kModeNames.size()>& counts) {
    addRows(statistics, "BC7 modes", kModeNames, counts);
}

/// The bits of endpoints, of selectors, and of all else.
std::array<float, kBitUses> bitsOfMode(const bc7::Mode& mode) {
    const unsigned endpoints = mode.subsets * (2 * (3 * mode.colorBits + mode.alphaBits) + parityBitsPerSubset(mode));
    const unsigned anchors = mode.subsets * mode.selectorSets();
    const unsigned selectors = kTexelsPerBlock * (mode.selectorBits[0] + mode.selectorBits[1]) - anchors;
    const unsigned others = kBlockBits - endpoints - selectors;
    return {static_cast<float>(endpoints), static_cast<float>(selectors), static_cast<float>(others)};
}

} // namespace

StripeRecorder::StripeRecorder(const Streams& streams, std::span<TracedBlock> traced) : traced_(traced) {
    const Positions units = streams.ends();
    for (unsigned stream = 0; stream < kStreamCount; ++stream) {
        const auto storedBits = static_cast<double>(8 * streams.stored[stream].data.length);
        bitsPerUnit_[stream] = units[stream] == 0 ? 0.0 : storedBits / static_cast<double>(units[stream]);
    }
}

void StripeRecorder::record(uint64_t block, BlockCoding coding, const Positions& positions) {
    std::array<double, kBitUses> bits{};
    for (unsigned stream = kCommands; stream < kStripeTable; ++stream) {
        const auto units = static_cast<uint32_t>(positions[stream] - previous_[stream]);
        bits[kStreams[stream].use] += units * bitsPerUnit_[stream];
    }
    previous_ = positions;

    const Command command = coding.command;
    const double allBits = bits[kEndpointBits] + bits[kSelectorBits] + bits[kPredictionBits];
    addBlock(commands_[command.kind()], allBits);
    addBlock(modes_[coding.mode], allBits);
    if (command.isCodedInFull()) {
        addBlock(sources_[command.endpointSource()], bits[kEndpointBits]);
        addBlock(predictors_[std::min(coding.prediction.predictor(), kFirstCopyingPredictor)], bits[kSelectorBits]);
        addBlock(contrasts_[coding.prediction.contrast()], bits[kSelectorBits]);
        addBlock(selectorCodings_[command.usesDct() ? 1 : 0], bits[kSelectorBits]);
    }
    if (!traced_.empty()) {
        traced_[block] = {.bits = {static_cast<float>(bits[kEndpointBits]), static_cast<float>(bits[kSelectorBits]),
                                   static_cast<float>(bits[kPredictionBits])},
                          .kind = static_cast<uint8_t>(command.kind())};
    }
}

void StripeRecorder::addTo(Statistics& statistics) const {
    addCommands(statistics, commands_);
    addModes(statistics, modes_);
    addRows(statistics, "Endpoint sources", kSourceNames, sources_);
    addRows(statistics, "Selector coding", kSelectorCodingNames, selectorCodings_);
    addRows(statistics, "Weight predictors", kPredictorNames, predictors_);
    addRows(statistics, "Predictor contrasts", kContrastNames, contrasts_);
}

std::span<TracedBlock> startTrace(Trace* trace, const Layout& layout, Extent blocks) {
    if (trace == nullptr)
        return {};
    TracedPlane plane{.name = "Blocks", .blocks = {blocks, {}}};
    if (layout.isPlain) {
        plane.offset = layout.plainBlocks.offset;
        plane.kindTitle = "Mode";
        for (size_t mode = 0; mode < bc7::kModes.size(); ++mode)
            plane.kindNames.push_back(std::to_string(mode));
        trace->useNames = {"Endpoints", "Selectors", "Mode and partition"};
    } else {
        // A block's bits lie in many streams, so they have no one place in the file.
        plane.kindTitle = "Command";
        plane.kindNames = {kCommandNames.begin(), kCommandNames.end()};
        trace->useNames = {"Endpoints", "Selectors", "Mode and prediction"};
        if (std::ranges::any_of(layout.streams, &StoredStream::isCompressed))
            trace->caveat = "bits are each block's share of the Zstandard streams";
    }
    trace->planes.push_back(std::move(plane));
    return trace->planes.back().blocks.values();
}

void countStreams(Statistics& statistics, const Layout& layout, uint64_t sliceBytes) {
    Tally& tally = statistics.tally("Streams", "Bytes", true);
    uint64_t otherBytes = sliceBytes;
    const auto add = [&](std::string_view name, uint64_t size, uint64_t storedBytes) {
        tally.add(name, size, static_cast<double>(8 * storedBytes));
        otherBytes -= storedBytes;
    };
    for (unsigned number = 0; number < kStreamCount; ++number) {
        const StoredStream stream = layout.stream(number);
        if (number != kUnusedStream)
            add(kStreams[number].name, stream.size, stream.data.length);
    }
    add("Plain BC7 blocks", layout.plainBlocks.length, layout.plainBlocks.length);
    add("Markers, sizes and ignored streams", otherBytes, otherBytes);
}

void recordPlainBlocks(Statistics* statistics, std::span<TracedBlock> traced, const DecodedBlocks& blocks) {
    Count all;
    std::array<Count, bc7::kModes.size()> modes{};
    for (const BlockRun& run : blocks.decoded) {
        for (uint64_t block = run.first; block < run.first + run.count; ++block) {
            const auto mode = static_cast<uint8_t>(std::countr_zero(blocks.bytes[block * kBlockBytes]));
            addBlock(all, kBlockBits);
            addBlock(modes[mode], kBlockBits);
            if (!traced.empty()) {
                traced[block] = {.firstBit = block * kBlockBits,
                                 .storedBits = kBlockBits,
                                 .bits = bitsOfMode(bc7::kModes[mode]),
                                 .kind = mode};
            }
        }
    }
    if (statistics != nullptr) {
        addCommands(*statistics, {}).add(kPlainBlock, all.blocks, all.bits);
        addModes(*statistics, modes);
    }
}

} // namespace texscope::xubc7
