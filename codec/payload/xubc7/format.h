// The numbers that XUBC7 gives its streams and commands (docs/xubc7.md, "Coded slices" and "Commands").
#pragma once

#include "blocks/bc/bc7.h"
#include "payload/trace.h"

#include <string_view>

namespace texscope::xubc7 {

inline constexpr uint32_t kBlockSide = 4;
inline constexpr size_t kBlockBytes = 16;

/// A slice's first byte, and a coded slice's last.
enum Marker : uint8_t { kCodedSlice = 0xB7, kPlainSlice = 0xB8, kPlainSliceWithAlpha = 0xB9, kEndOfSlice = 0x6A };

/// A stream that starts a family is followed by the family's others.
enum Stream : uint8_t {
    kHeader = 0,
    kCommands = 1,
    kConfigurations = 2,
    kPartitions = 3, ///< Of two subsets, and then of three.
    kPredictors = 5,
    kDcMagnitudes = 6,
    kUnusedStream = 7,
    kAcCoefficients = 8,
    kSigns = 9,
    kParityResiduals = 10,
    kFineResiduals = 11,   ///< By component, for modes 1, 3, 5 and 6.
    kCoarseResiduals = 15, ///< By component, for the other modes.
    kLiteralEndpoints = 19,
    kEndpointReferences = 20,
    kLiteralSelectors = 21,
    kSolidResiduals = 22,
    kSelectorResiduals = 23, ///< Of selectors with two, three and four bits.
    kStripeTable = 26,
    kStreamCount = 27, ///< Streams from this number on are reserved.
};

template <class T>
using ByStream = std::array<T, kStreamCount>;

struct StreamKind {
    std::string_view name;
    unsigned mostPerBlock = 0; ///< In its units. It is 0 if blocks do not read the stream.
    BitUse use = kPredictionBits;
    unsigned unitBits = 8; ///< A position in the stream counts bytes or bits.
};

inline constexpr ByStream<StreamKind> kStreams = {{
    {"Header"},
    {"Commands", 1},
    {"Configurations", 1},
    {"Partitions of two subsets", 1},
    {"Partitions of three subsets", 1},
    {"Weight predictors", 1},
    {"DC magnitudes", 2, kSelectorBits},
    {"Unused"},
    {"AC runs and magnitudes", 60, kSelectorBits},
    {"Signs of coefficients", 32, kSelectorBits, 1},
    {"P-bit residuals", 6, kEndpointBits, 1},
    {"Red residuals of modes 1, 3, 5 and 6", 4, kEndpointBits},
    {"Green residuals of modes 1, 3, 5 and 6", 4, kEndpointBits},
    {"Blue residuals of modes 1, 3, 5 and 6", 4, kEndpointBits},
    {"Alpha residuals of modes 5 and 6", 2, kEndpointBits},
    {"Red residuals of modes 0, 2, 4 and 7", 6, kEndpointBits},
    {"Green residuals of modes 0, 2, 4 and 7", 6, kEndpointBits},
    {"Blue residuals of modes 0, 2, 4 and 7", 6, kEndpointBits},
    {"Alpha residuals of modes 4 and 7", 4, kEndpointBits},
    {"Literal endpoints", 90, kEndpointBits, 1},
    {"Endpoint references", 1},
    {"Literal selectors", 12, kSelectorBits},
    {"Residuals of solid colours", 4, kEndpointBits},
    {"Residuals of 2-bit selectors", 8, kSelectorBits},
    {"Residuals of 3-bit selectors", 8, kSelectorBits},
    {"Residuals of 4-bit selectors", 8, kSelectorBits},
    {"Stripe table"},
}};

[[nodiscard]] constexpr bool isReadByBlocks(unsigned stream) {
    return stream < kStreamCount && kStreams[stream].mostPerBlock != 0;
}

/// The stripe table has a number of 32 bits for each stripe in each of the streams 1 to 25.
inline constexpr size_t kStripedStreams = kStripeTable - kCommands;
inline constexpr size_t kTableBytesPerStripe = kStripedStreams * sizeof(uint32_t);

/// The kinds from `kConfiguredAsNeighbour` on name the left block, the one above, above left and above right.
enum CommandKind : uint8_t { kCopyLeft, kCopyAbove, kSolid, kNewConfiguration, kConfiguredAsNeighbour, kKindCount = 8 };

/// The sources from `kFromNeighbour` on name the same four blocks, and those from `kFromSecondSubset` the first two.
enum EndpointSource : uint8_t { kLiteral, kFromNeighbour, kFromReference = 5, kFromSecondSubset, kSourceCount = 8 };

/// The first byte of every block.
struct Command {
    uint8_t byte = 0;

    [[nodiscard]] constexpr unsigned kind() const { return bitsOf(byte, 0, 3); }
    [[nodiscard]] constexpr unsigned endpointSource() const { return bitsOf(byte, 3, 3); }
    [[nodiscard]] constexpr bool usesDct() const { return bitsOf(byte, 6, 1) != 0; }
    [[nodiscard]] constexpr bool isCodedInFull() const { return kind() >= kNewConfiguration; }
    [[nodiscard]] constexpr bool isValid() const { return byte >> (isCodedInFull() ? 7 : 3) == 0; }
};

/// A BC7 mode with its options.
struct Configuration {
    uint8_t byte = 0;

    [[nodiscard]] constexpr unsigned mode() const { return bitsOf(byte, 0, 3); }
    [[nodiscard]] constexpr unsigned rotation() const { return bitsOf(byte, 3, 2); }
    /// The channel that is stored as component 3, and so has a plane of its own in modes 4 and 5.
    [[nodiscard]] constexpr unsigned separateChannel() const { return (rotation() + kAlpha) % 4; }
    /// With the two reserved bits above it.
    [[nodiscard]] constexpr unsigned swapsSelectors() const { return bitsOf(byte, 5, 3); }
};

[[nodiscard]] constexpr unsigned parityBitsPerSubset(const bc7::Mode& mode) {
    return mode.parity == bc7::Parity::None ? 0 : mode.parity == bc7::Parity::PerSubset ? 1 : 2;
}

inline constexpr unsigned kReferenceCount = 32;
/// The predictors from this one on copy the weights of the block at a reference.
inline constexpr unsigned kFirstCopyingPredictor = 18;
inline constexpr unsigned kPredictorCount = kFirstCopyingPredictor + kReferenceCount;
inline constexpr unsigned kContrastCount = 4;

/// How a block's weights are predicted.
struct Prediction {
    uint8_t byte = 0;

    [[nodiscard]] constexpr unsigned predictor() const { return byte % kPredictorCount; }
    [[nodiscard]] constexpr unsigned contrast() const { return byte / kPredictorCount; }
    [[nodiscard]] constexpr bool predicts() const { return byte != 0; }
    [[nodiscard]] constexpr bool isValid() const {
        return contrast() < kContrastCount && (predictor() != 0 || contrast() == 0);
    }
};

} // namespace texscope::xubc7
