// Plans move the work of an ETC1S transcode from the blocks to the codebook.
//
// A target's endpoints, and the mapping from ETC1S selectors to its own, depend only on the block's endpoint and on its
// kind of selectors: how many different ones it uses, and the lowest and highest. They do not depend on which texel has
// which. There are 13 kinds and some thousands of endpoints, while a large surface has a million blocks. So each
// combination is transcoded once, to a plan, and a block then costs one look-up and `fit::remap` of its selectors.
//
// Most targets need no separate code to make a plan. Their transcode of one block is run on a probe: a block that
// claims to be of the wanted kind, but whose first four texels have the selectors 0, 1, 2 and 3. The result has the
// right endpoints, and its first four selectors spell out the mapping, with any swap of endpoints already applied.
#pragma once

#include "payload/etc1s/surface.h"

namespace texscope {

/// What `MakePlan` gives for the probe of each endpoint and kind. The plans are made on first use and kept with the
/// codebooks, so all strips, levels and images of a file share them.
template <auto MakePlan>
class Plans {
public:
    using Plan = decltype(MakePlan(std::declval<etc1s::Block>()));

    explicit Plans(const etc1s::IndexedSurface& surface) : endpoints_(surface.codebooks->endpoints.data()) {
        // Each instantiation has its own copy of this, whose address therefore identifies `MakePlan`.
        static const char key = 0;
        const std::shared_ptr<const void> table =
            surface.codebooks->derived.get(&key, [&] { return makeAll(*surface.codebooks); });
        plans_ = static_cast<const std::vector<Plan>*>(table.get())->data();
    }

    /// The block must refer to the surface's own codebooks.
    [[nodiscard]] const Plan& of(const etc1s::Block& block) const {
        const auto endpointIndex = static_cast<size_t>(&block.endpoint - endpoints_);
        return plans_[endpointIndex * etc1s::SelectorSet::kKinds + block.selector.kind];
    }

private:
    static std::shared_ptr<std::vector<Plan>> makeAll(const etc1s::Codebooks& codebooks) {
        auto plans = std::make_shared<std::vector<Plan>>();
        plans->reserve(codebooks.endpoints.size() * etc1s::SelectorSet::kKinds);
        for (const etc1s::Endpoint& endpoint : codebooks.endpoints) {
            for (const etc1s::SelectorSet& probe : etc1s::probeSelectors())
                plans->push_back(MakePlan(etc1s::Block{endpoint, probe}));
        }
        return plans;
    }

    const etc1s::Endpoint* endpoints_;
    const Plan* plans_;
};

} // namespace texscope
