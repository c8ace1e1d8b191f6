// Few writers follow Microsoft's description of DDS, so a header is read as its writer's own loader reads it. First the
// format is found, from the DX10 header, the FourCC or the masks. Then come the marks that say what the channels hold.
// docs/dds-and-ktx.md lists each habit.

#include "container/dds/interpretation.h"

#include "blocks/bc/bc1.h"
#include "blocks/bc/bc4.h"
#include "container/dds/formats.h"
#include "container/dds/masks.h"
#include "core/text.h"

#include <fmt/core.h>

namespace texscope::dds {
namespace {

/// Writers sign in dwReserved1: NVTT near its end, and GIMP at its start with a version and an encoding.
struct Signature {
    std::string_view text;

    [[nodiscard]] bool isNvtt() const { return text.find("NVT") != std::string_view::npos; }
    [[nodiscard]] bool isGimp() const { return text.starts_with("GIMP-DDS"); }
    [[nodiscard]] uint32_t gimpVersion() const { return load<uint32_t>(asBytes(text).data() + 8); }
    [[nodiscard]] std::string_view gimpEncoding() const { return text.substr(12, 4); }
};

Interpretation withOddity(NamedFormat named, std::string oddity) {
    if (named.format == nullptr)
        return {};
    return {.named = named, .oddities = {std::move(oddity)}};
}

Interpretation fromFourCc(Located fourCc) {
    if (const NamedFormat named = formatOfFourCc(fourCc); named.format != nullptr)
        return {named};
    const NamedFormat named = formatOfPrivateFourCc(fourCc);
    if (named.format == nullptr)
        return {};
    return withOddity(named, fmt::format("the FourCC {} is a private name for {}, which Direct3D does not know",
                                         nameOfFourCc(fourCc), named.format->name));
}

Interpretation fromPalette(const PixelFormat& pixels) {
    // ImageMagick leaves the bit count and the masks of its colours in place.
    const bool hasAlpha = pixels.bitCount == 16 && (pixels.flags & kHasAlphaMask) != 0;
    Interpretation interpretation =
        withOddity({&plainFormatNamed(hasAlpha ? "R8A8_UNORM" : "R8_UNORM")},
                   "the texels are indices into a palette, which Direct3D 10 and later do not have");
    interpretation.hasPalette = true;
    return interpretation;
}

MaskedTexel statedTexel(const PixelFormat& pixels) {
    MaskedTexel texel{pixels.bitCount, pixels.masks};
    if ((pixels.flags & kIsLuminance) != 0) {
        texel.kind = MaskKind::Grey;
        texel.masks[kGreen] = texel.masks[kBlue] = 0;
    } else if ((pixels.flags & kIsBumpAndLuminance) != 0) {
        texel.kind = MaskKind::BumpAndLuminance;
    } else if ((pixels.flags & kIsSigned) != 0) {
        texel.kind = MaskKind::Signed;
    }
    if ((pixels.flags & (kHasAlphaMask | kIsAlphaOnly | kIsSigned)) == 0)
        texel.masks[kAlpha] = 0;
    return texel;
}

/// D3DX swaps the red and blue masks of 10:10:10:2 in both directions, and Microsoft's later tools follow it. Red on
/// top is what those write for Direct3D 10's only such format. Red at the bottom is also what other writers give that
/// format, and they differ from D3DX in stating a pitch.
bool hasReversedMasks(const Header& header, const MaskedTexel& texel) {
    constexpr uint32_t kLow = 0x3FF;
    constexpr uint32_t kMiddle = kLow << 10;
    constexpr uint32_t kHigh = kLow << 20;
    const Signature signature{asText(header.reserved)};
    if (texel.bitCount != 32 || texel.masks[kGreen] != kMiddle || signature.isNvtt() || signature.isGimp())
        return false;
    if (texel.masks[kRed] == kHigh && texel.masks[kBlue] == kLow)
        return true;
    return texel.masks[kRed] == kLow && texel.masks[kBlue] == kHigh && texel.kind == MaskKind::Color &&
           (header.flags & kHasPitch) == 0;
}

/// For grey whose masks say nothing usable: Pillow's lie outside the texel, and some writers count only the grey's
/// bits.
Interpretation fromGreyWithoutMasks(const PixelFormat& pixels, const MaskedTexel& stated) {
    constexpr std::array<uint32_t, 4> kGreyAndAlpha = {0xFF, 0, 0, 0xFF00};
    MaskedTexel texel = stated;
    if (stated.bitCount == 8 && stated.masks == kGreyAndAlpha) {
        texel.bitCount = 16;
        return withOddity(formatOfMasks(texel),
                          "the bit count is 8, but the masks are those of 16 bits of grey and alpha");
    }
    if (stated.bitCount == 16 && (pixels.flags & kHasAlphaMask) != 0)
        texel.masks = kGreyAndAlpha;
    else if (stated.bitCount == 8 || stated.bitCount == 16)
        texel.masks = {(1U << stated.bitCount) - 1};
    return withOddity(
        formatOfMasks(texel),
        fmt::format("the masks do not fit a grey texel of {} bits, so they are ignored", stated.bitCount));
}

Interpretation fromMasks(const Header& header) {
    const PixelFormat& pixels = header.pixels;
    if ((pixels.flags & (kHasColorMasks | kIsAlphaOnly | kIsLuminance | kIsSigned | kIsBumpAndLuminance)) == 0)
        return {};
    MaskedTexel texel = statedTexel(pixels);
    if (hasReversedMasks(header, texel)) {
        std::swap(texel.masks[kRed], texel.masks[kBlue]);
        return withOddity(formatOfMasks(texel),
                          "the red and blue masks of 10:10:10:2 are taken as swapped, which is how D3DX "
                          "writes them and DirectXTex reads them");
    }
    if (texel == MaskedTexel{32, {UINT32_MAX}})
        return withOddity({&plainFormatNamed("R32_SFLOAT")},
                          "one mask of 32 bits is taken as a float, as DirectXTex does");

    const std::array<uint32_t, 4> masks = texel.masks;
    const bool sharesOneMask = masks[kGreen] == masks[kRed] && masks[kBlue] == masks[kRed];
    const bool isNvttGrey = masks[kGreen] == 0 && masks[kBlue] == 0 && Signature{asText(header.reserved)}.isNvtt();
    if (texel.kind == MaskKind::Color && masks[kRed] != 0 && (sharesOneMask || isNvttGrey)) {
        texel = {texel.bitCount, {masks[kRed], 0, 0, masks[kAlpha]}, MaskKind::Grey};
        return withOddity(formatOfMasks(texel), "the flags say RGB, but the masks are those of grey");
    }
    const NamedFormat named = formatOfMasks(texel);
    return named.format == nullptr && texel.kind == MaskKind::Grey ? fromGreyWithoutMasks(pixels, texel)
                                                                   : Interpretation{named};
}

Interpretation findFormat(const Header& header) {
    const PixelFormat& pixels = header.pixels;
    if (header.extended)
        return {formatOfDxgi(header.extended->format)};
    if ((pixels.flags & kHasFourCc) != 0)
        return fromFourCc(pixels.fourCc);
    if (pixels.flags == 0) {
        Interpretation interpretation = fromFourCc(pixels.fourCc);
        if (interpretation.named.format != nullptr)
            interpretation.oddities.push_back(fmt::format(
                "the pixel format has no flags, so it is read by its FourCC, {}", nameOfFourCc(pixels.fourCc)));
        return interpretation;
    }
    return (pixels.flags & kHasPalette) != 0 ? fromPalette(pixels) : fromMasks(header);
}

/// NVTT, crunch and ATI's tools name the order of a block format's channels in the place of the bit count.
ChannelLayout layoutOfBlocks(const PixelFormat& pixels, const BlockFormat& format) {
    const std::string order = lettersOf(pixels.bitCount);
    const bool isNormalMap = (pixels.flags & kNvttNormalMap) != 0;
    if (&format == &kBc3Format)
        return layoutWithFourCc(order).value_or(isNormalMap ? kNormalInAlphaAndGreen : ChannelLayout{});
    const bool isXy = format.channels == 2 && (order == "A2XY" || lettersOf(pixels.fourCc) == "A2XY");
    if (isXy || (isNormalMap && format.channels >= 2 && !format.isHdr()))
        return {{kRed, kGreen, kZero, format.channels == 4 ? uint8_t{kAlpha} : kOne}, ChannelCoding::NormalXy};
    return {};
}

void applyGimpMarks(Interpretation& interpretation, const Signature& signature) {
    constexpr uint32_t kLastVersionWithSwappedBc5 = 3 << 16 | 9 << 8 | 90; // 3.9.90
    ChannelLayout& layout = interpretation.named.layout;
    const std::string_view encoding = signature.gimpEncoding();
    if (encoding == "YCG1") {
        layout = {.coding = ChannelCoding::Ycocg};
    } else if (encoding == "YCG2") {
        layout = {.coding = ChannelCoding::ScaledYcocg};
    } else if (encoding == "AEXP") {
        layout = {.coding = ChannelCoding::AlphaExponent};
    } else if (interpretation.named.format == &kBc5Format && signature.gimpVersion() != 0 &&
               signature.gimpVersion() <= kLastVersionWithSwappedBc5) {
        std::swap(layout.swizzle[kRed], layout.swizzle[kGreen]);
        interpretation.oddities.emplace_back("this version of GIMP's plug-in wrote BC5 with red and green swapped");
    }
}

AlphaMode alphaModeOf(const Header& header) {
    switch (bitsOf(header.alphaMode, 0, 3)) {
    case kStraightAlpha:
        return AlphaMode::Straight;
    case kPremultipliedAlpha:
        return AlphaMode::Premultiplied;
    case kOpaqueAlpha:
        return AlphaMode::Opaque;
    case kCustomAlpha:
        return AlphaMode::Custom;
    default:
        break;
    }
    const PixelFormat& pixels = header.pixels;
    const bool usesFourCc = (pixels.flags & kHasFourCc) != 0 || pixels.flags == 0;
    const std::string letters = usesFourCc ? lettersOf(pixels.fourCc) : "";
    const bool isPremultiplied = letters == "DXT2" || letters == "DXT4" || (pixels.flags & kAlphaIsPremultiplied) != 0;
    return isPremultiplied ? AlphaMode::Premultiplied : AlphaMode::Straight;
}

} // namespace

Interpretation interpret(const Header& header) {
    Interpretation interpretation = findFormat(header);
    NamedFormat& named = interpretation.named;
    if (named.format == nullptr)
        return interpretation;
    interpretation.alphaMode = alphaModeOf(header);
    if ((header.pixels.flags & kNvttSrgb) != 0 && named.format->values == Values::Unsigned)
        named.isSrgb = named.statesTransfer = true;
    if (named.layout.isPlain() && named.format->isCompressed())
        named.layout = layoutOfBlocks(header.pixels, *named.format);
    if (const Signature signature{asText(header.reserved)}; signature.isGimp())
        applyGimpMarks(interpretation, signature);
    return interpretation;
}

} // namespace texscope::dds
