// reader.cpp has the layout.

#include "container/btic/btic.h"
#include "container/btic/markers.h"
#include "container/btic/records.h"
#include "core/compress.h"
#include "document/writing/byte_writer.h"
#include "payload/btic/image.h"

namespace texscope {
namespace {

using namespace btic;

ByteWriter recordNamed(std::string_view name, size_t size) {
    ByteWriter record(std::endian::big);
    record.text(name.substr(0, size));
    record.zeros(size - record.size());
    return record;
}

void appendData(ByteBuffer& out, std::string_view plainTag, std::string_view deflatedTag, Bytes data,
                BticDeflate deflate) {
    const ByteBuffer packed = deflate == BticDeflate::Lumps ? deflated(data) : ByteBuffer();
    const bool isSmaller = !packed.empty() && packed.size() < data.size();
    appendLump(out, isSmaller ? deflatedTag : plainTag, isSmaller ? Bytes(packed) : data);
}

void appendImage(ByteBuffer& out, const BticImage& image, Bytes reference, BticDeflate deflate) {
    const Header& header = image.header;
    ByteWriter record(std::endian::big);
    record.numbers(4, {header.width, header.height});
    record.numbers(2, {header.type});
    record.numbers(1, {header.firstLevel, header.lastLevel, header.filter, header.colorSpace, header.pixelType});
    appendLump(out, "THDR", record.written());
    const Packed packed =
        header.holdsBlocks() ? encodeBlocks(header, image.levels, reference) : encodeSamples(header, image.levels);
    if (!packed.literals.empty())
        appendData(out, "TLDA", "TLDZ", packed.literals, deflate);
    appendData(out, "TDAT", "TDAZ", packed.commands, deflate);
    appendLump(out, "TEND", {});
}

uint32_t flagsOf(FrameType type) {
    if (type == FrameType::Still)
        return 0;
    return type == FrameType::Intra ? kIntraFrame : kPredictedFrame;
}

/// `intra` is the frame that a P-frame is predicted from.
ByteBuffer contentOf(const BticFrame& frame, const BticFrame& intra, BticDeflate deflate) {
    ByteBuffer out;
    const uint32_t flags = flagsOf(frame.type);
    uint32_t layers = 0;
    const auto beginLayer = [&](std::string_view name, const Header& size) {
        if (layers != 0)
            appendLump(out, "LEND", {});
        ++layers;
        ByteWriter record = recordNamed(name, kLayerNameBytes);
        record.numbers(4, {layers, 0, 0, size.width, size.height, 0, 0, 0}); // Its ID, origin, size, centre and flags.
        appendLump(out, "TagLayer", record.written());
    };
    for (uint32_t i = 0; i < frame.images.size(); ++i) {
        const BticImage& image = frame.images[i];
        ByteWriter component =
            recordNamed(image.component, frame.type == FrameType::Predicted ? 0 : kComponentNameBytes);
        component.numbers(4, {i + 1, flags});
        if (frame.type == FrameType::Predicted) {
            appendLump(out, "CLID", component.written());
            appendImage(out, image, intra.images[i].levels, deflate);
            continue;
        }
        // The first layer is the canvas, and has no name.
        if (i == 0 && !image.layer.empty())
            beginLayer("", image.header);
        if (i == 0 || image.layer != frame.images[i - 1].layer)
            beginLayer(image.layer, image.header);
        appendLump(out, "CompLayer", component.written());
        appendImage(out, image, {}, deflate);
    }
    if (layers != 0)
        appendLump(out, "LEND", {});
    return out;
}

} // namespace

ByteBuffer writeBtic(std::span<const BticFrame> frames, BticDeflate deflate) {
    ByteBuffer file;
    const BticFrame* intra = frames.data();
    for (const BticFrame& frame : frames) {
        if (frame.type != FrameType::Predicted)
            intra = &frame;
        const ByteBuffer content = contentOf(frame, *intra, deflate);
        if (deflate == BticDeflate::Wrapper)
            appendLump(file, "BTIC1Z", deflated(content));
        else
            appendLump(file, "BTIC1", content);
    }
    return file;
}

} // namespace texscope
