#pragma once

#include "fitting/kernels.h"

#include <optional>

namespace texscope::fitting {

/// An endpoint's stored fields, in the order of its model.
using EndpointCode = std::array<uint8_t, 6>;

/// Texels, added up by the step that each takes.
struct StepSums {
    std::array<std::array<uint64_t, 4>, 8> byStep{}; ///< Red, green, blue and their number.

    void add(Rgba texel, uint8_t step) {
        for (unsigned c = 0; c < 3; ++c)
            byStep[step][c] += texel[c];
        ++byStep[step][3];
    }
};

/// The same as means.
struct StepMeans {
    explicit StepMeans(const StepSums& sums);
    std::array<Metric::Point, 8> colors{};
    std::array<float, 8> counts{};
};

/// One kind of 8-byte block whose texels each pick a step of an endpoint. Those of one channel take grey texels.
struct EndpointModel {
    unsigned steps;
    EndpointCode largest; ///< 0 for a field that it lacks.
    /// Empty for a code that means something else in its format.
    std::optional<Shades> (*shades)(const EndpointCode& code);
    /// A quick and valid one.
    EndpointCode (*guess)(const Tile& tile);
    /// The least-squares ones, rounded. Not all need be valid.
    void (*propose)(const StepMeans& means, const std::function<void(const EndpointCode&)>& offer);
    uint64_t (*pack)(const EndpointCode& code, const TileValues& steps);

    [[nodiscard]] Palette palette(const EndpointCode& code, const Metric& metric) const {
        return {shades(code).value(), steps, metric};
    }
};

extern const EndpointModel kBc1Model;       ///< Two colours of 565, the greater first.
extern const EndpointModel kBc4Model;       ///< Two values, the greater first.
extern const EndpointModel kEtcModel;       ///< A colour of 555 and a table, for the whole block.
extern const EndpointModel kEtcCoarseModel; ///< The same in 444.
extern const EndpointModel kEacModel;       ///< Base, multiplier and table.

/// The code with the least error for these texels and steps, as far as a descent from the proposals finds it.
[[nodiscard]] EndpointCode refit(const EndpointModel& model, const Metric& metric, const StepSums& sums,
                                 EndpointCode start);

struct BlockFit {
    EndpointCode code;
    TileValues steps;
    int32_t error;
};
[[nodiscard]] BlockFit withBestSteps(const EndpointModel& model, const Metric& metric, const Points& points,
                                     const EndpointCode& code);
/// Takes turns at the steps and the endpoint, at most `rounds` times.
[[nodiscard]] BlockFit fitBlock(const EndpointModel& model, const Metric& metric, const Tile& tile, unsigned rounds);

} // namespace texscope::fitting
