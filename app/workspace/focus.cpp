#include "workspace/focus.h"

#include "core/finding_code.h"

namespace texscope {
namespace {

std::optional<uint32_t> sliceAt(const Document& document, uint64_t offset) {
    if (offset >= document.fileSize)
        return std::nullopt;
    const Region& region = document.regionAt(offset);
    if (region.slice || !region.level)
        return region.slice;
    // The region holds a whole level, which may have several slices.
    for (uint32_t slice = 0; slice < document.slices.size(); ++slice) {
        const ByteRange range = document.slices[slice].range;
        if (offset >= range.offset && offset < range.end())
            return slice;
    }
    return std::nullopt;
}

} // namespace

Focus focusOnSlice(const Document& document, uint32_t slice) {
    const Slice& found = document.slices[slice];
    return {.bytes = found.range,
            .field = found.entry,
            .image = found.image,
            .level = found.level,
            .blocks = QRect(0, 0, static_cast<int>(found.blocksAcross()), static_cast<int>(found.blocksDown()))};
}

Focus focusOnBytes(const Document& document, ByteRange bytes) {
    const std::optional<uint32_t> slice = sliceAt(document, bytes.offset);
    Focus focus = slice ? focusOnSlice(document, *slice) : Focus{.field = bytes};
    focus.bytes = bytes;
    focus.missing = slice ? Focus::Missing::ItsBlock : Focus::Missing::Nothing;
    return focus;
}

Focus focusOnBlock(uint32_t image, uint32_t level, QPoint block) {
    return {.image = image,
            .level = level,
            .blocks = QRect(block, QSize(1, 1)),
            .missing = Focus::Missing::ItsBytes,
            .panel = Focus::Panel::Block};
}

Focus focusOnFinding(const Document& document, const Finding& finding) {
    const auto& [slice, block] = finding.spot;
    if (!slice && finding.range == ByteRange{})
        return {};
    // These checksums cover many fields or slices, so the focus is on the field that stores them.
    if (finding.code == FindingCode::HeaderCrc || finding.code == FindingCode::DataCrc) {
        const StoredChecksum* checksum =
            document.findChecksum(finding.code == FindingCode::DataCrc ? ChecksumKind::Data : ChecksumKind::Header);
        return {.bytes = finding.range, .field = checksum != nullptr ? checksum->field : finding.range};
    }
    Focus focus = slice ? focusOnSlice(document, *slice) : focusOnBytes(document, finding.range);
    focus.bytes = finding.range;
    focus.missing = Focus::Missing::Nothing;
    if (block)
        focus.blocks = QRect(static_cast<int>((*block)[0]), static_cast<int>((*block)[1]), 1, 1);
    return focus;
}

} // namespace texscope
