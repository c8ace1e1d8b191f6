// The two passes over the texels that UASTC to ETC1 needs; the block's hints give everything else (Khronos Data Format
// Specification 1.4, UASTC, "Transcoding to ETC formats"). The first sums the texels, from which targets/to_etc.cpp
// derives the base colours, and the second chooses the selectors.
#include "transcode/kernels/etc1_kernels.h"

#include "blocks/channels.h"
#include "blocks/etc/etc.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "transcode/kernels/etc1_kernels.cpp"
#include <hwy/foreach_target.h>

#include "blocks/vector/lanes.h"

HWY_BEFORE_NAMESPACE();
namespace texscope::HWY_NAMESPACE {
namespace {

/// Sums the 2×2 texels from (`left`, `top`) on.
HWY_INLINE void sumQuarter(const TexelBatch& batch, size_t lane, unsigned left, unsigned top,
                           kernels::QuarterSum& sum) {
    Int redAndBlue = 0;
    Int green = 0;
    for (unsigned y = top; y < top + 2; ++y) {
        for (unsigned x = left; x < left + 2; ++x) {
            const Int texel = Int::at(&batch.texels[y * 4 + x][lane]);
            redAndBlue = redAndBlue + (texel & 0xFF00FF);
            green = green + field(texel, 8, 8);
        }
    }
    redAndBlue.storeAt(&sum.redAndBlue[lane]);
    green.storeAt(&sum.green[lane]);
}

/// The specification suggests these factors for sRGB ("Pixel indices"). Basis Universal 2.5 uses them for all data.
HWY_INLINE Int lumaOf(const Color& color) {
    return color[kRed] * 54 + color[kGreen] * 183 + color[kBlue] * 19;
}

/// Twice the luma that lies halfway between each two neighbouring colours of a half.
using Midpoints = std::array<Int, 3>;

HWY_INLINE Midpoints midpointsOf(Int baseAndTable) {
    const Color base = colorOf(baseAndTable);
    const Int table = baseAndTable >> 24;
    std::array<Int, 4> luma;
    for (int selector = 0; selector < 4; ++selector) {
        const Int modifier = gather(etc::kFlatModifiers.data(), (table << 2) + selector);
        Color shade;
        for (unsigned c = 0; c < 3; ++c)
            shade[c] = clamp(base[c] + modifier, 0, 255);
        luma[selector] = lumaOf(shade);
    }
    return {luma[0] + luma[1], luma[1] + luma[2], luma[2] + luma[3]};
}

/// A texel's two bits among the last four bytes of its block.
///
/// The selectors 0 to 3 are stored as 3, 2, 0 and 1. The high bits of all texels come first and then the low bits, each
/// as a big-endian 16-bit number that runs column by column.
HWY_INLINE Int storedBitsOf(Int selector, unsigned texel) {
    const Int highBit(selector < 2);
    const Int lowBit((selector == 0) | (selector == 3));
    const unsigned shiftWithBytesSwapped = transposed(texel) ^ 8;
    return (highBit | lowBit << 16) << shiftWithBytesSwapped;
}

} // namespace

HWY_FLATTEN void sumQuarterLanes(const TexelBatch& batch, kernels::QuarterSums& sums) {
    for (size_t lane = 0; lane < kBatch; lane += kLanes) {
        sumQuarter(batch, lane, 0, 0, sums[kernels::kTopLeft]);
        sumQuarter(batch, lane, 2, 0, sums[kernels::kTopRight]);
        sumQuarter(batch, lane, 0, 2, sums[kernels::kBottomLeft]);
        sumQuarter(batch, lane, 2, 2, sums[kernels::kBottomRight]);
    }
}

HWY_FLATTEN void chooseEtcSelectorLanes(const TexelBatch& batch, const kernels::EtcHalves& halves, Batch& out) {
    for (size_t lane = 0; lane < kBatch; lane += kLanes) {
        const std::array<Midpoints, 2> midpoints = {midpointsOf(Int::at(&halves.colors[0][lane])),
                                                    midpointsOf(Int::at(&halves.colors[1][lane]))};
        const Mask isFlipped = Int::at(&halves.isFlipped[lane]) > 0;
        Int storedBits = 0;
        for (unsigned texel = 0; texel < 16; ++texel) {
            const Midpoints& ifFlipped = midpoints[etc::halfOf(texel, true)];
            const Midpoints& ifNotFlipped = midpoints[etc::halfOf(texel, false)];
            const Int twiceLuma = lumaOf(colorOf(Int::at(&batch.texels[texel][lane]))) << 1;
            Int selector = 0;
            for (unsigned i = 0; i < 3; ++i)
                selector = selector + Int(twiceLuma >= pick(isFlipped, ifFlipped[i], ifNotFlipped[i]));
            storedBits = storedBits | storedBitsOf(selector, texel);
        }
        storedBits.storeAt(&out[lane]);
    }
}

} // namespace texscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace texscope {

HWY_EXPORT(sumQuarterLanes);
HWY_EXPORT(chooseEtcSelectorLanes);

kernels::QuarterSums kernels::sumQuarters(const TexelBatch& texels) {
    QuarterSums sums;
    HWY_DYNAMIC_DISPATCH(sumQuarterLanes)(texels, sums);
    return sums;
}

kernels::Words kernels::chooseEtcSelectors(const TexelBatch& texels, const EtcHalves& halves) {
    Batch storedBits;
    HWY_DYNAMIC_DISPATCH(chooseEtcSelectorLanes)(texels, halves, storedBits);
    Words words;
    for (size_t lane = 0; lane < kBatch; ++lane)
        words[lane] = static_cast<uint64_t>(storedBits[lane]) << 32;
    return words;
}

} // namespace texscope
#endif
