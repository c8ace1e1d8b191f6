// Chooses the selectors of PVRTC1; targets/to_pvrtc1.cpp has the whole transcode.
//
// A texel's endpoints are not its block's own. They are interpolated bilinearly from the four nearest blocks (Khronos
// Data Format Specification 1.4, "PVRTC1 4bpp image reconstruction"), so the kernel repeats that interpolation. Like
// Basis Universal 2.5, it does so for brightness alone, which is one number for each texel in place of three or four.
#include "transcode/kernels/pvrtc1_kernels.h"

#include "blocks/pvrtc/pvrtc.h"
#include "core/assertion.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "transcode/kernels/pvrtc1_kernels.cpp"
#include <hwy/foreach_target.h>

#include "blocks/vector/lanes.h"

HWY_BEFORE_NAMESPACE();
namespace texscope::HWY_NAMESPACE {
namespace {

/// Of the block before, a texel's own block and the block after, only two count: the first two for the columns or rows
/// 0 and 1, and the last two for 2 and 3. This is the first of the two.
constexpr unsigned firstBlockFor(unsigned position) {
    return position / 2;
}

/// Interpolates between those two blocks. The result is times four.
HWY_INLINE Int interpolate(Int first, Int second, unsigned position) {
    const unsigned block = firstBlockFor(position);
    return first * pvrtc::kQuarters[position][block] + second * pvrtc::kQuarters[position][block + 1];
}

/// The selectors blend at 0, 3/8, 5/8 and 1 ("PVRTC1 4bpp color modulation"), so the midpoints between them lie at 3, 8
/// and 13 sixteenths of the way from A to B.
HWY_INLINE Int nearestSelector(Int wanted, Int a, Int b) {
    const Int sixteenTimesOffset = pick(a > b, a - wanted, wanted - a) << 4;
    const Int length = abs(b - a);
    return Int(sixteenTimesOffset > length * 3) + Int(sixteenTimesOffset > (length << 3)) +
           Int(sixteenTimesOffset > length * 13);
}

} // namespace

HWY_FLATTEN void toBrightnessLanes(TexelBatch& batch, bool withAlpha, kernels::BoundingBoxes& boxes) {
    const unsigned channels = withAlpha ? 4 : 3;
    for (size_t lane = 0; lane < kBatch; lane += kLanes) {
        const Texels texels = texelsOf(batch, lane);
        Texels brightness;
        brightness.fill(0);
        Int smallestTexel = 0;
        Int largestTexel = 0;
        for (unsigned c = 0; c < channels; ++c) {
            Int smallest = 255;
            Int largest = 0;
            for (unsigned texel = 0; texel < 16; ++texel) {
                const Int value = field(texels[texel], 8 * c, 8);
                smallest = min(smallest, value);
                largest = max(largest, value);
                brightness[texel] = brightness[texel] + value;
            }
            smallestTexel = smallestTexel | smallest << (8 * c);
            largestTexel = largestTexel | largest << (8 * c);
        }
        for (unsigned texel = 0; texel < 16; ++texel)
            brightness[texel].storeAt(&batch.texels[texel][lane]);
        smallestTexel.storeAt(&boxes.smallest[lane]);
        largestTexel.storeAt(&boxes.largest[lane]);
    }
}

HWY_FLATTEN void choosePvrtcSelectorLanes(const kernels::BrightnessRows& rows, std::span<Batch> out) {
    for (size_t block = 0; block < out.size() * kBatch; block += kLanes) {
        const size_t batch = block / kBatch;
        const size_t lane = block % kBatch;
        const TexelBatch& wanted = rows[1]->batches[batch];
        Int selectors = 0;
        for (unsigned y = 0; y < 4; ++y) {
            // Interpolate downwards first, in the column of blocks before, the own column and the one after.
            const kernels::BrightnessRow& upper = *rows[firstBlockFor(y)];
            const kernels::BrightnessRow& lower = *rows[firstBlockFor(y) + 1];
            std::array<Int, 3> columnsOfA;
            std::array<Int, 3> columnsOfB;
            for (unsigned column = 0; column < 3; ++column) {
                const size_t entry = block + column;
                columnsOfA[column] = interpolate(Int::at(&upper.endpointA[entry]), Int::at(&lower.endpointA[entry]), y);
                columnsOfB[column] = interpolate(Int::at(&upper.endpointB[entry]), Int::at(&lower.endpointB[entry]), y);
            }
            for (unsigned x = 0; x < 4; ++x) {
                const unsigned left = firstBlockFor(x);
                const Int a = interpolate(columnsOfA[left], columnsOfA[left + 1], x);
                const Int b = interpolate(columnsOfB[left], columnsOfB[left + 1], x);
                // The two interpolations have multiplied the endpoints by 16.
                const unsigned texel = 4 * y + x;
                const Int scaledWanted = Int::at(&wanted.texels[texel][lane]) << 4;
                selectors = selectors | nearestSelector(scaledWanted, a, b) << (2 * texel);
            }
        }
        selectors.storeAt(&out[batch][lane]);
    }
}

} // namespace texscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace texscope {

HWY_EXPORT(toBrightnessLanes);
HWY_EXPORT(choosePvrtcSelectorLanes);

kernels::BoundingBoxes kernels::toBrightness(TexelBatch& texels, bool withAlpha) {
    BoundingBoxes boxes;
    HWY_DYNAMIC_DISPATCH(toBrightnessLanes)(texels, withAlpha, boxes);
    return boxes;
}

void kernels::choosePvrtcSelectors(const BrightnessRows& rows, std::span<Batch> selectors) {
    ASSERT(selectors.size() == rows[1]->batches.size());
    HWY_DYNAMIC_DISPATCH(choosePvrtcSelectorLanes)(rows, selectors);
}

} // namespace texscope
#endif
