#include "encode/cluster/state.h"

#include <algorithm>

namespace texscope::cluster {
namespace {

/// Copying a block is so quick that a strip needs many to be worth handing to a thread.
constexpr uint32_t kBlocksPerStrip = 8192;

Status loadPlane(State& state, size_t index, Progress& progress) {
    const Plane& plane = state.job.planes[index];
    const Extent extent = state.extentOf(index);
    return forEachStrip(extent.height, divideRoundingUp(kBlocksPerStrip, extent.width), progress, [&](RowRange rows) {
        for (uint32_t y = rows.first; y < rows.end(); ++y) {
            const size_t firstOfRow = state.firstBlockOfPlane[index] + size_t{y} * extent.width;
            for (uint32_t x = 0; x < extent.width; ++x) {
                const BlockTexels texels = blockTexelsAt(*plane.image, x, y);
                state.texels[firstOfRow + x] = plane.channel ? greyOf(texels, *plane.channel) : texels;
            }
        }
    });
}

Status runRound(State& state, unsigned round, Progress& progress) {
    // Refitting could move the endpoints of two halves further apart than their block can store. So blocks are split
    // only in the last round, and the endpoints then stay as they are.
    const bool splitsBlocks = state.effort.splitsBlocks && round + 1 == state.effort.rounds;
    // Seeding has only just matched the blocks with their endpoints, so the first round does not search for others.
    TRY(assign(state, {.searchesEndpoints = round != 0, .splitsBlocks = splitsBlocks}, progress));
    if (!splitsBlocks)
        TRY(refitEndpoints(state, progress));
    TRY(refitSelectorSets(state, progress));
    prune(state);
    return {};
}

} // namespace

State::State(const Job& given) : job(given) {
    size_t blockCount = 0;
    for (size_t plane = 0; plane < job.planes.size(); ++plane) {
        ASSERT(!job.planes[plane].previousFrame || *job.planes[plane].previousFrame < plane);
        firstBlockOfPlane.push_back(blockCount);
        blockCount += extentOf(plane).area();
    }
    effort = effortFor(job, blockCount);
    texels.resize(blockCount);
    blocks.resize(blockCount);
}

std::vector<Palette> State::palettes() const {
    std::vector<Palette> all(books.endpoints.size());
    for (size_t i = 0; i < all.size(); ++i)
        all[i] = job.model.palette(books.endpoints[i], job.metric);
    return all;
}

Result<Quantised> quantise(const Job& job, Progress& progress) {
    ASSERT(!job.planes.empty());
    ASSERT(job.bitPrice > 0);
    State state(job);
    for (size_t plane = 0; plane < job.planes.size(); ++plane)
        TRY(loadPlane(state, plane, progress));

    TRY(seed(state, progress));
    orderEndpoints(state);
    for (unsigned round = 0; round < state.effort.rounds; ++round)
        TRY(runRound(state, round, progress));
    orderSelectorSets(state);

    Quantised result{.books = std::move(state.books)};
    for (size_t plane = 0; plane < job.planes.size(); ++plane) {
        const std::span<IndexedBlock> blocks = result.planes.emplace_back(state.extentOf(plane)).values();
        std::copy_n(&state.blocks[state.firstBlockOfPlane[plane]], blocks.size(), blocks.begin());
    }
    return result;
}

} // namespace texscope::cluster
