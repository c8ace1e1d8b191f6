#pragma once

#include "blocks/astc/astc.h"

#include <optional>

/// Where the fields of an ASTC block lie. Sections are those of the ASTC chapter of the Khronos Data Format
/// Specification.
namespace texscope::astc {

inline constexpr unsigned kBlockModeBits = 11;
inline constexpr unsigned kMostEndpointValues = 18;
/// A block mode's precision bit chooses between the first six ranges and the next six.
inline constexpr unsigned kRangesPerPrecision = 6;

/// The LDR modes of the section "Color Endpoint Mode". The numbers in between are HDR.
enum EndpointMode : uint8_t {
    kLuminance = 0,
    kLuminanceOffset = 1,
    kLuminanceAlpha = 4,
    kLuminanceAlphaOffset = 5,
    kRgbScale = 6,
    kRgb = 8,
    kRgbOffset = 9,
    kRgbScaleAlpha = 10,
    kRgba = 12,
    kRgbaOffset = 13,
};

struct WeightGrid {
    unsigned width = 0;
    unsigned height = 0;
    unsigned depth = 1;
    unsigned planes = 1;
    RangeIndex range = 0;
    unsigned bits = 0; ///< Of all its weights.

    [[nodiscard]] constexpr unsigned count() const { return width * height * depth * planes; }
};

/// By block mode. A mode that is reserved, or a void extent's, has no grid.
using WeightGrids = std::array<std::optional<WeightGrid>, 1 << kBlockModeBits>;

/// For blocks of two dimensions, and of three. A grid may still be too large for a block, or take too many bits.
extern const WeightGrids kFlatGrids;
extern const WeightGrids kVolumeGrids;

/// Section "Illegal Encodings".
[[nodiscard]] constexpr bool hasLegalSize(const WeightGrid& grid) {
    return grid.count() <= 64 && grid.bits >= 24 && grid.bits <= 96;
}

/// The fields between the block mode and the endpoints, and those that lie below the weights.
struct Layout {
    unsigned partitions = 1;
    unsigned seed = 0;
    std::array<unsigned, 4> endpointModes{};
    /// The bits that are left for the endpoint values.
    unsigned endpointStart = 17;
    unsigned endpointEnd = 0;
    uint8_t secondPlaneChannel = kNoSecondPlane;
};

/// Sections "Block Layout" and "Color Endpoint Mode". The grid must have a legal size.
[[nodiscard]] inline Layout readLayout(Bits128 bits, const WeightGrid& grid) {
    Layout layout{.partitions = bitsOf(bits.low, 11, 2) + 1, .endpointEnd = 128 - grid.bits};
    if (layout.partitions == 1) {
        layout.endpointModes[0] = bitsOf(bits.low, 13, 4);
    } else {
        layout.seed = bitsOf(bits.low, 13, 10);
        layout.endpointStart = 29;
        // With 0 here, all partitions have the mode that follows. Otherwise it is a lowest class plus one, and each
        // partition has one bit to raise its class and two for its mode in that class.
        const unsigned classField = bitsOf(bits.low, 23, 2);
        uint32_t modes = bitsOf(bits.low, 25, 4);
        layout.endpointModes.fill(modes);
        if (classField != 0) {
            const unsigned bitsBelowWeights = 3 * layout.partitions - 4;
            layout.endpointEnd -= bitsBelowWeights;
            modes |= bitsOf(bits.from(layout.endpointEnd), 0, bitsBelowWeights) << 4;
            for (unsigned p = 0; p < layout.partitions; ++p) {
                const unsigned modeClass = classField - 1 + bitsOf(modes, p, 1);
                layout.endpointModes[p] = modeClass << 2 | bitsOf(modes, layout.partitions + 2 * p, 2);
            }
        }
    }
    if (grid.planes == 2) {
        layout.endpointEnd -= 2;
        layout.secondPlaneChannel = static_cast<uint8_t>(bitsOf(bits.from(layout.endpointEnd), 0, 2));
    }
    return layout;
}

/// A mode of class 0 has two values, and each further class two more.
[[nodiscard]] constexpr unsigned valueCount(unsigned endpointMode) {
    return (endpointMode / 4 + 1) * 2;
}

/// A block of one colour.
[[nodiscard]] constexpr bool isVoidExtent(Bits128 bits) {
    return bitsOf(bits.low, 0, 9) == 0x1FC;
}

} // namespace texscope::astc
