#include "blocks/bc/bc6h.h"

#include "blocks/bc/bc7.h"
#include "blocks/description.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

struct Mode {
    uint32_t number;
    bool hasDeltas;
    /// The fields after the mode, in stored order. "g2:0-3" is bits 0 to 3 of the green of endpoint 2; bits are in hex.
    std::string_view layout;
};

// clang-format off
constexpr std::array<Mode, 14> kModes = {{
    {0, true, "g2:4 b2:4 b3:4 r0:0-9 g0:0-9 b0:0-9 r1:0-4 g3:4 g2:0-3 g1:0-4 b3:0 g3:0-3 b1:0-4 b3:1 b2:0-3 r2:0-4 "
              "b3:2 r3:0-4 b3:3"},
    {1, true, "g2:5 g3:4-5 r0:0-6 b3:0-1 b2:4 g0:0-6 b2:5 b3:2 g2:4 b0:0-6 b3:3 b3:5-4 r1:0-5 g2:0-3 g1:0-5 g3:0-3 "
              "b1:0-5 b2:0-3 r2:0-5 r3:0-5"},
    {2, true, "r0:0-9 g0:0-9 b0:0-9 r1:0-4 r0:A g2:0-3 g1:0-3 g0:A b3:0 g3:0-3 b1:0-3 b0:A b3:1 b2:0-3 r2:0-4 b3:2 "
              "r3:0-4 b3:3"},
    {6, true, "r0:0-9 g0:0-9 b0:0-9 r1:0-3 r0:A g3:4 g2:0-3 g1:0-4 g0:A g3:0-3 b1:0-3 b0:A b3:1 b2:0-3 r2:0-3 b3:0 "
              "b3:2 r3:0-3 g2:4 b3:3"},
    {10, true, "r0:0-9 g0:0-9 b0:0-9 r1:0-3 r0:A b2:4 g2:0-3 g1:0-3 g0:A b3:0 g3:0-3 b1:0-4 b0:A b2:0-3 r2:0-3 "
               "b3:1-2 r3:0-3 b3:4-3"},
    {14, true, "r0:0-8 b2:4 g0:0-8 g2:4 b0:0-8 b3:4 r1:0-4 g3:4 g2:0-3 g1:0-4 b3:0 g3:0-3 b1:0-4 b3:1 b2:0-3 r2:0-4 "
               "b3:2 r3:0-4 b3:3"},
    {18, true, "r0:0-7 g3:4 b2:4 g0:0-7 b3:2 g2:4 b0:0-7 b3:3-4 r1:0-5 g2:0-3 g1:0-4 b3:0 g3:0-3 b1:0-4 b3:1 b2:0-3 "
               "r2:0-5 r3:0-5"},
    {22, true, "r0:0-7 b3:0 b2:4 g0:0-7 g2:5-4 b0:0-7 g3:5 b3:4 r1:0-4 g3:4 g2:0-3 g1:0-5 g3:0-3 b1:0-4 b3:1 b2:0-3 "
               "r2:0-4 b3:2 r3:0-4 b3:3"},
    {26, true, "r0:0-7 b3:1 b2:4 g0:0-7 b2:5 g2:4 b0:0-7 b3:5-4 r1:0-4 g3:4 g2:0-3 g1:0-4 b3:0 g3:0-3 b1:0-5 b2:0-3 "
               "r2:0-4 b3:2 r3:0-4 b3:3"},
    {30, false, "r0:0-5 g3:4 b3:0-1 b2:4 g0:0-5 g2:5 b2:5 b3:2 g2:4 b0:0-5 g3:5 b3:3 b3:5-4 r1:0-5 g2:0-3 g1:0-5 "
                "g3:0-3 b1:0-5 b2:0-3 r2:0-5 r3:0-5"},
    {3, false, "r0:0-9 g0:0-9 b0:0-9 r1:0-9 g1:0-9 b1:0-9"},
    {7, true, "r0:0-9 g0:0-9 b0:0-9 r1:0-8 r0:A g1:0-8 g0:A b1:0-8 b0:A"},
    {11, true, "r0:0-9 g0:0-9 b0:0-9 r1:0-7 r0:B-A g1:0-7 g0:B-A b1:0-7 b0:B-A"},
    {15, true, "r0:0-9 g0:0-9 b0:0-9 r1:0-3 r0:F-A g1:0-3 g0:F-A b1:0-3 b0:F-A"},
}};
// clang-format on

/// A layout, bit by bit. A value is numbered 3 × endpoint + channel.
struct Scatter {
    std::array<std::array<uint8_t, 2>, 75> valueAndBit{};
    size_t count = 0;
    std::array<uint8_t, 12> widths{};
};

constexpr Scatter scatterOf(std::string_view layout) {
    constexpr std::string_view kDigits = "0123456789ABCDEF";
    Scatter scatter;
    for (size_t at = 0; at < layout.size();) {
        const size_t value = 3 * kDigits.find(layout[at + 1]) + std::string_view("rgb").find(layout[at]);
        const bool isRun = at + 4 < layout.size() && layout[at + 4] == '-';
        const size_t first = kDigits.find(layout[at + 3]);
        const size_t last = isRun ? kDigits.find(layout[at + 5]) : first;
        for (size_t i = 0; i <= std::max(first, last) - std::min(first, last); ++i, ++scatter.widths[value])
            scatter.valueAndBit[scatter.count++] = {static_cast<uint8_t>(value),
                                                    static_cast<uint8_t>(last > first ? first + i : first - i)};
        at += isRun ? 7 : 5;
    }
    return scatter;
}

