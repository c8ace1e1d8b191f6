// The transcodes to PVRTC1 at four bits a texel, by the rule of Basis Universal 2.5. Both sides are powers of two.
//
// A PVRTC1 block does not decode alone. Its endpoints A and B are samples of two small images, which the GPU enlarges
// smoothly and wraps round at the edges (Khronos Data Format Specification 1.4, "PVRTC1 4bpp image reconstruction"). A
// change to one endpoint therefore changes the texels of nine blocks, and a real fit would have to solve for them all.
// The transcode takes two cheap passes instead:
//
//   1. A and B become the corners of the block's bounding box, rounded outwards.
//   2. Each texel takes the selector whose brightness, between the two enlarged images, is nearest to its own.
//      kernels/pvrtc1_kernels.cpp does that, once the rows above and below have their endpoints.
//
// Brightness is the sum of the channels, with alpha if the target has it.
#include "blocks/pvrtc/pvrtc.h"
#include "transcode/kernels/pvrtc1_kernels.h"
#include "transcode/plans/etc1s_fit.h"
#include "transcode/plans/plans.h"
#include "transcode/target.h"
#include "transcode/texel_rows.h"

namespace texscope {
namespace {

using pvrtc::End;

enum class Alpha : uint8_t { Dropped, Kept };

/// By 8-bit value, the stored value of `bits` bits that is nearest from below (for A) or from above (for B).
constexpr std::array<uint8_t, 256> outwardRoundingTable(End end, unsigned bits) {
    const unsigned largest = (1U << bits) - 1;
    std::array<uint8_t, 256> table{};
    unsigned stored = 0;
    for (unsigned value = 0; value < 256; ++value) {
        const bool nextIsNotAbove = stored < largest && pvrtc::widenColor(stored + 1, bits) <= value;
        const bool thisIsBelow = pvrtc::widenColor(stored, bits) < value;
        if (end == End::A ? nextIsNotAbove : thisIsBelow)
            ++stored;
        table[value] = static_cast<uint8_t>(stored);
    }
    return table;
}

/// The three bits of a translucent endpoint's alpha decode to the multiples of 34 up to 238. An opaque endpoint has
/// none, and counts here as the value after those.
constexpr int kAlphaUnit = 34;
constexpr int kOpaqueAlpha = 8;

template <End Which>
int alphaRoundedOutwards(uint8_t alpha) {
    if (Which == End::B)
        return (alpha + kAlphaUnit - 1) / kAlphaUnit;
    return alpha == 255 ? kOpaqueAlpha : alpha / kAlphaUnit;
}

template <End Which>
pvrtc::Color roundedOutwards(Rgba color) {
    constexpr unsigned kFewestBits = 3;
    static constexpr std::array kTables = {outwardRoundingTable(Which, 3), outwardRoundingTable(Which, 4),
                                           outwardRoundingTable(Which, 5)};
    const int alpha = alphaRoundedOutwards<Which>(color[kAlpha]);
    pvrtc::Color rounded{.stored = {0, 0, 0, static_cast<uint8_t>(alpha)}, .isOpaque = alpha == kOpaqueAlpha};
    const auto bits = pvrtc::channelBits(Which, rounded.isOpaque);
    for (unsigned c = 0; c < 3; ++c)
        rounded.stored[c] = kTables[bits[c] - kFewestBits][color[c]];
    return rounded;
}

/// The result of the first pass for one block.
struct BlockEndpoints {
    uint32_t packed; ///< The upper half of the block.
    int16_t brightnessOfA;
    int16_t brightnessOfB;
};

uint32_t packEndpoints(pvrtc::Color a, pvrtc::Color b) {
    return static_cast<uint32_t>(pvrtc::packVersion1(a, b, 0) >> 32);
}

BlockEndpoints opaqueEndpointsAround(Rgba smallest, Rgba largest) {
    smallest[kAlpha] = 255;
    largest[kAlpha] = 255;
    const pvrtc::Color a = roundedOutwards<End::A>(smallest);
    const pvrtc::Color b = roundedOutwards<End::B>(largest);
    // The channels are summed in five bits, and only the sum is scaled to eight. A stores its blue in four.
    const int sumOfA = a.stored[kRed] + a.stored[kGreen] + widen(a.stored[kBlue], 4, 5);
    const int sumOfB = b.stored[kRed] + b.stored[kGreen] + b.stored[kBlue];
    return {.packed = packEndpoints(a, b),
            .brightnessOfA = static_cast<int16_t>(sumOfA * 255 / 31),
            .brightnessOfB = static_cast<int16_t>(sumOfB * 255 / 31)};
}

int16_t brightnessWithAlpha(pvrtc::Color color, End end) {
    const Rgba widened = pvrtc::to8888(color, end, 1);
    return static_cast<int16_t>(widened[kRed] + widened[kGreen] + widened[kBlue] + widened[kAlpha]);
}

BlockEndpoints endpointsWithAlphaAround(Rgba smallest, Rgba largest) {
    const pvrtc::Color a = roundedOutwards<End::A>(smallest);
    const pvrtc::Color b = roundedOutwards<End::B>(largest);
    return {.packed = packEndpoints(a, b),
            .brightnessOfA = brightnessWithAlpha(a, End::A),
            .brightnessOfB = brightnessWithAlpha(b, End::B)};
}

/// A row of blocks between the two passes.
struct BlockRow {
    explicit BlockRow(uint32_t blocks) : packedEndpoints(blocks), brightness(blocks) {}

