// BC1, BC4, ETC1 and EAC blocks have one shape: an endpoint gives a palette of four or eight colours, and each texel
// has a selector into it. An `EndpointModel` holds what differs between them, so that one block encoder and one
// clustering serve all four.
#pragma once

#include "fitting/kernels.h"

#include <optional>

namespace texscope::fitting {

/// The stored fields of an endpoint. Each model below lists its own, and the rest are 0.
using QuantisedEndpoints = std::array<uint8_t, 6>;

inline constexpr unsigned kEtcTableField = 3;
inline constexpr uint8_t kEtcTableCount = 8;
inline constexpr uint8_t kEacTableCount = 16;
inline constexpr int kLargestEacMultiplier = 15;
/// The table to take without a search. Its modifiers are the most evenly spaced, and the largest multiplier stretches
/// them over the whole range of a byte.
inline constexpr uint8_t kEvenEacTable = 15;
/// From the table's lowest modifier to its highest.
[[nodiscard]] int spanOfEacTable(uint8_t table);

/// Texels, added up by their selectors. This is all that refitting an endpoint needs, however many blocks share it.
struct SelectorSums {
    /// Red, green and blue, and then the number of texels.
    std::array<std::array<uint64_t, 4>, kMostPaletteColors> bySelector{};

    void add(const BlockTexels& texels, const BlockValues& selectors) {
        for (unsigned i = 0; i < kTexelsPerBlock; ++i) {
            const Rgba texel = texels[i];
            std::array<uint64_t, 4>& sums = bySelector[selectors[i]];
            for (unsigned c = 0; c < 3; ++c)
                sums[c] += texel[c];
            ++sums[3];
        }
    }
};

/// The mean RGB colour of each selector's texels, and their number.
struct SelectorMeans {
    explicit SelectorMeans(const SelectorSums& sums);
    std::array<Metric::Point, kMostPaletteColors> colors{};
    std::array<float, kMostPaletteColors> counts{};
};

using OfferEndpoint = std::function<void(const QuantisedEndpoints&)>;

/// A model of one channel takes grey texels (`greyOf`), and gives grey colours.
struct EndpointModel {
    unsigned colorCount;
    QuantisedEndpoints largestFields;
    /// Empty for fields that would put the block in another mode, such as BC1's mode of three colours.
    std::optional<PaletteColors> (*colorsOf)(const QuantisedEndpoints& endpoint);
    /// A quick first endpoint for a block. It always has colours.
    QuantisedEndpoints (*guess)(const BlockTexels& texels);
    /// Offers the least-squares endpoints, rounded. Not all of them need have colours.
    void (*propose)(const SelectorMeans& means, const OfferEndpoint& offer);
    uint64_t (*pack)(const QuantisedEndpoints& endpoint, const BlockValues& selectors);

    [[nodiscard]] Palette palette(const QuantisedEndpoints& endpoint, const Metric& metric) const {
        return {colorsOf(endpoint).value(), colorCount, metric};
    }
};

extern const EndpointModel kBc1Model;           ///< Two colours of 5, 6 and 5 bits, the greater first.
extern const EndpointModel kBc4Model;           ///< Two values, the greater first.
extern const EndpointModel kEtcModel;           ///< A base colour of 5 bits a channel, and a table.
extern const EndpointModel kEtcIndividualModel; ///< The same with 4 bits a channel, for ETC's individual mode.
extern const EndpointModel kEacModel;           ///< A base, a multiplier and a table.

/// An endpoint with a low error for these texels and selectors. It is never worse than `start`.
[[nodiscard]] QuantisedEndpoints refit(const EndpointModel& model, const Metric& metric, const SelectorSums& sums,
                                       QuantisedEndpoints start);

struct BlockFit {
    QuantisedEndpoints endpoint;
    BlockValues selectors;
    int32_t error;
};
[[nodiscard]] BlockFit withBestSelectors(const EndpointModel& model, const Metric& metric, const Points& points,
                                         const QuantisedEndpoints& endpoint);
/// Starts from the model's guess, and refits the endpoint and the selectors in turn, at most `rounds` times.
[[nodiscard]] BlockFit fitBlock(const EndpointModel& model, const Metric& metric, const BlockTexels& texels,
                                unsigned rounds);

} // namespace texscope::fitting
