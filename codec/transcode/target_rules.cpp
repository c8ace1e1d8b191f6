// Which targets a surface can become, and which options affect it.
#include "transcode/target.h"

#include "blocks/astc/astc.h"
#include "blocks/astc/library.h"
#include "blocks/bc/bc1.h"
#include "blocks/bc/bc6h.h"
#include "blocks/uncompressed/uncompressed.h"
#include "core/finding_code.h"
#include "fitting/block_encoders.h"
#include "transcode/to_bc6h.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

namespace texscope {
namespace {

constexpr const char* kNotHdr = "the texture is not HDR";

Failure refuse(std::string why) {
    return unsupported(FindingCode::NoSuchTranscode, std::move(why));
}

bool isAstcLdr(const NativeSurface& native) {
    const UniversalCodec codec = native.universal.codec;
    return (codec == UniversalCodec::Xuastc || codec == UniversalCodec::AstcLdr) && native.format->blockDepth == 1 &&
           !native.format->isHdr();
}

/// Whether the transcodes of `Target::fromBlocks` start from the surface.
bool isUniversalLdr(const NativeSurface& native) {
    return isAstcLdr(native) || native.universal.codec == UniversalCodec::Xubc7;
}

/// A variant of a target is a choice within a transcode from ETC1S, so a file that has no transcodes lacks it.
bool isOwnFormat(const NativeSurface& native, const Target& target) {
    return target.format == nullptr ||
           (astc::sharesBlocks(*target.format, *native.format) && (target.variant.empty() || isUniversalLdr(native)));
}

std::string_view codecNameOf(const SymbolicSurface& surface) {
    const auto* native = std::get_if<NativeSurface>(&surface);
    if (native == nullptr)
        return std::holds_alternative<etc1s::IndexedSurface>(surface) ? "ETC1S" : "UASTC";
    if (native->universal.codec == UniversalCodec::Xubc7)
        return "XUBC7";
    return native->universal.codec == UniversalCodec::Xuastc ? "XUASTC" : "ASTC";
}

Failure noTranscode(const SymbolicSurface& surface, const Target& target) {
    return refuse(
        fmt::format("Basis Universal has no transcode from {} to {}", codecNameOf(surface), target.format->name));
}

/// For a file of GPU blocks, and a target that is not transcoded from them.
Result<const BlockFormat*> formatForNative(const NativeSurface& native, const Target& target) {
    if (isOwnFormat(native, target))
        return native.format;
    if (target.format == &kRgba32Format)
        return target.format;
    if (target.format->isHdr())
        return native.format->isHdr() ? Result<const BlockFormat*>(target.format) : refuse(kNotHdr);
    if (canEncodeBlocks(*target.format) && target.variant.empty() && !native.format->isHdr())
        return target.format;
    if (isUniversalLdr(native))
        return noTranscode(native, target);
    return refuse(
        fmt::format("the file holds {} blocks, which are re-encoded only from LDR and only to BC, ETC, EAC and ASTC",
                    native.format->name));
}

bool takesAlphaToOpaque(const SymbolicSurface& surface, const Target& target) {
    if (const auto* etc1s = std::get_if<etc1s::IndexedSurface>(&surface))
        return etc1s->alpha && target.alphaToOpaque != AlphaToOpaque::Never;
    const auto* native = std::get_if<NativeSurface>(&surface);
    const bool hasAlpha =
        native != nullptr ? native->universal.hasAlpha : std::get<uastc::PackedSurface>(surface).hasAlpha;
    return hasAlpha && target.alphaToOpaque == AlphaToOpaque::FromAll;
}

/// `channels` are those in effect.
bool takesHighQuality(const SymbolicSurface& surface, const Target& target, std::array<uint8_t, 2> channels) {
    if (const auto* native = std::get_if<NativeSurface>(&surface))
        return target.format == &kBc6hFormat ? isBc6hModelled(*native) : target.highQuality != HighQuality::Never;
    // The alpha of UASTC has hints for EAC, which leave nothing to search for.
    const bool isEacOfAlpha = target.format->channels <= 2 && channels[0] == kAlpha && channels[1] == kAlpha;
    return std::holds_alternative<uastc::PackedSurface>(surface) &&
           target.highQuality == HighQuality::FromUastcAndBlocks && !isEacOfAlpha;
}

} // namespace

bool isTranscoded(const SymbolicSurface& surface, const Target& target) {
    const auto* native = std::get_if<NativeSurface>(&surface);
    if (native == nullptr)
        return target.format != nullptr;
    if (isOwnFormat(*native, target))
        return false;
    if (native->format->isHdr())
        return target.format == &kBc6hFormat && native->universal.codec != UniversalCodec::None;
    // Basis Universal would take red and alpha. Most plain ASTC comes from other tools, whose normal maps have red and
    // green, so these are re-encoded like those of any other GPU format.
    if (native->universal.codec == UniversalCodec::AstcLdr && target.format->channels == 2)
        return false;
    // ASTC is never transcoded to another size of its blocks.
    return isUniversalLdr(*native) && target.fromBlocks != nullptr &&
           (!isAstcLdr(*native) || target.format != &kAstc4x4Format);
}

bool isReencoded(const SymbolicSurface& surface, const Target& target) {
    const auto* native = std::get_if<NativeSurface>(&surface);
    return native != nullptr && !isOwnFormat(*native, target) && !isTranscoded(surface, target) &&
           target.format->isCompressed() && formatForNative(*native, target);
}

bool canBeDeblocked(const SymbolicSurface& surface) {
    const auto* native = std::get_if<NativeSurface>(&surface);
    return native != nullptr && isAstcLdr(*native);
}

bool isDeblocked(const SymbolicSurface& surface, const Target& target, const TranscodeOptions& options) {
    const auto* native = std::get_if<NativeSurface>(&surface);
    return native != nullptr && isAstcLdr(*native) && !isOwnFormat(*native, target) &&
           options.deblocking.value_or(native->universal.isDeblockedByDefault);
}

TranscodeOptions optionsInEffect(const SymbolicSurface& surface, const Target& target, const TranscodeOptions& wanted) {
    TranscodeOptions options;
    if (isDeblocked(surface, target, wanted) != isDeblocked(surface, target, {}))
        options.deblocking = wanted.deblocking;
    if (!isTranscoded(surface, target))
        return options;
    options.alphaToOpaque = wanted.alphaToOpaque && takesAlphaToOpaque(surface, target);
    // In a format of one or two channels, `alphaToOpaque` is only another way to choose alpha for the first.
    if (target.format->channels <= 2) {
        std::copy_n(wanted.channels.begin(), target.format->channels, options.channels.begin());
        if (options.alphaToOpaque)
            options.channels[0] = kAlpha;
        options.alphaToOpaque = false;
    }
    // BC1 from any other codec never has three colours.
    options.forbidThreeColor = wanted.forbidThreeColor && target.format == &kBc1Format &&
                               std::holds_alternative<etc1s::IndexedSurface>(surface);
    options.highQuality = wanted.highQuality && takesHighQuality(surface, target, options.channels);
    return options;
}

ChannelMap channelsCarried(const SymbolicSurface& surface, const Target& target, const TranscodeOptions& options) {
    const auto* native = std::get_if<NativeSurface>(&surface);
    const BlockFormat* format = target.format == nullptr && native != nullptr ? native->format : target.format;
    const TranscodeOptions inEffect = optionsInEffect(surface, target, options);
    // The alpha is grey there, or nearly so, and green has the most bits.
    if (inEffect.alphaToOpaque)
        return {std::nullopt, kAlpha};
    ChannelMap channels;
    if (format == nullptr)
        return channels;
    const bool areChosen = format->channels <= 2 && isTranscoded(surface, target);
    for (uint8_t c = 0; c < 4 && c < format->channels; ++c)
        channels[c] = areChosen ? inEffect.channels[c] : c;
    return channels;
}

Result<const BlockFormat*> formatFor(const SymbolicSurface& surface, const Target& target,
                                     const TranscodeOptions& options) {
    const auto* native = std::get_if<NativeSurface>(&surface);
    if (native != nullptr && !isTranscoded(surface, target))
        return formatForNative(*native, target);
    const bool isEtc1s = std::holds_alternative<etc1s::IndexedSurface>(surface);
    if (target.format == nullptr)
        return refuse(fmt::format("{} is no GPU format, so the file has no native blocks", codecNameOf(surface)));
    if (target.format->isHdr() && !isHdr(surface))
        return refuse(kNotHdr);
    if (native == nullptr && (isEtc1s ? target.fromEtc1s == nullptr : target.fromUastc == nullptr))
        return noTranscode(surface, target);
    const auto [width, height] = extentOf(surface);
    if (target.format->order == BlockOrder::Morton && !(std::has_single_bit(width) && std::has_single_bit(height)))
        return refuse(
            fmt::format("PVRTC1 needs sides that are powers of two, and this surface is {}×{}", width, height));
    const auto isGreenOrBlue = [](uint8_t channel) { return channel == kGreen || channel == kBlue; };
    if (isEtc1s && std::ranges::any_of(optionsInEffect(surface, target, options).channels, isGreenOrBlue))
        return refuse(fmt::format("from ETC1S, Basis Universal makes {} only of red and alpha", target.format->name));
    return target.format;
}

} // namespace texscope
