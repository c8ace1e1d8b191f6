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

/// The table "Block descriptions for BC6H block modes".
// clang-format off
constexpr std::array<Mode, 14> kModes = {{
    {.number = 0, .hasDeltas = true,
     .layout = "g2:4 b2:4 b3:4 r0:0-9 g0:0-9 b0:0-9 r1:0-4 g3:4 g2:0-3 g1:0-4 b3:0 g3:0-3 b1:0-4 b3:1 b2:0-3 r2:0-4 "
               "b3:2 r3:0-4 b3:3"},
    {.number = 1, .hasDeltas = true,
     .layout = "g2:5 g3:4-5 r0:0-6 b3:0-1 b2:4 g0:0-6 b2:5 b3:2 g2:4 b0:0-6 b3:3 b3:5-4 r1:0-5 g2:0-3 g1:0-5 g3:0-3 "
               "b1:0-5 b2:0-3 r2:0-5 r3:0-5"},
    {.number = 2, .hasDeltas = true,
     .layout = "r0:0-9 g0:0-9 b0:0-9 r1:0-4 r0:A g2:0-3 g1:0-3 g0:A b3:0 g3:0-3 b1:0-3 b0:A b3:1 b2:0-3 r2:0-4 b3:2 "
               "r3:0-4 b3:3"},
    {.number = 6, .hasDeltas = true,
     .layout = "r0:0-9 g0:0-9 b0:0-9 r1:0-3 r0:A g3:4 g2:0-3 g1:0-4 g0:A g3:0-3 b1:0-3 b0:A b3:1 b2:0-3 r2:0-3 b3:0 "
               "b3:2 r3:0-3 g2:4 b3:3"},
    {.number = 10, .hasDeltas = true,
     .layout = "r0:0-9 g0:0-9 b0:0-9 r1:0-3 r0:A b2:4 g2:0-3 g1:0-3 g0:A b3:0 g3:0-3 b1:0-4 b0:A b2:0-3 r2:0-3 "
               "b3:1-2 r3:0-3 b3:4-3"},
    {.number = 14, .hasDeltas = true,
     .layout = "r0:0-8 b2:4 g0:0-8 g2:4 b0:0-8 b3:4 r1:0-4 g3:4 g2:0-3 g1:0-4 b3:0 g3:0-3 b1:0-4 b3:1 b2:0-3 r2:0-4 "
               "b3:2 r3:0-4 b3:3"},
    {.number = 18, .hasDeltas = true,
     .layout = "r0:0-7 g3:4 b2:4 g0:0-7 b3:2 g2:4 b0:0-7 b3:3-4 r1:0-5 g2:0-3 g1:0-4 b3:0 g3:0-3 b1:0-4 b3:1 b2:0-3 "
               "r2:0-5 r3:0-5"},
    {.number = 22, .hasDeltas = true,
     .layout = "r0:0-7 b3:0 b2:4 g0:0-7 g2:5-4 b0:0-7 g3:5 b3:4 r1:0-4 g3:4 g2:0-3 g1:0-5 g3:0-3 b1:0-4 b3:1 b2:0-3 "
               "r2:0-4 b3:2 r3:0-4 b3:3"},
    {.number = 26, .hasDeltas = true,
     .layout = "r0:0-7 b3:1 b2:4 g0:0-7 b2:5 g2:4 b0:0-7 b3:5-4 r1:0-4 g3:4 g2:0-3 g1:0-4 b3:0 g3:0-3 b1:0-5 b2:0-3 "
               "r2:0-4 b3:2 r3:0-4 b3:3"},
    {.number = 30, .hasDeltas = false,
     .layout = "r0:0-5 g3:4 b3:0-1 b2:4 g0:0-5 g2:5 b2:5 b3:2 g2:4 b0:0-5 g3:5 b3:3 b3:5-4 r1:0-5 g2:0-3 g1:0-5 "
               "g3:0-3 b1:0-5 b2:0-3 r2:0-5 r3:0-5"},
    {.number = 3, .hasDeltas = false,
     .layout = "r0:0-9 g0:0-9 b0:0-9 r1:0-9 g1:0-9 b1:0-9"},
    {.number = 7, .hasDeltas = true,
     .layout = "r0:0-9 g0:0-9 b0:0-9 r1:0-8 r0:A g1:0-8 g0:A b1:0-8 b0:A"},
    {.number = 11, .hasDeltas = true,
     .layout = "r0:0-9 g0:0-9 b0:0-9 r1:0-7 r0:B-A g1:0-7 g0:B-A b1:0-7 b0:B-A"},
    {.number = 15, .hasDeltas = true,
     .layout = "r0:0-9 g0:0-9 b0:0-9 r1:0-3 r0:F-A g1:0-3 g0:F-A b1:0-3 b0:F-A"},
}};
// clang-format on

