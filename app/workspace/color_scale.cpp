#include "workspace/color_scale.h"

#include "io/text/wording.h"

#include <QObject>

#include <cmath>

namespace texscope {
namespace {

Rgba mixed(Rgba a, Rgba b, double share) {
    for (unsigned c = 0; c < 4; ++c)
        a[c] = static_cast<uint8_t>(std::lround(a[c] + (b[c] - a[c]) * share));
    return a;
}

/// `span` is how many of the 256 entries the stops are spread over.
std::vector<Rgba> rampThrough(const std::vector<Rgba>& stops, double span) {
    std::vector<Rgba> ramp;
    for (int i = 0; i < 256; ++i) {
        const double place = i / span * static_cast<double>(stops.size() - 1);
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
                                         255);
    return ramp;
}

const std::vector<Rgba>& signedRamp() {
    static const auto ramp = rampThrough(
        {{190, 230, 255, 255}, {30, 120, 220, 255}, {0, 0, 0, 255}, {215, 100, 10, 255}, {255, 235, 170, 255}}, 256);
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
    for (size_t i = 0; i < count; ++i)
        colors.push_back(mixed(kHues[i % 8], i < 16 ? Rgba{0, 0, 0, 255} : Rgba{255, 255, 255, 255}, i < 8 ? 0 : 0.55));
    return colors;
}

ColorScale differenceScale(int gain, bool isSigned) {
    const QString top = QString::number(std::min(256 / gain, 255));
    if (isSigned)
        return {tr("Darker or brighter than the reference"), signedRamp(), {"−" + top, "0", "+" + top}};
    return {tr("Largest difference in any channel"),
            heatRamp(),
            {"0", QString::number(128 / gain), gain == 1 ? top : "≥ " + top}};
}

} // namespace texscope
