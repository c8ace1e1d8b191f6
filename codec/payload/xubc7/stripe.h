#pragma once

#include "payload/xubc7/records.h"

namespace texscope::xubc7 {

/// One stripe, and where its data lies in the streams.
struct Stripe {
    unsigned number = 0;
    Positions starts{};
    Positions ends{};
    bool mustReadAll = true; ///< False if `ends` are only a bound.
};

struct StripeOutcome {
    BlockRun run;
    Positions positions{}; ///< After the last block.
    std::optional<Failure> fault{};
};

/// Writes the stripe's blocks to their places among `blocks`, which has room for the surface. `recorder` may be null.
[[nodiscard]] StripeOutcome decodeStripe(const Header& header, const Streams& streams, const Stripe& stripe,
                                         MutableBytes blocks, StripeRecorder* recorder, const Progress& progress);

} // namespace texscope::xubc7
