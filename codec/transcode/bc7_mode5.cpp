#include "transcode/bc7_mode5.h"

#include "blocks/bc7.h"
#include "blocks/line_fit.h"

#include <algorithm>

namespace texscope::mode5 {
namespace {

/// `value` is from 0 to 1.
uint8_t toSevenBits(float value) {
    const auto below = static_cast<uint32_t>(value * 127);
    if (below >= 127)
        return 127;
    const auto level = [](uint32_t stored) { return static_cast<float>(widen(stored, 7)) / 255; };
    return static_cast<uint8_t>(below + (value > (level(below) + level(below + 1)) / 2 ? 1 : 0));
}

uint8_t byteToSevenBits(uint32_t value) {
    return toSevenBits(static_cast<float>(value) * (1.0F / 255));
}

} // namespace

std::array<Rgba, 4> lineOf(const std::array<fit::Ends, 3>& ends) {
    std::array<Rgba, 4> line{};
    for (unsigned step = 0; step < 4; ++step) {
        for (unsigned c = 0; c < 3; ++c)
            line[step][c] = bc7::blend(widen(ends[c].first, 7), widen(ends[c].second, 7), bc7::weight(step, 2));
    }
    return line;
}

Color fitColor(const Tile& texels) {
    const line_fit::Spread spread = line_fit::spreadOf(texels);
    std::array<fit::Ends, 3> ends{};
    if (spread.isSolid()) {
        for (unsigned c = 0; c < 3; ++c)
            ends[c] = fit::kBc7Solid[texels[0][c]];
        return {ends, 0x55555555};
    }

    constexpr int kFlatVariance = 10 * 16;
    const auto& covariance = spread.covariance;
    const int widest = std::max({covariance[0][0], covariance[1][1], covariance[2][2]});
    if (widest < kFlatVariance) {
        for (unsigned c = 0; c < 3; ++c) {
            const uint32_t span = spread.largest[c] - spread.smallest[c];
            ends[c] = {byteToSevenBits(spread.smallest[c] + narrow(span, 16)),
                       byteToSevenBits(spread.smallest[c] + narrow(span, 239))};
        }
    } else {
        line_fit::Vector variances{};
        for (unsigned c = 0; c < 3; ++c)
            variances[c] = 1.0F / static_cast<float>(widest) * static_cast<float>(covariance[c][c]);
        const line_fit::Axis axis = line_fit::toAxis(spread.stretch(variances, 1), 2048, 1.25e-5F);
        const auto [low, high] = line_fit::extremes(texels, axis, line_fit::Tie::Last);
        for (unsigned c = 0; c < 3; ++c)
            ends[c] = {byteToSevenBits(low[c]), byteToSevenBits(high[c])};
        if (const auto solved = line_fit::solveEnds(texels, line_fit::nearestSteps(texels, lineOf(ends)), 255)) {
            for (unsigned c = 0; c < 3; ++c)
                ends[c] = {toSevenBits(std::clamp((*solved)[0][c], 0.0F, 1.0F)),
                           toSevenBits(std::clamp((*solved)[1][c], 0.0F, 1.0F))};
        }
    }
    return {ends, line_fit::packCodes(line_fit::nearestSteps(texels, lineOf(ends)), {0, 1, 2, 3})};
}

} // namespace texscope::mode5
