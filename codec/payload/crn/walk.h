#pragma once

#include "payload/crn/binomial_level.h"
#include "payload/crn/unity_level.h"

namespace texscope::crn {

/// Reads a level in its bitstream, and tells the observer all that it meets.
template <class Observer>
Result<StreamEnd> walk(const Palettes& palettes, const LevelInput& input, Observer observer) {
    const bool twoParts = palettes.format->parts() == 2;
    if (palettes.bitstream == Bitstream::Binomial)
        return twoParts ? BinomialLevel<2, Observer>(palettes, input, observer).run()
                        : BinomialLevel<1, Observer>(palettes, input, observer).run();
    return twoParts ? UnityLevel<2, Observer>(palettes, input, observer).run()
                    : UnityLevel<1, Observer>(palettes, input, observer).run();
}

} // namespace texscope::crn
