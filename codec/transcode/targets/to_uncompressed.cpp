// The transcodes to plain texels. Each target is a function that packs one decoded texel, rounded without dithering.
#include "transcode/targets/to_uncompressed.h"

#include "blocks/bc/bc1.h"
#include "blocks/uncompressed/uncompressed.h"
#include "transcode/plans/plans.h"
#include "transcode/target.h"
#include "transcode/texel_rows.h"

namespace texscope {
namespace {

uint32_t packRgba32(Rgba color) {
    return std::bit_cast<uint32_t>(color);
}

uint16_t packRgb565(Rgba color) {
    return static_cast<uint16_t>(bc1::nearest565(color));
}

uint16_t packBgr565(Rgba color) {
    return packRgb565(swapRedAndBlue(color));
}

template <auto Pack>
using PackedTexel = decltype(Pack(Rgba{}));

template <auto Pack>
std::array<PackedTexel<Pack>, 4> packedColorsOf(const etc1s::Block& block) {
    std::array<PackedTexel<Pack>, 4> colors;
    std::ranges::transform(block.endpoint.shades, colors.begin(), Pack);
    return colors;
}

template <auto Pack>
void packEtc1s(const etc1s::IndexedSurface& surface, const Strip& strip) {
    if (surface.alpha) {
        return mapTexels(surface, strip, [](const Etc1sBlocks& blocks) {
            return [texels = texelsOf(blocks)](unsigned texel) { return Pack(texels[texel]); };
        });
    }
    // Without alpha a block has only its endpoint's four colours, so those are packed in advance.
    const Plans<packedColorsOf<Pack>> plans(surface);
    mapTexels(surface, strip, [&](const Etc1sBlocks& blocks) {
        const auto& colors = plans.of(blocks.color);
        const uint32_t selectors = blocks.color.selector.rows;
        return [&colors, selectors](unsigned texel) { return colors[bitsOf(selectors, 2 * texel, 2)]; };
    });
}

template <auto Pack>
auto packedTexelsOf(const BlockTexels& texels) {
    std::array<PackedTexel<Pack>, 16> packed;
    std::ranges::transform(texels, packed.begin(), Pack);
    return [packed](unsigned texel) { return packed[texel]; };
}

template <auto Pack>
void packUastc(const uastc::PackedSurface& surface, const Strip& strip) {
    mapTexels(surface, strip, [](const uastc::Block& block) { return packedTexelsOf<Pack>(block.texels()); });
}

template <auto Pack>
void packBlocks(const NativeSurface& surface, const Strip& strip) {
    mapTexels(TexelRows(surface, strip), strip, [](const BlockTexels& texels) { return packedTexelsOf<Pack>(texels); });
}

} // namespace

BlockTexels texelsOf(const Etc1sBlocks& blocks) {
    const auto colorAt = [](const etc1s::Block& block, unsigned texel) -> const Rgba& {
        return block.endpoint.shades[bitsOf(block.selector.rows, 2 * texel, 2)];
    };
    BlockTexels texels;
    for (unsigned texel = 0; texel < 16; ++texel)
        texels[texel] = colorAt(blocks.color, texel);
    if (blocks.alpha) {
        for (unsigned texel = 0; texel < 16; ++texel)
            texels[texel][kAlpha] = colorAt(*blocks.alpha, texel)[kGreen];
    }
    return texels;
}

extern const Target kRgba32Target{
    .name = "rgba32",
    .format = &kRgba32Format,
    .summary = "Uncompressed: the file's own decode",
    .fromEtc1s = packEtc1s<packRgba32>,
    .fromUastc = packUastc<packRgba32>,
    .fromBlocks = packBlocks<packRgba32>,
};

extern const Target kRgb565Target{
    .name = "rgb565",
    .format = &kRgb565Format,
    .summary = "Uncompressed in 16 bits; no alpha",
    .fromEtc1s = packEtc1s<packRgb565>,
    .fromUastc = packUastc<packRgb565>,
    .fromBlocks = packBlocks<packRgb565>,
    .alphaToOpaque = AlphaToOpaque::FromEtc1s,
};

extern const Target kBgr565Target{
    .name = "bgr565",
    .format = &kBgr565Format,
    .summary = "The same with blue in the top bits",
    .fromEtc1s = packEtc1s<packBgr565>,
    .fromUastc = packUastc<packBgr565>,
    .fromBlocks = packBlocks<packBgr565>,
    .alphaToOpaque = AlphaToOpaque::FromEtc1s,
};

extern const Target kRgba4444Target{
    .name = "rgba4444",
    .format = &kRgba4444Format,
    .summary = "Uncompressed in 16 bits, with alpha",
    .fromEtc1s = packEtc1s<nearest4444>,
    .fromUastc = packUastc<nearest4444>,
    .fromBlocks = packBlocks<nearest4444>,
};

} // namespace texscope