/// Three channels of up to four endpoints. A value is numbered 3 × endpoint + channel.
constexpr size_t kEndpointValues = 12;
constexpr unsigned kValuesPerSubset = 6;
constexpr size_t kMostEndpointBits = 75;

/// Where one stored bit belongs.
struct BitPlace {
    uint8_t value = 0;
    uint8_t bit = 0;
};

/// A mode's layout, bit by bit.
struct Scatter {
    std::array<BitPlace, kMostEndpointBits> places{};
    size_t count = 0;
    std::array<uint8_t, kEndpointValues> bitsOfValue{};
};

/// Adds a field such as "g2:4" or "b0:F-A", whose bits may run downwards.
constexpr void addField(Scatter& scatter, std::string_view field) {
    const auto digit = [](char hex) { return static_cast<int>(std::string_view("0123456789ABCDEF").find(hex)); };
    const auto channel = static_cast<int>(std::string_view("rgb").find(field[0]));
    const auto value = static_cast<uint8_t>(3 * digit(field[1]) + channel);
    const int first = digit(field[3]);
    const int last = digit(field.back());
    const int direction = last >= first ? 1 : -1;
    for (int bit = first; bit != last + direction; bit += direction) {
        scatter.places[scatter.count++] = {.value = value, .bit = static_cast<uint8_t>(bit)};
        ++scatter.bitsOfValue[value];
    }
}

constexpr auto kScatters = [] {
    std::array<Scatter, kModes.size()> scatters;
    for (size_t mode = 0; mode < kModes.size(); ++mode) {
        const std::string_view layout = kModes[mode].layout;
        for (size_t start = 0; start < layout.size();) {
            const size_t end = std::min(layout.find(' ', start), layout.size());
            addField(scatters[mode], layout.substr(start, end - start));
            start = end + 1;
        }
    }
    return scatters;
}();

struct Block {
    uint32_t mode = 0;
    unsigned subsets = 1;
    unsigned partition = 0;
    unsigned endpointBits = 0;
    std::array<int, kEndpointValues> endpoints{};
    BlockValues selectors{};

    [[nodiscard]] unsigned selectorBits() const { return subsets == 2 ? 3 : 4; }
};

int signExtended(int value, unsigned bits) {
    return static_cast<int>(static_cast<uint32_t>(value) << (32 - bits)) >> (32 - bits);
}

