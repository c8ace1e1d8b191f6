// A score is fair only if the reference has been through everything that the texture was meant to go through. So a
// source is premultiplied, scaled down and mirrored as the texture was, and what remains is the loss of the encoding.
#include "quality/reference.h"

#include "blocks/decoding/decode.h"
#include "blocks/uncompressed/plain.h"
#include "blocks/uncompressed/uncompressed.h"
#include "core/finding_code.h"
#include "core/resample.h"
#include "document/payload.h"
#include "quality/log_psnr.h"
#include "quality/premultiplying.h"
#include "quality/use_inference.h"
#include "transcode/target.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

/// In a level with fewer texels than this, a normal map has been averaged until it may look like anything.
constexpr uint64_t kLeastTexelsToJudge = uint64_t{64} * 64;

StatedChannels statedChannelsOf(const Document& document, uint32_t image) {
    const ImageTraits traits = document.traitsOf(image);
    return {.layout = traits.layout,
            .alphaMode = traits.alphaMode,
            .stored = document.nativeFormat != nullptr ? document.nativeFormat->channels : 4};
}

/// What the texture looks like. A small mip is judged by a larger one, so that the use is the same at every level.
NormalMapKind kindOfTexture(const Document& document, uint32_t image, const Image& own, Progress& progress) {
    // The smallest level that is large enough, or else the largest.
    const SurfaceEntry* larger = nullptr;
    for (const SurfaceEntry& surface : document.surfacesOf(image)) {
        if (surface.extent().area() > own.extent().area() &&
            (!larger || surface.extent().area() >= kLeastTexelsToJudge))
            larger = &surface;
    }
    const ChannelLayout stated = document.traitsOf(image).layout;
    if (own.extent().area() < kLeastTexelsToJudge && larger != nullptr) {
        // If the larger level is damaged, this one must serve.
        if (const auto surface = decodeSurface(document, image, larger->level, progress)) {
            if (const auto texels = decodeTexels(surface->symbols, progress))
                return normalMapKindOf(*texels, stated);
        }
    }
    return normalMapKindOf(own, stated);
}

/// Scales a source down for a smaller mip, and mirrors it like the texture.
template <class Texel>
Result<std::shared_ptr<const Grid<Texel>>>
linedUp(std::shared_ptr<const Grid<Texel>> image, const SourcePicture& source, const Document& document,
        const SurfaceEntry& surface, const ResampleOptions& options, Progress& progress) {
    if (const Extent given = image->extent(); given != surface.extent()) {
        const Extent largest = document.surfacesOf(surface.image).front().extent();
        if (given != largest || given.width < surface.width || given.height < surface.height)
            return badRequest(FindingCode::SizeMismatch,
                              fmt::format("the reference is {}×{}, but the texture is {}×{}", given.width, given.height,
                                          largest.width, largest.height));
        TRY_ASSIGN(Grid<Texel> scaled, scaleDown(*image, surface.extent(), options, progress));
        image = std::make_shared<const Grid<Texel>>(std::move(scaled));
    }
    const bool mirrorsX = document.xFlipped != source.xFlipped;
    const bool mirrorsY = document.yFlipped != source.yFlipped;
    if (mirrorsX || mirrorsY)
        image = std::make_shared<const Grid<Texel>>(image->mirrored(mirrorsX, mirrorsY));
    return image;
}

/// The ways in which the source may have been premultiplied on its method into the texture. Encoders differ on sRGB
/// textures: some multiply the stored values, and some the light that those stand for.
std::vector<Premultiplying> premultiplyingsFor(const SourcePicture& source, const ImageTraits& traits) {
    if (traits.alphaMode != AlphaMode::Premultiplied || source.isPremultiplied || !hasAlpha(*source.image))
        return {Premultiplying::None};
    if (traits.isSrgb)
        return {Premultiplying::StoredValues, Premultiplying::LinearLight};
    return {Premultiplying::StoredValues};
}

Status takeLdrSource(Reference& reference, const SourcePicture& source, const Document& document,
                     const SurfaceEntry& surface, Progress& progress) {
    if (!source.image)
        return badRequest(FindingCode::SizeMismatch, "the reference is HDR, but the texture is not");
    const ImageTraits traits = document.traitsOf(surface.image);
    const NormalMapKind kind = normalMapKindOf(*source.image);
    // Only some containers say whether they are sRGB, and encoders take colour for that.
    const ResampleOptions resampling{.isSrgb =
                                         kind == NormalMapKind::None && (traits.isSrgb || !document.statesTransfer)};
    reference.ownDecode = std::exchange(reference.image, nullptr);
    for (const Premultiplying method : premultiplyingsFor(source, traits)) {
        TRY_ASSIGN(const auto image,
                   linedUp(premultiplied(source.image, method), source, document, surface, resampling, progress));
        if (!reference.image ||
            colorDistance(*image, *reference.ownDecode) < colorDistance(*reference.image, *reference.ownDecode)) {
            reference.image = image;
            reference.premultiplying = method;
        }
    }
    reference.hasAlpha = hasAlpha(*reference.image);
    inferFromSource(reference, statedChannelsOf(document, surface.image), kind);
    return {};
}

