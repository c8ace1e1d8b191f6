// Moves each codebook entry to where it gives its blocks the least error. This is the centroid step of k-means. No
// index changes, so the bits stay about the same and prices play no part. Entries are independent of each other, so
// they are refitted in parallel.
#include "encode/cluster/state.h"

#include <algorithm>
#include <numeric>

namespace texscope::cluster {
namespace {

using namespace fitting;

/// Entries differ widely in how many blocks they have, so strips are small in order to share the work evenly.
constexpr uint32_t kEntriesPerStrip = 16;

/// Calls `visit(entry, blocks)` for each entry that has blocks. `entryOf` gives the entry of a block.
template <class EntryOf, class Visit>
Status forEachUsedEntry(const State& state, size_t entryCount, const EntryOf& entryOf, Progress& progress,
                        const Visit& visit) {
    // A counting sort. Each of `starts` begins as the end of its entry's blocks, and is counted down to their start.
    std::vector<uint32_t> starts(entryCount + 1);
    for (const IndexedBlock& block : state.blocks)
        ++starts[entryOf(block)];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    Buffer<uint32_t> sorted(state.blocks.size());
    for (size_t block = sorted.size(); block-- > 0;)
        sorted[--starts[entryOf(state.blocks[block])]] = static_cast<uint32_t>(block);

    return forEachStrip(static_cast<uint32_t>(entryCount), kEntriesPerStrip, progress, [&](RowRange strip) {
        for (uint32_t entry = strip.first; entry < strip.end(); ++entry) {
            const uint32_t count = starts[entry + 1] - starts[entry];
            if (count != 0)
                visit(entry, std::span<const uint32_t>(sorted).subspan(starts[entry], count));
        }
    });
}

QuantisedEndpoints refittedEndpoint(const State& state, const QuantisedEndpoints& endpoint,
                                    std::span<const uint32_t> blocks) {
    const Job& job = state.job;
    const Palette palette = job.model.palette(endpoint, job.metric);
    SelectorSums sums;
    for (const uint32_t block : blocks) {
        const BlockTexels& texels = state.texels[block];
        const BlockValues selectors = state.isAssigned ? state.books.selectors[state.blocks[block].selector]
                                                       : SelectorErrors({texels, job.metric}, palette).bestSelectors();
        sums.add(texels, selectors);
    }
    return refit(job.model, job.metric, sums, endpoint);
}

/// The 16 selectors of a set do not affect each other, so the best of each gives the best set.
BlockValues refittedSelectorSet(const State& state, std::span<const Palette> palettes, BlockValues selectors,
                                std::span<const uint32_t> blocks) {
    const unsigned colorCount = state.job.model.colorCount;
    std::array<std::array<uint64_t, kTexelsPerBlock>, kMostPaletteColors> totals{};
    const auto addErrors = [&](const SelectorErrors& errors, unsigned firstTexel, unsigned endTexel) {
        for (unsigned selector = 0; selector < colorCount; ++selector) {
            for (unsigned i = firstTexel; i < endTexel; ++i)
                totals[selector][i] += static_cast<uint32_t>(errors.bySelector[selector][i]);
        }
    };
    for (const uint32_t index : blocks) {
        const IndexedBlock& block = state.blocks[index];
        const Points points(state.texelsInSelectorOrder(index), state.job.metric);
        if (block.split == Split::None) {
            addErrors({points, palettes[block.endpoint]}, 0, kTexelsPerBlock);
        } else {
            addErrors({points, palettes[block.endpoint]}, 0, kTexelsInHalf);
            addErrors({points, palettes[block.secondEndpoint]}, kTexelsInHalf, kTexelsPerBlock);
        }
    }
    for (unsigned i = 0; i < kTexelsPerBlock; ++i) {
        for (unsigned selector = 0; selector < colorCount; ++selector) {
            if (totals[selector][i] < totals[selectors[i]][i])
                selectors[i] = static_cast<uint8_t>(selector);
        }
    }
    return selectors;
}

} // namespace

Status refitEndpoints(State& state, Progress& progress) {
    std::vector<QuantisedEndpoints>& endpoints = state.books.endpoints;
    const auto endpointOf = [](const IndexedBlock& block) { return block.endpoint; };
    const auto refitEntry = [&](uint32_t entry, std::span<const uint32_t> blocks) {
        endpoints[entry] = refittedEndpoint(state, endpoints[entry], blocks);
    };
    return forEachUsedEntry(state, endpoints.size(), endpointOf, progress, refitEntry);
}

Status refitSelectorSets(State& state, Progress& progress) {
    ASSERT(state.isAssigned);
    const std::vector<Palette> palettes = state.palettes();
    std::vector<BlockValues>& sets = state.books.selectors;
    const auto setOf = [](const IndexedBlock& block) { return block.selector; };
    const auto refitEntry = [&](uint32_t entry, std::span<const uint32_t> blocks) {
        sets[entry] = refittedSelectorSet(state, palettes, sets[entry], blocks);
    };
    return forEachUsedEntry(state, sets.size(), setOf, progress, refitEntry);
}

} // namespace texscope::cluster
