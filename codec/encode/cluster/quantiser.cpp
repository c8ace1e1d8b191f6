#include "encode/cluster/state.h"
#include "fitting/block_texels.h"

namespace texscope::cluster {
namespace {

Status loadTexelBatch(State& state, Progress& progress) {
    Status status;
    for (size_t index = 0; index < state.job.planes.size() && status; ++index) {
        const Plane& plane = state.job.planes[index];
        const Extent extent = state.extentOf(index);
        status = forEachStrip(extent.height, divideRoundingUp(8192, extent.width), progress, [&](RowRange rows) {
            for (uint32_t i = rows.first * extent.width; i < rows.end() * extent.width; ++i) {
                const BlockTexels tile = blockTexelsAt(*plane.image, i % extent.width, i / extent.width);
                state.tiles[state.firstOfPlane[index] + i] = plane.channel ? greyOf(tile, *plane.channel) : tile;
            }
        });
    }
    return status;
}

Status runRound(State& state, unsigned round, bool isLast, Progress& progress) {
    // A new endpoint could take two halves further apart than their block can store, so splits come last.
    const bool splitsBlocks = isLast && state.job.syntax.splitsBlocks && !state.job.isDraft;
    Status status = assign(state, {round != 0, splitsBlocks}, progress);
    if (status && !splitsBlocks)
        status = refitEndpoints(state, progress);
    if (status)
        status = refitSelectors(state, progress);
    if (status)
        prune(state);
    return status;
}

} // namespace

State::State(const Job& given) : job(given) {
    size_t count = 0;
    for (size_t plane = 0; plane < job.planes.size(); ++plane)
        firstOfPlane.push_back(std::exchange(count, count + extentOf(plane).area()));
    tiles.resize(count);
    blocks.resize(count);
}

std::vector<Palette> State::palettes() const {
    std::vector<Palette> all(books.endpoints.size());
    for (size_t i = 0; i < all.size(); ++i)
        all[i] = job.model.palette(books.endpoints[i], job.metric);
    return all;
}

Result<Quantised> quantise(const Job& job, Progress& progress) {
    State state(job);
    Status status = loadTexelBatch(state, progress);
    if (status)
        status = seed(state, progress);
    if (status)
        orderEndpoints(state);
    // Further rounds gain about 0.05 dB each. Where bits are cheap, that is taken to be worth the time.
    const unsigned rounds = job.isDraft                                                          ? 1
                            : job.bitPrice < 5 * Metric::kUnit && state.blocks.size() <= 1 << 18 ? 5
                                                                                                 : 3;
    for (unsigned round = 0; round < rounds && status; ++round)
        status = runRound(state, round, round + 1 == rounds, progress);
    if (!status)
        return status.failure();
    orderSelectors(state);

    Quantised result{std::move(state.books)};
    for (size_t plane = 0; plane < job.planes.size(); ++plane) {
        const std::span<IndexedBlock> blocks = result.planes.emplace_back(state.extentOf(plane)).values();
        std::ranges::copy(std::span(state.blocks).subspan(state.firstOfPlane[plane], blocks.size()), blocks.begin());
    }
    return result;
}

} // namespace texscope::cluster
