// Turns the 16 selectors of an ETC1S block into a target's, all at once. With a plan, this is the only work that is
// left for each block.
#pragma once

#include "payload/etc1s/surface.h"
#include "transcode/tables/fit_tables.h"

namespace texscope::fit {

/// Applies `mapping` to 16 fields of `FieldBits` bits, each of which holds a selector from 0 to 3.
///
/// For each selector, a mask has a 1 in the fields that hold it. Multiplying the mask by the new value writes that
/// value into all those fields, and nothing carries from one field to the next.
template <unsigned FieldBits, class Word>
[[nodiscard]] constexpr Word remap(Word selectors, const SelectorMapping& mapping) {
    constexpr auto kOneInEachField = [] {
        Word ones = 0;
        for (unsigned texel = 0; texel < 16; ++texel)
            ones |= Word{1} << (texel * FieldBits);
        return ones;
    }();
    const Word lowBits = selectors & kOneInEachField;
    const Word highBits = (selectors >> 1) & kOneInEachField;
    const Word where0 = kOneInEachField & ~(lowBits | highBits);
    const Word where1 = lowBits & ~highBits;
    const Word where2 = highBits & ~lowBits;
    const Word where3 = lowBits & highBits;
    return where0 * mapping[0] + where1 * mapping[1] + where2 * mapping[2] + where3 * mapping[3];
}

/// Remaps two-bit selectors as a plan's probe was remapped. The first four of `planSelectors` are the mapping.
[[nodiscard]] constexpr uint32_t remapAsPlanned(uint32_t planSelectors, uint32_t selectors) {
    const auto plannedFor = [&](unsigned selector) {
        return static_cast<uint8_t>((planSelectors >> 2 * selector) & 3);
    };
    return remap<2>(selectors, {plannedFor(0), plannedFor(1), plannedFor(2), plannedFor(3)});
}

/// Where the selectors start in a 64-bit block that has two bits for each texel, row by row.
inline constexpr unsigned kSelectorsInLowHalf = 0;
inline constexpr unsigned kSelectorsInHighHalf = 32;

/// Finishes a plan that is itself such a block, by replacing the probe's selectors with the real ones.
template <unsigned FirstBit>
[[nodiscard]] constexpr uint64_t blockFromPlan(uint64_t plan, const etc1s::SelectorSet& selector) {
    const uint64_t endpoints = plan & ~(uint64_t{UINT32_MAX} << FirstBit);
    const uint64_t selectors = remapAsPlanned(static_cast<uint32_t>(plan >> FirstBit), selector.rows);
    return endpoints | selectors << FirstBit;
}

/// The mapping that applies `first` and then `second`.
[[nodiscard]] constexpr SelectorMapping compose(const SelectorMapping& first, const SelectorMapping& second) {
    return {second[first[0]], second[first[1]], second[first[2]], second[first[3]]};
}

} // namespace texscope::fit
