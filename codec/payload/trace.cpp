#include "payload/trace.h"

#include <algorithm>

namespace texscope {

void TracedPlane::shareInGroups(BitUse use) {
    for (uint32_t y = 0; y < blocks.height(); y += 2) {
        for (uint32_t x = 0; x < blocks.width(); x += 2) {
            const uint32_t across = std::min(2U, blocks.width() - x);
            const uint32_t count = across * std::min(2U, blocks.height() - y);
            const auto member = [&](uint32_t i) -> float& {
                return blocks.row(y + i / across)[x + i % across].bits[use];
            };
            float sum = 0;
            for (uint32_t i = 0; i < count; ++i)
                sum += member(i);
            for (uint32_t i = 0; i < count; ++i)
                member(i) = sum / static_cast<float>(count);
        }
    }
}

} // namespace texscope
