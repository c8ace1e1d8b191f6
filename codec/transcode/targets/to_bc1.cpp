// The transcodes to BC1, which is also the colour of BC3.
//
// ETC1S is looked up in the fit tables. UASTC takes one of three paths, by the hints that its encoder left (Khronos
// Data Format Specification 1.4, UASTC, "Transcoding to BC1-5 formats"):
//
//   BC1H0    The first subset's endpoints and the first plane's weights are rounded to BC1.
//   BC1H1    The weights are rounded, and the endpoints are solved for.
//   Neither  The decoded texels are fitted from scratch.
//
// High quality ignores the first hint. XUASTC, plain ASTC and XUBC7 have no hints, and always take the last path.
//
// kernels/bc1_kernel.cpp does the last two. BC1 has four colours only if its first endpoint is the greater number ("BC1
// with no alpha"), so every path ends by putting the endpoints in that order.
#include "transcode/targets/to_bc1.h"

#include "blocks/bc/bc1.h"
#include "transcode/kernels/bc1_kernel.h"
#include "transcode/plans/etc1s_fit.h"
#include "transcode/target.h"

namespace texscope {
namespace {

struct Endpoints565 {
    uint32_t first;
    uint32_t second;
};

Endpoints565 packed(const std::array<fit::Endpoints, 3>& channels) {
    const auto& [red, green, blue] = channels;
    return {.first = bc1::pack565(red.first, green.first, blue.first),
            .second = bc1::pack565(red.second, green.second, blue.second)};
}

uint64_t packFourColor(Endpoints565 endpoints, uint32_t storedSelectors) {
    const auto [first, second] = endpoints;
    if (first > second)
        return bc1::pack(first, second, storedSelectors);
    // The low bit of a stored selector says to which endpoint it is nearer.
    if (first < second)
        return bc1::pack(second, first, storedSelectors ^ fit::kEveryTexel);
    // Equal endpoints are moved one apart, and every texel takes the one that stayed.
    return first == 0 ? bc1::pack(1, 0, fit::kEveryTexel) : bc1::pack(first, first - 1, 0);
}

uint64_t packSolid(Rgba color) {
    const Endpoints565 endpoints =
        packed({fit::kBc1Solid5[color[kRed]], fit::kBc1Solid6[color[kGreen]], fit::kBc1Solid5[color[kBlue]]});
    return packFourColor(endpoints, bc1::kStoredSelectors[fit::kSolidSelector] * fit::kEveryTexel);
}

/// BC1's selector for each stored weight, by the bits of a weight less one. It is not always the nearest, but follows
/// the specification's table "UASTC mapping weight indices to BC1 codes".
constexpr auto kSelectorOfWeight = [] {
    constexpr unsigned kMostWeightBits = 5;
    // The lowest weights that take the selectors 1, 2 and 3.
    constexpr std::array<std::array<uint8_t, 3>, kMostWeightBits> kThresholds = {
        {{1, 1, 1}, {1, 2, 3}, {2, 4, 6}, {3, 8, 13}, {6, 16, 26}}};
    std::array<std::array<uint8_t, 1 << kMostWeightBits>, kMostWeightBits> selectors{};
    for (size_t row = 0; row < selectors.size(); ++row) {
        for (const uint8_t threshold : kThresholds[row]) {
            for (size_t weight = threshold; weight < selectors[row].size(); ++weight)
                ++selectors[row][weight];
        }
    }
    return selectors;
}();

/// From the weights of the first plane, in two bits for each texel.
uint32_t hintedSelectorsOf(const astc::DirectBlock& block) {
    const auto& selectorOf = kSelectorOfWeight[block.weightBits - 1U];
    const BlockValues weights = block.weightsOf(0);
    uint32_t selectors = 0;
    for (unsigned texel = 0; texel < 16; ++texel)
        selectors |= uint32_t{selectorOf[weights[texel]]} << (2 * texel);
    return selectors;
}

uint32_t storedFormOf(int32_t selectors) {
    return fit::remap<2>(static_cast<uint32_t>(selectors), bc1::kStoredSelectors);
}

void toBc1(const etc1s::IndexedSurface& surface, const Strip& strip) {
    if (strip.options.forbidThreeColor)
        mapBlocks(surface, strip, Bc1FromEtc1s<ThreeColor::Forbidden>(surface));
    else
        mapBlocks(surface, strip, Bc1FromEtc1s<ThreeColor::Allowed>(surface));
}

template <class Surface>
void fitBatches(const Surface& surface, const Strip& strip) {
    mapBatches(surface, strip, [&](const auto& batch) { return bc1Of(batch, kernels::qualityOf(strip.options)); });
}

uint64_t packFitted(const kernels::Bc1Fits& fits, size_t lane) {
    const Endpoints565 endpoints{.first = static_cast<uint32_t>(fits.firsts[lane]),
                                 .second = static_cast<uint32_t>(fits.seconds[lane])};
    return packFourColor(endpoints, storedFormOf(fits.selectors[lane]));
}

} // namespace

uint64_t bc1Of(const etc1s::Block& block, ThreeColor threeColor) {
    const fit::TableSet fiveBits{.lines = fit::kBc1Lines5, .solid = fit::kBc1Solid5, .nearestFirst = &fit::kNearest5};
    const fit::TableSet sixBits{.lines = fit::kBc1Lines6, .solid = fit::kBc1Solid6, .nearestFirst = &fit::kNearest6};
    const fit::Line<3> line = fit::fitLine<3>(block, {fiveBits, sixBits, fiveBits});
    const Endpoints565 endpoints = packed(line.endpoints);
    const uint32_t stored = fit::remap<2>(block.selector.rows, fit::compose(line.mapping, bc1::kStoredSelectors));
    // With equal endpoints the stored selector 3 means black. A solid block never has it, but another might.
    if (endpoints.first == endpoints.second && threeColor == ThreeColor::Allowed)
        return bc1::pack(endpoints.first, endpoints.second, block.selector.distinct == 1 ? stored : 0);
    return packFourColor(endpoints, stored);
}

kernels::Words bc1Of(const UastcBatch& batch, kernels::Quality quality) {
    kernels::Bc1Starts hinted;
    for (size_t lane = 0; lane < batch.count; ++lane) {
        const uastc::Block& block = batch.blocks[lane];
        hinted.isGiven[lane] = block.hints.bc1Weights ? 1 : 0;
        if (block.hints.bc1Endpoints || block.hints.bc1Weights)
            hinted.selectors[lane] = static_cast<int32_t>(hintedSelectorsOf(block.interpolated));
    }
    const kernels::Bc1Fits fits = kernels::fitBc1(batch.texels, batch.count, hinted, quality);

    kernels::Words words{};
    for (size_t lane = 0; lane < batch.count; ++lane) {
        const uastc::Block& block = batch.blocks[lane];
        if (block.hints.bc1Endpoints && quality == kernels::Quality::Usual) {
            const auto [first, second] = block.interpolated.widenedEndpoints(0);
            const Endpoints565 endpoints{.first = bc1::nearest565(first), .second = bc1::nearest565(second)};
            words[lane] = packFourColor(endpoints, storedFormOf(hinted.selectors[lane]));
        } else if (fits.isSolid[lane] != 0 && !block.hints.bc1Weights) {
            words[lane] = packSolid(std::bit_cast<Rgba>(batch.texels.texels[0][lane]));
        } else {
            words[lane] = packFitted(fits, lane);
        }
    }
    return words;
}

kernels::Words bc1Of(const DecodedBatch& batch, kernels::Quality quality) {
    const kernels::Bc1Fits fits = kernels::fitBc1(batch.texels, batch.count, {}, quality);
    kernels::Words words{};
    for (size_t lane = 0; lane < batch.count; ++lane) {
        const auto first = std::bit_cast<Rgba>(batch.texels.texels[0][lane]);
        words[lane] = fits.isSolid[lane] != 0 ? packSolid(first) : packFitted(fits, lane);
    }
    return words;
}

extern const Target kBc1Target{
    .name = "bc1",
    .format = &kBc1Format,
    .summary = "All desktops; no alpha",
    .fromEtc1s = toBc1,
    .fromUastc = fitBatches,
    .fromBlocks = fitBatches,
    .alphaToOpaque = AlphaToOpaque::FromEtc1s,
    .highQuality = HighQuality::FromUastcAndBlocks,
};

} // namespace texscope
