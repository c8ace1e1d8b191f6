// Images of GPU blocks (section "Block Pack"). A block of 16 bytes is split into two planes of eight, and each plane is
// packed on its own, through all levels. In a P-frame, a plane's history starts as that plane of the last I-frame.

#include "core/finding_code.h"
#include "payload/btic/image.h"

namespace texscope::btic {
namespace {

Dialect dialectOf(const Header& header) {
    return {.isSplit = header.filter == kSplitBlockPack, .unitsInRow = divideRoundingUp(header.extentAt(0).width, 4)};
}

void appendPlane(std::vector<uint64_t>& units, Bytes blocks, size_t plane, size_t planes) {
    for (size_t at = plane * kUnitBytes; at + kUnitBytes <= blocks.size(); at += planes * kUnitBytes)
        units.push_back(load<uint64_t>(&blocks[at]));
}

} // namespace

DecodedImage decodeBlocks(const Header& header, Bytes commands, Bytes literals, Bytes reference,
                          const CommandVisitor& visit) {
    const uint64_t size = header.offsetOf(header.levels());
    DecodedImage image;
    if (!header.isPacked()) {
        const Bytes stored = clip(commands, {0, size});
        image.bytes.assign(stored.begin(), stored.end());
        if (stored.size() < size)
            image.fault = {FindingCode::StreamEndsEarly, "the data ends"};
        return image;
    }
    const size_t planes = header.planes();
    Unpacker unpacker(commands, literals, dialectOf(header), visit);
    for (size_t plane = 0; plane < planes; ++plane) {
        std::vector<uint64_t> units;
        appendPlane(units, reference, plane, planes);
        const size_t fromReference = units.size();
        image.fault = unpacker.unpack(units, size / kUnitBytes / planes);
        // After a fault, only the blocks that the last plane has reached are whole.
        image.bytes.resize((units.size() - fromReference) * planes * kUnitBytes);
        for (size_t i = fromReference; i < units.size(); ++i)
            store(&image.bytes[((i - fromReference) * planes + plane) * kUnitBytes], units[i]);
    }
    return image;
}

Packed encodeBlocks(const Header& header, Bytes levels, Bytes reference) {
    Packed packed;
    if (!header.isPacked()) {
        packed.commands.assign(levels.begin(), levels.end());
        return packed;
    }
    for (size_t plane = 0; plane < header.planes(); ++plane) {
        std::vector<uint64_t> units;
        appendPlane(units, reference, plane, header.planes());
        const size_t fromReference = units.size();
        appendPlane(units, levels, plane, header.planes());
        pack<uint64_t>(units, fromReference, dialectOf(header), packed);
    }
    return packed;
}

} // namespace texscope::btic
