// The loops over a strip that most targets share. A target supplies only what becomes of one block.
#pragma once

#include "blocks/block_format.h"
#include "payload/etc1s/surface.h"
#include "payload/uastc/block.h"
#include "payload/uastc/surface.h"
#include "transcode/options.h"

#include <algorithm>

namespace texscope {

/// One piece of a transcode: some rows of 4×4 blocks, and the whole of the output.
struct Strip {
    RowRange rows;
    MutableBytes out;
    /// Those in effect. For `alphaToOpaque`, an ETC1S surface arrives with its alpha slice as the colour.
    TranscodeOptions options;
};

/// The same place in an ETC1S surface's two slices.
struct Etc1sBlocks {
    etc1s::Block color;
    std::optional<etc1s::Block> alpha;

    /// The block that carries a channel in its red. Only red and alpha can be had that way.
    [[nodiscard]] std::optional<etc1s::Block> carrying(unsigned channel) const {
        return channel == kAlpha ? alpha : color;
    }
};

[[nodiscard]] inline Etc1sBlocks blockAt(const etc1s::IndexedSurface& surface, size_t index) {
    const auto lookUp = [&](const etc1s::IndexPlane& plane) {
        const etc1s::Indices at = plane.blocks[index];
        return etc1s::Block{surface.codebooks->endpoints[at.endpoint], surface.codebooks->selectors[at.selector]};
    };
    return {lookUp(*surface.color), surface.alpha ? std::optional(lookUp(*surface.alpha)) : std::nullopt};
}

[[nodiscard]] inline uastc::Block blockAt(const uastc::PackedSurface& surface, size_t index) {
    return uastc::unpack(load<Bits128>(&surface.blocks[index * uastc::kBlockBytes]));
}

/// For targets with blocks of 4×4 in rows: stores what `convert` makes of each source block.
template <class Surface, class Convert>
void mapBlocks(const Surface& surface, const Strip& strip, const Convert& convert) {
    const size_t blocksAcross = divideRoundingUp(surface.width, 4);
    for (size_t index = strip.rows.first * blocksAcross; index < strip.rows.end() * blocksAcross; ++index) {
        const auto block = convert(blockAt(surface, index));
        store(&strip.out[index * sizeof block], block);
    }
}

/// For targets with one 64-bit block for each of one or two channels: `convert` takes a source block and a channel.
template <size_t Channels, class Surface, class Convert>
void mapChannels(const Surface& surface, const Strip& strip, const Convert& convert) {
    mapBlocks(surface, strip, [&](const auto& block) {
        std::array<uint64_t, Channels> blocks{};
        for (size_t c = 0; c < Channels; ++c)
            blocks[c] = convert(block, strip.options.channels[c]);
        return blocks;
    });
}

/// For uncompressed targets. `convert` takes a source block, and gives a function from a texel's number to its packed
/// value. Texels past the right and bottom edges of the surface are dropped.
template <class Surface, class Convert>
void mapTexels(const Surface& surface, const Strip& strip, const Convert& convert) {
    const size_t width = surface.width;
    const size_t blocksAcross = divideRoundingUp(surface.width, 4);
    for (size_t blockY = strip.rows.first; blockY < strip.rows.end(); ++blockY) {
        const size_t rows = std::min<size_t>(4, surface.height - blockY * 4);
        for (size_t blockX = 0; blockX < blocksAcross; ++blockX) {
            const auto texelAt = convert(blockAt(surface, blockY * blocksAcross + blockX));
            constexpr size_t kTexelBytes = sizeof texelAt(0);
            uint8_t* corner = &strip.out[(blockY * 4 * width + blockX * 4) * kTexelBytes];
            const auto storeTexels = [&](size_t columnCount, size_t rowCount) {
                for (unsigned y = 0; y < rowCount; ++y) {
                    for (unsigned x = 0; x < columnCount; ++x)
                        store(corner + (y * width + x) * kTexelBytes, texelAt(y * 4 + x));
                }
            };
            // A whole block gets a call of its own, whose constants let the compiler unroll the loops.
            if (rows == 4 && blockX * 4 + 4 <= width)
                storeTexels(4, 4);
            else
                storeTexels(std::min<size_t>(4, width - blockX * 4), rows);
        }
    }
}

} // namespace texscope
