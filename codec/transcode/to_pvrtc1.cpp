// Each word's colours enclose its block's. Every texel then takes the step whose brightness, between the two enlarged
// images, is nearest to its own.

#include "transcode/to_pvrtc.h"

#include "blocks/pvrtc.h"
#include "transcode/etc1s_fit.h"

namespace texscope {
namespace {

using pvrtc::End;

/// What PVRTC1 takes from a source block. Brightness is the sum of the channels, with alpha if the target has it.
struct Summary {
    Rgba smallest;
    Rgba largest;
    std::array<int16_t, 16> brightness;
};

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

struct Draft {
    uint64_t word; ///< Without steps.
    std::array<int, 2> ends;
    std::array<int16_t, 16> brightness;
};

Draft draftOf(Summary summary, bool withAlpha) {
    if (!withAlpha)
        summary.smallest[kAlpha] = summary.largest[kAlpha] = 255;
    const pvrtc::Color a = enclose<End::A>(summary.smallest);
    const pvrtc::Color b = enclose<End::B>(summary.largest);
    return {pvrtc::packVersion1(a, b, 0),
            {brightnessOf(a, End::A, withAlpha), brightnessOf(b, End::B, withAlpha)},
            summary.brightness};
}

/// A row of drafts, with the one that wraps round added at each end.
using DraftRow = std::vector<Draft>;

/// For the block after `left` in the middle row.
uint32_t stepsOf(const std::array<DraftRow, 3>& rows, size_t left) {
    uint32_t steps = 0;
    for (unsigned y = 0; y < 4; ++y) {
        std::array<std::array<int, 3>, 2> columns{};
        for (unsigned i = 0; i < 9; ++i) {
            for (unsigned end = 0; end < 2; ++end)
                columns[end][i % 3] += pvrtc::kQuarters[y][i / 3] * rows[i / 3][left + i % 3].ends[end];
        }
        for (unsigned x = 0; x < 4; ++x) {
            const auto enlarged = [&](unsigned end) {
                const auto& by = pvrtc::kQuarters[x];
                return by[0] * columns[end][0] + by[1] * columns[end][1] + by[2] * columns[end][2];
            };
            const int a = enlarged(0);
            const int sign = a > enlarged(1) ? -1 : 1;
            const int span = sign * (enlarged(1) - a);
            const int along = sign * 16 * (16 * rows[1][left + 1].brightness[y * 4 + x] - a);
            steps |= (uint32_t{along > 3 * span} + uint32_t{along > 8 * span} + uint32_t{along > 13 * span})
                     << (8 * y + 2 * x);
        }
    }
    return steps;
}

template <class Surface, class Summarize>
void mapWords(const Surface& surface, const Strip& strip, bool withAlpha, const Summarize& summarize) {
    const uint32_t across = divideRoundingUp(surface.width, 4);
    const uint32_t down = divideRoundingUp(surface.height, 4);
    const auto draftRow = [&](uint32_t y) {
        DraftRow row(size_t{across} + 2);
        for (uint32_t x = 0; x < across; ++x)
            row[x + 1] = draftOf(summarize(blockAt(surface, size_t{y % down} * across + x)), withAlpha);
        row.front() = row[across];
        row.back() = row[1];
        return row;
    };
    std::array<DraftRow, 3> rows = {{{}, draftRow(strip.rows.first + down - 1), draftRow(strip.rows.first)}};
    for (uint32_t y = strip.rows.first; y < strip.rows.end(); ++y) {
        rows = {std::move(rows[1]), std::move(rows[2]), draftRow(y + 1)};
        for (uint32_t x = 0; x < across; ++x)
            store(&strip.out[pvrtc::mortonIndex(x, y, across, down) * 8], rows[1][x + 1].word | stepsOf(rows, x));
    }
}

/// Brightness comes from the base colour and the modifier, before any channel is clamped.
Summary summaryOf(const etc1s::Block& block) {
    const etc::Color& base = block.endpoint.base;
    const int sum = widen(base[0], 5) + widen(base[1], 5) + widen(base[2], 5);
    Summary summary{fit::darkest(block), fit::brightest(block), {}};
    for (unsigned i = 0; i < 16; ++i)
        summary.brightness[i] =
            static_cast<int16_t>(sum + 3 * etc::kModifiers[block.endpoint.table][block.selector.step(i)]);
    return summary;
}

Summary summaryOf(const etc1s::Block& color, const etc1s::Block& alpha) {
    Summary summary = summaryOf(color);
    summary.smallest[kAlpha] = fit::darkest(alpha)[kGreen];
    summary.largest[kAlpha] = fit::brightest(alpha)[kGreen];
    for (unsigned i = 0; i < 16; ++i)
        summary.brightness[i] = static_cast<int16_t>(std::clamp<int>(summary.brightness[i], 0, 3 * 255) +
                                                     alpha.endpoint.shades[alpha.selector.step(i)][kGreen]);
    return summary;
}

Summary summaryOf(const Tile& texels, bool withAlpha) {
    Summary summary{texels[0], texels[0], {}};
    for (unsigned i = 0; i < 16; ++i) {
        const Rgba texel = texels[i];
        for (unsigned c = 0; c < 4; ++c) {
            summary.smallest[c] = std::min(summary.smallest[c], texel[c]);
            summary.largest[c] = std::max(summary.largest[c], texel[c]);
        }
        summary.brightness[i] =
            static_cast<int16_t>(texel[kRed] + texel[kGreen] + texel[kBlue] + (withAlpha ? texel[kAlpha] : 0));
    }
    return summary;
}

Tile alphaAsGrey(Tile texels) {
    for (Rgba& texel : texels)
        texel.fill(texel[kAlpha]);
    return texels;
}

} // namespace

void toPvrtc1Rgb(const etc1s::Surface& surface, const Strip& strip) {
    mapWords(surface, strip, false, [](const Etc1sBlocks& blocks) { return summaryOf(blocks.color); });
}

void toPvrtc1Rgb(const uastc::Surface& surface, const Strip& strip) {
    mapWords(surface, strip, false, [&](const uastc::Block& block) {
        return summaryOf(strip.options.alphaToOpaque ? alphaAsGrey(block.texels()) : block.texels(), false);
    });
}

void toPvrtc1Rgba(const etc1s::Surface& surface, const Strip& strip) {
    mapWords(surface, strip, surface.alpha != nullptr, [](const Etc1sBlocks& blocks) {
        return blocks.alpha ? summaryOf(blocks.color, *blocks.alpha) : summaryOf(blocks.color);
    });
}

void toPvrtc1Rgba(const uastc::Surface& surface, const Strip& strip) {
    mapWords(surface, strip, surface.hasAlpha,
             [&](const uastc::Block& block) { return summaryOf(block.texels(), surface.hasAlpha); });
}

} // namespace texscope
