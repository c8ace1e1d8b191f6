// Reads and writes the bits of a BC6H block. Both directions follow one table of the modes' layouts, which is parsed
// while compiling into runs of consecutive bits.

#include "blocks/bc/bc6h_block.h"

namespace texscope::bc6h {
namespace {

struct Description {
    uint8_t number;
    bool hasDifferences;
    /// The fields after the mode, in stored order. "g2:0-3" is bits 0 to 3 of the green of endpoint 2; bits are in hex.
    std::string_view layout;
};

/// The table "Block descriptions for BC6H block modes". The modes of one subset come first and then those of two, each
/// from the most precise endpoints to the least.
// clang-format off
constexpr std::array<Description, 14> kDescriptions = {{
    {.number = 15, .hasDifferences = true,
     .layout = "r0:0-9 g0:0-9 b0:0-9 r1:0-3 r0:F-A g1:0-3 g0:F-A b1:0-3 b0:F-A"},
    {.number = 11, .hasDifferences = true,
     .layout = "r0:0-9 g0:0-9 b0:0-9 r1:0-7 r0:B-A g1:0-7 g0:B-A b1:0-7 b0:B-A"},
    {.number = 7, .hasDifferences = true,
     .layout = "r0:0-9 g0:0-9 b0:0-9 r1:0-8 r0:A g1:0-8 g0:A b1:0-8 b0:A"},
    {.number = 3, .hasDifferences = false,
     .layout = "r0:0-9 g0:0-9 b0:0-9 r1:0-9 g1:0-9 b1:0-9"},
    {.number = 2, .hasDifferences = true,
     .layout = "r0:0-9 g0:0-9 b0:0-9 r1:0-4 r0:A g2:0-3 g1:0-3 g0:A b3:0 g3:0-3 b1:0-3 b0:A b3:1 b2:0-3 r2:0-4 b3:2 "
               "r3:0-4 b3:3"},
    {.number = 6, .hasDifferences = true,
     .layout = "r0:0-9 g0:0-9 b0:0-9 r1:0-3 r0:A g3:4 g2:0-3 g1:0-4 g0:A g3:0-3 b1:0-3 b0:A b3:1 b2:0-3 r2:0-3 b3:0 "
               "b3:2 r3:0-3 g2:4 b3:3"},
    {.number = 10, .hasDifferences = true,
     .layout = "r0:0-9 g0:0-9 b0:0-9 r1:0-3 r0:A b2:4 g2:0-3 g1:0-3 g0:A b3:0 g3:0-3 b1:0-4 b0:A b2:0-3 r2:0-3 "
               "b3:1-2 r3:0-3 b3:4-3"},
    {.number = 0, .hasDifferences = true,
     .layout = "g2:4 b2:4 b3:4 r0:0-9 g0:0-9 b0:0-9 r1:0-4 g3:4 g2:0-3 g1:0-4 b3:0 g3:0-3 b1:0-4 b3:1 b2:0-3 r2:0-4 "
               "b3:2 r3:0-4 b3:3"},
    {.number = 14, .hasDifferences = true,
     .layout = "r0:0-8 b2:4 g0:0-8 g2:4 b0:0-8 b3:4 r1:0-4 g3:4 g2:0-3 g1:0-4 b3:0 g3:0-3 b1:0-4 b3:1 b2:0-3 r2:0-4 "
               "b3:2 r3:0-4 b3:3"},
    {.number = 18, .hasDifferences = true,
     .layout = "r0:0-7 g3:4 b2:4 g0:0-7 b3:2 g2:4 b0:0-7 b3:3-4 r1:0-5 g2:0-3 g1:0-4 b3:0 g3:0-3 b1:0-4 b3:1 b2:0-3 "
               "r2:0-5 r3:0-5"},
    {.number = 22, .hasDifferences = true,
     .layout = "r0:0-7 b3:0 b2:4 g0:0-7 g2:5-4 b0:0-7 g3:5 b3:4 r1:0-4 g3:4 g2:0-3 g1:0-5 g3:0-3 b1:0-4 b3:1 b2:0-3 "
               "r2:0-4 b3:2 r3:0-4 b3:3"},
    {.number = 26, .hasDifferences = true,
     .layout = "r0:0-7 b3:1 b2:4 g0:0-7 b2:5 g2:4 b0:0-7 b3:5-4 r1:0-4 g3:4 g2:0-3 g1:0-4 b3:0 g3:0-3 b1:0-5 b2:0-3 "
               "r2:0-4 b3:2 r3:0-4 b3:3"},
    {.number = 1, .hasDifferences = true,
     .layout = "g2:5 g3:4-5 r0:0-6 b3:0-1 b2:4 g0:0-6 b2:5 b3:2 g2:4 b0:0-6 b3:3 b3:5-4 r1:0-5 g2:0-3 g1:0-5 g3:0-3 "
               "b1:0-5 b2:0-3 r2:0-5 r3:0-5"},
    {.number = 30, .hasDifferences = false,
     .layout = "r0:0-5 g3:4 b3:0-1 b2:4 g0:0-5 g2:5 b2:5 b3:2 g2:4 b0:0-5 g3:5 b3:3 b3:5-4 r1:0-5 g2:0-3 g1:0-5 "
               "g3:0-3 b1:0-5 b2:0-3 r2:0-5 r3:0-5"},
}};
// clang-format on

constexpr unsigned kPartitionBits = 5;
constexpr unsigned kSolidMode = 15;
constexpr size_t kMostRuns = 24;

/// Consecutive stored bits that are consecutive bits of one value. Endpoints 0 and 1 are the first subset's.
struct Run {
    uint8_t endpoint = 0;
    uint8_t channel = 0;
    uint8_t firstBit = 0;
    uint8_t bits = 0;
};

struct Layout {
    std::array<Run, kMostRuns> allRuns{};
    size_t count = 0;

