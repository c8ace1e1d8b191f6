// Which targets a surface can become, and which options affect it.
#include "transcode/target.h"

#include "blocks/astc/library.h"
#include "blocks/bc/bc1.h"
#include "blocks/uncompressed/plain.h"
#include "blocks/uncompressed/uncompressed.h"
#include "core/finding_code.h"
#include "fitting/block_encoders.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

namespace texscope {
namespace {

bool takesAlphaToOpaque(const SymbolicSurface& surface, const Target& target) {
    if (const auto* etc1s = std::get_if<etc1s::IndexedSurface>(&surface))
        return etc1s->alpha && target.alphaToOpaque != AlphaToOpaque::Never;
    return std::get<uastc::PackedSurface>(surface).hasAlpha && target.alphaToOpaque == AlphaToOpaque::FromBoth;
}

constexpr const char* kNotHdr = "the texture is not HDR";

Failure refuse(std::string why) {
    return unsupported(FindingCode::NoSuchTranscode, std::move(why));
}

/// For a file of GPU blocks. A variant of a target is a choice within a transcode from ETC1S, so it does not apply.
Result<const BlockFormat*> formatForNative(const BlockImage& native, const Target& target) {
    if (target.format == nullptr || (astc::sharesBlocks(*target.format, *native.format) && target.variant.empty()))
        return native.format;
    if (target.format == &kRgba32Format || (target.format == &kRgba16fFormat && native.format->isHdr()))
        return target.format;
    if (target.format->isHdr())
        return refuse(native.format->isHdr() ? "the transcode to BC6H is not done yet" : kNotHdr);
    if (canEncodeBlocks(*target.format) && target.variant.empty() && !native.format->isHdr())
        return target.format;
    return refuse(
        fmt::format("the file holds {} blocks, which are re-encoded only from LDR and only to BC, ETC, EAC and ASTC",
                    native.format->name));
}

} // namespace

bool isReencoded(const SymbolicSurface& surface, const Target& target) {
    const auto* native = std::get_if<BlockImage>(&surface);
    return native != nullptr && target.format != nullptr && !astc::sharesBlocks(*target.format, *native->format) &&
           target.format->isCompressed() && formatForNative(*native, target);
}

TranscodeOptions optionsInEffect(const SymbolicSurface& surface, const Target& target, const TranscodeOptions& wanted) {
    TranscodeOptions options;
    if (target.format == nullptr || std::holds_alternative<BlockImage>(surface))
        return options;
    options.alphaToOpaque = wanted.alphaToOpaque && takesAlphaToOpaque(surface, target);
    // In a format of one or two channels, `alphaToOpaque` is only another way to choose alpha for the first.
    if (target.format->channels <= 2) {
        std::copy_n(wanted.channels.begin(), target.format->channels, options.channels.begin());
        if (options.alphaToOpaque)
            options.channels[0] = kAlpha;
        options.alphaToOpaque = false;
    }
    // BC1 from UASTC never has three colours.
    options.forbidThreeColor = wanted.forbidThreeColor && target.format == &kBc1Format &&
                               std::holds_alternative<etc1s::IndexedSurface>(surface);
    return options;
}

ChannelMap channelsCarried(const SymbolicSurface& surface, const Target& target, const TranscodeOptions& options) {
    const auto* native = std::get_if<BlockImage>(&surface);
    const BlockFormat* format = target.format == nullptr && native != nullptr ? native->format : target.format;
    const TranscodeOptions inEffect = optionsInEffect(surface, target, options);
    // The alpha is grey there, or nearly so, and green has the most bits.
    if (inEffect.alphaToOpaque)
        return {std::nullopt, kAlpha};
    ChannelMap channels;
    if (format == nullptr)
        return channels;
    const bool areChosen = native == nullptr && format->channels <= 2;
    for (uint8_t c = 0; c < 4 && c < format->channels; ++c)
        channels[c] = areChosen ? inEffect.channels[c] : c;
    return channels;
}

Result<const BlockFormat*> formatFor(const SymbolicSurface& surface, const Target& target,
                                     const TranscodeOptions& options) {
    if (const auto* native = std::get_if<BlockImage>(&surface))
        return formatForNative(*native, target);
    const bool isEtc1s = std::holds_alternative<etc1s::IndexedSurface>(surface);
    const std::string_view codec = isEtc1s ? "ETC1S" : "UASTC";
    if (target.format == nullptr)
        return refuse(fmt::format("{} is no GPU format, so the file has no native blocks", codec));
    if (target.format->isHdr())
        return refuse(kNotHdr);
    if (isEtc1s ? target.fromEtc1s == nullptr : target.fromUastc == nullptr)
        return refuse(fmt::format("Basis Universal has no transcode from {} to {}", codec, target.format->name));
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
