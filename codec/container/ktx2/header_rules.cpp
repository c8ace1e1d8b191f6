// The rules of the fields of the header, before its index.

#include "container/ktx2/layout.h"
#include "container/ktx2/rules.h"
#include "container/recognition/ktx_identifier.h"
#include "core/finding_code.h"
#include "core/text.h"

#include <fmt/core.h>

namespace texscope::ktx2 {
namespace {

/// Section 3.2.
void checkFormat(const Rules& rules, const Layout& layout) {
    constexpr uint64_t kFirstExtension = 1000001000;
    const Located format = layout.header.vkFormat;
    const VkFormat* known = findVkFormat(format);
    if (known != nullptr && known->isProhibited)
        rules.error(3001, format.range,
                    fmt::format("vkFormat is {}, but KTX2 allows no scaled or multi-plane format", known->name));
    else if (known == nullptr && format >= kFirstExtension && format <= INT32_MAX)
        rules.warning(3003, format.range,
                      fmt::format("vkFormat {} belongs to no known extension of Vulkan", format.value));
    else
        rules.require(known != nullptr || format == 0, 3002, "vkFormat", format, "0 or a Vulkan format");
    if (layout.header.hasOwnCodec())
        rules.requireEqual(3004, "vkFormat", format, 0, fmt::format("with {}", schemeName(layout.header.scheme)));
}

/// Section 3.3.
void checkTypeSize(const Rules& rules, const Layout& layout) {
    const Header& header = layout.header;
    if (header.vkFormat == 0 || layout.isCompressed())
        rules.requireEqual(3005, "typeSize", header.typeSize, 1, "for compressed blocks or without a vkFormat");
    else if (layout.format != nullptr)
        rules.requireEqual(3012, "typeSize", header.typeSize, layout.format->typeSize, "for " + layout.format->name);
}

/// Sections 3.4 and 3.5.
void checkSize(const Rules& rules, const Layout& layout) {
    const Header& header = layout.header;
    rules.require(header.width != 0, 3006, "pixelWidth", header.width, "at least 1");
    rules.require(header.height != 0 || !layout.isCompressed(), 3007, "pixelHeight", header.height,
                  "at least 1 for compressed blocks");
    rules.require(header.height != 0 || header.depth == 0, 3009, "pixelHeight", header.height,
                  "at least 1 in a volume");
    if (layout.format != nullptr && layout.format->blockSize[2] > 1)
        rules.require(header.depth != 0, 3010, "pixelDepth", header.depth, "at least 1 for three-dimensional blocks");
    if (layout.format != nullptr && layout.format->isDepthOrStencil())
        rules.requireEqual(3011, "pixelDepth", header.depth, 0, "for a depth or stencil format");
    if (header.depth != 0 && header.layers != 0)
        rules.warning(3014, header.layers.range,
                      fmt::format("layerCount is {} in a volume, and no graphics API has arrays of volumes",
                                  header.layers.value));
}

/// Section 3.6.
void checkFaces(const Rules& rules, const Header& header) {
    rules.require(header.faces == 1 || header.faces == kFacesOfCubemap, 3015, "faceCount", header.faces, "1 or 6");
    if (header.faces != kFacesOfCubemap)
        return;
    rules.requireEqual(3008, "pixelHeight", header.height, header.width, "like the width, in a cubemap");
    rules.requireEqual(3013, "pixelDepth", header.depth, 0, "in a cubemap");
}

/// Section 3.7.
void checkLevelCount(const Rules& rules, const Layout& layout) {
    const Header& header = layout.header;
    rules.require(header.levels <= header.fullChain(), 3016, "levelCount", header.levels,
                  fmt::format("at most {} at this size", header.fullChain()));
    rules.require(header.levels != 0 || !layout.isCompressed(), 3017, "levelCount", header.levels,
                  "at least 1, since no loader makes mips of compressed blocks");
}

/// Section 3.8.
void checkScheme(const Rules& rules, const Layout& layout) {
    constexpr uint64_t kFirstVendorScheme = 0x10000;
    constexpr uint64_t kLastVendorScheme = 0x1FFFF;
    const Located scheme = layout.header.scheme;
    const bool isBasisUniversals =
        (scheme == kXuastc && layout.model() == kModelXuastc) || (scheme == kXubc7 && layout.model() == kModelXubc7);
    if (scheme >= kFirstVendorScheme && scheme <= kLastVendorScheme)
        rules.warning(3018, scheme.range, fmt::format("supercompressionScheme 0x{:X} is a vendor's own", scheme.value));
    else if (isBasisUniversals)
        rules.warning(3019, scheme.range,
                      fmt::format("supercompressionScheme {} is Basis Universal's {}, which the specification lacks",
                                  scheme.value, schemeName(scheme)));
    else
        rules.require(scheme <= kUastcHdr6x6, 3019, "supercompressionScheme", scheme, "from 0 to 4, or a vendor's");
}

} // namespace

/// Section 3.1.
void checkIdentifier(DocumentBuilder& builder, const Header& header) {
    if (const Bytes lineEnds = header.identifier.last(kKtxLineEnds.size()); asText(lineEnds) != kKtxLineEnds)
        Rules(builder, FindingCode::Ktx2Header)
            .error(kKhronosIdOfWrongIdentifier, {kKtx2Signature.size(), kKtxLineEnds.size()},
                   fmt::format("the identifier ends in {}, but must end in 0D 0A 1A 0A", hexDump(lineEnds)));
}

void checkHeader(DocumentBuilder& builder, const Layout& layout) {
    const Rules rules(builder, FindingCode::Ktx2Header);
    checkFormat(rules, layout);
    checkTypeSize(rules, layout);
    checkSize(rules, layout);
    checkFaces(rules, layout.header);
    checkLevelCount(rules, layout);
    checkScheme(rules, layout);
}

} // namespace texscope::ktx2
