#include "quality/reference.h"

#include "blocks/decode.h"
#include "blocks/plain.h"
#include "blocks/uncompressed.h"
#include "container/payload.h"
#include "core/resample.h"
#include "quality/log_psnr.h"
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
    std::shared_ptr<const FloatImage> light{};
};

/// Another texture gives the same image, or its only one, at the level of the same size if it has that.
Result<SourceTexels> texelsOf(const Source& source, const Surface& surface, Progress& progress) {
    if (!source.texture)
        return SourceTexels{.image = source.image, .light = source.light};
    const Document& other = *source.texture;
    const uint32_t image = other.images == 1 ? 0 : surface.image;
    const Surface* twin = other.findSurface(image, surface.level);
    const bool fits = twin != nullptr && twin->extent() == surface.extent();
    const auto decoded = decodeSurface(other, image, fits ? surface.level : 0, progress);
    if (decoded && isHdr(decoded->symbols)) {
        auto light = decodeFloats(std::get<BlockImage>(decoded->symbols), progress);
        if (!light)
            return light.failure();
        return SourceTexels{nullptr, other.xFlipped, other.yFlipped,
                            std::make_shared<const FloatImage>(std::move(*light))};
    }
    auto texels = decoded ? decodeTexels(decoded->symbols, progress) : decoded.failure();
    if (!texels)
        return texels.failure().within("the reference");
    return SourceTexels{std::make_shared<const Image>(restored(std::move(*texels), other.traitsOf(image).layout)),
                        other.xFlipped, other.yFlipped};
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

/// Scales a source down for a smaller mip, and mirrors it like the texture.
template <class Texel>
Result<std::shared_ptr<const Grid<Texel>>> fitted(std::shared_ptr<const Grid<Texel>> image, const SourceTexels& source,
                                                  const Document& document, const Surface& surface,
                                                  const ResampleOptions& options, Progress& progress) {
    if (const Extent given = image->extent(); given != surface.extent()) {
        const Extent largest = document.surfacesOf(surface.image).front().extent();
        if (given != largest || given.width < surface.width || given.height < surface.height)
            return badRequest("size-mismatch", fmt::format("the reference is {}×{}, but the texture is {}×{}",
                                                           given.width, given.height, largest.width, largest.height));
        auto scaled = scaleDown(*image, surface.extent(), options, progress);
        if (!scaled)
            return scaled.failure();
        image = std::make_shared<const Grid<Texel>>(std::move(*scaled));
    }
    if (document.xFlipped != source.xFlipped || document.yFlipped != source.yFlipped)
        image = std::make_shared<const Grid<Texel>>(
            image->mirrored(document.xFlipped != source.xFlipped, document.yFlipped != source.yFlipped));
    return image;
}

void lineUpChannels(Reference& reference, const ChannelLayout& stated) {
    const NormalMapKind kind = normalMapKindOf(*reference.image);
    if (stated.isPlain() && followsRedAndGreen(*reference.ownDecode, *reference.image))
        reference.layout = kGreyAndAlphaNormals;
    else if (stated.isPlain() && kind != NormalMapKind::GreyAndAlpha && reference.layout == kGreyAndAlphaNormals)
        reference.layout = {};
    else if (stated.isPlain() && reference.layout == kGreyAndAlphaNormals)
        return; // The source is packed the same way.
    reference.isAsStored = reference.layout.isPlain();
    reference.isNormalMap = reference.layout.coding == ChannelCoding::NormalXy || kind == NormalMapKind::Xyz;
}

Status takeImage(Reference& reference, const SourceTexels& source, const Document& document, const Surface& surface,
                 Progress& progress) {
    if (!source.image)
        return badRequest("size-mismatch", "the reference is HDR, but the texture is not");
    const ImageTraits traits = document.traitsOf(surface.image);
    // Only KTX2 and newer .basis files say whether they are sRGB, and encoders take colour for that.
    const bool isColor = normalMapKindOf(*source.image) == NormalMapKind::None;
    const auto image = fitted(source.image, source, document, surface,
                              {.isSrgb = isColor && (traits.isSrgb || !document.statesTransfer)}, progress);
    if (!image)
        return image.failure();
    reference.ownDecode = std::exchange(reference.image, *image);
    reference.hasAlpha = hasAlpha(*reference.image);
    lineUpChannels(reference, traits.layout);
    return {};
}

Status takeLight(Reference& reference, const SourceTexels& source, const Document& document, const Surface& surface,
                 Progress& progress) {
    const auto light = fitted(source.light ? source.light : std::make_shared<const FloatImage>(lightOf(*source.image)),
                              source, document, surface, {}, progress);
    if (!light)
        return light.failure();
    reference.ownLight = std::exchange(reference.light, *light);
    reference.ownDecode = std::exchange(reference.image, std::make_shared<const Image>(toneMapped(**light)));
    reference.isAsStored = reference.layout.isPlain();
    return {};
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

Result<Score> Reference::score(const BlockView& blocks, const ChannelMap& channels, Progress& progress) const {
    return light ? scoreLogPsnr(blocks, *light, pairing(channels), progress)
                 : scorePsnr(blocks, *image, pairing(channels), progress);
}

Result<Score> Reference::scoreAgainstOwnDecode(const BlockView& blocks, const ChannelMap& channels,
                                               Progress& progress) const {
    return ownLight ? scoreLogPsnr(blocks, *ownLight, {channels}, progress)
                    : scorePsnr(blocks, *ownDecode, {channels}, progress);
}

Result<Reference> referenceFromDecode(const Document& document, const SymbolicSurface& symbols, Progress& progress,
                                      uint32_t image) {
    Reference reference{.layout = document.traitsOf(image).layout};
    if (isHdr(symbols)) {
        return guardMemory([&]() -> Result<Reference> {
            auto light = decodeFloats(std::get<BlockImage>(symbols), progress);
            if (!light)
                return light.failure();
            reference.image = std::make_shared<const Image>(toneMapped(*light));
            reference.light = std::make_shared<const FloatImage>(std::move(*light));
            return reference;
        });
    }
    auto texels = decodeTexels(symbols, progress);
    if (!texels)
        return texels.failure();
    reference.hasAlpha = hasAlpha(*texels);
    const NormalMapKind kind = reference.layout.isPlain() ? normalMapKindOf(*texels) : NormalMapKind::None;
    if (kind == NormalMapKind::GreyAndAlpha)
        reference.layout = kGreyAndAlphaNormals;
    reference.isNormalMap = kind != NormalMapKind::None || reference.layout.coding == ChannelCoding::NormalXy;
    reference.image = std::make_shared<const Image>(std::move(*texels));
    return reference;
}

Result<Reference> withSource(Reference own, const Document& document, const Surface& surface, const Source& source,
                             Progress& progress) {
    return guardMemory([&]() -> Result<Reference> {
        const auto texels = texelsOf(source, surface, progress);
        if (!texels)
            return texels.failure();
        Reference reference = std::move(own);
        if (const Status taken =
                (reference.light ? takeLight : takeImage)(reference, *texels, document, surface, progress);
            !taken)
            return taken.failure();
        reference.isScaled = (texels->light ? texels->light->extent() : texels->image->extent()) != surface.extent();
        const auto score =
            reference.score(reference.light ? asBlocks(reference.ownLight) : asBlocks(reference.ownDecode),
                            reference.counted(), progress);
        if (!score)
            return score.failure();
        reference.encoderScore = *score;
        return reference;
    });
}

} // namespace texscope
