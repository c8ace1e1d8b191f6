#include "encode/cluster/state.h"

#include <algorithm>
#include <numeric>

namespace texscope::cluster {
namespace {

using namespace fitting;

/// Calls `visit(entry, blocks)` for each entry that has blocks, on several threads.
template <class Visit>
Status forEachEntry(const State& state, size_t entries, uint16_t IndexedBlock::*index, Progress& progress,
                    const Visit& visit) {
    std::vector<uint32_t> starts(entries + 1);
    for (const IndexedBlock& block : state.blocks)
        ++starts[block.*index];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    Buffer<uint32_t> members(state.blocks.size());
    for (size_t block = members.size(); block-- > 0;)
        members[--starts[state.blocks[block].*index]] = static_cast<uint32_t>(block);
    return forEachStrip(static_cast<uint32_t>(entries), 16, progress, [&](RowRange strip) {
        for (uint32_t entry = strip.first; entry < strip.end(); ++entry) {
            if (starts[entry] != starts[entry + 1])
                visit(entry,
                      std::span<const uint32_t>(members).subspan(starts[entry], starts[entry + 1] - starts[entry]));
        }
    });
}

} // namespace

Status refitEndpoints(State& state, Progress& progress) {
    const Job& job = state.job;
    return forEachEntry(state, state.books.endpoints.size(), &IndexedBlock::endpoint, progress,
                        [&](uint32_t entry, std::span<const uint32_t> blocks) {
                            QuantisedEndpoints& code = state.books.endpoints[entry];
                            const Palette palette = job.model.palette(code, job.metric);
                            SelectorSums sums;
                            for (const uint32_t block : blocks) {
                                const BlockTexels& tile = state.tiles[block];
                                const BlockValues steps =
                                    state.hasSelectors ? state.books.selectors[state.blocks[block].selector]
                                                       : SelectorErrors({tile, job.metric}, palette).bestSelectors();
                                for (unsigned i = 0; i < 16; ++i)
                                    sums.add(tile[i], steps[i]);
                            }
                            code = refit(job.model, job.metric, sums, code);
                        });
}

Status refitSelectors(State& state, Progress& progress) {
    const std::vector<Palette> palettes = state.palettes();
    const unsigned steps = state.job.model.steps;
    return forEachEntry(state, state.books.selectors.size(), &IndexedBlock::selector, progress,
                        [&](uint32_t entry, std::span<const uint32_t> blocks) {
                            std::array<std::array<uint64_t, 16>, 8> sums{};
                            const auto add = [&](const SelectorErrors& errors, unsigned first, unsigned end) {
                                for (unsigned step = 0; step < steps; ++step) {
                                    for (unsigned i = first; i < end; ++i)
                                        sums[step][i] += static_cast<uint32_t>(errors.bySelector[step][i]);
                                }
                            };
                            for (const uint32_t index : blocks) {
                                const IndexedBlock& block = state.blocks[index];
                                const Points points(state.blockTexelsOf(index), state.job.metric);
                                if (block.split == Split::None) {
                                    add({points, palettes[block.endpoint]}, 0, 16);
                                } else {
                                    add({points, palettes[block.endpoint]}, 0, 8);
                                    add({points, palettes[block.secondEndpoint]}, 8, 16);
                                }
                            }
                            for (unsigned i = 0; i < 16; ++i) {
                                uint8_t& best = state.books.selectors[entry][i];
                                for (uint8_t step = 0; step < steps; ++step)
                                    best = sums[step][i] < sums[best][i] ? step : best;
                            }
                        });
}

} // namespace texscope::cluster
