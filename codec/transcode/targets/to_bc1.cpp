#include "transcode/targets/to_bc1.h"

#include "blocks/bc/bc1.h"
#include "transcode/kernels/line_kernels.h"
#include "transcode/plans/etc1s_fit.h"
#include "transcode/plans/plans.h"
#include "transcode/target.h"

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
    return packFourColor(solidColors(color), bc1::kStoredSelectors[1] * 0x55555555U);
}

/// One of BC1's four steps for each weight of the first plane, in two bits each.
uint32_t stepsFromWeights(const astc::DirectBlock& ramps) {
    // By weight size, the lowest weight that takes step 1, 2 and 3. They are not always the nearest: see the Khronos
    // Data Format Specification, UASTC, "Transcoding to BC1-5 formats".
    static constexpr std::array<std::array<uint8_t, 3>, 5> kThresholds = {
        {{1, 1, 1}, {1, 2, 3}, {2, 4, 6}, {3, 8, 13}, {6, 16, 26}}};
    static constexpr auto kSteps = [] {
        std::array<std::array<uint8_t, 32>, 5> steps{};
        for (unsigned i = 0; i < 5 * 32; ++i)
            steps[i / 32][i % 32] = static_cast<uint8_t>(
                std::ranges::count_if(kThresholds[i / 32], [&](uint8_t from) { return i % 32 >= from; }));
        return steps;
    }();
    const BlockValues weights = ramps.weightsOf(0);
    uint32_t steps = 0;
    for (unsigned i = 0; i < 16; ++i)
        steps |= uint32_t{kSteps[ramps.weightBits - 1U][weights[i]]} << 2 * i;
    return steps;
}

} // namespace

uint64_t bc1Of(const etc1s::Block& block, ThreeColor threeColor) {
    const fit::ChannelTables five{fit::kBc1Lines5, fit::kBc1Solid5, &fit::kNearest5};
    const fit::ChannelTables six{fit::kBc1Lines6, fit::kBc1Solid6, &fit::kNearest6};
    const auto line = fit::fitLine<3>(block, {five, six, five});
    const Colors colors = colorsOf(line.ends);
    const uint32_t codes = fit::recode<2>(block.selector.rows, fit::chain(line.steps, bc1::kStoredSelectors));
    if (colors.first == colors.second && threeColor == ThreeColor::Allowed)
        return bc1::pack(colors.first, colors.second, block.selector.distinct == 1 ? codes : 0);
    return packFourColor(colors, codes);
}

kernels::Words bc1Of(const UastcBatch& batch) {
    kernels::Bc1Fits fits;
    for (size_t lane = 0; lane < batch.count; ++lane) {
        const uastc::Hints& hints = batch.blocks[lane].hints;
        fits.hasSteps[lane] = hints.bc1Weights ? 1 : 0;
        if (hints.bc1Endpoints || hints.bc1Weights)
            fits.steps[lane] = static_cast<int32_t>(stepsFromWeights(batch.blocks[lane].ramps));
    }
    const Batch hinted = fits.steps;
    kernels::fitBc1(batch.texels, batch.count, fits);
    kernels::Words words{};
    for (size_t lane = 0; lane < batch.count; ++lane) {
        const uastc::Block& block = batch.blocks[lane];
        if (block.hints.bc1Endpoints) {
            const auto [first, second] = block.ramps.widenedEndpoints(0);
            words[lane] = packFourColor({bc1::nearest565(first), bc1::nearest565(second)},
                                        fit::recode<2, uint32_t>(hinted[lane], bc1::kStoredSelectors));
        } else if (fits.isSolid[lane] > fits.hasSteps[lane]) {
            words[lane] = packSolid(std::bit_cast<Rgba>(batch.texels.texels[0][lane]));
        } else {
            words[lane] =
                packFourColor({static_cast<uint32_t>(fits.firsts[lane]), static_cast<uint32_t>(fits.seconds[lane])},
                              fit::recode<2, uint32_t>(fits.steps[lane], bc1::kStoredSelectors));
        }
    }
    return words;
}

namespace {

void toBc1(const etc1s::IndexedSurface& surface, const Strip& strip) {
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

void toBc1(const uastc::PackedSurface& surface, const Strip& strip) {
    mapBatches(surface, strip, [](const UastcBatch& batch) { return bc1Of(batch); });
}

} // namespace

extern const Target kBc1Target{"bc1", &kBc1Format, "All desktops; no alpha", toBc1, toBc1, AlphaToOpaque::FromEtc1s};

} // namespace texscope
