#pragma once

#include "blocks/block_format.h"
#include "payload/etc1s/surface.h"
#include "payload/uastc/block.h"
#include "payload/uastc/surface.h"
#include "transcode/options.h"

#include <algorithm>

namespace texscope {

/// One piece of a transcode: some rows of the source's 4×4 blocks, and the whole of the output.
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

    /// The block whose red stands for a channel, which is red or alpha.
    [[nodiscard]] std::optional<etc1s::Block> carrying(unsigned channel) const {
        return channel == kAlpha ? alpha : color;
    }
};

[[nodiscard]] inline Etc1sBlocks blockAt(const etc1s::Surface& surface, size_t index) {
    const auto lookUp = [&](const etc1s::IndexPlane& plane) {
        const etc1s::Indices at = plane.blocks[index];
        return etc1s::Block{surface.codebooks->endpoints[at.endpoint], surface.codebooks->selectors[at.selector]};
    };
    return {lookUp(*surface.color), surface.alpha ? std::optional(lookUp(*surface.alpha)) : std::nullopt};
}

[[nodiscard]] inline uastc::Block blockAt(const uastc::Surface& surface, size_t index) {
    return uastc::unpack(load<Bits128>(&surface.blocks[index * uastc::kBlockBytes]));
}

/// For targets with blocks of 4×4 in rows: stores what `convert` makes of each source block.
template <class Surface, class Convert>
void mapBlocks(const Surface& surface, const Strip& strip, const Convert& convert) {
    const size_t across = divideRoundingUp(surface.width, 4);
    for (size_t index = strip.rows.first * across; index < strip.rows.end() * across; ++index) {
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

/// For uncompressed targets: `convert` makes 16 texels of each source block, and those inside the surface are stored.
template <class Surface, class Convert>
void mapTexels(const Surface& surface, const Strip& strip, const Convert& convert) {
    const uint32_t across = divideRoundingUp(surface.width, 4);
    for (uint32_t blockY = strip.rows.first; blockY < strip.rows.end(); ++blockY) {
        const size_t rows = std::min(4U, surface.height - blockY * 4);
        for (uint32_t blockX = 0; blockX < across; ++blockX) {
            const auto texels = convert(blockAt(surface, size_t{blockY} * across + blockX));
            constexpr size_t kTexelBytes = sizeof texels[0];
            const size_t columns = std::min(4U, surface.width - blockX * 4);
            for (size_t y = 0; y < rows; ++y) {
                uint8_t* target =
                    &strip.out[((size_t{blockY} * 4 + y) * surface.width + size_t{blockX} * 4) * kTexelBytes];
                if (columns == 4)
                    std::memcpy(target, &texels[y * 4], 4 * kTexelBytes);
                else
                    std::memcpy(target, &texels[y * 4], columns * kTexelBytes);
            }
        }
    }
}

} // namespace texscope
