// Encodes one channel of decoded texels as BC4 or EAC. Not even UASTC has hints for these (Khronos Data Format
// Specification 1.4, UASTC, "Transcoding to ETC formats" and "Transcoding to BC1-5 formats").
//
// Neither fit searches for endpoints. Both stretch a palette of eight values over the range of the channel, and give
// each texel the selector of the nearest. The choices, and the ways in which they round, are Basis Universal 2.5's.
#include "transcode/kernels/selector_kernels.h"

#include "blocks/etc/eac.h"
#include "core/assertion.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "transcode/kernels/selector_kernels.cpp"
#include <hwy/foreach_target.h>

#include "blocks/vector/lanes.h"

HWY_BEFORE_NAMESPACE();
namespace texscope::HWY_NAMESPACE {
namespace {

/// One channel of a block's texels.
struct Channel {
    HWY_INLINE Channel(const TexelBatch& batch, size_t lane, unsigned channel)
        : values(texelsOf(batch, lane)), smallest(255), largest(0) {
        for (Int& value : values) {
            value = field(value, 8 * channel, 8);
            smallest = min(smallest, value);
            largest = max(largest, value);
        }
    }
    Texels values;
    Int smallest;
    Int largest;
};

constexpr unsigned kStoredSelectorBits = 3;
/// A lane has 32 bits, so the 48 bits of a block's selectors are kept in two halves.
constexpr unsigned kHalfBits = 24;

/// A BC4 or EAC block.
struct ChannelBlock {
    Int header; ///< The first two bytes.
    Int lowSelectors;
    Int highSelectors;

