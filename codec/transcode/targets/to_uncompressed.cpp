#include "transcode/targets/to_uncompressed.h"

#include "blocks/bc/bc1.h"
#include "blocks/uncompressed/uncompressed.h"
#include "transcode/plans/plans.h"
#include "transcode/target.h"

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
auto packedShadesOf(const etc1s::Block& block) {
    std::array<decltype(Pack(Rgba{})), 4> shades;
    std::ranges::transform(block.endpoint.shades, shades.begin(), Pack);
    return shades;
}

/// Without alpha, a block has only four texels to pack.
template <auto Pack>
void mapPacked(const etc1s::IndexedSurface& surface, const Strip& strip) {
    if (surface.alpha)
        return mapTexels(surface, strip, [](const Etc1sBlocks& blocks) {
            return [texels = texelsOf(blocks)](unsigned i) { return Pack(texels[i]); };
        });
    const Plans<packedShadesOf<Pack>> plans(surface);
    mapTexels(surface, strip, [&](const Etc1sBlocks& blocks) {
        return [&shades = plans.of(blocks.color), steps = blocks.color.selector.rows](unsigned i) {
            return shades[bitsOf(steps, 2 * i, 2)];
        };
    });
}

template <auto Pack>
void mapPacked(const uastc::PackedSurface& surface, const Strip& strip) {
    mapTexels(surface, strip, [](const uastc::Block& block) {
        std::array<decltype(Pack(Rgba{})), 16> packed;
        std::ranges::transform(block.texels(), packed.begin(), Pack);
        return [packed](unsigned i) { return packed[i]; };
    });
}

} // namespace

BlockTexels texelsOf(const Etc1sBlocks& blocks) {
    BlockTexels tile;
    for (unsigned i = 0; i < 16; ++i)
        tile[i] = blocks.color.endpoint.shades[blocks.color.selector.step(i)];
    if (blocks.alpha) {
        for (unsigned i = 0; i < 16; ++i)
            tile[i][kAlpha] = blocks.alpha->endpoint.shades[blocks.alpha->selector.step(i)][kGreen];
    }
    return tile;
}

namespace {

void toRgba32(const etc1s::IndexedSurface& surface, const Strip& strip) {
    mapPacked<packRgba32>(surface, strip);
}

void toRgba32(const uastc::PackedSurface& surface, const Strip& strip) {
    mapPacked<packRgba32>(surface, strip);
}

void toRgb565(const etc1s::IndexedSurface& surface, const Strip& strip) {
    mapPacked<packRgb565>(surface, strip);
}

void toRgb565(const uastc::PackedSurface& surface, const Strip& strip) {
    mapPacked<packRgb565>(surface, strip);
}

void toBgr565(const etc1s::IndexedSurface& surface, const Strip& strip) {
    mapPacked<packBgr565>(surface, strip);
}

void toBgr565(const uastc::PackedSurface& surface, const Strip& strip) {
    mapPacked<packBgr565>(surface, strip);
}

void toRgba4444(const etc1s::IndexedSurface& surface, const Strip& strip) {
    mapPacked<nearest4444>(surface, strip);
}

void toRgba4444(const uastc::PackedSurface& surface, const Strip& strip) {
    mapPacked<nearest4444>(surface, strip);
}

} // namespace

extern const Target kRgba32Target{"rgba32", &kRgba32Format, "Uncompressed: the file's own decode", toRgba32, toRgba32};
extern const Target kRgb565Target{"rgb565", &kRgb565Format, "Uncompressed in 16 bits; no alpha",
                                  toRgb565, toRgb565,       AlphaToOpaque::FromEtc1s};
extern const Target kBgr565Target{"bgr565", &kBgr565Format, "The same with blue in the top bits",
                                  toBgr565, toBgr565,       AlphaToOpaque::FromEtc1s};
extern const Target kRgba4444Target{"rgba4444", &kRgba4444Format, "Uncompressed in 16 bits, with alpha", toRgba4444,
                                    toRgba4444};

} // namespace texscope
