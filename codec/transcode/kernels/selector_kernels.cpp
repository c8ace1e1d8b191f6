#include "transcode/kernels/selector_kernels.h"

#include "blocks/etc/eac.h"
#include "blocks/etc/etc.h"
#include "blocks/pvrtc/pvrtc.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "transcode/kernels/selector_kernels.cpp"
#include <hwy/foreach_target.h>

#include "blocks/vector/lanes.h"

HWY_BEFORE_NAMESPACE();
namespace texscope::HWY_NAMESPACE {
namespace {

struct Channel {
    HWY_INLINE Channel(const TexelBatch& batch, size_t lane, unsigned channel)
        : values(texelsOf(batch, lane)), smallest(255), largest(0) {
        for (Int& value : values) {
            value = field(value, 8 * channel, 8);
            smallest = min(smallest, value);
            largest = max(largest, value);
        }
    }
    Texels values;
    Int smallest;
    Int largest;
};

/// Two bytes, and 48 bits of codes in two halves.
struct Fit {
    Int head;
    std::array<Int, 2> codes;
};

/// BC4's eight values lie floor(k × span / 7) above the smallest. Rounding down loses 0 to 6 sevenths, so the point at
/// which step k takes over from k − 1 comes earlier than the (k − ½) × span / 7 of an exact ramp. Moving each value up
/// by 2/7 and then rounding to the exact ramp finds a nearest step for every span; blocks_test tries them all.
HWY_INLINE Int nearestBc4Step(Int aboveSmallest, Int span) {
    constexpr int kLastStep = 7;
    const Int sevenths = aboveSmallest * 7 + 2;
    const Int rounded = quotient(sevenths + sevenths + span, max(span + span, 1));
    return pick(span == 0, kLastStep, min(rounded, kLastStep));
}

HWY_INLINE Fit bc4Of(const Channel& channel) {
    const Int span = channel.largest - channel.smallest;
    Fit fit{channel.largest | channel.smallest << 8, {0, 0}};
    for (unsigned i = 0; i < 16; ++i) {
        const Int stepsUp = nearestBc4Step(channel.values[i] - channel.smallest, span);
        fit.codes[i / 8] = fit.codes[i / 8] | pick(stepsUp == 7, 0, pick(stepsUp == 0, 1, Int(8) - stepsUp))
                                                  << 3 * (i % 8);
    }
    return fit;
}

/// Returns the squared error too. Only values near either end see that the palette is clamped.
HWY_INLINE std::pair<Fit, Int> eacWith(const Channel& channel, Int base, Int multiplier, int table) {
    std::array<Int, 8> plain;
    std::array<Int, 8> clamped;
    for (unsigned code = 0; code < 8; ++code) {
        plain[code] = (base + multiplier * eac::modifier(table, code)) << 3;
        clamped[code] = clamp(plain[code], 0, 255 << 3);
    }
    Fit fit{base | multiplier << 12 | table << 8, {0, 0}};
    Int error = 0;
    for (unsigned i = 0; i < 16; ++i) {
        const Mask isNearEnd = (channel.values[i] < 7) | (channel.values[i] > 248);
        Int nearest = INT32_MAX;
        for (int code = 0; code < 8; ++code)
            nearest = min(nearest, abs(pick(isNearEnd, clamped[code], plain[code]) - (channel.values[i] << 3)) | code);
        Int& codes = fit.codes[eac::selectorShift(i) / 24];
        codes = codes | (nearest & 7) << eac::selectorShift(i) % 24;
        error = error + (nearest >> 3) * (nearest >> 3);
    }
    return {fit, error};
}

HWY_INLINE Fit pickFit(Mask holds, const Fit& yes, const Fit& no) {
    return {pick(holds, yes.head, no.head),
            {pick(holds, yes.codes[0], no.codes[0]), pick(holds, yes.codes[1], no.codes[1])}};
}

HWY_INLINE Fit eacOf(const Channel& channel) {
    const Int range = channel.largest - channel.smallest;
    Fit best{0, {0, 0}};
    Int least = INT32_MAX;
    for (const int table : {2, 8, 11, 13}) {
        const int below = -eac::modifier(table, 3);
        const int span = below + eac::modifier(table, 7);
        const auto [fit, error] = eacWith(channel, channel.smallest + quotient(range * below + span / 2, span),
                                          clamp(quotient(range + span / 2, span), 1, 15), table);
        best = pickFit(error < least, fit, best);
        least = min(least, error);
    }
    // The fine table has the six modifiers from -3 to 2, so that is exact. One value has a multiplier of 0.
    const Int base = pick(range == 0, channel.largest, max(channel.largest - 2, 0));
    Fit exact{base | Int(range > 0) << 12 | eac::kFineTable << 8, {0, 0}};
    for (unsigned i = 0; i < 16; ++i) {
        const Int modifier = channel.values[i] - base;
        Int& codes = exact.codes[eac::selectorShift(i) / 24];
        codes = codes | pick(modifier < 0, Int(-1) - modifier, modifier + 4) << eac::selectorShift(i) % 24;
    }
    return pickFit(range > 5, best, exact);
}

HWY_INLINE Int lumaOf(const Color& color) {
    return color[0] * 54 + color[1] * 183 + color[2] * 19;
}

} // namespace

HWY_FLATTEN void fitChannelLanes(const TexelBatch& batch, unsigned channel, bool isEac, kernels::Words& words) {
    std::array<Batch, 3> parts;
    for (size_t lane = 0; lane < kBatch; lane += kLanes) {
        const Channel values(batch, lane, channel);
        const Fit fit = isEac ? eacOf(values) : bc4Of(values);
        fit.head.storeAt(&parts[0][lane]);
        fit.codes[0].storeAt(&parts[1][lane]);
        fit.codes[1].storeAt(&parts[2][lane]);
    }
    for (size_t lane = 0; lane < kBatch; ++lane) {
        const uint64_t codes = static_cast<uint64_t>(parts[1][lane]) | static_cast<uint64_t>(parts[2][lane]) << 24;
        words[lane] = static_cast<uint64_t>(parts[0][lane]) | (isEac ? byteSwap(codes) : codes << 16);
    }
}

HWY_FLATTEN void sumQuarterLanes(const TexelBatch& batch, kernels::QuarterSums& sums) {
    for (size_t lane = 0; lane < kBatch; lane += kLanes) {
        for (unsigned quarter = 0; quarter < 4; ++quarter) {
            Int redBlue = 0;
            Int green = 0;
            for (const unsigned offset : {0, 1, 4, 5}) {
                const Int texel = Int::at(&batch.texels[quarter / 2 * 8 + quarter % 2 * 2 + offset][lane]);
                redBlue = redBlue + (texel & 0xFF00FF);
                green = green + field(texel, 8, 8);
            }
            redBlue.storeAt(&sums[quarter][0][lane]);
            green.storeAt(&sums[quarter][1][lane]);
        }
    }
}

HWY_FLATTEN void etcStepLanes(const TexelBatch& batch, const kernels::EtcHalves& halves, Batch& codes) {
    for (size_t lane = 0; lane < kBatch; lane += kLanes) {
        std::array<std::array<Int, 3>, 2> borders;
        for (unsigned half = 0; half < 2; ++half) {
            const Int word = Int::at(&halves.colors[half][lane]);
            const Color base = colorOf(word);
            std::array<Int, 4> lumas;
            for (int step = 0; step < 4; ++step) {
                const Int by = gather(etc::kFlatModifiers.data(), (word >> 24 << 2) + step);
                lumas[step] =
                    lumaOf({clamp(base[0] + by, 0, 255), clamp(base[1] + by, 0, 255), clamp(base[2] + by, 0, 255)});
            }
            borders[half] = {lumas[0] + lumas[1], lumas[1] + lumas[2], lumas[2] + lumas[3]};
        }
        const Mask isFlipped = Int::at(&halves.isFlipped[lane]) > 0;
        Int planes = 0;
        for (unsigned i = 0; i < 16; ++i) {
            const Int luma = lumaOf(colorOf(Int::at(&batch.texels[i][lane]))) << 1;
            Int step = 0;
            for (unsigned border = 0; border < 3; ++border)
                step = step + Int(luma >= pick(isFlipped, borders[etc::halfOf(i, true)][border],
                                               borders[etc::halfOf(i, false)][border]));
            // The two planes of codes are big-endian.
            planes = planes | (Int(step < 2) | Int((step == 0) | (step == 3)) << 16) << (transposed(i) ^ 8);
        }
        planes.storeAt(&codes[lane]);
    }
}

HWY_FLATTEN void brightnessLanes(TexelBatch& batch, bool withAlpha, std::array<Batch, 2>& bounds) {
    for (size_t lane = 0; lane < kBatch; lane += kLanes) {
        Texels sums;
        sums.fill(0);
        std::array<Int, 2> packed = {0, 0};
        for (unsigned c = 0; c < (withAlpha ? 4U : 3U); ++c) {
            const Channel channel(batch, lane, c);
            packed = {packed[0] | channel.smallest << 8 * c, packed[1] | channel.largest << 8 * c};
            for (unsigned i = 0; i < 16; ++i)
                sums[i] = sums[i] + channel.values[i];
        }
        for (unsigned i = 0; i < 16; ++i)
            sums[i].storeAt(&batch.texels[i][lane]);
        packed[0].storeAt(&bounds[0][lane]);
        packed[1].storeAt(&bounds[1][lane]);
    }
}

HWY_FLATTEN void pvrtcStepLanes(const std::array<const kernels::BrightnessRow*, 3>& rows, std::span<Batch> out) {
    using pvrtc::kQuarters;
    for (size_t first = 0; first < out.size() * kBatch; first += kLanes) {
        Int steps = 0;
        for (unsigned y = 0; y < 4; ++y) {
            std::array<std::array<Int, 3>, 2> columns;
            for (unsigned i = 0; i < 6; ++i)
                columns[i / 3][i % 3] = Int::at(&rows[y / 2]->ends[i / 3][first + i % 3]) * kQuarters[y][y / 2] +
                                        Int::at(&rows[y / 2 + 1]->ends[i / 3][first + i % 3]) * kQuarters[y][y / 2 + 1];
            for (unsigned x = 0; x < 4; ++x) {
                const Int a = columns[0][x / 2] * kQuarters[x][x / 2] + columns[0][x / 2 + 1] * kQuarters[x][x / 2 + 1];
                const Int b = columns[1][x / 2] * kQuarters[x][x / 2] + columns[1][x / 2 + 1] * kQuarters[x][x / 2 + 1];
                const Int own = Int::at(&rows[1]->texels[first / kBatch].texels[4 * y + x][first % kBatch]) << 4;
                const Int along = pick(a > b, a - own, own - a) << 4;
                const Int span = abs(b - a);
                steps = steps | (Int(along > span * 3) + Int(along > span << 3) + Int(along > span * 13))
                                    << (8 * y + 2 * x);
            }
        }
        steps.storeAt(&out[first / kBatch][first % kBatch]);
    }
}

} // namespace texscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace texscope {

