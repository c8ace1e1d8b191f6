// Every word is hard, so it is a line of four colours like a block of ATC. A translucent word has one line for colour
// and alpha together.
//
// The words are those that Basis Universal 2.5 gives, with one exception. Where colour and alpha both vary and a
// channel reaches 0 or 255, the line is a fit of our own, which leaves about the same error. With alpha, `pvrtc2-rgba`
// is therefore a model of what players get.

#include "blocks/legacy/atc.h"
#include "blocks/pvrtc/pvrtc.h"
#include "fitting/nearest_segment.h"
#include "transcode/plans/etc1s_fit.h"
#include "transcode/plans/plans.h"
#include "transcode/target.h"
#include "transcode/targets/to_uncompressed.h"

namespace texscope {
namespace {

using pvrtc::End;

constexpr int kOpaqueEnough = 250;

uint64_t opaqueWord(const etc1s::Block& block) {
    const fit::ChannelTables redOrGreen{fit::kAtcLines55, fit::kAtcSolid55, &fit::kNearest5};
    const fit::ChannelTables blue{fit::kPvrtcLines45, fit::kPvrtcSolid45, &fit::kPvrtcNearest4, &fit::kNearest5};
    const auto [ends, steps] = fit::fitLine<3>(block, {redOrGreen, redOrGreen, blue});
    return pvrtc::packVersion2({{ends[0].first, ends[1].first, ends[2].first}, true},
                               {{ends[0].second, ends[1].second, ends[2].second}, true},
                               fit::recode<2>(block.selector.rows, steps));
}

/// A translucent word with one step throughout.
struct Solid {
    Rgba a{};
    Rgba b{};
    unsigned step = 0;

