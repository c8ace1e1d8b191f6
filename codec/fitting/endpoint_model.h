#pragma once

#include "fitting/kernels.h"

#include <optional>

namespace texscope::fitting {

/// An endpoint's stored fields, in the order of its model.
using QuantisedEndpoints = std::array<uint8_t, 6>;

/// Texels, added up by the step that each takes.
struct SelectorSums {
    std::array<std::array<uint64_t, 4>, 8> bySelector{}; ///< Red, green, blue and their number.

    void add(Rgba texel, uint8_t step) {
        for (unsigned c = 0; c < 3; ++c)
            bySelector[step][c] += texel[c];
        ++bySelector[step][3];
    }
};

/// The same as means.
struct SelectorMeans {
    explicit SelectorMeans(const SelectorSums& sums);
    std::array<Metric::Point, 8> colors{};
    std::array<float, 8> counts{};
};

/// One kind of 8-byte block whose texels each pick a step of an endpoint. Those of one channel take grey texels.
struct EndpointModel {
    unsigned steps;
    QuantisedEndpoints largest; ///< 0 for a field that it lacks.
    /// Empty for a code that means something else in its format.
    std::optional<Shades> (*shades)(const QuantisedEndpoints& code);
    /// A quick and valid one.
    QuantisedEndpoints (*guess)(const BlockTexels& tile);
    /// The least-squares ones, rounded. Not all need be valid.
    void (*propose)(const SelectorMeans& means, const std::function<void(const QuantisedEndpoints&)>& offer);
    uint64_t (*pack)(const QuantisedEndpoints& code, const BlockValues& steps);

    [[nodiscard]] Palette palette(const QuantisedEndpoints& code, const Metric& metric) const {
        return {shades(code).value(), steps, metric};
    }
};

extern const EndpointModel kBc1Model;       ///< Two colours of 565, the greater first.
extern const EndpointModel kBc4Model;       ///< Two values, the greater first.
extern const EndpointModel kEtcModel;       ///< A colour of 555 and a table, for the whole block.
extern const EndpointModel kEtcCoarseModel; ///< The same in 444.
extern const EndpointModel kEacModel;       ///< Base, multiplier and table.

/// The code with the least error for these texels and steps, as far as a descent from the proposals finds it.
[[nodiscard]] QuantisedEndpoints refit(const EndpointModel& model, const Metric& metric, const SelectorSums& sums,
                                       QuantisedEndpoints start);

struct BlockFit {
    QuantisedEndpoints code;
    BlockValues steps;
    int32_t error;
};
[[nodiscard]] BlockFit withBestSelectors(const EndpointModel& model, const Metric& metric, const Points& points,
                                         const QuantisedEndpoints& code);
/// Takes turns at the steps and the endpoint, at most `rounds` times.
[[nodiscard]] BlockFit fitBlock(const EndpointModel& model, const Metric& metric, const BlockTexels& tile,
                                unsigned rounds);

} // namespace texscope::fitting
