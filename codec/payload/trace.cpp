#include "payload/trace.h"

#include <algorithm>

namespace texscope {
namespace {

constexpr uint32_t kGroupSide = 2;

void shareInGroup(Grid<TracedBlock>& blocks, uint32_t left, uint32_t top, BitUse use) {
    const uint32_t across = std::min(kGroupSide, blocks.width() - left);
    const uint32_t down = std::min(kGroupSide, blocks.height() - top);
    float sum = 0;
    for (uint32_t y = top; y < top + down; ++y) {
        for (const TracedBlock& block : blocks.row(y).subspan(left, across))
            sum += block.bits[use];
    }
    for (uint32_t y = top; y < top + down; ++y) {
        for (TracedBlock& block : blocks.row(y).subspan(left, across))
            block.bits[use] = sum / static_cast<float>(across * down);
    }
}

} // namespace

void TracedPlane::shareInGroups(BitUse use) {
    for (uint32_t top = 0; top < blocks.height(); top += kGroupSide) {
        for (uint32_t left = 0; left < blocks.width(); left += kGroupSide)
            shareInGroup(blocks, left, top, use);
    }
}

} // namespace texscope
