#pragma once

#include "payload/crn/binomial_level.h"
#include "payload/crn/unity_level.h"

namespace texscope::crn {

/// Reads a level in its bitstream, and tells the observer of each symbol and block. Decoding, counting and tracing are
/// observers of this one walk, so they cannot disagree.
template <class Observer>
Result<StreamEnd> walk(const Codebooks& codebooks, const LevelInput& input, Observer observer) {
    const bool hasTwoPlanes = codebooks.format->planes() == 2;
    if (codebooks.bitstream == Bitstream::Binomial)
        return hasTwoPlanes ? BinomialLevel<2, Observer>(codebooks, input, observer).run()
                            : BinomialLevel<1, Observer>(codebooks, input, observer).run();
    return hasTwoPlanes ? UnityLevel<2, Observer>(codebooks, input, observer).run()
                        : UnityLevel<1, Observer>(codebooks, input, observer).run();
}

} // namespace texscope::crn
