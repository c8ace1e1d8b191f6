// What the stages of the UASTC HDR 6×6 decoder share. hdr6x6.cpp has the overview.
#pragma once

#include "blocks/astc/integers.h"
#include "core/grid.h"

namespace texscope::hdr6x6 {

inline constexpr Extent kBlockSize = {6, 6};
inline constexpr unsigned kHeaderBytes = 6;
inline constexpr unsigned kEndMarker = 0xA742;
inline constexpr unsigned kEndMarkerBits = 16;

/// A solid block has three halves without their signs.
inline constexpr unsigned kSolidChannelBits = 15;
inline constexpr unsigned kSolidCommandBits = 3;
inline constexpr unsigned kRunCommandBits = 3;
/// Each digit of a run's length has one more bit above it, which says whether another follows.
inline constexpr unsigned kRunDigitBits = 5;

/// The values are the signatures.
enum class Version : uint16_t { V16 = 0xABCD, V20 = 0xABCE };

/// How a block is coded. The first five are the endpoint sources of a block command, as the stream numbers them.
enum Coding : uint8_t { kRaw, kCopyLeft, kCopyAbove, kDeltaLeft, kDeltaAbove, kReuse, kSolid, kRun, kCodings };
inline constexpr unsigned kEndpointSources = kReuse;

using Endpoints = std::array<uint8_t, 12>;

/// What later blocks can take from a block: all but its weights.
struct Record {
    static constexpr uint8_t kSolidMode = 255;

    Endpoints endpoints; ///< Stored values, subset by subset.
    uint16_t seed;
    uint8_t mode;
    /// Endpoints that were copied keep their range, so this need not be the mode's.
    astc::RangeIndex endpointRange;
};

/// Consecutive blocks with the same bits: one that a command describes, and those of any runs after it.
struct ParsedBlock {
    Record record;
    uint64_t payloadBit; ///< Where its weights are, or its solid colour.
    uint32_t count;
};

/// A stream's bits at any position, since weights are read long after they were passed. Past the end they are zeros.
class StreamBits {
public:
    static constexpr unsigned kWindow = 56;

    explicit StreamBits(Bytes bytes) : bytes_(bytes) {}

    /// At least `kWindow` bits.
    [[nodiscard]] uint64_t from(uint64_t position) const {
        const uint64_t byte = position / 8;
        return (byte + 8 <= bytes_.size() ? load<uint64_t>(bytes_.data() + byte) : tailFrom(byte)) >> position % 8;
    }
    /// `count` is at most 32.
    [[nodiscard]] uint32_t field(uint64_t position, unsigned count) const {
        return static_cast<uint32_t>(from(position) & ((uint64_t{1} << count) - 1));
    }
    [[nodiscard]] uint64_t size() const { return uint64_t{bytes_.size()} * 8; }

private:
    [[nodiscard]] uint64_t tailFrom(uint64_t byte) const;

    Bytes bytes_;
};

} // namespace texscope::hdr6x6
