// Decodes a row of PVRTC blocks that have no mode bit; pvrtc.h has the layout of the block.
//
// Each lane of a vector holds one block, with two channels 16 bits apart, so that one multiplication weighs both. The
// bilinear enlargement is split in two. For each row of texels, the colours of the block and of its left and right
// neighbours are first mixed with those above or below. Each of the row's four texels then mixes two of those three.

#include "blocks/pvrtc/kernels.h"

#include "blocks/pvrtc/pvrtc.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "blocks/pvrtc/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace texscope::pvrtc::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
/// A lane for each block of a row.
using BlockTag = hn::CappedTag<uint32_t, 16>;
using Vector = hn::Vec<BlockTag>;
constexpr BlockTag kBlocks;

HWY_INLINE Vector all(uint32_t value) {
    return hn::Set(kBlocks, value);
}

/// Red and blue, and then green and alpha, from the upper half of a block. It has no branches, so that the compiler
/// turns the loop around it into vector code.
template <End Which>
HWY_INLINE std::array<uint32_t, 2> colorOf(uint32_t upperHalf, unsigned version) {
    const uint32_t bits = Which == End::A ? upperHalf & 0xFFFE : upperHalf >> 16;
    const uint32_t opaqueBit = version == 1 && Which == End::A ? bits >> 15 : upperHalf >> 31;
    const uint32_t opaqueMask = 0 - (opaqueBit & 1);
    const auto either = [opaqueMask](uint32_t opaque, uint32_t translucent) {
        return (opaque & opaqueMask) | (translucent & ~opaqueMask);
    };
    const auto fromFour = [](uint32_t value) { return (value & 15) << 1 | (value >> 3 & 1); };
    const auto fromThree = [](uint32_t value) { return (value & 7) << 2 | (value >> 1 & 3); };
    const uint32_t red = either(bits >> 10 & 31, fromFour(bits >> 8));
    const uint32_t green = either(bits >> 5 & 31, fromFour(bits >> 4));
    const uint32_t blue =
        Which == End::A ? either(fromFour(bits >> 1), fromThree(bits >> 1)) : either(bits & 31, fromFour(bits));
    const uint32_t alpha = either(15, (bits >> 11 & 14) | (version == 2 && Which == End::B ? 1 : 0));
    return {red | blue << 16, green | alpha << 16};
}

template <End Which>
void unpackColors(std::span<const uint64_t> blocks, unsigned version, uint32_t* HWY_RESTRICT redBlue,
                  uint32_t* HWY_RESTRICT greenAlpha) {
    for (size_t i = 0; i < blocks.size(); ++i) {
        const std::array<uint32_t, 2> color = colorOf<Which>(static_cast<uint32_t>(blocks[i] >> 32), version);
        redBlue[i] = color[0];
        greenAlpha[i] = color[1];
    }
}

void unpackBlocks(std::span<const uint64_t> blocks, unsigned version, BlockRow& row) {
    unpackColors<End::A>(blocks, version, row.colors[0].data(), row.colors[1].data());
    unpackColors<End::B>(blocks, version, row.colors[2].data(), row.colors[3].data());
    const uint32_t hasHardFlag = version == 2 ? 1 : 0;
    for (size_t i = 0; i < blocks.size(); ++i) {
        row.selectors[i] = static_cast<uint32_t>(blocks[i]);
        row.hardness[i] = 0 - (static_cast<uint32_t>(blocks[i] >> 47) & hasHardFlag);
    }
}

/// From sixteenths of 5554 to eight bits.
HWY_INLINE Vector toBytes(Vector sum, bool hasAlpha) {
    if (hasAlpha)
        return (hn::ShiftRight<1>(sum) & all(0xFF)) + (hn::ShiftRight<6>(sum) & all(7)) + (sum & all(0xFF0000)) +
               (hn::ShiftRight<4>(sum) & all(0xF0000));
    return (hn::ShiftRight<1>(sum) & all(0xFF00FF)) + (hn::ShiftRight<6>(sum) & all(0x70007));
}

/// For each of `BlockRow::colors`: the block on the left, the block itself and the one on the right, each mixed with
/// the block above or below it for one row of texels.
using Columns = std::array<std::array<Vector, 3>, 4>;