constexpr auto kScatters = [] {
    std::array<Scatter, kModes.size()> scatters;
    std::ranges::transform(kModes, scatters.begin(), scatterOf, &Mode::layout);
    return scatters;
}();

struct Block {
    uint32_t mode = 0;
    unsigned subsets = 1;
    unsigned partition = 0;
    unsigned endpointBits = 0;
    std::array<int, 12> endpoints{};
    BlockValues indices{};
};

int signExtended(int value, unsigned bits) {
    return static_cast<int>(static_cast<uint32_t>(value) << (32 - bits)) >> (32 - bits);
}

/// Empty for a reserved mode.
std::optional<Block> unpack(Bits128 bits, bool isSigned) {
    BlockReader reader(bits);
    Block block{reader.read((bits.low & 2) == 0 ? 2 : 5)};
    const auto* mode = std::ranges::find(kModes, block.mode, &Mode::number);
    if (mode == kModes.end())
        return std::nullopt;
    const Scatter& scatter = kScatters[static_cast<size_t>(mode - kModes.begin())];
    for (const auto& [value, bit] : std::span(scatter.valueAndBit).first(scatter.count))
        block.endpoints[value] |= static_cast<int>(reader.read(1) << bit);
    block.subsets = scatter.widths[6] != 0 ? 2 : 1;
    block.endpointBits = scatter.widths[0];
    for (unsigned i = 0; i < 6 * block.subsets; ++i) {
        int& value = block.endpoints[i];
        if (i >= 3 && mode->hasDeltas)
            value = (block.endpoints[i % 3] + signExtended(value, scatter.widths[i])) & ((1 << block.endpointBits) - 1);
        value = isSigned ? signExtended(value, block.endpointBits) : value;
    }
    block.partition = block.subsets == 2 ? reader.read(5) : 0;
    const bc7::Partition& partition = bc7::partition(block.subsets, block.partition);
    for (unsigned i = 0; i < 16; ++i)
        block.indices[i] = reader.readByte(5 - block.subsets - (partition.anchors[partition.subsetOf[i]] == i ? 1 : 0));
    return block;
}

/// To 16 bits, or to a sign and 15.
int widened(int value, unsigned bits, bool isSigned) {
    const int size = std::abs(value);
    if (bits == 16 || size == 0)
        return value;
    const unsigned signBits = isSigned ? 1 : 0;
    const int wide = size >= (1 << (bits - signBits)) - 1 ? 0xFFFF >> signBits : ((size << 15) + 0x4000) >> (bits - 1);
    return value < 0 ? -wide : wide;
}

template <bool IsSigned>
FloatBlockTexels decode(Bits128 bits) {
    FloatBlockTexels tile;
    tile.fill({0, 0, 0, 1});
    auto block = unpack(bits, IsSigned);
    if (!block)
        return tile;
    for (int& value : block->endpoints)
        value = widened(value, block->endpointBits, IsSigned);
    const BlockValues& subsetOf = bc7::partition(block->subsets, block->partition).subsetOf;
    for (unsigned i = 0; i < 16; ++i) {
        const auto weight = static_cast<int>(bc7::weight(block->indices[i], 5 - block->subsets));
        const int* ends = &block->endpoints[size_t{6} * subsetOf[i]];
        for (unsigned c = 0; c < 3; ++c) {
            const int blended = (ends[c] * (64 - weight) + ends[c + 3] * weight + 32) >> 6;
            // The factor keeps the result below infinity's bits.
            const int size = std::abs(blended) * 31 >> (IsSigned ? 5 : 6);
            tile[i][c] = floatOfHalf(static_cast<uint16_t>(blended < 0 ? size | 0x8000 : size));
        }
    }
    return tile;
}

BlockFields describeBlock(const BlockFormat& format, Bytes bytes) {
    const auto block = unpack(load<Bits128>(bytes.data()), &format == &kBc6hSignedFormat);
    if (!block)
        return {{"Mode", "reserved"}};
    BlockFields fields = {{"Mode", fmt::format("{}: endpoints of {} bits", block->mode, block->endpointBits)}};
    if (block->subsets == 2)
        fields.push_back({fmt::format("Partition {}", block->partition),
                          describe::perTexel(bc7::partition(2, block->partition).subsetOf)});
    for (size_t s = 0; s < block->subsets; ++s) {
        const int* e = &block->endpoints[6 * s];
        fields.push_back(
            {fmt::format("Endpoints {}", s), fmt::format("{} {} {} to {} {} {}", e[0], e[1], e[2], e[3], e[4], e[5])});
    }
    fields.push_back({"Indices", describe::perTexel(block->indices)});
    return fields;
}

} // namespace

const BlockFormat kBc6hFormat =
    floatBlockFormat<Bits128, decode<false>>("BC6H", 3, 0x8E8F, describeBlock, Values::Unbounded);
const BlockFormat kBc6hSignedFormat =
    floatBlockFormat<Bits128, decode<true>>("BC6H signed", 3, 0x8E8E, describeBlock, Values::Unbounded);

} // namespace texscope