    /// Alpha counts twice.
    [[nodiscard]] int errorFor(Rgba wanted) const {
        const Rgba first = pvrtc::to8888({a, false}, End::A, 2);
        const Rgba second = pvrtc::to8888({b, false}, End::B, 2);
        int error = 0;
        for (unsigned c = 0; c < 4; ++c) {
            const int off = atc::steps(first[c], second[c])[step] - wanted[c];
            error += off * off * (c == kAlpha ? 2 : 1);
        }
        return error;
    }
    [[nodiscard]] uint64_t word() const { return pvrtc::packVersion2({a, false}, {b, false}, step * 0x55555555); }
};

Rgba rounded(Rgba color, End end) {
    const auto bits = pvrtc::channelBits(end, false);
    Rgba stored;
    for (unsigned c = 0; c < 3; ++c)
        stored[c] = static_cast<uint8_t>((color[c] * ((1 << bits[c]) - 1) + 128) / 255);
    stored[kAlpha] =
        end == End::A ? fit::kPvrtcNearestAlphaA[color[kAlpha]].first : fit::kPvrtcNearestAlphaB[color[kAlpha]].second;
    return stored;
}

uint64_t solidWord(Rgba color) {
    const Solid onlyA{rounded(color, End::A), {}, 0};
    const int errorOfA = onlyA.errorFor(color);
    // Only A can be wholly transparent, which matters more than its colour.
    if (errorOfA == 0 || color[kAlpha] < 3)
        return onlyA.word();
    const Solid onlyB{{}, rounded(color, End::B), 3};
    const int errorOfB = onlyB.errorFor(color);
    Solid blended{.step = 1};
    const std::array tables = {&fit::kPvrtcSolid44, &fit::kPvrtcSolid44, &fit::kPvrtcSolid34, &fit::kPvrtcSolidAlpha};
    for (unsigned c = 0; c < 4; ++c) {
        blended.a[c] = (*tables[c])[color[c]].first;
        blended.b[c] = (*tables[c])[color[c]].second;
    }
    if (blended.errorFor(color) < std::min(errorOfA, errorOfB))
        return blended.word();
    return (errorOfA < errorOfB ? onlyA : onlyB).word();
}

/// Whether the texels spread more along "brighter and more transparent" than along "brighter and more opaque".
bool alphaOpposesBrightness(const BlockTexels& texels) {
    const auto spread = [&](int alphaWeight) {
        std::array<int, 16> along{};
        for (unsigned i = 0; i < 16; ++i)
            along[i] = texels[i][kRed] + texels[i][kGreen] + texels[i][kBlue] + alphaWeight * texels[i][kAlpha];
        const auto [least, most] = std::ranges::minmax(along);
        return most - least;
    };
    return spread(-3) > spread(3);
}

using Ends = std::array<fitting::Point, 2>;

/// A has the lower levels of alpha, down to 0, and B the higher ones, up to 255.
Ends withMoreTransparentFirst(Ends ends) {
    if (ends[0][kAlpha] > ends[1][kAlpha])
        std::swap(ends[0], ends[1]);
    return ends;
}

/// `low` and `high` are the corners of the texels' bounding box. An ETC1S block adds the same amount to red, green and
/// blue, so its colours lie on a diagonal of that box, and only the direction of alpha is open. A channel that is
/// clamped bends them away from the diagonal, and then the line has to be fitted.
Ends endsOf(const BlockTexels& texels, Rgba low, Rgba high, bool colorAndAlphaVary) {
    if (colorAndAlphaVary) {
        if (std::ranges::min(low) == 0 || std::ranges::max(high) == 255)
            return withMoreTransparentFirst(fitting::nearestSegment(texels));
        if (alphaOpposesBrightness(texels))
            std::swap_ranges(low.begin(), low.begin() + 3, high.begin());
    }
    Ends ends{};
    std::ranges::copy(low, ends[0].begin());
    std::ranges::copy(high, ends[1].begin());
    return ends;
}

pvrtc::Color rounded(const fitting::Point& color, End end) {
    const auto bits = pvrtc::channelBits(end, false);
    pvrtc::Color stored{{}, false};
    for (unsigned c = 0; c < 4; ++c)
        stored.stored[c] = narrowRounded(static_cast<float>(color[c]), (1 << bits[c]) - 1);
    return stored;
}

uint32_t stepsAlong(const BlockTexels& texels, Rgba first, Rgba second) {
    const auto along = [&](Rgba color) {
        int sum = 0;
        for (unsigned c = 0; c < 4; ++c)
            sum += (color[c] - first[c]) * (second[c] - first[c]);
        return sum;
    };
    const int length = along(second);
    uint32_t steps = 0;
    for (unsigned i = 0; i < 16; ++i) {
        const int at = along(texels[i]);
        steps |= (uint32_t{at >= length * 3 / 16} + uint32_t{at >= length / 2} + uint32_t{at >= length * 13 / 16})
                 << 2 * i;
    }
    return steps;
}

uint64_t wordOf(const Etc1sBlocks& blocks) {
    if (!blocks.alpha)
        return opaqueWord(blocks.color);
    Rgba low = fit::darkest(blocks.color);
    Rgba high = fit::brightest(blocks.color);
    const bool colorVaries = low != high;
    low[kAlpha] = fit::darkest(*blocks.alpha)[kGreen];
    high[kAlpha] = fit::brightest(*blocks.alpha)[kGreen];
    const bool alphaVaries = low[kAlpha] != high[kAlpha];
    if (!alphaVaries && low[kAlpha] >= kOpaqueEnough)
        return opaqueWord(blocks.color);
    if (low == high)
        return solidWord(low);
    const BlockTexels texels = texelsOf(blocks);
    const auto ends = endsOf(texels, low, high, colorVaries && alphaVaries);
    const pvrtc::Color a = rounded(ends[0], End::A);
    const pvrtc::Color b = rounded(ends[1], End::B);
    return pvrtc::packVersion2(a, b, stepsAlong(texels, pvrtc::to8888(a, End::A, 2), pvrtc::to8888(b, End::B, 2)));
}

void toPvrtc2Rgb(const etc1s::IndexedSurface& surface, const Strip& strip) {
    const Plans<opaqueWord> plans(surface);
    mapBlocks(surface, strip, [&](const Etc1sBlocks& blocks) {
        return fit::withSteps<0>(plans.of(blocks.color), blocks.color.selector);
    });
}

void toPvrtc2Rgba(const etc1s::IndexedSurface& surface, const Strip& strip) {
    if (!surface.alpha)
        return toPvrtc2Rgb(surface, strip);
    mapBlocks(surface, strip, wordOf);
}

} // namespace

extern const Target kPvrtc2RgbTarget{"pvrtc2-rgb", &kPvrtc2RgbFormat, "PowerVR on Android; no alpha",
                                     toPvrtc2Rgb,  nullptr,           AlphaToOpaque::FromEtc1s};
extern const Target kPvrtc2RgbaTarget{"pvrtc2-rgba", &kPvrtc2RgbaFormat,
                                      "PowerVR on Android, with simple alpha; a model where ETC1S has alpha",
                                      toPvrtc2Rgba, nullptr};

} // namespace texscope
