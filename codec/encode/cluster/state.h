// The stages of `quantise`, and the state that they improve. quantiser.h has the overview.
#pragma once

#include "encode/cluster/effort.h"
#include "fitting/block_texels.h"

namespace texscope::cluster {

struct State {
    explicit State(const Job& given);

    /// In blocks.
    [[nodiscard]] Extent extentOf(size_t plane) const { return job.planes[plane].image->extent().inCellsOf({4, 4}); }
    /// A block's texels in the order of its selector set, in which the first half of a split block comes first.
    [[nodiscard]] BlockTexels texelsInSelectorOrder(size_t block) const {
        return blocks[block].split == Split::Upright ? mirroredOnDiagonal(texels[block]) : texels[block];
    }
    /// One for each entry of the endpoint codebook.
    [[nodiscard]] std::vector<Palette> palettes() const;

    const Job& job;
    Effort effort{};
    /// These two hold the blocks of all planes, one plane after another and each row by row.
    Buffer<BlockTexels> texels;
    std::vector<IndexedBlock> blocks;
    std::vector<size_t> firstBlockOfPlane;
    IndexedBooks books;
    /// Seeding gives each block an endpoint, but only the first assignment gives it a selector set.
    bool isAssigned = false;
};

/// Makes the first codebooks, and gives each block an endpoint.
Status seed(State& state, Progress& progress);

struct AssignOptions {
    /// Without this, a block keeps its endpoint or takes a neighbour's.
    bool searchesEndpoints;
    bool splitsBlocks;
};
/// Gives each block the entries that cost it least. The codebooks stay as they are.
Status assign(State& state, AssignOptions options, Progress& progress);

/// Each fits the entries of one codebook to the blocks that use them. The blocks' indices stay as they are.
Status refitEndpoints(State& state, Progress& progress);
Status refitSelectorSets(State& state, Progress& progress);

/// Drops the entries that are unused or equal to another.
void prune(State& state);
/// Each puts similar entries next to each other.
void orderEndpoints(State& state);
void orderSelectorSets(State& state);

} // namespace texscope::cluster
