// Unpacks a UASTC block. Sections are those of "Universal ASTC Compressed Texture Images" in the Khronos Data Format
// Specification.
//
// UASTC is a subset of ASTC 4×4 in a simpler layout of 128 bits, with hints that shorten the transcodes to other
// formats. From bit 0, a block has (section "Bitstream format"):
//
//     Mode           2 to 7 bits, which fix the sizes of all that follows
//     Hints          15 to 23 bits, for BC1, ETC1 and EAC
//     Pattern        4 or 5 bits, if there are two or three subsets
//     Plane channel  2 bits, if one of red, green, blue and alpha has weights of its own
//     Endpoints      by subset, then by channel, then first and second
//     Weights        by texel, then by plane
//
// Mode 8 has one colour and ETC1 hints instead (section "Solid color blocks"). Every other block is unpacked to an
// `astc::DirectBlock`, so that ASTC's code decodes it. Each mode has its own instance of the unpacker, in which every
// size is a constant.

#include "payload/uastc/block.h"

#include "blocks/channels.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::uastc {
namespace {

constexpr unsigned kLongestModeCode = 7;

/// Section "Mode Index". A shorter code fills every entry that it begins.
constexpr auto kModeByFirstBits = [] {
    std::array<uint8_t, 1 << kLongestModeCode> modes{};
    modes.fill(kModeCount);
    for (uint8_t mode = 0; mode < kModeCount; ++mode) {
        for (unsigned bits = kModes[mode].code; bits < modes.size(); bits += 1U << kModes[mode].codeBits)
            modes[bits] = mode;
    }
    return modes;
}();

/// Where a mode stores its pattern, so that `faultOf` can check a block without unpacking it.
struct PatternField {
    uint8_t firstBit = 0;
    uint8_t mask = 0;
    uint8_t legalValues = 0;
};

/// By mode. One without patterns reads a 0, which is legal. The reserved mode comes last, and has no legal value.
constexpr auto kPatternFields = [] {
    std::array<PatternField, kModeCount + 1> fields{};
    for (size_t number = 0; number < kModeCount; ++number) {
        const Mode& mode = kModes[number];
        fields[number] = {.firstBit = static_cast<uint8_t>(mode.codeBits + hintBits(mode)),
                          .mask = static_cast<uint8_t>((1U << patternBits(mode)) - 1),
                          .legalValues = static_cast<uint8_t>(std::max<size_t>(patternsOf(mode).size(), 1))};
    }
    return fields;
}();

/// Section "Configuration".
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

/// Section "Solid color blocks".
void readSolid(BlockReader& reader, Block& block) {
    for (uint8_t& channel : block.solidColor)
        channel = reader.readByte(8);
    block.hints.etcDifferential = reader.read(1) != 0;
    block.hints.etcTables.fill(reader.readByte(3));
    block.hints.etcSolidSelector = reader.readByte(2);
    for (uint8_t& channel : block.hints.etcSolidColor)
        channel = reader.readByte(5);
}

/// Section "Endpoint encoding". A value is a trit or a quint above some plain bits. ASTC interleaves the two, but here
/// all digits come first, and each group of them is an ordinary number in base 3 or 5.
template <astc::Range Range, unsigned Count>
void readEndpoints(BlockReader& reader, std::array<uint8_t, 18>& values) {
    if constexpr (Range.radix > 1) {
        for (unsigned first = 0; first < Count; first += Range.digitsPerGroup()) {
            const unsigned digits = std::min(Count - first, Range.digitsPerGroup());
            uint32_t number = reader.read(Range.digitBits(digits));
            for (unsigned i = 0; i < digits; ++i) {
                values[first + i] = static_cast<uint8_t>(number % Range.radix << Range.bits);
                number /= Range.radix;
            }
        }
    }
    for (unsigned i = 0; i < Count; ++i)
        values[i] |= reader.readByte(Range.bits);
}

/// Gives the weights of an anchor their top bits back. The weights before it must already have their full size.
template <unsigned Number>
constexpr Bits128 withAnchorWidened(Bits128 weights, unsigned anchor) {
    constexpr Mode kMode = kModes[Number];
    for (unsigned plane = 0; plane < kMode.planes; ++plane) {
        const unsigned firstBit = (anchor * kMode.planes + plane) * kMode.weightBits;
        weights = weights.withZeroAt(firstBit + kMode.weightBits - 1);
    }
    return weights;
}

/// Sections "anchor_indices" and "Weight encoding". The first texel of each subset is its anchor. An encoder can always
/// clear the top bit of the anchor's weight by swapping the subset's endpoints, so that bit is not stored. With those
/// zeros put back, all weights have one size, as ASTC wants them, and none has to be read on its own.
template <unsigned Number>
Bits128 readWeights(Bits128 stored, unsigned partitionSeed) {
    constexpr Mode kMode = kModes[Number];
    Bits128 weights = withAnchorWidened<Number>(stored, 0);
    if constexpr (kMode.subsets() > 1) {
        constexpr unsigned kAllSubsets = (1U << kMode.subsets()) - 1;
        const BlockValues& subsetOf = astc::partitionPattern(kMode.subsets(), partitionSeed);
        unsigned anchoredSubsets = 1U << subsetOf[0];
        // Every pattern of UASTC uses all of its subsets, so this ends inside the block.
        for (unsigned texel = 1; anchoredSubsets != kAllSubsets; ++texel) {
            const unsigned subset = 1U << subsetOf[texel];
            if ((anchoredSubsets & subset) == 0)
                weights = withAnchorWidened<Number>(weights, texel);
            anchoredSubsets |= subset;
        }
    }
    // The block's spare bits follow the weights, and must not reach a transcoded block.
    return weights.lowest(kTexelsPerBlock * kMode.planes * kMode.weightBits);
}

template <unsigned Number>
void unpackMode(Bits128 bits, Block& block) {
    constexpr Mode kMode = kModes[Number];
    BlockReader reader(bits);
    reader.skip(kMode.codeBits);
    block.mode = Number;
    if constexpr (Number == kSolidMode) {
        readSolid(reader, block);
    } else {
        readHints(reader, kMode, block.hints);
        astc::DirectBlock& direct = block.interpolated;
        constexpr astc::RangeIndex kRange = kMode.endpointRange();
        direct.partitions = kMode.subsets();
        direct.channels = kMode.channels;
        direct.weightBits = kMode.weightBits;
        direct.endpointRange = kRange;
        if constexpr (kMode.subsets() > 1) {
            const Pattern pattern = patternsOf(kMode)[reader.read(patternBits(kMode))];
            direct.partitionSeed = pattern.astcSeed;
            block.bc7Partition = pattern.bc7Partition;
        }
        if constexpr (kMode.storesPlaneChannel())
            direct.secondPlaneChannel = reader.readByte(kPlaneChannelBits);
        else if constexpr (kMode.planes == 2)
            direct.secondPlaneChannel = kAlpha;
        readEndpoints<astc::kRanges[kRange], kMode.endpointValues()>(reader, direct.endpoints);
        direct.weights = readWeights<Number>(reader.rest(), direct.partitionSeed);
    }
}

template <unsigned... Numbers>
constexpr auto unpackersFor(std::integer_sequence<unsigned, Numbers...> /*modes*/) {
    return std::array{unpackMode<Numbers>...};
}

} // namespace

