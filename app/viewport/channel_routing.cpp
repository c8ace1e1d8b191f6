#include "viewport/channel_routing.h"

#include <algorithm>

namespace texscope {
namespace {

/// Takes each of the texture's channels from wherever the picture carries it.
Swizzle gathering(const ChannelMap& carried) {
    Swizzle sources{};
    for (uint8_t c = 0; c < 4; ++c) {
        const auto* holder = carried[c] == c ? &carried[c] : std::ranges::find(carried, c);
        if (holder != carried.end())
            sources[c] = static_cast<uint8_t>(holder - carried.begin());
        else if (carried[c])
            sources[c] = kZero; // The channel is lost, and another one stands in its place.
        else
            sources[c] = c; // The GPU fills it with a constant.
    }
    return sources;
}

Swizzle swizzleOf(ChannelView view) {
    const auto channel = static_cast<uint8_t>(view);
    if (view < ChannelView::Color)
        return {channel, channel, channel, kOne};
    return {kRed, kGreen, kBlue, view == ChannelView::Color ? kOne : uint8_t{kAlpha}};
}

} // namespace

ChannelRouting routingOf(const Picture& picture, const Display& display) {
    ChannelRouting routing{.restoring = display.restoresChannels ? picture.layout : ChannelLayout{},
                           .shown = chained(display.swizzle, swizzleOf(display.channels)),
                           .compared = picture.channels};
    ChannelLayout& restoring = routing.restoring;
    // To be shown as a normal map, a plain picture has its Z rebuilt from X and Y. Only lighting uses a stored Z.
    const bool hasZ = display.shading == Shading::Lit && display.swizzle == kNoSwizzle && picture.carried[kBlue];
    if (display.shading != Shading::Color && restoring.coding == ChannelCoding::Plain && !hasZ) {
        restoring = {chained(chained(restoring.swizzle, display.swizzle), {kRed, kGreen, kZero, kOne}),
                     ChannelCoding::NormalXy};
        routing.shown = swizzleOf(display.channels);
    }
    if (display.shading == Shading::Lit)
        routing.shown = kNoSwizzle;
    // In plain colour, a format looks as a GPU gives it.
    if (!restoring.isPlain() || display.swizzle != kNoSwizzle || display.channels < ChannelView::Color)
        restoring.swizzle = chained(gathering(picture.carried), restoring.swizzle);

    const Swizzle inView = restoring.mixesChannels() ? routing.shown : chained(restoring.swizzle, routing.shown);
    for (uint8_t c = 0; c < 4; ++c) {
        if (std::ranges::count(inView, c) == 0)
            routing.compared[c].reset();
    }
    return routing;
}

AlphaMode alphaModeShown(const PreparedSurface& surface, const Display& display) {
    return display.swizzle[kAlpha] == kAlpha ? surface.document->traitsOf(surface.image).alphaMode
                                             : AlphaMode::Straight;
}

} // namespace texscope
