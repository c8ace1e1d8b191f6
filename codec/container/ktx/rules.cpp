// The rules of a KTX 1 header. Each is under its field's name in the specification's "Field Descriptions", or follows
// from what OpenGL can upload. A value that breaks one is only an oddity if real writers store it.

#include "container/ktx/rules.h"

#include "core/finding_code.h"
#include "core/text.h"

#include <fmt/core.h>

namespace texscope::ktx {
namespace {

void checkFields(DocumentBuilder& builder, const Header& header) {
    const auto require = [&](bool holds, std::string_view name, Located field, std::string_view expected) {
        builder.checkField(holds, FindingCode::KtxHeader, name, field, expected);
    };
    if (const Bytes lineEnds = header.identifier.last(kKtxLineEnds.size()); asText(lineEnds) != kKtxLineEnds)
        builder.report(FindingCode::KtxHeader,
                       fmt::format("the identifier ends in {}, but must end in 0D 0A 1A 0A", hexDump(lineEnds)),
                       {kKtxSignature.size(), kKtxLineEnds.size()});
    require(header.orderMark == kKtxOrderMark, "endianness", header.orderMark, "0x04030201");
    if (header.width == 0)
        builder.refuse(wrongField(FindingCode::KtxHeader, "pixelWidth", header.width, "at least 1"));
    const bool isCubemap = header.faces == kFacesOfCubemap;
    require(header.faces <= 1 || isCubemap, "numberOfFaces", header.faces, "1 or 6");
    require(!isCubemap || (header.width == header.height && header.depth <= 1), "numberOfFaces", header.faces,
            "1 unless the texture is a flat square");
    require(header.depth == 0 || header.height != 0, "pixelHeight", header.height, "at least 1 in 3D");
    require((header.type == 0) == (header.format == 0) || header.formatOddity, "glFormat", header.format,
            "0 just if glType is");
    require(header.keyValueBytes % kAlignment == 0, "bytesOfKeyValueData", header.keyValueBytes, "a multiple of 4");
    const uint32_t fullChain = builder.document().fullChain();
    require(header.levels <= fullChain, "numberOfMipmapLevels", header.levels,
            fmt::format("at most {} for this size", fullChain));
}

void checkTypeSize(DocumentBuilder& builder, const Header& header) {
    if (header.gl.named.format == nullptr || header.formatOddity || header.typeSize == header.gl.wordBytes)
        return;
    const Failure wrong =
        wrongField(FindingCode::KtxHeader, "glTypeSize", header.typeSize, std::to_string(header.gl.wordBytes));
    builder.report(lowered(wrong.asFinding()));
}

void reportOddities(DocumentBuilder& builder, const Header& header) {
    if (header.formatOddity)
        builder.report(*header.formatOddity);
    if (header.faces == 0)
        builder.report(FindingCode::KtxOddity, "numberOfFaces is 0, but must be 1 or 6; it is taken as 1",
                       header.faces.range);
    else if (header.hasSpareDepth())
        builder.report(FindingCode::KtxOddity, "pixelDepth is 1, but must be 0 in a cubemap", header.depth.range);
}

} // namespace

void checkHeader(DocumentBuilder& builder, const Header& header) {
    checkFields(builder, header);
    checkTypeSize(builder, header);
    reportOddities(builder, header);
}

} // namespace texscope::ktx
