// Each word's colours enclose its block's. Every texel then takes the step whose brightness, between the two enlarged
// images, is nearest to its own. The sides are powers of two.

#include "blocks/pvrtc/pvrtc.h"
#include "transcode/kernels/selector_kernels.h"
#include "transcode/plans/etc1s_fit.h"
#include "transcode/plans/plans.h"
#include "transcode/target.h"

namespace texscope {
namespace {

using pvrtc::End;

/// By 8-bit value, the level of `bits` bits that is nearest from below (for A) or from above (for B).
using Levels = std::array<uint8_t, 256>;

constexpr Levels colorLevels(End end, unsigned bits) {
    Levels levels{};
    unsigned level = 0;
    for (unsigned value = 0; value < 256; ++value) {
        if (end == End::A ? level + 1 < 1U << bits && pvrtc::widenColor(level + 1, bits) <= value
                          : pvrtc::widenColor(level, bits) < value)
            ++level;
        levels[value] = static_cast<uint8_t>(level);
    }
    return levels;
}

template <End Which>
pvrtc::Color enclose(Rgba color) {
    static constexpr std::array kLevels = {colorLevels(Which, 3), colorLevels(Which, 4), colorLevels(Which, 5)};
    // Translucent alpha goes in steps of 34 up to 238. The level after that is opaque.
    const int alpha = Which == End::A ? (color[kAlpha] == 255 ? 8 : color[kAlpha] / 34) : (color[kAlpha] + 33) / 34;
    pvrtc::Color enclosing{{0, 0, 0, static_cast<uint8_t>(alpha)}, alpha == 8};
    const auto bits = pvrtc::channelBits(Which, enclosing.isOpaque);
    for (unsigned c = 0; c < 3; ++c)
        enclosing.stored[c] = kLevels[bits[c] - 3][color[c]];
    return enclosing;
}

int brightnessOf(pvrtc::Color color, End end) {
    const Rgba wide = pvrtc::to8888(color, end, 1);
    return wide[kRed] + wide[kGreen] + wide[kBlue] + wide[kAlpha];
}

/// A word without its steps, and the brightness of its ends.
struct Draft {
    uint32_t colors;
    std::array<int16_t, 2> ends;
};

Draft opaqueDraftOf(Rgba smallest, Rgba largest) {
    const Rgba a = enclose<End::A>({smallest[kRed], smallest[kGreen], smallest[kBlue], 255}).stored;
    const Rgba b = enclose<End::B>({largest[kRed], largest[kGreen], largest[kBlue], 255}).stored;
    const auto brightness = [](Rgba color, uint8_t blue) {
        return static_cast<int16_t>((color[kRed] + color[kGreen] + blue) * 255 / 31);
    };
    return {static_cast<uint32_t>(pvrtc::packVersion1({a, true}, {b, true}, 0) >> 32),
            {brightness(a, widen(a[kBlue], 4, 5)), brightness(b, b[kBlue])}};
}

Draft draftOf(Rgba smallest, Rgba largest, bool withAlpha) {
    if (!withAlpha)
        return opaqueDraftOf(smallest, largest);
    const pvrtc::Color a = enclose<End::A>(smallest);
    const pvrtc::Color b = enclose<End::B>(largest);
    return {static_cast<uint32_t>(pvrtc::packVersion1(a, b, 0) >> 32),
            {static_cast<int16_t>(brightnessOf(a, End::A)), static_cast<int16_t>(brightnessOf(b, End::B))}};
}

/// Brightness is the sum of the channels, with alpha if the target has it.
struct DraftRow : kernels::BrightnessRow {
    explicit DraftRow(uint32_t across) : colors(across) {
        texels.resize(divideRoundingUp(across, kBatch));
        ends.fill(std::vector<int32_t>(across + 2 + kBatch));
    }
    void set(size_t x, Draft draft) {
        colors[x] = draft.colors;
        ends[0][x + 1] = draft.ends[0];
        ends[1][x + 1] = draft.ends[1];
    }
    int32_t& brightness(size_t x, unsigned texel) { return texels[x / kBatch].texels[texel][x % kBatch]; }

