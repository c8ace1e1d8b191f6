// A level in the bitstream of Binomial's crunch 1.04 (section "Binomial").
//
// A face is cut into chunks of 2×2 blocks. Rows of chunks run from the left and from the right in turn, so that each
// chunk touches the one before it. A chunk has:
//
//   1. A tiling, which divides its blocks into one to four groups. The blocks of a group share their endpoints.
//   2. For each plane, a delta to the endpoint index for each group.
//   3. For each block, a delta to the selector index of each plane.

#pragma once

#include "payload/crn/level_stream.h"

namespace texscope::crn {

inline constexpr uint32_t kChunkSide = 2;
inline constexpr unsigned kBlocksPerChunk = kChunkSide * kChunkSide;

struct Tiling {
    uint8_t groups;
    std::array<uint8_t, kBlocksPerChunk> groupOfBlock; ///< Row by row.
    std::string_view name;
};

inline constexpr std::array<Tiling, 8> kTilings = {{
    {.groups = 1, .groupOfBlock = {0, 0, 0, 0}, .name = "all joined"},
    {.groups = 2, .groupOfBlock = {0, 0, 1, 1}, .name = "two rows"},
    {.groups = 2, .groupOfBlock = {0, 1, 0, 1}, .name = "two columns"},
    {.groups = 3, .groupOfBlock = {0, 0, 1, 2}, .name = "top joined"},
    {.groups = 3, .groupOfBlock = {1, 2, 0, 0}, .name = "bottom joined"},
    {.groups = 3, .groupOfBlock = {0, 1, 0, 2}, .name = "left joined"},
    {.groups = 3, .groupOfBlock = {1, 0, 2, 0}, .name = "right joined"},
    {.groups = 4, .groupOfBlock = {0, 1, 2, 3}, .name = "none joined"},
}};

/// One layout symbol holds the tilings of three chunks, the first lowest.
inline constexpr unsigned kTilingBits = 3;
inline constexpr unsigned kTilingsPerSymbol = 3;

/// The column of the `nth` chunk that is sent in a row of chunks.
[[nodiscard]] constexpr uint32_t chunkColumn(uint32_t nth, uint32_t row, uint32_t chunksAcross) {
    return row % 2 == 0 ? nth : chunksAcross - 1 - nth;
}

template <unsigned Planes, class Observer>
class BinomialLevel {
public:
    BinomialLevel(const Codebooks& codebooks, const LevelInput& input, Observer& observer)
        : stream_(codebooks, input, observer), input_(input) {}

    Result<StreamEnd> run() {
        const uint32_t chunksAcross = divideRoundingUp(input_.blocksAcross, kChunkSide);
        const uint32_t chunksDown = divideRoundingUp(input_.blocksDown, kChunkSide);
        for (uint32_t face = 0; face < input_.faces; ++face) {
            for (uint32_t row = 0; row < chunksDown; ++row) {
                for (uint32_t nth = 0; nth < chunksAcross; ++nth) {
                    const uint32_t left = kChunkSide * chunkColumn(nth, row, chunksAcross);
                    const uint32_t top = kChunkSide * row;
                    if (!decodeChunk(face, left, top))
                        return stream_.failureAt(face, left, top);
                }
            }
        }
        return stream_.end();
    }

private:
    /// Tilings that are left over carry on into the next row and face.
    uint8_t nextTiling() {
        if (tilingsLeft_ == 0) {
            tilings_ = stream_.layout();
            tilingsLeft_ = kTilingsPerSymbol;
        }
        const auto tiling = static_cast<uint8_t>(bitsOf(tilings_, 0, kTilingBits));
        tilings_ >>= kTilingBits;
        --tilingsLeft_;
        return tiling;
    }

    bool decodeChunk(uint32_t face, uint32_t left, uint32_t top) {
        block_.layout = nextTiling();
        const Tiling& tiling = kTilings[block_.layout];
        std::array<std::array<uint32_t, kBlocksPerChunk>, Planes> endpointOfGroup{};
        for (unsigned plane = 0; plane < Planes; ++plane) {
            for (unsigned group = 0; group < tiling.groups; ++group) {
                lastEndpoint_[plane] = stream_.endpointAfter(plane, lastEndpoint_[plane]);
                endpointOfGroup[plane][group] = lastEndpoint_[plane];
            }
        }
        for (unsigned block = 0; block < kBlocksPerChunk; ++block) {
            for (unsigned plane = 0; plane < Planes; ++plane) {
                block_.endpoint[plane] = endpointOfGroup[plane][tiling.groupOfBlock[block]];
                block_.selector[plane] = stream_.selectorAfter(plane, block_.selector[plane]);
            }
            if (!stream_.emit(face, left + block % kChunkSide, top + block / kChunkSide, block_))
                return false;
        }
        return true;
    }

    LevelStream<Observer> stream_;
    const LevelInput& input_;
    uint32_t tilings_ = 0;
    unsigned tilingsLeft_ = 0;
    std::array<uint32_t, Planes> lastEndpoint_{};
    BlockIndices block_; ///< The latest block, to whose selector indices the next deltas are added.
};

} // namespace texscope::crn
