// ETC1S to PVRTC2 at four bits a texel.
//
// Every block sets the hard transition flag, which stops the blending of endpoints between blocks (Khronos Data Format
// Specification 1.4, "Hard transition flag"). What is left is a line of four colours, so an opaque block is looked up
// like one of ATC. A translucent block has one line for colour and alpha together, which no table covers. Its texels
// are decoded and fitted.
//
// The blocks are those that Basis Universal 2.5 gives, with one exception. Where colour and alpha both vary and a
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

constexpr unsigned kPvrtcVersion = 2;
/// A constant alpha from here up counts as opaque, which gives the colour one more bit in each channel.
constexpr int kLeastOpaqueAlpha = 250;
/// A solid block with less alpha than this must decode to an alpha of 0, which matters more than its colour.
constexpr int kLeastVisibleAlpha = 3;

pvrtc::Color opaque(Rgba stored) {
    return {.stored = stored, .isOpaque = true};
}

pvrtc::Color translucent(Rgba stored) {
    return {.stored = stored, .isOpaque = false};
}

uint64_t opaqueBlockOf(const etc1s::Block& block) {
    const fit::TableSet redOrGreenTables{
        .lines = fit::kAtcLines55, .solid = fit::kAtcSolid55, .nearestFirst = &fit::kNearest5};
    const fit::TableSet blueTables{.lines = fit::kPvrtcLines45,
                                   .solid = fit::kPvrtcSolid45,
                                   .nearestFirst = &fit::kPvrtcNearest4,
                                   .nearestSecond = &fit::kNearest5};
    const fit::Line<3> line = fit::fitLine<3>(block, {redOrGreenTables, redOrGreenTables, blueTables});
    const auto& [red, green, blue] = line.endpoints;
    return pvrtc::packVersion2(opaque({red.first, green.first, blue.first}),
                               opaque({red.second, green.second, blue.second}),
                               fit::remap<2>(block.selector.rows, line.mapping));
}

/// A translucent block whose texels all have the same selector.
struct SolidBlock {
    Rgba storedA{};
    Rgba storedB{};
    unsigned selector = 0;

    [[nodiscard]] int errorFor(Rgba wanted) const {
        constexpr std::array<int, 4> kImportanceByChannel = {1, 1, 1, 2};
        const Rgba a = pvrtc::to8888(translucent(storedA), End::A, kPvrtcVersion);
        const Rgba b = pvrtc::to8888(translucent(storedB), End::B, kPvrtcVersion);
        int error = 0;
        for (unsigned c = 0; c < 4; ++c) {
            const int difference = atc::line(a[c], b[c])[selector] - wanted[c];
            error += difference * difference * kImportanceByChannel[c];
        }
        return error;
    }

    [[nodiscard]] uint64_t packed() const {
        return pvrtc::packVersion2(translucent(storedA), translucent(storedB), selector * fit::kEveryTexel);
    }
};

Rgba nearestTranslucent(Rgba color, End end) {
    const auto bits = pvrtc::channelBits(end, false);
    Rgba stored;
    for (unsigned c = 0; c < 3; ++c) {
        const int largest = (1 << bits[c]) - 1;
        stored[c] = static_cast<uint8_t>((color[c] * largest + 128) / 255);
    }
    const uint8_t alpha = color[kAlpha];
    stored[kAlpha] = end == End::A ? fit::kPvrtcNearestAlphaA[alpha].first : fit::kPvrtcNearestAlphaB[alpha].second;
    return stored;
}

/// The best of three blocks: the colour as endpoint A, as endpoint B, and as a blend of the two. A and B differ in
/// their precision of blue and in their values of alpha, of which only A's include 0.
uint64_t solidBlockOf(Rgba color) {
    const SolidBlock onlyA{.storedA = nearestTranslucent(color, End::A), .selector = 0};
    const int errorOfA = onlyA.errorFor(color);
    if (errorOfA == 0 || color[kAlpha] < kLeastVisibleAlpha)
        return onlyA.packed();

    const SolidBlock onlyB{.storedB = nearestTranslucent(color, End::B), .selector = 3};
    const int errorOfB = onlyB.errorFor(color);

    SolidBlock blended{.selector = fit::kSolidSelector};
    const std::array tables = {&fit::kPvrtcSolid44, &fit::kPvrtcSolid44, &fit::kPvrtcSolid34, &fit::kPvrtcSolidAlpha};
    for (unsigned c = 0; c < 4; ++c) {
        const fit::Endpoints endpoints = (*tables[c])[color[c]];
        blended.storedA[c] = endpoints.first;
        blended.storedB[c] = endpoints.second;
    }
    if (blended.errorFor(color) < std::min(errorOfA, errorOfB))
        return blended.packed();
    return errorOfA < errorOfB ? onlyA.packed() : onlyB.packed();
}

/// Whether the texels spread more along "brighter and more transparent" than along "brighter and more opaque".
bool alphaOpposesBrightness(const BlockTexels& texels) {
    // Alpha counts as much as the three colours together.
    constexpr int kAlphaFactor = 3;
    const auto spreadWith = [&](int alphaFactor) {
        std::array<int, 16> positions{};
        for (unsigned i = 0; i < 16; ++i)
            positions[i] = texels[i][kRed] + texels[i][kGreen] + texels[i][kBlue] + alphaFactor * texels[i][kAlpha];
        const auto [least, most] = std::ranges::minmax(positions);
        return most - least;
    };
    return spreadWith(-kAlphaFactor) > spreadWith(kAlphaFactor);
}

