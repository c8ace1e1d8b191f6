#include "payload/uastc/block.h"

#include "blocks/channels.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::uastc {
namespace {

constexpr auto kModeByFirstBits = [] {
    std::array<uint8_t, 128> modes{};
    modes.fill(kModeCount);
    for (uint8_t mode = 0; mode < kModeCount; ++mode) {
        for (unsigned bits = kModes[mode].code; bits < modes.size(); bits += 1U << kModes[mode].codeBits)
            modes[bits] = mode;
    }
    return modes;
}();

constexpr void readHints(BlockReader& reader, const Mode& mode, Hints& hints) {
    hints.bc1Endpoints = reader.read(1) != 0;
    hints.bc1Weights = mode.hasLongHints && reader.read(1) != 0;
    hints.etcFlipped = reader.read(1) != 0;
    hints.etcDifferential = reader.read(1) != 0;
    for (uint8_t& table : hints.etcTables)
        table = reader.readByte(3);
    if (mode.hasLongHints)
        hints.etcBias = reader.readByte(5);
    if (mode.hasAlpha()) {
        hints.eacTable = reader.readByte(4);
        hints.eacMultiplier = reader.readByte(4);
    }
}

void readSolid(BlockReader& reader, Block& block) {
    for (uint8_t& channel : block.solidColor)
        channel = reader.readByte(8);
    block.hints.etcDifferential = reader.read(1) != 0;
    block.hints.etcTables.fill(reader.readByte(3));
    block.hints.etcSolidSelector = reader.readByte(2);
    for (uint8_t& channel : block.hints.etcSolidColor)
        channel = reader.readByte(5);
}

/// Unlike ASTC, all digits come first, as plain numbers in base 3 or 5.
template <astc::Range Range, unsigned Count>
void readEndpoints(BlockReader& reader, std::array<uint8_t, 18>& values) {
    for (unsigned first = 0; first < Count && Range.radix > 1; first += Range.digitsPerGroup()) {
        const unsigned digits = std::min(Count - first, Range.digitsPerGroup());
        uint32_t number = reader.read(Range.digitBits(digits));
        for (unsigned i = 0; i < digits; ++i, number /= Range.radix)
            values[first + i] = static_cast<uint8_t>(number % Range.radix << Range.bits);
    }
    for (unsigned i = 0; i < Count; ++i)
        values[i] |= reader.readByte(Range.bits);
}

template <unsigned Number>
void unpackMode(Bits128 bits, Block& block) {
    constexpr Mode kMode = kModes[Number];
    BlockReader reader(bits);
    reader.read(kMode.codeBits);
    block.mode = Number;
    if constexpr (Number == kSolidMode) {
        readSolid(reader, block);
    } else {
        readHints(reader, kMode, block.hints);
        astc::DirectBlock& ramps = block.ramps;
        constexpr astc::RangeIndex kRange = astc::rangeWithLevels(kMode.endpointLevels);
        ramps.partitions = kMode.subsets();
        ramps.channels = kMode.channels;
        ramps.weightBits = kMode.weightBits;
        ramps.endpointRange = kRange;
        if constexpr (kMode.subsets() > 1) {
            const Pattern pattern = patternsOf(kMode)[reader.read(patternBits(kMode))];
            ramps.partitionSeed = pattern.astcSeed;
            block.bc7Partition = pattern.bc7Partition;
        }
        if constexpr (kMode.planes == 2)
            ramps.secondPlaneChannel = kMode.channels == 2 ? uint8_t{kAlpha} : reader.readByte(2);
        readEndpoints<astc::kRanges[kRange], kMode.subsets() * kMode.channels * 2U>(reader, ramps.endpoints);

        // The first texel of each subset stores no top bit.
        Bits128 weights = reader.rest();
        const auto addTopBits = [&](unsigned texel) {
            for (unsigned plane = 1; plane <= kMode.planes; ++plane)
                weights = weights.withZeroAt((texel * kMode.planes + plane) * kMode.weightBits - 1);
        };
        addTopBits(0);
        if constexpr (kMode.subsets() > 1) {
            const BlockValues& subsetOf = astc::partitionPattern(kMode.subsets(), ramps.partitionSeed);
            for (unsigned i = 1, seen = 1U << subsetOf[0]; seen + 1 < 1U << kMode.subsets();
                 seen |= 1U << subsetOf[i++]) {
                if ((seen >> subsetOf[i] & 1) == 0)
                    addTopBits(i);
            }
        }
        constexpr unsigned kBits = 16U * kMode.planes * kMode.weightBits;
        ramps.weights = {weights.low & UINT64_MAX >> (64 - std::min(kBits, 64U)),
                         kBits > 64 ? weights.high & UINT16_MAX : 0};
    }
}

template <unsigned... Numbers>
constexpr auto unpackersFor(std::integer_sequence<unsigned, Numbers...> /*modes*/) {
    return std::array{unpackMode<Numbers>...};
}

} // namespace

BlockTexels Block::texels() const {
    return isSolid() ? uniformTexels(solidColor) : ramps.texels();
}

unsigned modeOf(Bits128 bits) {
    return kModeByFirstBits[bits.low & 127];
}

const char* faultOf(Bits128 bits) {
    // By mode, where the pattern stands, its mask, and how many are legal. The reserved mode has none.
    static constexpr auto kPatternFields = [] {
        std::array<std::array<uint8_t, 3>, kModeCount + 1> fields{};
        for (size_t number = 0; number < kModeCount; ++number) {
            const Mode& mode = kModes[number];
            fields[number] = {static_cast<uint8_t>(mode.codeBits + hintBits(mode)),
                              static_cast<uint8_t>((1U << patternBits(mode)) - 1),
                              static_cast<uint8_t>(std::max<size_t>(patternsOf(mode).size(), 1))};
        }
        return fields;
    }();
    const unsigned number = kModeByFirstBits[bits.low & 127];
    if (const auto [first, mask, count] = kPatternFields[number]; (bits.low >> first & mask) < count)
        return nullptr;
    return number == kModeCount ? "has the reserved mode 19" : "names a partition pattern that its mode does not have";
}

void unpackInto(Block& block, Bits128 bits) {
    static constexpr auto kUnpackers = unpackersFor(std::make_integer_sequence<unsigned, kModeCount>());
    block = {};
    if (faultOf(bits) == nullptr) {
        kUnpackers[modeOf(bits)](bits, block);
    } else {
        block.mode = kSolidMode;
        block.solidColor = astc::kErrorColor;
        block.hints.etcSolidColor = {15, 0, 15};
    }
}

std::string describeMode(unsigned mode) {
    if (mode == kSolidMode)
        return "solid colour";
    const Mode& m = kModes[mode];
    const std::string_view channels = m.channels == 2 ? "LA" : m.channels == 3 ? "RGB" : "RGBA";
    const std::string shape = m.planes == 2     ? "2 planes"
                              : m.subsets() > 1 ? fmt::format("{} subsets", m.subsets())
                                                : "1 subset";
    return fmt::format("{}, {}, {} endpoint levels, {}-bit weights", channels, shape, m.endpointLevels, m.weightBits);
}

} // namespace texscope::uastc
