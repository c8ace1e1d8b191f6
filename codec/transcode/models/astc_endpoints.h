#pragma once

#include "blocks/astc/layout.h"
#include "transcode/models/bc7_lines.h"

/// The ways to store two colours as ASTC endpoints (section "LDR Endpoint Decoding", backwards).
namespace texscope::models {

struct StoredLine {
    std::array<uint8_t, 8> values{}; ///< As the integer sequence has them.
    EndpointPair decoded{};
    bool isReversed = false; ///< Whether `decoded` runs from the second wanted colour to the first.
};

/// Blue contraction stores red and green twice as finely, for colours that are near enough to grey.
enum class Contraction : uint8_t { Never, WherePossible };

/// `mode` is `kRgb` or `kRgba`.
[[nodiscard]] StoredLine directLine(const EndpointPair& wanted, astc::EndpointMode mode, astc::RangeIndex range,
                                    Contraction contraction);
/// In the mode `kRgbOffset`. Empty if the colours are too far apart.
[[nodiscard]] std::optional<StoredLine> offsetLine(const EndpointPair& wanted, astc::RangeIndex range);
/// In the mode `kRgbScale`, whose darker colour is a fraction of the brighter one.
[[nodiscard]] StoredLine scaledLine(const EndpointPair& wanted, astc::RangeIndex range);

/// The stored weight that is nearest to a weight out of 64.
[[nodiscard]] uint8_t nearestStoredWeight(astc::RangeIndex range, unsigned weight);

} // namespace texscope::models
