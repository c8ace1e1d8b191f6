#include "workspace/color_scale.h"

#include "io/text/wording.h"

#include <cmath>

namespace texscope {
namespace {

constexpr Rgba kBlack = {0, 0, 0, 255};
constexpr Rgba kWhite = {255, 255, 255, 255};

Rgba mixed(Rgba a, Rgba b, double share) {
    for (unsigned c = 0; c < 4; ++c)
        a[c] = static_cast<uint8_t>(std::lround(a[c] + (b[c] - a[c]) * share));
    return a;
}

/// The stops are evenly spaced, from entry 0 to entry `lastStopAt`.
std::vector<Rgba> rampThrough(const std::vector<Rgba>& stops, double lastStopAt) {
    std::vector<Rgba> ramp;
    for (int i = 0; i < kRampLength; ++i) {
        const double place = i / lastStopAt * static_cast<double>(stops.size() - 1);
        const size_t stop = std::min(static_cast<size_t>(place), stops.size() - 2);
        ramp.push_back(mixed(stops[stop], stops[stop + 1], place - static_cast<double>(stop)));
    }
    return ramp;
}

} // namespace

const std::vector<Rgba>& heatRamp() {
    static const auto ramp = rampThrough({{0, 0, 0, 255},
                                          {52, 24, 110, 255},
                                          {140, 40, 128, 255},
                                          {220, 78, 80, 255},
                                          {252, 160, 50, 255},
                                          {255, 250, 190, 255}},
                                         kRampLength - 1);
    return ramp;
}

const std::vector<Rgba>& signedRamp() {
    // The last stop lies just past the end, so that black falls on entry 128, which is no difference.
    static const auto ramp = rampThrough(
        {{190, 230, 255, 255}, {30, 120, 220, 255}, {0, 0, 0, 255}, {215, 100, 10, 255}, {255, 235, 170, 255}},
        kRampLength);
    return ramp;
}

std::vector<Rgba> categoryColors(size_t count) {
    constexpr std::array<Rgba, 8> kHues = {{{0, 114, 178, 255},
                                            {86, 180, 233, 255},
                                            {0, 158, 115, 255},
                                            {240, 228, 66, 255},
                                            {230, 159, 0, 255},
                                            {213, 94, 0, 255},
                                            {204, 121, 167, 255},
                                            {235, 235, 235, 255}}};
    std::vector<Rgba> colors;
    for (size_t i = 0; i < count; ++i) {
        constexpr double kTintShare = 0.55;
        const size_t round = i / kHues.size();
        const Rgba hue = kHues[i % kHues.size()];
        colors.push_back(round == 0 ? hue : mixed(hue, round == 1 ? kBlack : kWhite, kTintShare));
    }
    return colors;
}

ColorScale differenceScale(int gain, bool isSigned) {
    const QString top = QString::number(std::min(kRampLength / gain, 255));
    if (isSigned)
        return {tr("Darker or brighter than the reference"), signedRamp(), {"−" + top, "0", "+" + top}};
    return {tr("Largest difference in any channel"),
            heatRamp(),
            {"0", QString::number(kRampLength / 2 / gain), gain == 1 ? top : "≥ " + top}};
}

} // namespace texscope
