#pragma once

#include "blocks/bc/bc4.h"
#include "transcode/plans/etc1s_fit.h"
#include "transcode/plans/plans.h"
#include "transcode/strip.h"

/// For BC4 and the targets that are built from its blocks.
namespace texscope {

[[nodiscard]] fit::Coding bc4CodingOf(const etc1s::Block& block);

/// Makes the BC4 block of a channel, which is red or alpha. Without an alpha slice, alpha is 255.
class Bc4Maker {
public:
    explicit Bc4Maker(const etc1s::IndexedSurface& surface) : codings_(surface) {}

    uint64_t operator()(const Etc1sBlocks& blocks, unsigned channel) const {
        const auto block = blocks.carrying(channel);
        if (!block)
            return bc4::pack(255, 255, 0);
        const fit::Coding& coding = codings_.of(*block);
        return bc4::pack(coding.ends.first, coding.ends.second, fit::recode<3>(block->selector.wideRows, coding.codes));
    }

private:
    Plans<bc4CodingOf> codings_;
};

} // namespace texscope
