// A format is judged by what a shader gets from it, and not by what it happens to keep.
//
// Each channel that the use needs is followed from the picture, through the texture's layout, to the stored channel
// that holds it, and on to the place where the format carries that. The shader is taken to know the place: it finds a
// normal's Y in BC5's green as well as in BC7's alpha. Where the format does not carry the channel at all, the shader
// reads the usual place and gets whatever the GPU has there. That error counts, and the channel is named as lost.
#include "quality/use.h"

#include <algorithm>

namespace texscope {
namespace {

std::optional<uint8_t> placeIn(const ChannelMap& carried, uint8_t stored) {
    if (carried[stored] == stored)
        return stored;
    for (uint8_t place = 0; place < 4; ++place) {
        if (carried[place] == stored)
            return place;
    }
    return std::nullopt;
}

char letterOf(Use use, unsigned channel) {
    return (use == Use::NormalMap ? "xyzw" : "rgba")[channel];
}

/// The stored channels that have a say in the picture, for a layout that mixes them. They are found by trying each.
ChannelSet storedChannelsMixed(const ChannelLayout& layout) {
    // Any texel serves at which no channel is clamped, and any nudge that rounding cannot hide.
    constexpr Rgba kMiddle = {120, 136, 200, 128};
    constexpr uint8_t kNudge = 40;
    ChannelSet isUsed{};
    for (unsigned c = 0; c < 4; ++c) {
        Rgba nudged = kMiddle;
        nudged[c] += kNudge;
        isUsed[c] = layout.restore(nudged) != layout.restore(kMiddle);
    }
    return isUsed;
}

/// Every colour of such a picture needs all of its stored channels, and each in its own place.
UseReading readingOfMixedChannels(const Needs& needs, const ChannelMap& carried) {
    const ChannelSet stored = storedChannelsMixed(needs.layout);
    UseReading reading{.compared = stored};
    if (!needs.isReferenceAsStored)
        reading = {.layout = needs.layout, .compared = needs.channels};

    bool dropsAny = false;
    for (uint8_t c = 0; c < 4; ++c)
        dropsAny = dropsAny || (stored[c] && carried[c] != c);
    for (unsigned c = 0; c < 4; ++c) {
        if (dropsAny && needs.channels[c])
            reading.lost += letterOf(needs.use, c);
    }
    return reading;
}

} // namespace

ChannelSet channelsOf(Use use) {
    return {true, true, use != Use::NormalMap, use == Use::ColorAndAlpha};
}

UseReading readingOf(const Needs& needs, const ChannelMap& carried) {
    if (needs.layout.mixesChannels())
        return readingOfMixedChannels(needs, carried);

    UseReading reading;
    for (uint8_t c = 0; c < 4; ++c) {
        if (!needs.channels[c])
            continue;
        const uint8_t stored = needs.layout.swizzle[c];
        if (stored >= kZero) {
            // The texture gives a constant here. That is a loss only beside a source, which may have more.
            if (!needs.isReferenceAsStored) {
                reading.compared[c] = true;
                reading.layout.swizzle[c] = stored;
                reading.lost += letterOf(needs.use, c);
            }
            continue;
        }
        const std::optional<uint8_t> place = placeIn(carried, stored);
        const uint8_t inReference = needs.isReferenceAsStored ? stored : c;
        reading.compared[inReference] = true;
        reading.layout.swizzle[inReference] = place.value_or(stored);
        if (!place)
            reading.lost += letterOf(needs.use, c);
    }
    return reading;
}

} // namespace texscope