    /// `shift` is the selector's place among the 48 bits.
    HWY_INLINE void addSelector(Int stored, unsigned shift) {
        if (shift < kHalfBits)
            lowSelectors = lowSelectors | stored << shift;
        else
            highSelectors = highSelectors | stored << (shift - kHalfBits);
    }
};

HWY_INLINE ChannelBlock blockWithHeader(Int header) {
    return {.header = header, .lowSelectors = 0, .highSelectors = 0};
}

HWY_INLINE ChannelBlock pickBlock(Mask holds, const ChannelBlock& yes, const ChannelBlock& no) {
    return {.header = pick(holds, yes.header, no.header),
            .lowSelectors = pick(holds, yes.lowSelectors, no.lowSelectors),
            .highSelectors = pick(holds, yes.highSelectors, no.highSelectors)};
}

/// How many sevenths of the range above the smallest value the nearest entry of BC4's palette lies.
///
/// Entry k lies floor(k × range / 7) above the smallest. Rounding down loses 0 to 6 sevenths of a unit, so the point at
/// which k takes over from k − 1 comes earlier than the (k − ½) × range / 7 of an exact line. Moving each value up by
/// 2/7 and then rounding to the exact line finds a nearest entry for every range; blocks_test tries them all.
HWY_INLINE Int nearestSeventh(Int aboveSmallest, Int range) {
    const Int scaled = aboveSmallest * 7 + 2;
    const Int rounded = quotient(scaled + scaled + range, max(range + range, 1));
    return pick(range == 0, 7, min(rounded, 7));
}

/// BC4 stores the largest value as 0 and the smallest as 1, and those between as 2 to 7 from the top down.
HWY_INLINE Int bc4StoredSelector(Int seventh) {
    const Int unlessLargest = pick(seventh == 0, 1, Int(8) - seventh);
    return pick(seventh == 7, 0, unlessLargest);
}

HWY_INLINE ChannelBlock bc4Of(const Channel& channel) {
    const Int range = channel.largest - channel.smallest;
    ChannelBlock block = blockWithHeader(channel.largest | channel.smallest << 8);
    for (unsigned texel = 0; texel < 16; ++texel) {
        const Int seventh = nearestSeventh(channel.values[texel] - channel.smallest, range);
        block.addSelector(bc4StoredSelector(seventh), kStoredSelectorBits * texel);
    }
    return block;
}

HWY_INLINE Int eacHeader(Int base, Int multiplier, int table) {
    return base | multiplier << 12 | table << 8;
}

struct EacFit {
    ChannelBlock block;
    Int squaredError;
};

/// Gives each texel the nearest entry of the palette.
HWY_INLINE EacFit eacWith(const Channel& channel, Int base, Int multiplier, int table, kernels::Quality quality) {
    // A decoder clamps the palette to a byte. Basis Universal allows for that only at texels this near to 0 or 255.
    const int clampMargin = quality == kernels::Quality::High ? 256 : 7;

    // Values are shifted up to leave room for a stored selector below their distance. One minimum then finds both.
    std::array<Int, 8> unclamped;
    std::array<Int, 8> clamped;
    for (unsigned stored = 0; stored < 8; ++stored) {
        unclamped[stored] = (base + multiplier * eac::modifier(table, stored)) << kStoredSelectorBits;
        clamped[stored] = clamp(unclamped[stored], 0, 255 << kStoredSelectorBits);
    }

    EacFit result{.block = blockWithHeader(eacHeader(base, multiplier, table)), .squaredError = 0};
    for (unsigned texel = 0; texel < 16; ++texel) {
        const Int value = channel.values[texel];
        const Mask seesClamp = (value < clampMargin) | (value > 255 - clampMargin);
        Int leastKey = INT32_MAX;
        for (int stored = 0; stored < 8; ++stored) {
            const Int entry = pick(seesClamp, clamped[stored], unclamped[stored]);
            leastKey = min(leastKey, abs(entry - (value << kStoredSelectorBits)) | stored);
        }
        const Int distance = leastKey >> kStoredSelectorBits;
        result.block.addSelector(leastKey & 7, eac::selectorShift(texel));
        result.squaredError = result.squaredError + distance * distance;
    }
    return result;
}

/// The base and multiplier put a table's lowest and highest modifier on the channel's smallest and largest value.
HWY_INLINE ChannelBlock bestStretchedEac(const Channel& channel, kernels::Quality quality) {
    // A bit for each table. Trying all 16 leaves less error, and takes four times as long.
    const unsigned triedTables = quality == kernels::Quality::High ? 0xFFFF : 1 << 2 | 1 << 8 | 1 << 11 | 1 << 13;
    constexpr unsigned kStoredLowest = 3;
    constexpr unsigned kStoredHighest = 7;

    const Int range = channel.largest - channel.smallest;
    ChannelBlock best = blockWithHeader(0);
    Int leastError = INT32_MAX;
    for (int table = 0; table < 16; ++table) {
        if (bitsOf(triedTables, table, 1) == 0)
            continue;
        const int belowBase = -eac::modifier(table, kStoredLowest);
        const int tableRange = belowBase + eac::modifier(table, kStoredHighest);
        const Int base = channel.smallest + quotient(range * belowBase + tableRange / 2, tableRange);
        const Int multiplier = clamp(quotient(range + tableRange / 2, tableRange), 1, 15);
        const EacFit tried = eacWith(channel, base, multiplier, table, quality);
        best = pickBlock(tried.squaredError < leastError, tried.block, best);
        leastError = min(leastError, tried.squaredError);
    }
    return best;
}

/// The fine table has every modifier from −3 to 2, so it holds a channel with a range of up to 5 exactly.
constexpr int kLargestExactRange = 5;

HWY_INLINE ChannelBlock exactEac(const Channel& channel) {
    // A solid channel is its own base, with a multiplier of 0.
    const Mask isSolid = channel.largest == channel.smallest;
    const Int base = pick(isSolid, channel.largest, max(channel.largest - 2, 0));
    ChannelBlock block = blockWithHeader(eacHeader(base, Int(!isSolid), eac::kFineTable));
    for (unsigned texel = 0; texel < 16; ++texel) {
        // The modifiers −1, −2 and −3 are stored as 0, 1 and 2, and the modifiers 0, 1 and 2 as 4, 5 and 6.
        const Int modifier = channel.values[texel] - base;
        block.addSelector(pick(modifier < 0, Int(-1) - modifier, modifier + 4), eac::selectorShift(texel));
    }
    return block;
}

HWY_INLINE ChannelBlock eacOf(const Channel& channel, kernels::Quality quality) {
    const Int range = channel.largest - channel.smallest;
    return pickBlock(range > kLargestExactRange, bestStretchedEac(channel, quality), exactEac(channel));
}

} // namespace

HWY_FLATTEN void fitChannelLanes(const TexelBatch& batch, unsigned channel, bool isEac, kernels::Quality quality,
                                 kernels::Words& words) {
    Batch headers;
    Batch lowSelectors;
    Batch highSelectors;
    for (size_t lane = 0; lane < kBatch; lane += kLanes) {
        const Channel values(batch, lane, channel);
        const ChannelBlock block = isEac ? eacOf(values, quality) : bc4Of(values);
        block.header.storeAt(&headers[lane]);
        block.lowSelectors.storeAt(&lowSelectors[lane]);
        block.highSelectors.storeAt(&highSelectors[lane]);
    }
    for (size_t lane = 0; lane < kBatch; ++lane) {
        const uint64_t selectors =
            static_cast<uint64_t>(lowSelectors[lane]) | static_cast<uint64_t>(highSelectors[lane]) << kHalfBits;
        // They fill the last six bytes: big-endian in EAC, and little-endian in BC4.
        words[lane] = static_cast<uint64_t>(headers[lane]) | (isEac ? byteSwap(selectors) : selectors << 16);
    }
}

} // namespace texscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace texscope {

HWY_EXPORT(fitChannelLanes);

kernels::Words kernels::fitBc4(const TexelBatch& texels, unsigned channel) {
    ASSERT(channel <= kAlpha);
    Words words;
    HWY_DYNAMIC_DISPATCH(fitChannelLanes)(texels, channel, /*isEac=*/false, Quality::Usual, words);
    return words;
}

kernels::Words kernels::fitEac(const TexelBatch& texels, unsigned channel, Quality quality) {
    ASSERT(channel <= kAlpha);
    Words words;
    HWY_DYNAMIC_DISPATCH(fitChannelLanes)(texels, channel, /*isEac=*/true, quality, words);
    return words;
}

} // namespace texscope
#endif