    std::vector<uint32_t> colors;
};

/// `draftRow(row, first)` fills in a row from the index of its first block.
template <class SurfaceEntry, class DraftWords>
void mapWords(const SurfaceEntry& surface, const Strip& strip, const DraftWords& draftRow) {
    const uint32_t across = divideRoundingUp(surface.width, 4);
    const uint32_t down = divideRoundingUp(surface.height, 4);
    std::array rows = {DraftRow(across), DraftRow(across), DraftRow(across)};
    const auto advance = [&](uint32_t y) {
        std::rotate(rows.begin(), rows.begin() + 1, rows.end());
        draftRow(rows[2], size_t{y % down} * across);
        for (std::vector<int32_t>& ends : rows[2].ends) {
            ends[0] = ends[across];
            ends[across + 1] = ends[1];
        }
    };
    advance(strip.rows.first + down - 1);
    advance(strip.rows.first);
    std::vector<Batch> steps(rows[0].texels.size());
    for (uint32_t y = strip.rows.first; y < strip.rows.end(); ++y) {
        advance(y + 1);
        kernels::choosePvrtcSteps({&rows[0], &rows[1], &rows[2]}, steps);
        for (uint32_t x = 0; x < across; ++x)
            store(&strip.out[pvrtc::mortonIndex(x, y, across, down) * 8],
                  uint64_t{rows[1].colors[x]} << 32 | static_cast<uint32_t>(steps[x / kBatch][x % kBatch]));
    }
}

/// Brightness comes from the base colour and the modifier, before any channel is clamped.
std::array<int16_t, 4> brightnessByStep(const etc1s::Endpoint& endpoint) {
    const int sum = widen(endpoint.base[0], 5) + widen(endpoint.base[1], 5) + widen(endpoint.base[2], 5);
    std::array<int16_t, 4> bySelector;
    for (unsigned step = 0; step < 4; ++step)
        bySelector[step] = static_cast<int16_t>(sum + 3 * etc::kModifiers[endpoint.table][step]);
    return bySelector;
}

std::pair<Draft, std::array<int16_t, 4>> opaquePlanOf(const etc1s::Block& block) {
    return {draftOf(fit::darkest(block), fit::brightest(block), false), brightnessByStep(block.endpoint)};
}

void draftWithAlpha(const etc1s::Block& color, const etc1s::Block& alpha, DraftRow& row, size_t x) {
    Rgba smallest = fit::darkest(color);
    Rgba largest = fit::brightest(color);
    smallest[kAlpha] = fit::darkest(alpha)[kGreen];
    largest[kAlpha] = fit::brightest(alpha)[kGreen];
    const std::array<int16_t, 4> bySelector = brightnessByStep(color.endpoint);
    for (unsigned i = 0; i < 16; ++i)
        row.brightness(x, i) = std::clamp<int>(bySelector[color.selector.step(i)], 0, 3 * 255) +
                               alpha.endpoint.shades[alpha.selector.step(i)][kGreen];
    row.set(x, draftOf(smallest, largest, true));
}

BlockTexels alphaAsGrey(BlockTexels texels) {
    for (Rgba& texel : texels)
        texel.fill(texel[kAlpha]);
    return texels;
}

template <bool WithAlpha>
void mapUastc(const uastc::PackedSurface& surface, const Strip& strip) {
    mapWords(surface, strip, [&](DraftRow& row, size_t first) {
        for (size_t start = 0; start < row.colors.size(); start += kBatch) {
            TexelBatch& batch = row.texels[start / kBatch];
            const size_t count = std::min(kBatch, row.colors.size() - start);
            for (size_t lane = 0; lane < count; ++lane) {
                const BlockTexels texels = blockAt(surface, first + start + lane).texels();
                batch.set(lane, strip.options.alphaToOpaque ? alphaAsGrey(texels) : texels);
            }
            const std::array<Batch, 2> bounds = kernels::toBrightness(batch, WithAlpha);
            for (size_t lane = 0; lane < count; ++lane)
                row.set(start + lane,
                        draftOf(std::bit_cast<Rgba>(bounds[0][lane]), std::bit_cast<Rgba>(bounds[1][lane]), WithAlpha));
        }
    });
}

void toPvrtc1Rgb(const etc1s::IndexedSurface& surface, const Strip& strip) {
    const Plans<opaquePlanOf> plans(surface);
    mapWords(surface, strip, [&](DraftRow& row, size_t first) {
        for (size_t x = 0; x < row.colors.size(); ++x) {
            const etc1s::Block block = blockAt(surface, first + x).color;
            const auto& [draft, bySelector] = plans.of(block);

            const uint32_t steps = block.selector.rows;
            for (unsigned i = 0; i < 16; ++i)
                row.brightness(x, i) = bySelector[bitsOf(steps, 2 * i, 2)];
            row.set(x, draft);
        }
    });
}

void toPvrtc1Rgb(const uastc::PackedSurface& surface, const Strip& strip) {
    mapUastc<false>(surface, strip);
}

void toPvrtc1Rgba(const etc1s::IndexedSurface& surface, const Strip& strip) {
    if (!surface.alpha)
        return toPvrtc1Rgb(surface, strip);
    mapWords(surface, strip, [&](DraftRow& row, size_t first) {
        for (size_t x = 0; x < row.colors.size(); ++x) {
            const Etc1sBlocks blocks = blockAt(surface, first + x);
            draftWithAlpha(blocks.color, blocks.alpha.value(), row, x);
        }
    });
}

void toPvrtc1Rgba(const uastc::PackedSurface& surface, const Strip& strip) {
    (surface.hasAlpha ? mapUastc<true> : mapUastc<false>)(surface, strip);
}

} // namespace

extern const Target kPvrtc1RgbTarget{"pvrtc1-rgb", &kPvrtc1RgbFormat, "Older iOS devices; no alpha",
                                     toPvrtc1Rgb,  toPvrtc1Rgb,       AlphaToOpaque::FromBoth};
extern const Target kPvrtc1RgbaTarget{"pvrtc1-rgba", &kPvrtc1RgbaFormat, "Older iOS devices, with alpha", toPvrtc1Rgba,
                                      toPvrtc1Rgba};

} // namespace texscope
