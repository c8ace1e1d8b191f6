#include "core/finding_code.h"
#include "payload/btic/image.h"

namespace texscope::btic {
namespace {

Dialect dialectOf(const Header& header) {
    return {header.filter == kSplitBlockPack, divideRoundingUp(header.extentAt(0).width, 4)};
}

void appendPlane(std::vector<uint64_t>& units, Bytes blocks, size_t plane, size_t planes) {
    for (size_t at = plane * 8; at + 8 <= blocks.size(); at += planes * 8)
        units.push_back(load<uint64_t>(&blocks[at]));
}

} // namespace

DecodedImage decodeBlocks(const Header& header, Bytes commands, Bytes literals, Bytes reference,
                          const StepVisitor& visit) {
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
        const size_t known = units.size();
        image.fault = unpacker.unpack(units, size / 8 / planes);
        // Each plane leaves only the blocks that it has reached.
        image.bytes.resize((units.size() - known) * planes * 8);
        for (size_t i = known; i < units.size(); ++i)
            store(&image.bytes[((i - known) * planes + plane) * 8], units[i]);
    }
    return image;
}

Packed encodeBlocks(const Header& header, Bytes levels, Bytes reference) {
    Packed packed;
    if (!header.isPacked())
        packed.commands.assign(levels.begin(), levels.end());
    for (size_t plane = 0; header.isPacked() && plane < header.planes(); ++plane) {
        std::vector<uint64_t> units;
        appendPlane(units, reference, plane, header.planes());
        const size_t known = units.size();
        appendPlane(units, levels, plane, header.planes());
        pack<uint64_t>(units, known, dialectOf(header), packed);
    }
    return packed;
}

} // namespace texscope::btic
