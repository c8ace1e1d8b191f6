#pragma once

#include "payload/etc1s/surface.h"

namespace texscope {

/// What `Make` gives for each endpoint with each kind of selector. A transcode's ends depend on nothing else, so they
/// are found once for a file, and not for each block.
///
/// `Make` is given a selector whose first four texels have the steps 0 to 3, whatever its kind. The first four codes
/// that it makes are therefore the mapping for the real steps.
template <auto Make>
class Plans {
public:
    using Plan = decltype(Make(std::declval<etc1s::Block>()));

    explicit Plans(const etc1s::IndexedSurface& surface) : endpoints_(surface.codebooks->endpoints.data()) {
        static const char key = 0;
        const std::shared_ptr<const void> table = surface.codebooks->derived.get(&key, [&] {
            auto plans = std::make_shared<std::vector<Plan>>();
            plans->reserve(surface.codebooks->endpoints.size() * etc1s::Selector::kKinds);
            for (const etc1s::Endpoint& endpoint : surface.codebooks->endpoints) {
                for (const etc1s::Selector& selector : etc1s::probeSelectors())
                    plans->push_back(Make(etc1s::Block{endpoint, selector}));
            }
            return plans;
        });
        plans_ = static_cast<const std::vector<Plan>*>(table.get())->data();
    }

    [[nodiscard]] const Plan& of(const etc1s::Block& block) const {
        return plans_[static_cast<size_t>(&block.endpoint - endpoints_) * etc1s::Selector::kKinds +
                      block.selector.kind];
    }

private:
    const etc1s::Endpoint* endpoints_;
    const Plan* plans_;
};

} // namespace texscope