    [[nodiscard]] constexpr std::span<const Run> runs() const { return std::span(allRuns).first(count); }
    [[nodiscard]] constexpr uint8_t bitsOfValue(unsigned endpoint, unsigned channel) const {
        unsigned bits = 0;
        for (const Run run : runs())
            bits += run.endpoint == endpoint && run.channel == channel ? run.bits : 0;
        return static_cast<uint8_t>(bits);
    }
};

/// Adds a field such as "g2:4" or "b0:F-A". One whose bits go downwards takes a run for each.
constexpr void addField(Layout& layout, std::string_view field) {
    const auto digit = [](char hex) { return static_cast<uint8_t>(std::string_view("0123456789ABCDEF").find(hex)); };
    const auto add = [&](int firstBit, int bits) {
        layout.allRuns[layout.count++] = {.endpoint = digit(field[1]),
                                          .channel = static_cast<uint8_t>(std::string_view("rgb").find(field[0])),
                                          .firstBit = static_cast<uint8_t>(firstBit),
                                          .bits = static_cast<uint8_t>(bits)};
    };
    const int first = digit(field[3]);
    const int last = digit(field.back());
    if (last >= first)
        return add(first, last - first + 1);
    for (int bit = first; bit >= last; --bit)
        add(bit, 1);
}

constexpr auto kLayouts = [] {
    std::array<Layout, kDescriptions.size()> layouts;
    for (size_t mode = 0; mode < layouts.size(); ++mode) {
        const std::string_view text = kDescriptions[mode].layout;
        for (size_t start = 0; start < text.size();) {
            const size_t end = std::min(text.find(' ', start), text.size());
            addField(layouts[mode], text.substr(start, end - start));
            start = end + 1;
        }
    }
    return layouts;
}();

constexpr auto kModes = [] {
    std::array<Mode, kDescriptions.size()> modes;
    for (size_t mode = 0; mode < modes.size(); ++mode) {
        const Layout& layout = kLayouts[mode];
        modes[mode] = {
            .number = kDescriptions[mode].number,
            .subsets = static_cast<uint8_t>(layout.bitsOfValue(2, kRed) != 0 ? 2 : 1),
            .endpointBits = layout.bitsOfValue(0, kRed),
            .hasDifferences = kDescriptions[mode].hasDifferences,
            .laterBits = {layout.bitsOfValue(1, kRed), layout.bitsOfValue(1, kGreen), layout.bitsOfValue(1, kBlue)}};
    }
    return modes;
}();

std::span<const Run> runsOf(const Mode& mode) {
    return kLayouts[static_cast<size_t>(&mode - kModes.data())].runs();
}

/// Only the two lowest bits of `bits` count.
unsigned modeBitsOf(uint64_t bits) {
    return bitsOf(bits, 0, 2) < 2 ? 2 : 5;
}

int signExtended(int value, unsigned bits) {
    return static_cast<int>(static_cast<uint32_t>(value) << (32 - bits)) >> (32 - bits);
}

/// Turns round each line whose anchor has the top bit of its selector set, which changes no texel.
void orientForAnchors(unsigned subsets, unsigned number, Lines& lines, BlockValues& selectors) {
    const bc7::Partition& partition = bc7::partition(subsets, number);
    const unsigned last = (1U << selectorBitsFor(subsets)) - 1;
    for (unsigned subset = 0; subset < subsets; ++subset) {
        if (selectors[partition.anchors[subset]] <= last / 2)
            continue;
        std::swap(lines[subset][0], lines[subset][1]);
        for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
            selectors[texel] ^= static_cast<uint8_t>(partition.subsetOf[texel] == subset ? last : 0);
    }
}

} // namespace

const Mode* findMode(unsigned number) {
    const auto mode = std::ranges::find(kModes, number, &Mode::number);
    return mode != kModes.end() ? &*mode : nullptr;
}

Line quantised(const Line& codes, unsigned bits) {
    Line line;
    for (unsigned end = 0; end < 2; ++end) {
        for (unsigned c = 0; c < 3; ++c)
            line[end][c] = quantised(codes[end][c], bits);
    }
    return line;
}

Block inMode(const Sketch& sketch, const Mode& mode) {
    ASSERT(mode.subsets == sketch.subsets);
    Block block{.mode = &mode, .partition = sketch.partition, .selectors = sketch.selectors};
    for (unsigned subset = 0; subset < sketch.subsets; ++subset)
        block.lines[subset] = quantised(sketch.lines[subset], mode.endpointBits);
    return block;
}

bool fitsMode(const Block& block) {
    const Mode& mode = *block.mode;
    if (!mode.hasDifferences)
        return true;
    for (unsigned endpoint = 1; endpoint < 2U * mode.subsets; ++endpoint) {
        for (unsigned c = 0; c < 3; ++c) {
            const int difference = block.lines[endpoint / 2][endpoint % 2][c] - block.lines[0][0][c];
            if (signExtended(difference, mode.laterBits[c]) != difference)
                return false;
        }
    }
    return true;
}

Block inFinestMode(Sketch sketch) {
    orientForAnchors(sketch.subsets, sketch.partition, sketch.lines, sketch.selectors);
    // The last mode of either kind stores no differences, so it always fits.
    Block block;
    for (const Mode& mode : kModes) {
        if (mode.subsets != sketch.subsets)
            continue;
        block = inMode(sketch, mode);
        if (fitsMode(block))
            break;
    }
    return block;
}

Bits128 pack(Block block) {
    const Mode& mode = *block.mode;
    orientForAnchors(mode.subsets, block.partition, block.lines, block.selectors);
    ASSERT(fitsMode(block));
    BlockWriter writer;
    writer.write(mode.number, modeBitsOf(mode.number));
    for (const Run run : runsOf(mode)) {
        int value = block.lines[run.endpoint / 2][run.endpoint % 2][run.channel];
        if (mode.hasDifferences && run.endpoint != 0)
            value -= block.lines[0][0][run.channel];
        writer.write(bitsOf(static_cast<uint32_t>(value), run.firstBit, run.bits), run.bits);
    }
    if (mode.subsets == 2)
        writer.write(block.partition, kPartitionBits);

    const bc7::Partition& partition = bc7::partition(mode.subsets, block.partition);
    uint64_t selectors = 0;
    unsigned bits = 0;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel) {
        selectors |= uint64_t{block.selectors[texel]} << bits;
        bits += selectorBitsFor(mode.subsets) - (partition.isAnchor(texel) ? 1 : 0);
    }
    writer.write(selectors, bits);
    return writer.bits();
}

