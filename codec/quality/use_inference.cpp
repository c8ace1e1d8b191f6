// Few files say what they are for, so that is inferred from the texels.
//
// The layout comes first. If the container states one, that is taken. Otherwise a normal map may be packed in one of
// two ways, which shows in how the texels lie or, more surely, in which of a source's channels they follow. The use
// then follows from the picture: a normal map, colour with some transparency, or plain colour. The user's choice
// overrides the use, and with it any guess at the layout that only the other use would explain.
#include "quality/use_inference.h"

#include <algorithm>

namespace texscope {
namespace {

/// Basis Universal's packing, and the "DXT5nm" of older desktop engines.
constexpr ChannelLayout kGreyAndAlphaNormals{{kRed, kAlpha, kZero, kOne}, ChannelCoding::NormalXy};
constexpr ChannelLayout kAlphaAndGreenNormals{{kAlpha, kGreen, kZero, kOne}, ChannelCoding::NormalXy};
constexpr ChannelLayout kLuminance{{kRed, kRed, kRed, kOne}};

/// Enough texels for a mean to be steady. An odd stride keeps a sample off the columns of a tiled pattern.
constexpr size_t kSampledTexels = 1 << 15;

size_t strideFor(const Image& image) {
    return image.values().size() / kSampledTexels | 1;
}

ChannelLayout layoutOf(NormalMapKind kind) {
    if (kind == NormalMapKind::GreyAndAlpha)
        return kGreyAndAlphaNormals;
    return kind == NormalMapKind::AlphaAndGreen ? kAlphaAndGreenNormals : ChannelLayout{};
}

/// The sum of the differences between one channel of the texture and one of its source.
int64_t distance(const Image& own, unsigned ownChannel, const Image& source, unsigned sourceChannel) {
    int64_t sum = 0;
    for (size_t i = 0; i < own.values().size(); i += strideFor(own))
        sum += std::abs(own.values()[i][ownChannel] - source.values()[i][sourceChannel]);
    return sum;
}

/// Channels that follow a source's red and green are a normal map, however unlike one they look. A channel has moved
/// if it is at most half as far from another of the source's as from its own.
ChannelLayout packingShownBy(const Image& own, const Image& source) {
    const auto follows = [&](unsigned ownChannel, unsigned sourceChannel) {
        return 2 * distance(own, ownChannel, source, sourceChannel) < distance(own, ownChannel, source, ownChannel);
    };
    if (follows(kBlue, kRed) && follows(kAlpha, kGreen))
        return kGreyAndAlphaNormals;
    const bool lacksRed = 2 * distance(own, kAlpha, source, kRed) < distance(own, kRed, source, kRed);
    const bool keepsGreen = 2 * distance(own, kGreen, source, kGreen) < distance(own, kRed, source, kRed);
    if (follows(kAlpha, kRed) && lacksRed && keepsGreen)
        return kAlphaAndGreenNormals;
    return {};
}

bool isEverywhere(const Image& image, unsigned channel, uint8_t value) {
    return std::ranges::all_of(image.values(), [=](Rgba texel) { return texel[channel] == value; });
}

/// Whether the picture has any. The texture may keep its alpha in another channel.
bool hasTransparency(const Reference& reference) {
    const Image& image = *reference.image;
    if (reference.light)
        return false;
    if (!reference.isAsStored || reference.layout.isPlain())
        return reference.hasAlpha;
    if (!reference.layout.mixesChannels()) {
        const uint8_t stored = reference.layout.swizzle[kAlpha];
        return stored < kZero && !isEverywhere(image, stored, 255);
    }
    for (size_t i = 0; i < image.values().size(); i += strideFor(image)) {
        if (reference.layout.restore(image.values()[i])[kAlpha] != 255)
            return true;
    }
    return false;
}

/// A channel that is exact because there is nothing in it would flatter every score, so it does not count.
ChannelSet channelsNeeded(const Reference& reference, const StatedChannels& stated, bool isTransparent) {
    ChannelSet channels = channelsOf(reference.use());
    channels[kAlpha] = channels[kAlpha] && isTransparent;
    for (uint8_t c = 0; c < kAlpha; ++c) {
        const uint8_t stored = reference.layout.swizzle[c];
        const bool isInFile = stored == kOne || stored == kAlpha || stored < std::min<uint32_t>(stated.stored, kZero);
        if (isInFile || reference.layout.mixesChannels())
            continue;
        if (!reference.isSource() || isEverywhere(*reference.image, c, 0))
            channels[c] = false;
    }
    return channels;
}

void setUseAndNeeds(Reference& reference, const StatedChannels& stated, bool looksLikeNormals) {
    const bool ignoresAlpha = stated.alphaMode == AlphaMode::Opaque;
    const bool isTransparent = hasTransparency(reference) && (reference.isSource() || !ignoresAlpha);
    if (looksLikeNormals)
        reference.inferredUse = Use::NormalMap;
    else
        reference.inferredUse = isTransparent ? Use::ColorAndAlpha : Use::Color;

    Needs& needs = reference.needs;
    needs = {.use = reference.chosenUse.value_or(reference.inferredUse),
             .layout = reference.layout,
             .isReferenceAsStored = reference.isAsStored};
    needs.channels = channelsNeeded(reference, stated, isTransparent);
    if (ignoresAlpha && reference.layout.isPlain()) {
        needs.layout.swizzle[kAlpha] = kOne;
        needs.isReferenceAsStored = !reference.isSource();
    }
    reference.isNormalMap = needs.use == Use::NormalMap;
    const bool alphaIsOpacity = needs.layout.swizzle[kAlpha] == kAlpha && needs.layout.coding == ChannelCoding::Plain;
    reference.forbidsHoles = alphaIsOpacity && !reference.hasAlpha && !reference.light;
}

/// The layout of a texture whose container states none. `guess` is what its texels suggest.
ChannelLayout layoutForChosenUse(const Reference& reference, ChannelLayout guess, NormalMapKind kind) {
    if (!reference.chosenUse)
        return guess;
    if (*reference.chosenUse != Use::NormalMap)
        return {};
    // One that is said to be a normal map, and does not look like any, is taken to be packed as basisu packs them.
    const Image& own = reference.isSource() ? *reference.ownDecode : *reference.image;
    if (guess.isPlain() && kind == NormalMapKind::None && !reference.light && hasAlpha(own))
        return kGreyAndAlphaNormals;
    return guess;
}

} // namespace

bool isGrey(const Image& image) {
    return std::ranges::all_of(image.values(), isNearlyGrey);
}

void inferFromOwnDecode(Reference& reference, const StatedChannels& stated, NormalMapKind kind) {
    reference.layout = stated.layout;
    if (!stated.layout.isPlain()) {
        const bool looksLikeNormals = stated.layout.coding == ChannelCoding::NormalXy || kind == NormalMapKind::Xyz;
        setUseAndNeeds(reference, stated, looksLikeNormals);
        return;
    }
    reference.layout = layoutForChosenUse(reference, layoutOf(kind), kind);
    setUseAndNeeds(reference, stated, kind != NormalMapKind::None);
}

void inferFromSource(Reference& reference, const StatedChannels& stated, NormalMapKind kind) {
    const Image& source = *reference.image;
    reference.layout = stated.layout;
    reference.isAsStored = stated.layout.isPlain();
    bool looksLikeNormals = kind != NormalMapKind::None || stated.layout.coding == ChannelCoding::NormalXy;

    if (stated.layout.isPlain() && stated.stored == 1 && isGrey(source)) {
        // One channel is all that a grey picture needs, and its shader knows that.
        reference.layout = kLuminance;
        reference.isAsStored = false;
    } else if (stated.layout.isPlain() && !reference.light) {
        const ChannelLayout moved = packingShownBy(*reference.ownDecode, source);
        looksLikeNormals = looksLikeNormals || !moved.isPlain();
        reference.layout = layoutForChosenUse(reference, moved.isPlain() ? layoutOf(kind) : moved, kind);
        // A source may be packed in the same way as the texture. One without alpha cannot be.
        reference.isAsStored = reference.layout.isPlain() || (moved.isPlain() && reference.hasAlpha);
    }
    setUseAndNeeds(reference, stated, looksLikeNormals);
}

} // namespace texscope
