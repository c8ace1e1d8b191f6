#pragma once

#include "blocks/channels.h"
#include "encode/cluster/quantiser.h"

/// The steps of `quantise`, and what they work on.
namespace texscope::cluster {

/// What it costs, about, to store an entry of a codebook and its code length.
[[nodiscard]] inline float endpointEntryBits(const fitting::EndpointModel& model) {
    return model.largest[5] != 0 ? 26 : 13;
}
[[nodiscard]] inline float selectorEntryBits(const fitting::EndpointModel& model) {
    return model.steps == 4 ? 26 : 46;
}

struct State {
    explicit State(const Job& given);

    [[nodiscard]] Extent extentOf(size_t plane) const { return job.planes[plane].image->extent().inCellsOf({4, 4}); }
    /// As its selector sees it.
    [[nodiscard]] BlockTexels blockTexelsOf(size_t block) const {
        return blocks[block].split == Split::Upright ? mirroredOnDiagonal(tiles[block]) : tiles[block];
    }
    [[nodiscard]] std::vector<Palette> palettes() const;

    const Job& job;
    /// Of all planes, end to end.
    Buffer<BlockTexels> tiles;
    std::vector<IndexedBlock> blocks;
    std::vector<size_t> firstOfPlane;
    IndexedBooks books;
    /// Until the first assignment, no block has a selector.
    bool hasSelectors = false;
};

/// The ways to get an endpoint. A block that can take several takes the first.
enum Way : uint8_t { kSkip, kLeft, kAbove, kAboveLeft, kNew, kWays };

/// What a block's neighbours offer it.
struct Neighbours {
    Neighbours(const State& state, size_t plane, uint32_t x, uint32_t y);
    [[nodiscard]] Way wayTo(const IndexedBlock& block) const;

    static constexpr uint32_t kNone = UINT32_MAX;
    std::array<uint32_t, kNew> endpoints{kNone, kNone, kNone, kNone};
    uint32_t skipSelector = kNone;
    /// Of the block before it in the stream.
    uint32_t lastEndpoint = 0;
    uint32_t lastSelector = kNone;
};

/// What each choice would cost with codes that suit the choices made so far, in the metric's units.
struct Prices {
    explicit Prices(const State& state);

    std::array<float, kWays> ways{};
    /// By the index of the endpoint plus the size of the codebook, less the last index. It includes `ways[kNew]`.
    std::vector<float> deltas;
    /// With a share of storing the entry, so that one that few blocks need dies out.
    std::vector<float> endpoints;
    std::vector<float> selectors;
    float repeatedSelector = 0;
};

/// First codebooks, from trees over what each block would choose alone.
Status seed(State& state, Progress& progress);
struct Reach {
    /// Otherwise a block keeps its endpoint or takes a neighbour's.
    bool searchesEndpoints;
    bool splitsBlocks;
};
/// Gives each block its cheapest entries.
Status assign(State& state, Reach reach, Progress& progress);
/// Each moves the entries to where they serve their blocks best.
Status refitEndpoints(State& state, Progress& progress);
Status refitSelectors(State& state, Progress& progress);
/// Drops entries that are unused or the same as another.
void prune(State& state);
/// Each puts entries next to those like them, so that the codebook and the deltas of its indices are short.
void orderEndpoints(State& state);
void orderSelectors(State& state);

} // namespace texscope::cluster