BlockTexels Block::texels() const {
    return isSolid() ? uniformTexels(solidColor) : interpolated.texels();
}

unsigned modeOf(Bits128 bits) {
    return kModeByFirstBits[bitsOf(bits.low, 0, kLongestModeCode)];
}

const char* faultOf(Bits128 bits) {
    const unsigned number = modeOf(bits);
    const PatternField pattern = kPatternFields[number];
    if ((bits.low >> pattern.firstBit & pattern.mask) < pattern.legalValues)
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
        block.hints.etcSolidColor = {15, 0, 15}; // The same magenta, in the four bits of an individual ETC1 block.
    }
}

std::string describeMode(unsigned number) {
    ASSERT(number < kModeCount);
    if (number == kSolidMode)
        return "solid colour";
    const Mode& mode = kModes[number];
    constexpr std::array<std::string_view, 3> kChannelNames = {"LA", "RGB", "RGBA"};
    std::string shape = "1 subset";
    if (mode.planes == 2)
        shape = "2 planes";
    else if (mode.subsets() > 1)
        shape = fmt::format("{} subsets", mode.subsets());
    return fmt::format("{}, {}, {} endpoint levels, {}-bit weights", kChannelNames[mode.channels - 2], shape,
                       mode.endpointLevels, mode.weightBits);
}

} // namespace texscope::uastc