Status takeHdrSource(Reference& reference, const SourcePicture& source, const Document& document,
                     const SurfaceEntry& surface, Progress& progress) {
    const auto given = source.light ? source.light : std::make_shared<const FloatImage>(lightOf(*source.image));
    TRY_ASSIGN(const auto light, linedUp(given, source, document, surface, {}, progress));
    reference.ownLight = std::exchange(reference.light, light);
    reference.ownDecode = std::exchange(reference.image, std::make_shared<const Image>(toneMapped(*light)));
    inferFromSource(reference, statedChannelsOf(document, surface.image), NormalMapKind::None);
    return {};
}

/// The file's own decode is scored as its own format would be, so that a channel which the encoder dropped is named.
Result<Score> scoreOwnDecode(const Reference& reference, const StatedChannels& stated, Progress& progress) {
    ChannelMap carried;
    for (uint8_t c = 0; c < 4 && c < stated.stored; ++c)
        carried[c] = c;
    if (reference.hasAlpha && !hasAlpha(*reference.ownDecode))
        carried[kAlpha].reset();
    // Every channel is compared, so that the loss can be told for any target.
    const ChannelMap channels = reference.channelsCompared(kEveryChannel, reference.counted());
    return reference.score(reference.light ? asBlocks(reference.ownLight) : asBlocks(reference.ownDecode), carried,
                           channels, progress);
}

} // namespace

ChannelMap Reference::counted() const {
    if (isAsStored || layout.mixesChannels())
        return kEveryChannel;
    // Backwards, so that a stored channel which fills several is scored against the first of them.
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

ChannelMap Reference::channelsCompared(const ChannelMap& carried, const ChannelMap& counted) const {
    ChannelMap channels;
    for (unsigned c = 0; c < 4; ++c) {
        if (const std::optional<uint8_t> stored = carried[c])
            channels[c] = counted[*stored];
    }
    // Alpha that is 255 throughout would flatter a score.
    if (!hasAlpha && channels[kAlpha] == kAlpha)
        channels[kAlpha].reset();
    return channels;
}

Pairing Reference::pairing(const ChannelMap& channels) const {
    return {.channels = channels,
            .mixing = !isAsStored && layout.mixesChannels() ? layout : ChannelLayout{},
            .weighsByAlpha = hasAlpha};
}

Result<Score> Reference::score(const BlockView& blocks, const ChannelMap& carried, const ChannelMap& channels,
                               Progress& progress) const {
    Pairing paired = pairing(channels);
    paired.countsHoles = forbidsHoles && carried[kAlpha] == kAlpha;
    paired.use = readingOf(needs, carried);
    return light ? scoreLogPsnr(blocks, *light, paired, progress) : scorePsnr(blocks, *image, paired, progress);
}

Result<Score> Reference::scoreAgainstOwnDecode(const BlockView& blocks, const ChannelMap& channels,
                                               Progress& progress) const {
    ASSERT(isSource());
    return ownLight ? scoreLogPsnr(blocks, *ownLight, {channels}, progress)
                    : scorePsnr(blocks, *ownDecode, {channels}, progress);
}

Result<Reference> referenceFromDecode(const Document& document, const SymbolicSurface& symbols, Progress& progress,
                                      uint32_t image, std::optional<Use> use, std::optional<bool> deblocking) {
    return guardMemory([&]() -> Result<Reference> {
        Reference reference{.chosenUse = use};
        NormalMapKind kind = NormalMapKind::None;
        if (isHdr(symbols)) {
            TRY_ASSIGN(FloatImage light, decodeFloats(std::get<NativeSurface>(symbols), progress));
            reference.image = std::make_shared<const Image>(toneMapped(light));
            reference.light = std::make_shared<const FloatImage>(std::move(light));
        } else {
            TRY_ASSIGN(Image texels, decodeTexels(symbols, progress, deblocking));
            // BC7's parity bits leave some opaque texels at 254, so XUBC7's own mark decides.
            const bool isMarkedOpaque =
                document.universal.codec == UniversalCodec::Xubc7 && !document.universal.hasAlpha;
            reference.hasAlpha = !isMarkedOpaque && hasAlpha(texels);
            reference.image = std::make_shared<const Image>(std::move(texels));
            kind = kindOfTexture(document, image, *reference.image, progress);
        }
        inferFromOwnDecode(reference, statedChannelsOf(document, image), kind);
        return reference;
    });
}

Result<Reference> withSource(Reference own, const Document& document, const SurfaceEntry& surface, const Source& source,
                             Progress& progress) {
    return guardMemory([&]() -> Result<Reference> {
        TRY_ASSIGN(const SourcePicture picture, pictureFor(source, document, surface, progress));
        Reference reference = std::move(own);
        TRY(reference.light ? takeHdrSource(reference, picture, document, surface, progress)
                            : takeLdrSource(reference, picture, document, surface, progress));
        reference.isScaled = picture.extent() != surface.extent();
        reference.isCutFromSheet = picture.isCutFromSheet;
        TRY_ASSIGN(reference.encoderScore,
                   scoreOwnDecode(reference, statedChannelsOf(document, surface.image), progress));
        return reference;
    });
}

} // namespace texscope
