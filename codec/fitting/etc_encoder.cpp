#include "fitting/block_encoders.h"
#include "fitting/block_texels.h"

#include "blocks/channels.h"
#include "blocks/etc/etc.h"
#include "fitting/endpoint_model.h"

#include <algorithm>

namespace texscope::fitting {
namespace {

struct Candidate {
    int64_t error = INT64_MAX;
    uint64_t block = 0;

    void offer(const std::array<BlockFit, 2>& fits, bool isDifferential, bool liesAcross) {
        const auto& [a, b] = fits;
        if (a.error + b.error >= error)
            return;
        BlockValues steps;
        for (unsigned i = 0; i < 16; ++i)
            steps[liesAcross ? i : transposed(i)] = fits[i / 8].steps[i];
        error = a.error + b.error;
        block = etc::packSelectors(steps) |
                etc::packColors({{{{a.code[0], a.code[1], a.code[2]}, {b.code[0], b.code[1], b.code[2]}}},
                                 {a.code[3], b.code[3]},
                                 isDifferential,
                                 liesAcross});
    }
};

/// Moves one half's colour as little as lets the difference hold it.
BlockFit pulledNear(const std::array<BlockFit, 2>& fits, unsigned half, const Points& points, const Metric& metric) {
    QuantisedEndpoints code = fits[half].code;
    for (unsigned c = 0; c < 3; ++c) {
        const int other = fits[1 - half].code[c];
        code[c] = static_cast<uint8_t>(
            std::clamp<int>(code[c], other - 3 - static_cast<int>(half), other + 4 - static_cast<int>(half)));
    }
    return withBestSelectors(kEtcModel, metric, points, code);
}

/// The least-squares plane of a channel, as its values at the origin, four texels right and four texels down.
std::array<uint64_t, 3> planeOf(const BlockTexels& tile, unsigned channel) {
    float mean = 0;
    float across = 0;
    float down = 0;
    for (unsigned i = 0; i < 16; ++i) {
        const float value = tile[i][channel];
        mean += value / 16;
        across += value * (static_cast<float>(i & 3) - 1.5F) / 20;
        down += value * (static_cast<float>(i >> 2) - 1.5F) / 20;
    }
    const int largest = channel == kGreen ? 127 : 63;
    const auto rounded = [&](float offset) {
        return uint64_t{narrowRounded(mean - 1.5F * (across + down) + offset, largest)};
    };
    return {rounded(0), rounded(4 * across), rounded(4 * down)};
}

uint64_t encodePlanar(const BlockTexels& tile) {
    const auto red = planeOf(tile, kRed);
    const auto green = planeOf(tile, kGreen);
    const auto blue = planeOf(tile, kBlue);
    uint64_t word = red[0] << 57 | green[0] >> 6 << 56 | (green[0] & 63) << 49 | blue[0] >> 5 << 48 |
                    (blue[0] >> 3 & 3) << 43 | (blue[0] & 7) << 39 | red[1] >> 1 << 34 | uint64_t{1} << 33 |
                    (red[1] & 1) << 32 | green[1] << 25 | blue[1] << 19 | red[2] << 13 | green[2] << 6 | blue[2];
    // The spare bits keep the differences of red and green in range, and take that of blue out of it.
    word |= (word >> 58 & 1) << 63 | (word >> 50 & 1) << 55;
    word |= bitsOf(word, 43, 2) + bitsOf(word, 40, 2) < 4 ? uint64_t{1} << 42 : uint64_t{7} << 45;
    return byteSwap(word);
}

float errorOf(uint64_t block, const BlockTexels& tile, const Metric& metric) {
    const BlockTexels decoded = etc::decode(block);
    float error = 0;
    for (unsigned i = 0; i < 16; ++i)
        error += squaredDistance(metric.map(decoded[i]), metric.map(tile[i]));
    return error;
}

} // namespace

uint64_t encodeEtc1(const BlockTexels& tile, const Metric& metric, bool isDraft) {
    Candidate best;
    for (const bool liesAcross : {false, true}) {
        const std::array halves = {halfTwice(tile, 0, liesAcross), halfTwice(tile, 1, liesAcross)};
        const auto fitBoth = [&](const EndpointModel& model) {
            return std::array{fitBlock(model, metric, halves[0], isDraft ? 0 : 2),
                              fitBlock(model, metric, halves[1], isDraft ? 0 : 2)};
        };
        const std::array<BlockFit, 2> fits = fitBoth(kEtcModel);
        const BlockFit second = pulledNear(fits, 1, Points(halves[1], metric), metric);
        best.offer({fits[0], second}, true, liesAcross);
        if (second.code == fits[1].code)
            continue;
        best.offer({pulledNear(fits, 0, Points(halves[0], metric), metric), fits[1]}, true, liesAcross);
        best.offer(fitBoth(kEtcCoarseModel), false, liesAcross);
    }
    return best.block;
}

uint64_t encodeEtc2(const BlockTexels& tile, const Metric& metric, bool isDraft) {
    return std::ranges::min(std::array{encodeEtc1(tile, metric, isDraft), encodePlanar(tile)}, {},
                            [&](uint64_t block) { return errorOf(block, tile, metric); });
}

} // namespace texscope::fitting
