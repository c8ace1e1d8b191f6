#include "transcode/to_bc1.h"

#include "blocks/bc1.h"
#include "blocks/line_fit.h"
#include "transcode/etc1s_fit.h"
#include "transcode/plans.h"

namespace texscope {
namespace {

struct Colors {
    uint32_t first;
    uint32_t second;
};

Colors colorsOf(const std::array<fit::Ends, 3>& ends) {
    return {bc1::pack565(ends[0].first, ends[1].first, ends[2].first),
            bc1::pack565(ends[0].second, ends[1].second, ends[2].second)};
}

/// Puts the greater colour first. Equal colours are pulled apart, and every texel takes the one that stayed.
uint64_t packFourColor(Colors colors, uint32_t codes) {
    constexpr uint32_t kSwapEnds = 0x55555555;
    if (colors.first == colors.second)
        return colors.first == 0 ? bc1::pack(1, 0, kSwapEnds) : bc1::pack(colors.first, colors.first - 1, 0);
    return colors.first > colors.second ? bc1::pack(colors.first, colors.second, codes)
                                        : bc1::pack(colors.second, colors.first, codes ^ kSwapEnds);
}

Colors solidColors(Rgba color) {
    return colorsOf({fit::kBc1Solid5[color[kRed]], fit::kBc1Solid6[color[kGreen]], fit::kBc1Solid5[color[kBlue]]});
}

uint64_t packSolid(Rgba color) {
    return packFourColor(solidColors(color), bc1::kCodeOfStep[1] * 0x55555555U);
}

/// The nearest of BC1's four steps to each weight of the first plane.
TileValues stepsFromWeights(const astc::DirectBlock& ramps) {
    // By weight size, the lowest weight that takes step 1, 2 and 3. They are the specification's, not the nearest.
    constexpr std::array<std::array<uint8_t, 3>, 5> kThresholds = {
        {{1, 1, 1}, {1, 2, 3}, {2, 4, 6}, {3, 8, 13}, {6, 16, 26}}};
    const auto& from = kThresholds[ramps.weightBits - 1U];
    TileValues steps = ramps.weightsOf(0);
    for (uint8_t& value : steps)
        value = static_cast<uint8_t>(int{value >= from[0]} + int{value >= from[1]} + int{value >= from[2]});
    return steps;
}

/// Steps along the line between the two texels that are farthest apart on the principal axis.
TileValues stepsFromTexels(const Tile& texels, const line_fit::Spread& spread) {
    line_fit::Vector direction{};
    for (unsigned c = 0; c < 3; ++c)
        direction[c] = static_cast<float>(spread.largest[c] - spread.smallest[c]);
    for (int round = 0; round < 4; ++round)
        direction = spread.stretch(direction, 1.0F / 255);
    const auto [low, high] = line_fit::extremes(texels, line_fit::toAxis(direction, 1024, 2), line_fit::Tie::First);
    return line_fit::nearestSteps(texels, bc1::line(bc1::nearest565(low), bc1::nearest565(high)));
}

uint32_t round565(const line_fit::Vector& color) {
    const auto channel = [&](unsigned c, int largest) {
        const int value = line_fit::roundHalfUp(color[c] * (static_cast<float>(largest) / 255));
        return static_cast<uint32_t>(std::clamp(value, 0, largest));
    };
    return bc1::pack565(channel(kRed, 31), channel(kGreen, 63), channel(kBlue, 31));
}

/// One round of least squares from a first guess at the steps.
uint64_t refine(const Tile& texels, const TileValues& steps) {
    const auto ends = line_fit::solveEnds(texels, steps, 1);
    // The far end goes first, which decides the texels that lie exactly between two colours.
    const Colors colors =
        ends ? Colors{round565((*ends)[1]), round565((*ends)[0])} : solidColors(line_fit::spreadOf(texels).mean);
    const TileValues refined = line_fit::nearestSteps(texels, bc1::line(colors.first, colors.second));
    return packFourColor(colors, line_fit::packCodes(refined, bc1::kCodeOfStep));
}

} // namespace

uint64_t bc1Of(const etc1s::Block& block, ThreeColor threeColor) {
    const fit::ChannelTables five{fit::kBc1Lines5, fit::kBc1Solid5, &fit::kNearest5};
    const fit::ChannelTables six{fit::kBc1Lines6, fit::kBc1Solid6, &fit::kNearest6};
    const auto line = fit::fitLine<3>(block, {five, six, five});
    const Colors colors = colorsOf(line.ends);
    const uint32_t codes = fit::recode<2>(block.selector.rows, fit::chain(line.steps, bc1::kCodeOfStep));
    if (colors.first == colors.second && threeColor == ThreeColor::Allowed)
        return bc1::pack(colors.first, colors.second, block.selector.distinct == 1 ? codes : 0);
    return packFourColor(colors, codes);
}

uint64_t bc1Of(const uastc::Block& block) {
    if (block.isSolid())
        return packSolid(block.solidColor);
    if (block.hints.bc1Endpoints) {
        const auto [first, second] = block.ramps.widenedEndpoints(0);
        return packFourColor({bc1::nearest565(first), bc1::nearest565(second)},
                             line_fit::packCodes(stepsFromWeights(block.ramps), bc1::kCodeOfStep));
    }
    const Tile texels = block.texels();
    if (block.hints.bc1Weights)
        return refine(texels, stepsFromWeights(block.ramps));
    const line_fit::Spread spread = line_fit::spreadOf(texels);
    return spread.isSolid() ? packSolid(texels[0]) : refine(texels, stepsFromTexels(texels, spread));
}

void toBc1(const etc1s::Surface& surface, const Strip& strip) {
    const auto mapWith = [&](const auto& plans) {
        mapBlocks(surface, strip, [&](const Etc1sBlocks& blocks) {
            return fit::withSteps<32>(plans.of(blocks.color), blocks.color.selector);
        });
    };
    if (strip.options.forbidThreeColor)
        mapWith(Plans<bc1PlanOf<ThreeColor::Forbidden>>(surface));
    else
        mapWith(Plans<bc1PlanOf<ThreeColor::Allowed>>(surface));
}

void toBc1(const uastc::Surface& surface, const Strip& strip) {
    mapBlocks(surface, strip, [](const uastc::Block& block) { return bc1Of(block); });
}

} // namespace texscope
