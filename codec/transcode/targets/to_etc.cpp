// The transcodes to ETC1, and to ETC2, which is that same block after an EAC block of alpha.
//
// An ETC1S block already is an ETC1 block. For UASTC, the encoder has searched for the split, the mode and the
// intensity tables, and left them as hints (Khronos Data Format Specification 1.4, UASTC, "Transcoding to ETC
// formats"). The rest follows from the decoded texels: each base colour is the mean of its half, moved by the bias
// hint, and each texel takes the selector that is nearest in luma. kernels/etc1_kernels.cpp has the passes over the
// texels.
//
// XUASTC, plain ASTC and XUBC7 have no hints, and models/etc1_from_texels.cpp makes those choices for them.
#include "transcode/targets/to_etc.h"

#include "blocks/etc/eac.h"
#include "transcode/kernels/decoded_batch.h"
#include "transcode/kernels/etc1_kernels.h"
#include "transcode/kernels/selector_kernels.h"
#include "transcode/models/etc1_from_texels.h"
#include "transcode/target.h"
#include "transcode/targets/etc1_from_grey.h"
#include "transcode/targets/to_eac.h"

namespace texscope {
namespace {

uint64_t etc1Of(const etc1s::Block& block) {
    return block.endpoint.etcColors | uint64_t{block.selector.etcSelectorBits} << 32;
}

/// What is added to the stored red, green and blue of a base colour.
using Offset = std::array<int, 3>;

/// By the value of the bias hint, and then by half ("Applying ETCBI").
constexpr auto kOffsetsByBias = [] {
    std::array<std::array<Offset, 2>, 32> offsets{};
    // Unless it is named below, a value is three digits of base 3, red first, and moves both halves alike.
    for (int bias = 0; bias < 27; ++bias)
        offsets[static_cast<size_t>(bias)].fill({bias % 3 - 1, bias / 3 % 3 - 1, bias / 9 - 1});

    // Sixteen values move only one half, by one: in a single channel, or in all three.
    struct MoveOfOneHalf {
        size_t half;
        int by;
        std::array<size_t, 3> biasForChannel;
        size_t biasForAll;
    };
    constexpr std::array<MoveOfOneHalf, 4> kMoves = {{
        {.half = 0, .by = -1, .biasForChannel = {2, 5, 6}, .biasForAll = 27},
        {.half = 0, .by = 1, .biasForChannel = {7, 11, 15}, .biasForAll = 31},
        {.half = 1, .by = -1, .biasForChannel = {18, 19, 20}, .biasForAll = 30},
        {.half = 1, .by = 1, .biasForChannel = {21, 24, 8}, .biasForAll = 29},
    }};
    for (const MoveOfOneHalf& move : kMoves) {
        for (size_t c = 0; c < 3; ++c) {
            offsets[move.biasForChannel[c]] = {};
            offsets[move.biasForChannel[c]][move.half][c] = move.by;
        }
        offsets[move.biasForAll][move.half].fill(move.by);
    }

    constexpr size_t kBothDarker = 10;
    constexpr size_t kHalvesApart = 28;
    offsets[kBothDarker].fill({-2, -2, -2});
    offsets[kHalvesApart] = {Offset{1, 1, 1}, Offset{-1, -1, -1}};
    return offsets;
}();

/// At either end of the range the offsets are shifted inwards, so that none is wasted.
int biased(int value, int offset, int largest) {
    if (value == 0)
        return offset == -2 ? 3 : offset + 1;
    if (value == largest)
        return value + offset - 1;
    return value + offset < 0 ? value - offset : value + offset;
}

/// A base colour has five bits in the differential mode, and otherwise four.
uint8_t largestBaseFor(const uastc::Hints& hints) {
    return hints.etcDifferential ? 31 : 15;
}

/// The hints of a solid block spell out the whole ETC1 block ("Solid color blocks").
uint64_t solidEtc1Of(const uastc::Hints& hints) {
    etc::Color base = hints.etcSolidColor;
    for (uint8_t& channel : base)
        channel &= largestBaseFor(hints);
    const etc::Halves halves{
        .base = {base, base}, .table = hints.etcTables, .differential = hints.etcDifferential, .flipped = false};
    return etc::packColors(halves) | etc::packSelectors(uniformTexels(hints.etcSolidSelector));
}

HalfSums halfSumsOfLane(const kernels::QuarterSums& quarters, size_t lane, bool isFlipped) {
    const auto sumOf = [&](kernels::Quarter first, kernels::Quarter second) {
        const int redAndBlue = quarters[first].redAndBlue[lane] + quarters[second].redAndBlue[lane];
        const int green = quarters[first].green[lane] + quarters[second].green[lane];
        return std::array{redAndBlue & 0xFFFF, green, redAndBlue >> 16};
    };
    return {sumOf(kernels::kTopLeft, isFlipped ? kernels::kTopRight : kernels::kBottomLeft),
            sumOf(kernels::kBottomRight, isFlipped ? kernels::kBottomLeft : kernels::kTopRight)};
}

/// An entry of `kernels::EtcHalves::colors`. The three channels are widened at once, by repeating their top bits.
int32_t widenedBaseAndTable(const etc::Halves& halves, unsigned half) {
    const etc::Color& base = halves.base[half];
    const int32_t stored = base[kRed] | base[kGreen] << 8 | base[kBlue] << 16;
    const int32_t widened = halves.differential ? stored << 3 | (stored >> 2 & 0x070707) : stored << 4 | stored;
    return widened | halves.table[half] << 24;
}

kernels::Words etc1Of(const UastcBatch& batch) {
    const kernels::QuarterSums quarters = kernels::sumQuarters(batch.texels);
    kernels::EtcHalves halvesByLane;
    kernels::Words words{};
    for (size_t lane = 0; lane < batch.count; ++lane) {
        const uastc::Hints& hints = batch.blocks[lane].hints;
        const etc::Halves halves = halvesOf(hints, halfSumsOfLane(quarters, lane, hints.etcFlipped));
        for (unsigned half = 0; half < 2; ++half)
            halvesByLane.colors[half][lane] = widenedBaseAndTable(halves, half);
        halvesByLane.isFlipped[lane] = hints.etcFlipped ? 1 : 0;
        words[lane] = etc::packColors(halves);
    }
    const kernels::Words selectors = kernels::chooseEtcSelectors(batch.texels, halvesByLane);
    for (size_t lane = 0; lane < batch.count; ++lane) {
        const uastc::Block& block = batch.blocks[lane];
        words[lane] = block.isSolid() ? solidEtc1Of(block.hints) : words[lane] | selectors[lane];
    }
    return words;
}

uint64_t flatSelectorsOf(std::array<uint8_t, 2> byHalf, bool isFlipped) {
    BlockValues selectors;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        selectors[texel] = byHalf[etc::halfOf(texel, isFlipped)];
    return etc::packSelectors(selectors);
}

kernels::Words etc1Of(const DecodedBatch& batch) {
    std::array<models::Etc1Colors, kBatch> colors;
    kernels::EtcHalves halvesByLane;
    for (size_t lane = 0; lane < batch.count; ++lane) {
        colors[lane] = models::etc1FromTexels(batch.texels.texelsOf(lane));
        for (unsigned half = 0; half < 2; ++half)
            halvesByLane.colors[half][lane] = widenedBaseAndTable(colors[lane].halves, half);
        halvesByLane.isFlipped[lane] = colors[lane].halves.flipped ? 1 : 0;
    }
    kernels::Words words = kernels::chooseEtcSelectors(batch.texels, halvesByLane);
    for (size_t lane = 0; lane < batch.count; ++lane) {
        const auto& [halves, flatSelectors] = colors[lane];
        if (flatSelectors)
            words[lane] = flatSelectorsOf(*flatSelectors, halves.flipped);
        words[lane] |= etc::packColors(halves);
    }
    return words;
}

uint64_t etc1OfAlpha(const uastc::Block& block) {
    return block.isSolid() ? etc1FromGrey(block.solidColor[kAlpha]) : etc1FromGrey(channelOf(block.texels(), kAlpha));
}

void toEtc1(const etc1s::IndexedSurface& surface, const Strip& strip) {
    mapBlocks(surface, strip, [](const Etc1sBlocks& blocks) { return etc1Of(blocks.color); });
}

void toEtc1(const uastc::PackedSurface& surface, const Strip& strip) {
    if (strip.options.alphaToOpaque)
        mapBlocks(surface, strip, etc1OfAlpha);
    else
        mapBatches(surface, strip, [](const UastcBatch& batch) { return etc1Of(batch); });
}

void toEtc1(const NativeSurface& surface, const Strip& strip) {
    mapBatches(surface, strip, [](const DecodedBatch& batch) { return etc1Of(batch); });
}

void toEtc2(const etc1s::IndexedSurface& surface, const Strip& strip) {
    mapBlocks(surface, strip, [](const Etc1sBlocks& blocks) {
        return Bits128{blocks.alpha ? eacAlphaOf(*blocks.alpha) : eac::uniform(255), etc1Of(blocks.color)};
    });
}

void toEtc2(const uastc::PackedSurface& surface, const Strip& strip) {
    mapBatches(surface, strip, [](const UastcBatch& batch) { return joined(eacAlphaOf(batch), etc1Of(batch)); });
}

void toEtc2(const NativeSurface& surface, const Strip& strip) {
    mapBatches(surface, strip, [&](const DecodedBatch& batch) {
        return joined(kernels::fitEac(batch.texels, kAlpha, kernels::qualityOf(strip.options)), etc1Of(batch));
    });
}

} // namespace

HalfSums halfSumsOf(const BlockTexels& texels, bool isFlipped) {
    HalfSums sums{};
    for (unsigned texel = 0; texel < 16; ++texel) {
        for (unsigned c = 0; c < 3; ++c)
            sums[etc::halfOf(texel, isFlipped)][c] += texels[texel][c];
    }
    return sums;
}

etc::Halves halvesOf(const uastc::Hints& hints, const HalfSums& sums) {
    constexpr int kLargestSum = 8 * 255;
    const int largest = largestBaseFor(hints);
    etc::Halves halves{
        .base = {}, .table = hints.etcTables, .differential = hints.etcDifferential, .flipped = hints.etcFlipped};
    for (unsigned half = 0; half < 2; ++half) {
        for (unsigned c = 0; c < 3; ++c) {
            int value = (sums[half][c] * largest + kLargestSum / 2) / kLargestSum;
            if (hints.etcBias)
                value = biased(value, kOffsetsByBias[*hints.etcBias][half][c], largest);
            // The differential mode stores the second base as a difference of three bits.
            if (half == 1 && hints.etcDifferential)
                value = std::clamp(value, halves.base[0][c] - 4, halves.base[0][c] + 3);
            halves.base[half][c] = static_cast<uint8_t>(value);
        }
    }
    return halves;
}

extern const Target kEtc1Target{
    .name = "etc1",
    .format = &kEtc1Format,
    .summary = "All Android devices; no alpha",
    .fromEtc1s = toEtc1,
    .fromUastc = toEtc1,
    .fromBlocks = toEtc1,
    .alphaToOpaque = AlphaToOpaque::FromAll,
};

extern const Target kEtc2Target{
    .name = "etc2",
    .format = &kEtc2RgbaFormat,
    .summary = "OpenGL ES 3 devices",
    .fromEtc1s = toEtc2,
    .fromUastc = toEtc2,
    .fromBlocks = toEtc2,
    .highQuality = HighQuality::FromBlocks,
};

} // namespace texscope