Bits128 packSolid(const Color& codes) {
    return pack(inMode({.lines = {Line{codes, codes}}}, *findMode(kSolidMode)));
}

std::optional<Block> unpack(Bits128 bits, bool isSigned) {
    BlockReader reader(bits);
    Block block{.mode = findMode(reader.read(modeBitsOf(bits.low)))};
    if (block.mode == nullptr)
        return std::nullopt;
    const Mode& mode = *block.mode;
    for (const Run run : runsOf(mode)) {
        const auto value = static_cast<int>(reader.read(run.bits) << run.firstBit);
        block.lines[run.endpoint / 2][run.endpoint % 2][run.channel] |= value;
    }

    const int endpointMask = (1 << mode.endpointBits) - 1;
    for (unsigned endpoint = 0; endpoint < 2U * mode.subsets; ++endpoint) {
        for (unsigned c = 0; c < 3; ++c) {
            int& value = block.lines[endpoint / 2][endpoint % 2][c];
            if (mode.hasDifferences && endpoint != 0)
                value = (block.lines[0][0][c] + signExtended(value, mode.laterBits[c])) & endpointMask;
            if (isSigned)
                value = signExtended(value, mode.endpointBits);
        }
    }

    block.partition = mode.subsets == 2 ? reader.read(kPartitionBits) : 0;
    const bc7::Partition& partition = bc7::partition(mode.subsets, block.partition);
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        block.selectors[texel] = reader.readByte(selectorBitsFor(mode.subsets) - (partition.isAnchor(texel) ? 1 : 0));
    return block;
}

} // namespace texscope::bc6h
