#include "payload/btic/header.h"

#include "core/finding_code.h"
#include "core/limits.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::btic {

Status Header::check(ByteRange place) const {
    const auto unknown = [&](std::string_view name, uint32_t value) {
        return damaged(FindingCode::BticHeader, fmt::format("{} is {}, which has no meaning here", name, value), place);
    };
    const bool isRawType = type <= kYa && type != kUnassignedType;
    const bool isBlockType = type >= kBc1 && type <= kUvay;
    if (!isRawType && !isBlockType)
        return unknown("imgtype", type);
    const bool isRawFilter = filter == kScanlineFilter || filter == kSquareFilter;
    const bool isBlockFilter = filter == kBlockPack || filter == kSplitBlockPack;
    if (filter != kNoFilter && !(holdsBlocks() ? isBlockFilter : isRawFilter))
        return unknown("filtmode", filter);
    if (colorSpace > kMjxr)
        return unknown("clrtype", colorSpace);
    if (pixelType > kHalfVli)
        return unknown("pixtype", pixelType);
    if (width == 0 || height == 0)
        return damaged(FindingCode::Size, fmt::format("its size is {}×{}", width, height), place);
    if (firstLevel > lastLevel || lastLevel >= fullChainOf({width, height}))
        return damaged(FindingCode::BticHeader,
                       fmt::format("{}×{} has no levels {} to {}", width, height, firstLevel, lastLevel), place);
    return limits::checkSize(extentAt(0).width, extentAt(0).height, place);
}

unsigned Header::planes() const {
    return type == kBc1 || type == kBc1Fast || type == kBc1Alpha || type == kBc4 ? 1 : 2;
}

unsigned Header::channels() const {
    switch (type) {
    case kY:
        return 1;
    case kYa:
        return 2;
    case kRgb:
    case kBgr:
    case kYuv:
        return 3;
    default:
        return 4;
    }
}

Extent Header::extentAt(uint32_t level) const {
    return Extent{width, height}.atLevel(firstLevel + level);
}

uint64_t Header::offsetOf(uint32_t level) const {
    uint64_t bytes = 0;
    for (uint32_t before = 0; before < level; ++before)
        bytes += holdsBlocks() ? extentAt(before).inCellsOf({4, 4}).area() * 8 * planes()
                               : extentAt(before).area() * channels() * sampleBytes();
    return bytes;
}

} // namespace texscope::btic