/// Empty for a reserved mode.
std::optional<Block> unpack(Bits128 bits, bool isSigned) {
    BlockReader reader(bits);
    const unsigned modeBits = bitsOf(bits.low, 0, 2) < 2 ? 2 : 5;
    Block block{.mode = reader.read(modeBits)};
    const auto* mode = std::ranges::find(kModes, block.mode, &Mode::number);
    if (mode == kModes.end())
        return std::nullopt;
    const Scatter& scatter = kScatters[static_cast<size_t>(mode - kModes.begin())];
    for (const BitPlace place : std::span(scatter.places).first(scatter.count))
        block.endpoints[place.value] |= static_cast<int>(reader.read(1) << place.bit);
    block.subsets = scatter.bitsOfValue[kValuesPerSubset] != 0 ? 2 : 1;
    block.endpointBits = scatter.bitsOfValue[0];

    const int endpointMask = (1 << block.endpointBits) - 1;
    for (unsigned i = 0; i < kValuesPerSubset * block.subsets; ++i) {
        int& value = block.endpoints[i];
        const bool isDelta = mode->hasDeltas && i >= 3;
        if (isDelta)
            value = (block.endpoints[i % 3] + signExtended(value, scatter.bitsOfValue[i])) & endpointMask;
        if (isSigned)
            value = signExtended(value, block.endpointBits);
    }

    block.partition = block.subsets == 2 ? reader.read(5) : 0;
    const bc7::Partition& partition = bc7::partition(block.subsets, block.partition);
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        block.selectors[texel] = reader.readByte(block.selectorBits() - (partition.isAnchor(texel) ? 1 : 0));
    return block;
}

/// To 16 bits, or to a sign and 15. Zero and the largest value reach the ends, and the others the middle of their span.
int widened(int value, unsigned bits, bool isSigned) {
    const int magnitude = std::abs(value);
    if (bits == 16 || magnitude == 0)
        return value;
    const unsigned signBits = isSigned ? 1 : 0;
    const int largest = (1 << (bits - signBits)) - 1;
    const int wide = magnitude >= largest ? 0xFFFF >> signBits : ((magnitude << 15) + 0x4000) >> (bits - 1);
    return value < 0 ? -wide : wide;
}

template <bool IsSigned>
FloatBlockTexels decode(Bits128 bits) {
    FloatBlockTexels texels;
    texels.fill({0, 0, 0, 1});
    auto block = unpack(bits, IsSigned);
    if (!block)
        return texels;
    for (int& value : block->endpoints)
        value = widened(value, block->endpointBits, IsSigned);
    const BlockValues& subsetOf = bc7::partition(block->subsets, block->partition).subsetOf;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel) {
        const auto weight = static_cast<int>(bc7::weight(block->selectors[texel], block->selectorBits()));
        const int* first = &block->endpoints[size_t{kValuesPerSubset} * subsetOf[texel]];
        const int* second = first + 3;
        for (unsigned c = 0; c < 3; ++c) {
            const int blended = (first[c] * (64 - weight) + second[c] * weight + 32) >> 6;
            // The factor of 31/32, or of 31/64 without a sign, keeps the result below the bits of infinity.
            const int magnitude = std::abs(blended) * 31 >> (IsSigned ? 5 : 6);
            texels[texel][c] = floatOfHalf(static_cast<uint16_t>(blended < 0 ? magnitude | 0x8000 : magnitude));
        }
    }
    return texels;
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
        const int* e = &block->endpoints[kValuesPerSubset * s];
        fields.push_back(
            {fmt::format("Endpoints {}", s), fmt::format("{} {} {} to {} {} {}", e[0], e[1], e[2], e[3], e[4], e[5])});
    }
    fields.push_back({"Selectors", describe::perTexel(block->selectors)});
    return fields;
}

} // namespace

const BlockFormat kBc6hFormat{
    .name = "BC6H",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 16,
    .channels = 3,
    .glFormat = 0x8E8F, // GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT
    .decodeRows = narrowRows,
    .describe = describeBlock,
    .decodeFloatRows = decodeBlockRows<Bits128, decode<false>, FloatTexel>,
    .values = Values::Unbounded,
};

const BlockFormat kBc6hSignedFormat{
    .name = "BC6H signed",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 16,
    .channels = 3,
    .glFormat = 0x8E8E, // GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT
    .decodeRows = narrowRows,
    .describe = describeBlock,
    .decodeFloatRows = decodeBlockRows<Bits128, decode<true>, FloatTexel>,
    .values = Values::Unbounded,
};

} // namespace texscope
