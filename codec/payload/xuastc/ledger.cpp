#include "payload/xuastc/ledger.h"

namespace texscope::xuastc {
namespace {

enum Coder : uint8_t { kRangeCoder, kZstandard, kPlainBits };
constexpr std::array<std::string_view, 3> kCoderNames = {"Range coder", "Zstandard", "Plain bits"};

constexpr auto kItemNames = std::to_array<std::string_view>(
    {"Block kinds", "Run lengths", "Configuration sources", "Configurations", "Partitions", "Solid differences",
     "Prediction flags", "Literal endpoints", "Endpoint references", "Contraction flags", "Endpoint differences",
     "DCT flags", "Weight differences", "DCT means", "DCT gaps", "DCT signs", "DCT magnitudes"});

constexpr auto kKindNames = std::to_array<std::string_view>(
    {"Run", "Solid", "Copy of a neighbour", "Predicted endpoints", "Literal endpoints"});

/// XUASTC has no block in the modes without a name.
constexpr auto kModeNames = std::to_array<std::string_view>(
    {"0: luminance", "", "", "", "4: luminance and alpha", "", "6: RGB and scale", "", "8: RGB", "9: RGB and offsets",
     "10: RGB, scale and alpha", "", "12: RGBA", "13: RGBA and offsets"});

/// By the number of subsets, where two planes count as none.
constexpr auto kLayoutNames =
    std::to_array<std::string_view>({"Two planes", "One subset", "Two subsets", "Three subsets"});
constexpr auto kWeightCodingNames = std::to_array<std::string_view>({"Differences", "DCT"});

constexpr BitUse useOf(Item item) {
    if (item >= Item::DctFlag)
        return kSelectorBits;
    return item >= Item::SolidDifference ? kEndpointBits : kPredictionBits;
}

std::span<TracedBlock> startTrace(Trace& trace, const BlockStream& stream, const Slice& slice) {
    trace.useNames = {"Endpoints", "Weights", "Kind and layout"};
    if (slice.profile != Profile::Arithmetic)
        trace.caveat = "All fields of a Zstandard stream are given equal shares of its bits.";
    trace.planes.push_back({.name = "Colour",
                            .blocks = Grid<TracedBlock>(stream.blocks(), {}),
                            .offset = slice.streams[kMain].range.offset,
                            .order = slice.profile == Profile::Zstandard ? BitOrder::LowFirst : BitOrder::HighFirst,
                            .kindTitle = "Kind",
                            .kindNames = {kKindNames.begin(), kKindNames.end()}});
    return trace.planes.back().blocks.values();
}

} // namespace

Ledger::Ledger(const BlockStream& stream, const Slice& slice, StreamRecords records)
    : slice_(slice), statistics_(records.statistics),
      sliceBits_(static_cast<double>(clip(stream.file, stream.range).size()) * 8),
      mainPosition_(slice.main.exactPosition()), commandStart_(slice.main.position()) {
    if (records.trace != nullptr)
        traced_ = startTrace(*records.trace, stream, slice);
    for (unsigned each = kBlockBytes; each < kStreamCount; ++each) {
        const auto stored = static_cast<double>(slice.streams[each].range.length);
        if (const uint64_t inflated = slice.fields.size(static_cast<Stream>(each)); inflated != 0)
            bitsPerField_[each] = kStreamFormats[each].fieldBits * stored / static_cast<double>(inflated);
    }
}

void Ledger::spend(Item item, size_t count, double bits) {
    items_[static_cast<size_t>(item)].add(count, bits);
    commandBits_[useOf(item)] += bits;
}

void Ledger::tookFromMain(Item item, size_t count) {
    const double before = std::exchange(mainPosition_, slice_.main.exactPosition());
    coders_[slice_.profile == Profile::Zstandard ? kPlainBits : kRangeCoder].add(count, mainPosition_ - before);
    spend(item, count, mainPosition_ - before);
}

void Ledger::took(Item item, Stream stream, size_t count) {
    const double bits = bitsPerField_[stream] * static_cast<double>(count);
    coders_[kStreamFormats[stream].isCompressed ? kZstandard : kPlainBits].add(count, bits);
    spend(item, count, bits);
}

void Ledger::charge(Command command, Walk& walk) {
    const std::array<double, kBitUses> bits = std::exchange(commandBits_, {});
    const uint64_t start = std::exchange(commandStart_, slice_.main.position());
    const double allBits = bits[kEndpointBits] + bits[kSelectorBits] + bits[kPredictionBits];
    kinds_[static_cast<size_t>(command.kind)].add(command.blocks, allBits);
    if (command.kind != Kind::Run && command.kind != Kind::Solid) {
        const Configuration& configuration = walk.current().configuration;
        endpointModes_[configuration.endpointMode].add(1, allBits);
        layouts_[configuration.planes() == 2 ? 0 : configuration.subsets].add(1, allBits);
        weightCodings_[walk.coded().usesDct ? 1 : 0].add(1, bits[kSelectorBits]);
    }
    if (traced_.empty())
        return;

    // The blocks of a run share its cost, and the first of them has its place in the stream.
    TracedBlock block{.firstBit = commandStart_, .kind = static_cast<uint8_t>(command.kind)};
    for (size_t use = 0; use < bits.size(); ++use)
        block.bits[use] = static_cast<float>(bits[use] / command.blocks);
    std::ranges::fill(traced_.subspan(walk.index(), command.blocks), block);
    traced_[walk.index()].firstBit = start;
    traced_[walk.index()].storedBits = static_cast<uint32_t>(commandStart_ - start);
}

template <size_t Size>
void Ledger::addTally(std::string_view name, std::string_view counted,
                      const std::array<std::string_view, Size>& rowNames, const std::array<Sum, Size>& sums) const {
    for (size_t row = 0; row < Size; ++row) {
        if (sums[row].count != 0)
            statistics_->tally(name, counted, true).add(rowNames[row], sums[row].count, sums[row].bits);
    }
}

void Ledger::close() const {
    if (statistics_ == nullptr)
        return;
    statistics_->tally("Profiles", "Slices", true)
        .add(kProfileNames[static_cast<size_t>(slice_.profile)], 1, sliceBits_);
    addTally("Entropy coders", "Symbols", kCoderNames, coders_);
    addTally("Coded items", "Symbols", kItemNames, items_);
    addTally("Block kinds", "Blocks", kKindNames, kinds_);
    addTally("Endpoint modes", "Blocks", kModeNames, endpointModes_);
    addTally("Subsets and planes", "Blocks", kLayoutNames, layouts_);
    addTally("Weight coding", "Blocks", kWeightCodingNames, weightCodings_);
}

} // namespace texscope::xuastc