/// Texel (X, y) of the blocks from `first` on.
template <unsigned X>
HWY_INLINE Vector texelsAt(const Columns& columns, const std::array<BlockRow, 3>& rows, size_t first, unsigned y,
                           Vector selectors) {
    constexpr unsigned kLeft = X / 2;
    const auto isHard = hn::MaskFromVec(hn::LoadU(kBlocks, &rows[y / 2].hardness[first + kLeft]));
    const Vector selector = hn::ShiftRight<2 * X>(selectors) & all(3);
    // 0, 3, 5 or 8.
    const Vector eighths = selector + selector + hn::ShiftRight<1>(selector + all(1));
    Vector texel = hn::Zero(kBlocks);
    HWY_UNROLL(2)
    for (unsigned pair = 0; pair < 2; ++pair) {
        const auto enlarged = [&](unsigned list) HWY_ATTR {
            const Vector smooth = columns[list][kLeft] * all(kQuarters[X][kLeft]) +
                                  columns[list][kLeft + 1] * all(kQuarters[X][kLeft + 1]);
            const Vector own = hn::ShiftLeft<4>(hn::LoadU(kBlocks, &rows[1].colors[list][first + 1]));
            return toBytes(hn::IfThenElse(isHard, own, smooth), pair == 1);
        };
        const Vector a = enlarged(pair);
        const Vector b = enlarged(2 + pair);
        const Vector mixed = hn::ShiftRight<3>(hn::ShiftLeft<3>(a) + (b - a) * eighths) & all(0xFF00FF);
        texel = texel | (pair == 0 ? mixed : hn::ShiftLeft<8>(mixed));
    }
    return texel;
}

void paintBlocks(const std::array<BlockRow, 3>& rows, size_t count, uint8_t alpha, TexelStrip out) {
    for (size_t first = 0; first < count; first += hn::Lanes(kBlocks)) {
        for (unsigned y = 0; y < 4; ++y) {
            const unsigned upper = y / 2;
            Columns columns;
            HWY_UNROLL(4)
            for (unsigned list = 0; list < 4; ++list) {
                HWY_UNROLL(3)
                for (unsigned column = 0; column < 3; ++column) {
                    const Vector above = hn::LoadU(kBlocks, &rows[upper].colors[list][first + column]);
                    const Vector below = hn::LoadU(kBlocks, &rows[upper + 1].colors[list][first + column]);
                    columns[list][column] = above * all(kQuarters[y][upper]) + below * all(kQuarters[y][upper + 1]);
                }
            }
            const Vector selectors =
                hn::ShiftRightSame(hn::LoadU(kBlocks, &rows[1].selectors[first + 1]), static_cast<int>(8 * y));
            const Vector least = all(uint32_t{alpha} << 24);
            std::array<uint32_t, 4 * hn::MaxLanes(kBlocks)> texels;
            hn::StoreInterleaved4(texelsAt<0>(columns, rows, first, y, selectors) | least,
                                  texelsAt<1>(columns, rows, first, y, selectors) | least,
                                  texelsAt<2>(columns, rows, first, y, selectors) | least,
                                  texelsAt<3>(columns, rows, first, y, selectors) | least, kBlocks, texels.data());
            Rgba* target = out.texels + y * out.stride + first * 4;
            if (first + hn::Lanes(kBlocks) <= count)
                std::memcpy(target, texels.data(), sizeof texels);
            else
                std::memcpy(target, texels.data(), (count - first) * 4 * sizeof(Rgba));
        }
    }
}

} // namespace texscope::pvrtc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace texscope::pvrtc {

HWY_EXPORT(unpackBlocks);
HWY_EXPORT(paintBlocks);

void unpackRow(std::span<const uint64_t> blocks, unsigned version, BlockRow& row) {
    // The last vector reads past the blocks.
    constexpr size_t kSlack = 16;
    for (std::vector<uint32_t>* list :
         {&row.colors[0], &row.colors[1], &row.colors[2], &row.colors[3], &row.selectors, &row.hardness})
        list->resize(blocks.size() + kSlack);
    row.count = blocks.size() - 2;
    HWY_DYNAMIC_DISPATCH(unpackBlocks)(blocks, version, row);
}

void paintRow(const std::array<BlockRow, 3>& rows, uint8_t alpha, TexelStrip out) {
    HWY_DYNAMIC_DISPATCH(paintBlocks)(rows, rows[1].count, alpha, out);
}

} // namespace texscope::pvrtc
#endif
