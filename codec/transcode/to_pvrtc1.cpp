// Each word's colours enclose its block's. Every texel then takes the step whose brightness, between the two enlarged
// images, is nearest to its own.

#include "transcode/to_pvrtc.h"

#include "blocks/channels.h"
#include "blocks/pvrtc.h"
#include "blocks/pvrtc_kernels.h"
#include "transcode/etc1s_fit.h"
#include "transcode/plans.h"

namespace texscope {
namespace {

using pvrtc::End;

/// The sum of the channels, with alpha if the target has it.
using Brightness = std::array<int16_t, 16>;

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

int brightnessOf(pvrtc::Color color, End end, bool withAlpha) {
    if (withAlpha) {
        const Rgba wide = pvrtc::to8888(color, end, 1);
        return wide[kRed] + wide[kGreen] + wide[kBlue] + wide[kAlpha];
    }
    const Rgba narrow = pvrtc::to5554(color, end, 1);
    return (narrow[kRed] + narrow[kGreen] + narrow[kBlue]) * 255 / 31;
}

/// A word without its steps, and the brightness of its ends.
struct Draft {
    uint32_t colors;
    std::array<int16_t, 2> ends;
};

Draft draftOf(Rgba smallest, Rgba largest, bool withAlpha) {
    if (!withAlpha)
        smallest[kAlpha] = largest[kAlpha] = 255;
    const pvrtc::Color a = enclose<End::A>(smallest);
    const pvrtc::Color b = enclose<End::B>(largest);
    return {static_cast<uint32_t>(pvrtc::packVersion1(a, b, 0) >> 32),
            {static_cast<int16_t>(brightnessOf(a, End::A, withAlpha)),
             static_cast<int16_t>(brightnessOf(b, End::B, withAlpha))}};
}

struct DraftRow : pvrtc::BrightnessRow {
    explicit DraftRow(size_t across)
        : BrightnessRow{{std::vector<float>(across + 2), std::vector<float>(across + 2)},
                        std::vector<Brightness>(across)},
          colors(across) {}
    std::vector<uint32_t> colors;
};

/// `draft(block, brightness)` fills in the brightness of each texel, and gives the draft.
template <class Surface, class MakeDraft>
void mapWords(const Surface& surface, const Strip& strip, const MakeDraft& draft) {
    const uint32_t across = divideRoundingUp(surface.width, 4);
    const uint32_t down = divideRoundingUp(surface.height, 4);
    std::array rows = {DraftRow(across), DraftRow(across), DraftRow(across)};
    const auto advance = [&](uint32_t y) {
        std::rotate(rows.begin(), rows.begin() + 1, rows.end());
        DraftRow& row = rows[2];
        const size_t first = size_t{y % down} * across;
        for (uint32_t x = 0; x < across; ++x) {
            const Draft word = draft(blockAt(surface, first + x), row.texels[x]);
            row.colors[x] = word.colors;
            row.ends[0][x + 1] = word.ends[0];
            row.ends[1][x + 1] = word.ends[1];
        }
        for (std::vector<float>& ends : row.ends) {
            ends.front() = ends[across];
            ends.back() = ends[1];
        }
    };
    advance(strip.rows.first + down - 1);
    advance(strip.rows.first);
    std::vector<uint32_t> steps(across);
    for (uint32_t y = strip.rows.first; y < strip.rows.end(); ++y) {
        advance(y + 1);
        pvrtc::chooseSteps({&rows[0], &rows[1], &rows[2]}, steps);
        for (uint32_t x = 0; x < across; ++x)
            store(&strip.out[pvrtc::mortonIndex(x, y, across, down) * 8], uint64_t{rows[1].colors[x]} << 32 | steps[x]);
    }
}

/// Brightness comes from the base colour and the modifier, before any channel is clamped.
std::array<int16_t, 4> brightnessByStep(const etc1s::Endpoint& endpoint) {
    const int sum = widen(endpoint.base[0], 5) + widen(endpoint.base[1], 5) + widen(endpoint.base[2], 5);
    std::array<int16_t, 4> byStep;
    for (unsigned step = 0; step < 4; ++step)
        byStep[step] = static_cast<int16_t>(sum + 3 * etc::kModifiers[endpoint.table][step]);
    return byStep;
}

std::pair<Draft, std::array<int16_t, 4>> opaquePlanOf(const etc1s::Block& block) {
    return {draftOf(fit::darkest(block), fit::brightest(block), false), brightnessByStep(block.endpoint)};
}

Draft draftOf(const etc1s::Block& color, const etc1s::Block& alpha, Brightness& brightness) {
    Rgba smallest = fit::darkest(color);
    Rgba largest = fit::brightest(color);
    smallest[kAlpha] = fit::darkest(alpha)[kGreen];
    largest[kAlpha] = fit::brightest(alpha)[kGreen];
    const std::array<int16_t, 4> byStep = brightnessByStep(color.endpoint);
    for (unsigned i = 0; i < 16; ++i)
        brightness[i] = static_cast<int16_t>(std::clamp<int>(byStep[color.selector.step(i)], 0, 3 * 255) +
                                             alpha.endpoint.shades[alpha.selector.step(i)][kGreen]);
    return draftOf(smallest, largest, true);
}

Draft draftOf(const Tile& texels, bool withAlpha, Brightness& brightness) {
    const auto words = std::bit_cast<std::array<uint32_t, 16>>(texels);
    const uint32_t counted = withAlpha ? 0xFF00FF : 0xFF;
    for (unsigned i = 0; i < 16; ++i) {
        const uint32_t pairs = (words[i] & 0xFF00FF) + (words[i] >> 8 & counted);
        brightness[i] = static_cast<int16_t>(pairs + (pairs >> 16));
    }
    const auto [smallest, largest] = boundsOf(texels);
    return draftOf(smallest, largest, withAlpha);
}

Tile alphaAsGrey(Tile texels) {
    for (Rgba& texel : texels)
        texel.fill(texel[kAlpha]);
    return texels;
}

} // namespace

void toPvrtc1Rgb(const etc1s::Surface& surface, const Strip& strip) {
    const Plans<opaquePlanOf> plans(surface);
    mapWords(surface, strip, [&](const Etc1sBlocks& blocks, Brightness& brightness) {
        const auto& [draft, byStep] = plans.of(blocks.color);
        const uint32_t steps = blocks.color.selector.rows;
        for (unsigned i = 0; i < 16; ++i)
            brightness[i] = byStep[bitsOf(steps, 2 * i, 2)];
        return draft;
    });
}

void toPvrtc1Rgb(const uastc::Surface& surface, const Strip& strip) {
    mapWords(surface, strip, [&](const uastc::Block& block, Brightness& brightness) {
        return draftOf(strip.options.alphaToOpaque ? alphaAsGrey(block.texels()) : block.texels(), false, brightness);
    });
}

void toPvrtc1Rgba(const etc1s::Surface& surface, const Strip& strip) {
    if (!surface.alpha)
        return toPvrtc1Rgb(surface, strip);
    mapWords(surface, strip, [](const Etc1sBlocks& blocks, Brightness& brightness) {
        return draftOf(blocks.color, blocks.alpha.value(), brightness);
    });
}

void toPvrtc1Rgba(const uastc::Surface& surface, const Strip& strip) {
    mapWords(surface, strip, [&](const uastc::Block& block, Brightness& brightness) {
        return draftOf(block.texels(), surface.hasAlpha, brightness);
    });
}

} // namespace texscope
