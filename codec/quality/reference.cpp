#include "quality/reference.h"

#include "blocks/uncompressed.h"
#include "container/payload.h"
#include "core/resample.h"
#include "quality/normal_map.h"
#include "transcode/target.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

constexpr ChannelLayout kGreyAndAlphaNormals{{kRed, kAlpha, kZero, kOne}, ChannelCoding::NormalXy};

struct SourceTexels {
    std::shared_ptr<const Image> image;
    bool xFlipped = false;
    bool yFlipped = false;
};

/// Another texture gives the same image, or its only one, at the level of the same size if it has that.
Result<SourceTexels> texelsOf(const Source& source, const Surface& surface, Progress& progress) {
    if (!source.texture)
        return SourceTexels{source.image};
    const Document& other = *source.texture;
    const uint32_t image = other.images == 1 ? 0 : surface.image;
    const Surface* twin = other.findSurface(image, surface.level);
    const bool fits = twin != nullptr && twin->extent() == surface.extent();
    const auto decoded = decodeSurface(other, image, fits ? surface.level : 0, progress);
    auto texels = decoded ? decodeTexels(decoded->symbols, progress) : decoded.failure();
    if (!texels)
        return texels.failure().within("the reference");
    return SourceTexels{std::make_shared<const Image>(restored(std::move(*texels), other.layout)), other.xFlipped,
                        other.yFlipped};
}

/// Grey and alpha that follow a source's red and green are a normal map, however unlike one they look.
bool followsRedAndGreen(const Image& own, const Image& source) {
    std::array<int64_t, 2> asNormals{};
    std::array<int64_t, 2> asColor{};
    for (size_t i = 0; i < own.values().size(); i += own.values().size() >> 15 | 1) {
        const Rgba ours = own.values()[i];
        const Rgba theirs = source.values()[i];
        asNormals = {asNormals[0] + std::abs(ours[kBlue] - theirs[kRed]),
                     asNormals[1] + std::abs(ours[kAlpha] - theirs[kGreen])};
        asColor = {asColor[0] + std::abs(ours[kBlue] - theirs[kBlue]),
                   asColor[1] + std::abs(ours[kAlpha] - theirs[kAlpha])};
    }
    return 2 * asNormals[0] < asColor[0] && 2 * asNormals[1] < asColor[1];
}

void lineUpChannels(Reference& reference, const Document& document) {
    const NormalMapKind kind = normalMapKindOf(*reference.image);
    if (document.layout.isPlain() && followsRedAndGreen(*reference.ownDecode, *reference.image))
        reference.layout = kGreyAndAlphaNormals;
    else if (document.layout.isPlain() && kind != NormalMapKind::GreyAndAlpha &&
             reference.layout == kGreyAndAlphaNormals)
        reference.layout = {};
    else if (document.layout.isPlain() && reference.layout == kGreyAndAlphaNormals)
        return; // The source is packed the same way.
    reference.isAsStored = reference.layout.isPlain();
    reference.isNormalMap = reference.layout.coding == ChannelCoding::NormalXy || kind == NormalMapKind::Xyz;
}

} // namespace

ChannelMap Reference::counted() const {
    if (isAsStored || layout.mixesChannels())
        return kEveryChannel;
    ChannelMap channels;
    for (uint8_t c = hasAlpha ? 4 : 3; c-- > 0;) {
        if (layout.swizzle[c] < kZero)
            channels[layout.swizzle[c]] = c;
    }
    // A format that holds only alpha is scored on it even if it is opaque.
    if (channels == ChannelMap{} && layout.swizzle[kAlpha] < kZero)
        channels[layout.swizzle[kAlpha]] = kAlpha;
    return channels;
}

Pairing Reference::pairing(const ChannelMap& channels) const {
    return {channels, !isAsStored && layout.mixesChannels() ? layout : ChannelLayout{}, hasAlpha};
}

Result<Reference> referenceFromDecode(const Document& document, const SymbolicSurface& symbols, Progress& progress) {
    auto image = decodeTexels(symbols, progress);
    if (!image)
        return image.failure();
    Reference reference{nullptr, hasAlpha(*image), document.layout};
    const NormalMapKind kind = document.layout.isPlain() ? normalMapKindOf(*image) : NormalMapKind::None;
    if (kind == NormalMapKind::GreyAndAlpha)
        reference.layout = kGreyAndAlphaNormals;
    reference.isNormalMap = kind != NormalMapKind::None || reference.layout.coding == ChannelCoding::NormalXy;
    reference.image = std::make_shared<const Image>(std::move(*image));
    return reference;
}

Result<Reference> withSource(Reference own, const Document& document, const Surface& surface, const Source& source,
                             Progress& progress) {
    return guardMemory([&]() -> Result<Reference> {
        auto texels = texelsOf(source, surface, progress);
        if (!texels)
            return texels.failure();
        Reference reference = std::move(own);
        reference.ownDecode = std::exchange(reference.image, texels->image);
        if (const Extent given = texels->image->extent(); given != surface.extent()) {
            const Extent largest = document.surfacesOf(surface.image).front().extent();
            if (given != largest || given.width < surface.width || given.height < surface.height)
                return badRequest("size-mismatch",
                                  fmt::format("the reference is {}×{}, but the texture is {}×{}", given.width,
                                              given.height, largest.width, largest.height));
            // Only KTX2 and newer .basis files say whether they are sRGB, and encoders take colour for that.
            const bool isColor = normalMapKindOf(*texels->image) == NormalMapKind::None;
            auto scaled = scaleDown(*texels->image, surface.extent(),
                                    {.isSrgb = isColor && (document.isSrgb || !document.statesTransfer)}, progress);
            if (!scaled)
                return scaled.failure();
            reference.image = std::make_shared<const Image>(std::move(*scaled));
            reference.isScaled = true;
        }
        if (document.xFlipped != texels->xFlipped || document.yFlipped != texels->yFlipped)
            reference.image = std::make_shared<const Image>(reference.image->mirrored(
                document.xFlipped != texels->xFlipped, document.yFlipped != texels->yFlipped));
        reference.hasAlpha = hasAlpha(*reference.image);
        lineUpChannels(reference, document);

        const auto score = scorePsnr(asBlocks(reference.ownDecode), *reference.image,
                                     reference.pairing(reference.counted()), progress);
        if (!score)
            return score.failure();
        reference.encoderScore = *score;
        return reference;
    });
}

} // namespace texscope
