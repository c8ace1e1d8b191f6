#pragma once

#include "payload/crn/level_stream.h"

namespace texscope::crn {

/// How the 2×2 blocks of a chunk share endpoints.
struct Tiling {
    uint8_t tiles;
    std::array<uint8_t, 4> texelsOfBlock;
};

inline constexpr std::array<Tiling, 8> kTilings = {{{1, {0, 0, 0, 0}},
                                                    {2, {0, 0, 1, 1}},
                                                    {2, {0, 1, 0, 1}},
                                                    {3, {0, 0, 1, 2}},
                                                    {3, {1, 2, 0, 0}},
                                                    {3, {0, 1, 0, 2}},
                                                    {3, {1, 0, 2, 0}},
                                                    {4, {0, 1, 2, 3}}}};

/// Binomial's bitstream: chunks of 2×2 blocks, walked back and forth. docs/crn.md describes it.
template <unsigned Parts, class Observer>
class BinomialLevel {
public:
    BinomialLevel(const Palettes& palettes, const LevelInput& input, Observer& observer)
        : stream_(palettes, input, observer), input_(input) {}

    Result<StreamEnd> run() {
        const uint32_t across = divideRoundingUp(input_.blocksAcross, 2);
        for (uint32_t face = 0; face < input_.faces; ++face) {
            for (uint32_t y = 0; y < input_.blocksDown; y += 2) {
                for (uint32_t step = 0; step < across; ++step) {
                    const uint32_t x = 2 * ((y & 2) == 0 ? step : across - 1 - step);
                    if (!decodeChunk(face, x, y))
                        return stream_.failureAt(face, x, y);
                }
            }
        }
        return stream_.end();
    }

private:
    const Tiling& nextTiling() {
        if (tilingsLeft_ == 0) {
            tilings_ = stream_.layout();
            tilingsLeft_ = 3;
        }
        return kTilings[bitsOf(tilings_, 3 * (3 - tilingsLeft_--), 3)];
    }

    bool decodeChunk(uint32_t face, uint32_t x, uint32_t y) {
        const Tiling& tiling = nextTiling();
        block_.layout = static_cast<uint8_t>(&tiling - kTilings.data());
        std::array<std::array<uint32_t, 4>, Parts> endpointOfTile{};
        for (unsigned part = 0; part < Parts; ++part) {
            for (unsigned tile = 0; tile < tiling.tiles; ++tile)
                endpointOfTile[part][tile] = lastEndpoint_[part] = stream_.endpointAfter(part, lastEndpoint_[part]);
        }
        for (unsigned i = 0; i < 4; ++i) {
            for (unsigned part = 0; part < Parts; ++part) {
                block_.endpoint[part] = endpointOfTile[part][tiling.texelsOfBlock[i]];
                block_.selector[part] = stream_.selectorAfter(part, block_.selector[part]);
            }
            if (!stream_.emit(face, x + (i & 1), y + i / 2, block_))
                return false;
        }
        return true;
    }

    LevelStream<Observer> stream_;
    const LevelInput& input_;
    uint32_t tilings_ = 0;
    unsigned tilingsLeft_ = 0;
    std::array<uint32_t, Parts> lastEndpoint_{};
    BlockIndices block_;
};

} // namespace texscope::crn
