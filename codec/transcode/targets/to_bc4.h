#pragma once

#include "blocks/bc/bc4.h"
#include "transcode/plans/etc1s_fit.h"
#include "transcode/plans/plans.h"
#include "transcode/strip.h"

namespace texscope {

/// Makes the BC4 block of a channel, which is red or alpha. Without an alpha slice, alpha is 255.
class Bc4FromEtc1s {
public:
    explicit Bc4FromEtc1s(const etc1s::IndexedSurface& surface) : plans_(surface) {}

    uint64_t operator()(const Etc1sBlocks& blocks, unsigned channel) const {
        const auto block = blocks.carrying(channel);
        if (!block)
            return bc4::pack(255, 255, 0);
        const fit::ChannelFit& plan = plans_.of(*block);
        const uint64_t storedSelectors = fit::remap<3>(block->selector.wideRows, plan.storedSelectors);
        return bc4::pack(plan.endpoints.first, plan.endpoints.second, storedSelectors);
    }

private:
    static fit::ChannelFit planOf(const etc1s::Block& probe);

    Plans<planOf> plans_;
};

} // namespace texscope
