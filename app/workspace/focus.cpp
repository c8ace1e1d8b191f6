#include "workspace/focus.h"

#include "core/finding_code.h"

#include <algorithm>

namespace texscope {
namespace {

std::optional<uint32_t> sliceAt(const Document& document, uint64_t offset) {
    if (offset >= document.fileSize)
        return std::nullopt;
    const Region& region = document.regionAt(offset);
    if (region.slice || !region.level)
        return region.slice;
    const auto found = std::ranges::find_if(document.slices, [&](const Slice& slice) {
        return offset >= slice.range.offset && offset < slice.range.end();
    });
    return found != document.slices.end() ? std::optional<uint32_t>(found - document.slices.begin()) : std::nullopt;
}

} // namespace

Focus focusOnSlice(const Document& document, uint32_t slice) {
    const Slice& found = document.slices[slice];
    return {found.range, found.entry, found.image, found.level,
            QRect(0, 0, static_cast<int>(found.blocksAcross()), static_cast<int>(found.blocksDown()))};
}

Focus focusOnBytes(const Document& document, ByteRange bytes) {
    const std::optional<uint32_t> slice = sliceAt(document, bytes.offset);
    Focus focus = slice ? focusOnSlice(document, *slice) : Focus{.field = bytes};
    focus.bytes = bytes;
    focus.link = slice ? Focus::Link::FromBytes : Focus::Link::None;
    return focus;
}

Focus focusOnBlock(uint32_t image, uint32_t level, QPoint block) {
    return {.image = image,
            .level = level,
            .blocks = QRect(block, QSize(1, 1)),
            .link = Focus::Link::FromBlock,
            .panel = Focus::Panel::Block};
}

Focus focusOnFinding(const Document& document, const Finding& finding) {
    const auto& [slice, block] = finding.spot;
    if (!slice && finding.range == ByteRange{})
        return {};
    const bool isOfWholePart = finding.code == FindingCode::HeaderCrc || finding.code == FindingCode::DataCrc;
    if (isOfWholePart) {
        const Field* checksum =
            findField(document.structure[0], finding.code == FindingCode::DataCrc ? "data_crc16" : "header_crc16");
        return {finding.range, checksum != nullptr ? checksum->range : finding.range};
    }
    Focus focus = slice ? focusOnSlice(document, *slice) : focusOnBytes(document, finding.range);
    focus.bytes = finding.range;
    focus.link = Focus::Link::None;
    if (block)
        focus.blocks = QRect(static_cast<int>((*block)[0]), static_cast<int>((*block)[1]), 1, 1);
    return focus;
}

} // namespace texscope