    [[nodiscard]] size_t size() const { return packedEndpoints.size(); }

    void setEndpoints(size_t x, BlockEndpoints endpoints) {
        packedEndpoints[x] = endpoints.packed;
        brightness.endpointA[x + 1] = endpoints.brightnessOfA;
        brightness.endpointB[x + 1] = endpoints.brightnessOfB;
    }

    void wrapRound() {
        for (std::vector<int32_t>* values : {&brightness.endpointA, &brightness.endpointB}) {
            (*values)[0] = (*values)[size()];
            (*values)[size() + 1] = (*values)[1];
        }
    }

    std::vector<uint32_t> packedEndpoints;
    kernels::BrightnessRow brightness;
};

/// Slides a window of three rows down the strip. `fillRow(row, firstBlock)` does the first pass for a row, and gives
/// the brightness of its texels.
template <class Surface, class FillRow>
void mapRows(const Surface& surface, const Strip& strip, const FillRow& fillRow) {
    const uint32_t blocksAcross = divideRoundingUp(surface.width, 4);
    const uint32_t blocksDown = divideRoundingUp(surface.height, 4);
    ASSERT(std::has_single_bit(blocksAcross) && std::has_single_bit(blocksDown));
    std::array rows = {BlockRow(blocksAcross), BlockRow(blocksAcross), BlockRow(blocksAcross)};
    const auto slideTo = [&](uint32_t y) {
        std::rotate(rows.begin(), rows.begin() + 1, rows.end());
        fillRow(rows.back(), size_t{y % blocksDown} * blocksAcross);
        rows.back().wrapRound();
    };
    slideTo(strip.rows.first + blocksDown - 1);
    slideTo(strip.rows.first);

    std::vector<Batch> selectors(rows[0].brightness.batches.size());
    for (uint32_t y = strip.rows.first; y < strip.rows.end(); ++y) {
        slideTo(y + 1);
        kernels::choosePvrtcSelectors({&rows[0].brightness, &rows[1].brightness, &rows[2].brightness}, selectors);
        for (uint32_t x = 0; x < blocksAcross; ++x) {
            const auto blockSelectors = static_cast<uint32_t>(selectors[x / kBatch][x % kBatch]);
            const uint64_t block = uint64_t{rows[1].packedEndpoints[x]} << 32 | blockSelectors;
            store(&strip.out[pvrtc::mortonIndex(x, y, blocksAcross, blocksDown) * sizeof block], block);
        }
    }
}

using BrightnessBySelector = std::array<int16_t, 4>;

/// From the base colour and the modifier, before any channel is clamped.
BrightnessBySelector brightnessOf(const etc1s::Endpoint& endpoint) {
    const int base = widen(endpoint.base[kRed], 5) + widen(endpoint.base[kGreen], 5) + widen(endpoint.base[kBlue], 5);
    BrightnessBySelector brightness;
    for (unsigned selector = 0; selector < 4; ++selector)
        brightness[selector] = static_cast<int16_t>(base + 3 * etc::kModifiers[endpoint.table][selector]);
    return brightness;
}

struct OpaquePlan {
    BlockEndpoints endpoints;
    BrightnessBySelector brightness;
};

OpaquePlan opaquePlanOf(const etc1s::Block& probe) {
    return {.endpoints = opaqueEndpointsAround(fit::darkest(probe), fit::brightest(probe)),
            .brightness = brightnessOf(probe.endpoint)};
}

void toPvrtc1Rgb(const etc1s::IndexedSurface& surface, const Strip& strip) {
    const Plans<opaquePlanOf> plans(surface);
    mapRows(surface, strip, [&](BlockRow& row, size_t firstBlock) {
        for (size_t x = 0; x < row.size(); ++x) {
            const etc1s::Block block = blockAt(surface, firstBlock + x).color;
            const OpaquePlan& plan = plans.of(block);
            const uint32_t selectors = block.selector.rows;
            for (unsigned texel = 0; texel < 16; ++texel)
                row.brightness.atTexel(x, texel) = plan.brightness[bitsOf(selectors, 2 * texel, 2)];
            row.setEndpoints(x, plan.endpoints);
        }
    });
}

void fillBlockWithAlpha(const etc1s::Block& color, const etc1s::Block& alpha, BlockRow& row, size_t x) {
    const BrightnessBySelector brightness = brightnessOf(color.endpoint);
    const uint32_t colorSelectors = color.selector.rows;
    const uint32_t alphaSelectors = alpha.selector.rows;
    for (unsigned texel = 0; texel < 16; ++texel) {
        const int ofColor = std::clamp<int>(brightness[bitsOf(colorSelectors, 2 * texel, 2)], 0, 3 * 255);
        const int ofAlpha = alpha.endpoint.shades[bitsOf(alphaSelectors, 2 * texel, 2)][kGreen];
        row.brightness.atTexel(x, texel) = ofColor + ofAlpha;
    }
    Rgba smallest = fit::darkest(color);
    Rgba largest = fit::brightest(color);
    smallest[kAlpha] = fit::darkest(alpha)[kGreen];
    largest[kAlpha] = fit::brightest(alpha)[kGreen];
    row.setEndpoints(x, endpointsWithAlphaAround(smallest, largest));
}

void toPvrtc1Rgba(const etc1s::IndexedSurface& surface, const Strip& strip) {
    if (!surface.alpha)
        return toPvrtc1Rgb(surface, strip);
    mapRows(surface, strip, [&](BlockRow& row, size_t firstBlock) {
        for (size_t x = 0; x < row.size(); ++x) {
            const Etc1sBlocks blocks = blockAt(surface, firstBlock + x);
            fillBlockWithAlpha(blocks.color, blocks.alpha.value(), row, x);
        }
    });
}

/// `texelsOf` takes the index of a block.
template <Alpha Use, class Surface, class TexelsOf>
void mapDecoded(const Surface& surface, const Strip& strip, const TexelsOf& texelsOf) {
    constexpr bool kWithAlpha = Use == Alpha::Kept;
    mapRows(surface, strip, [&](BlockRow& row, size_t firstBlock) {
        for (size_t x = 0; x < row.size(); x += kBatch) {
            TexelBatch& batch = row.brightness.batches[x / kBatch];
            const size_t count = std::min(kBatch, row.size() - x);
            for (size_t lane = 0; lane < count; ++lane) {
                const BlockTexels texels = texelsOf(firstBlock + x + lane);
                batch.set(lane, strip.options.alphaToOpaque ? alphaAsGrey(texels) : texels);
            }
            const kernels::BoundingBoxes boxes = kernels::toBrightness(batch, kWithAlpha);
            for (size_t lane = 0; lane < count; ++lane) {
                const auto smallest = std::bit_cast<Rgba>(boxes.smallest[lane]);
                const auto largest = std::bit_cast<Rgba>(boxes.largest[lane]);
                row.setEndpoints(x + lane, kWithAlpha ? endpointsWithAlphaAround(smallest, largest)
                                                      : opaqueEndpointsAround(smallest, largest));
            }
        }
    });
}

template <Alpha Use>
void mapUastc(const uastc::PackedSurface& surface, const Strip& strip) {
    mapDecoded<Use>(surface, strip, [&](size_t index) { return blockAt(surface, index).texels(); });
}

template <Alpha Use>
void mapNative(const NativeSurface& surface, const Strip& strip) {
    const uint32_t blocksAcross = divideRoundingUp(surface.width, 4);
    const uint32_t blocksDown = divideRoundingUp(surface.height, 4);
    const uint32_t rowAbove = (strip.rows.first + blocksDown - 1) % blocksDown;
    const uint32_t rowBelow = strip.rows.end() % blocksDown;
    const TexelRows above(surface, {.first = rowAbove, .count = 1}, strip.options, Below::Padding);
    const TexelRows own(surface, strip, Below::Padding);
    const TexelRows below(surface, {.first = rowBelow, .count = 1}, strip.options, Below::Padding);
    mapDecoded<Use>(surface, strip, [&](size_t index) {
        const size_t row = index / blocksAcross;
        return blockAt(row == rowAbove ? above : row == rowBelow ? below : own, index);
    });
}

void toPvrtc1Rgb(const uastc::PackedSurface& surface, const Strip& strip) {
    mapUastc<Alpha::Dropped>(surface, strip);
}

void toPvrtc1Rgba(const uastc::PackedSurface& surface, const Strip& strip) {
    if (!surface.hasAlpha)
        return toPvrtc1Rgb(surface, strip);
    mapUastc<Alpha::Kept>(surface, strip);
}

/// Basis Universal is observed to fall back to the rule without alpha for an opaque .basis file, but not for KTX2.
void toPvrtc1Rgba(const NativeSurface& surface, const Strip& strip) {
    if (surface.universal.isInBasisFile && !surface.universal.hasAlpha)
        mapNative<Alpha::Dropped>(surface, strip);
    else
        mapNative<Alpha::Kept>(surface, strip);
}

} // namespace

extern const Target kPvrtc1RgbTarget{
    .name = "pvrtc1-rgb",
    .format = &kPvrtc1RgbFormat,
    .summary = "Older iOS devices; no alpha",
    .fromEtc1s = toPvrtc1Rgb,
    .fromUastc = toPvrtc1Rgb,
    .fromBlocks = mapNative<Alpha::Dropped>,
    .alphaToOpaque = AlphaToOpaque::FromAll,
};

extern const Target kPvrtc1RgbaTarget{
    .name = "pvrtc1-rgba",
    .format = &kPvrtc1RgbaFormat,
    .summary = "Older iOS devices, with alpha",
    .fromEtc1s = toPvrtc1Rgba,
    .fromUastc = toPvrtc1Rgba,
    .fromBlocks = toPvrtc1Rgba,
};

} // namespace texscope
