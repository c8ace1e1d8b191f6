#pragma once

#include "blocks/block_format.h"
#include "payload/xubc7/stripe_reader.h"

namespace texscope::xubc7 {

/// What sets the steps of a plane's coefficients.
struct Quantiser {
    unsigned quality;
    unsigned selectorBits;
    /// The largest squared distance between a subset's endpoints, in the channels that the plane serves.
    unsigned squaredSpan;
};

/// Reads a plane's coefficients, and adds their inverse DCT to the `predicted` weights.
[[nodiscard]] BlockValues readDctWeights(StripeReader& reader, const Quantiser& quantiser, bool hasSignedDc,
                                         const BlockValues& predicted);

} // namespace texscope::xubc7
