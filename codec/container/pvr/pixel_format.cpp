#include "container/pvr/pixel_format.h"

#include "blocks/uncompressed/plain.h"
#include "blocks/uncompressed/uncompressed.h"
#include "core/finding_code.h"
#include "document/payloads/stored_blocks.h"

#include <algorithm>

namespace texscope::pvr {

void adoptPixelFormat(Document& document, const PixelFormat& format) {
    document.alphaMode = format.alphaMode;
    if (format.named.format != nullptr)
        adoptFormat(document, format.named);
    if (!format.label.empty())
        document.codecLabel = format.label;
}

void refuseFormat(DocumentBuilder& builder, uint64_t offset, ByteRange field) {
    const Document& document = builder.document();
    if (offset < document.fileSize)
        builder.claim("the texture data", RegionKind::Color, {offset, document.fileSize - offset});
    builder.refuse(unsupported(FindingCode::Codec, document.codecLabel + " is not decoded", field));
}

uint32_t swappedBytesOf(const BlockFormat& format, std::endian order) {
    // Blocks, and pairs of texels that share their chroma, are rows of bytes on any machine.
    if (order == std::endian::little || format.blockWidth > 1 || &format == &kRgba32Format)
        return 1;
    const std::span components(format.components, format.componentCount);
    const bool hasWordForEachChannel = !components.empty() && std::ranges::all_of(components, [&](const Component& c) {
        return c.bits == components[0].bits && c.bits % 8 == 0;
    });
    return hasWordForEachChannel ? components[0].bits / 8 : format.blockBytes;
}

} // namespace texscope::pvr