/// From endpoint A to endpoint B, on the scale of a byte.
using Segment = std::array<fitting::Point, 2>;

Segment segmentBetween(Rgba a, Rgba b) {
    Segment segment{};
    std::ranges::copy(a, segment[0].begin());
    std::ranges::copy(b, segment[1].begin());
    return segment;
}

/// For a block whose colour and alpha both vary. `low` and `high` are the corners of the texels' bounding box.
///
/// An ETC1S block adds the same amount to red, green and blue, so its colours lie on a diagonal of that box, and only
/// the direction of alpha is open. A channel that is clamped bends them away from the diagonal, and then the line has
/// to be fitted. Either way A gets the lower alpha, because only A can be 0 and only B can be 255.
Segment segmentThrough(const BlockTexels& texels, Rgba low, Rgba high) {
    if (std::ranges::min(low) == 0 || std::ranges::max(high) == 255) {
        Segment fitted = fitting::nearestSegment(texels);
        if (fitted[0][kAlpha] > fitted[1][kAlpha])
            std::swap(fitted[0], fitted[1]);
        return fitted;
    }
    if (alphaOpposesBrightness(texels)) {
        for (unsigned c = 0; c < 3; ++c)
            std::swap(low[c], high[c]);
    }
    return segmentBetween(low, high);
}

pvrtc::Color quantized(const fitting::Point& color, End end) {
    const auto bits = pvrtc::channelBits(end, false);
    Rgba stored;
    for (unsigned c = 0; c < 4; ++c)
        stored[c] = narrowRounded(static_cast<float>(color[c]), (1 << bits[c]) - 1);
    return translucent(stored);
}

/// The selectors blend at 0, 3/8, 5/8 and 1, so the midpoints between them lie at 3, 8 and 13 sixteenths.
uint32_t nearestSelectors(const BlockTexels& texels, Rgba a, Rgba b) {
    const auto positionOf = [&](Rgba color) {
        int sum = 0;
        for (unsigned c = 0; c < 4; ++c)
            sum += (color[c] - a[c]) * (b[c] - a[c]);
        return sum;
    };
    const int length = positionOf(b);
    uint32_t selectors = 0;
    for (unsigned texel = 0; texel < 16; ++texel) {
        const int position = positionOf(texels[texel]);
        const uint32_t selector = uint32_t{position >= length * 3 / 16} + uint32_t{position >= length / 2} +
                                  uint32_t{position >= length * 13 / 16};
        selectors |= selector << (2 * texel);
    }
    return selectors;
}

uint64_t blockOf(const Etc1sBlocks& blocks) {
    if (!blocks.alpha)
        return opaqueBlockOf(blocks.color);
    Rgba low = fit::darkest(blocks.color);
    Rgba high = fit::brightest(blocks.color);
    const bool colorVaries = low != high;
    low[kAlpha] = fit::darkest(*blocks.alpha)[kGreen];
    high[kAlpha] = fit::brightest(*blocks.alpha)[kGreen];
    const bool alphaVaries = low[kAlpha] != high[kAlpha];
    if (!alphaVaries && low[kAlpha] >= kLeastOpaqueAlpha)
        return opaqueBlockOf(blocks.color);
    if (!alphaVaries && !colorVaries)
        return solidBlockOf(low);

    const BlockTexels texels = texelsOf(blocks);
    const Segment segment = colorVaries && alphaVaries ? segmentThrough(texels, low, high) : segmentBetween(low, high);
    const pvrtc::Color a = quantized(segment[0], End::A);
    const pvrtc::Color b = quantized(segment[1], End::B);
    const uint32_t selectors =
        nearestSelectors(texels, pvrtc::to8888(a, End::A, kPvrtcVersion), pvrtc::to8888(b, End::B, kPvrtcVersion));
    return pvrtc::packVersion2(a, b, selectors);
}

void toPvrtc2Rgb(const etc1s::IndexedSurface& surface, const Strip& strip) {
    const Plans<opaqueBlockOf> plans(surface);
    mapBlocks(surface, strip, [&](const Etc1sBlocks& blocks) {
        return fit::blockFromPlan<fit::kSelectorsInLowHalf>(plans.of(blocks.color), blocks.color.selector);
    });
}

void toPvrtc2Rgba(const etc1s::IndexedSurface& surface, const Strip& strip) {
    if (!surface.alpha)
        return toPvrtc2Rgb(surface, strip);
    mapBlocks(surface, strip, blockOf);
}

} // namespace

extern const Target kPvrtc2RgbTarget{
    .name = "pvrtc2-rgb",
    .format = &kPvrtc2RgbFormat,
    .summary = "PowerVR on Android; no alpha",
    .fromEtc1s = toPvrtc2Rgb,
    .alphaToOpaque = AlphaToOpaque::FromEtc1s,
};

extern const Target kPvrtc2RgbaTarget{
    .name = "pvrtc2-rgba",
    .format = &kPvrtc2RgbaFormat,
    .summary = "PowerVR on Android, with simple alpha; a model where ETC1S has alpha",
    .fromEtc1s = toPvrtc2Rgba,
};

} // namespace texscope