HWY_EXPORT(fitChannelLanes);
HWY_EXPORT(sumQuarterLanes);
HWY_EXPORT(etcStepLanes);
HWY_EXPORT(brightnessLanes);
HWY_EXPORT(pvrtcStepLanes);

kernels::Words kernels::fitBc4(const TexelBatch& texels, unsigned channel) {
    Words words;
    HWY_DYNAMIC_DISPATCH(fitChannelLanes)(texels, channel, false, words);
    return words;
}

kernels::Words kernels::fitEac(const TexelBatch& texels, unsigned channel) {
    Words words;
    HWY_DYNAMIC_DISPATCH(fitChannelLanes)(texels, channel, true, words);
    return words;
}

kernels::QuarterSums kernels::sumQuarters(const TexelBatch& texels) {
    QuarterSums sums;
    HWY_DYNAMIC_DISPATCH(sumQuarterLanes)(texels, sums);
    return sums;
}

kernels::Words kernels::chooseEtcSteps(const TexelBatch& texels, const EtcHalves& halves) {
    Batch codes;
    HWY_DYNAMIC_DISPATCH(etcStepLanes)(texels, halves, codes);
    Words words;
    for (size_t lane = 0; lane < kBatch; ++lane)
        words[lane] = static_cast<uint64_t>(codes[lane]) << 32;
    return words;
}

std::array<Batch, 2> kernels::toBrightness(TexelBatch& texels, bool withAlpha) {
    std::array<Batch, 2> bounds;
    HWY_DYNAMIC_DISPATCH(brightnessLanes)(texels, withAlpha, bounds);
    return bounds;
}

void kernels::choosePvrtcSteps(const std::array<const BrightnessRow*, 3>& rows, std::span<Batch> steps) {
    HWY_DYNAMIC_DISPATCH(pvrtcStepLanes)(rows, steps);
}

} // namespace texscope
#endif
