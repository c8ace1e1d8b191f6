// The rules of a DDS header. They give findings and need no document, because repair tries them on thousands of changed
// headers. A value that breaks a rule is only an oddity if real writers store it, and docs/dds-and-ktx.md lists those.

#include "container/dds/rules.h"

#include "container/dds/geometry.h"
#include "core/finding_code.h"
#include "document/document.h"

#include <fmt/core.h>

namespace texscope::dds {
namespace {

using Findings = std::vector<Finding>;

/// Real files have this in either size field, and DirectXTex opens them on request.
constexpr uint64_t kShortSize = 24;

void addError(Findings& findings, std::string_view name, Located field, std::string_view expected) {
    findings.push_back(wrongField(FindingCode::DdsHeader, name, field, expected).asFinding());
}

void addOddity(Findings& findings, std::string_view name, Located field, std::string_view expected) {
    findings.push_back(wrongField(FindingCode::DdsOddity, name, field, expected).asFinding());
}

/// Programming Guide for DDS, "DDS Variants".
void checkStructureSizes(Findings& findings, const Header& header) {
    if (header.size == kShortSize)
        addOddity(findings, "dwSize", header.size, "124");
    else if (header.size != kHeaderSize)
        addError(findings, "dwSize", header.size, "124");

    const PixelFormat& pixels = header.pixels;
    // A pixel format that is zeroed but for its FourCC is one oddity, which `interpret` names.
    if (pixels.size == 0 && pixels.flags == 0 && pixels.fourCc != 0)
        return;
    if (pixels.size == 0 || pixels.size == kShortSize)
        addOddity(findings, "ddspf.dwSize", pixels.size, "32");
    else if (pixels.size != kPixelFormatSize)
        addError(findings, "ddspf.dwSize", pixels.size, "32");
}

void checkExtendedHeader(Findings& findings, const Header& header, const ExtendedHeader& extended) {
    if (extended.dimension == 0)
        addOddity(findings, "resourceDimension", extended.dimension, "2, 3 or 4");
    else if (extended.dimension < kTexture1d || extended.dimension > kTexture3d)
        addError(findings, "resourceDimension", extended.dimension, "2, 3 or 4");
    if (extended.layers == 0)
        addOddity(findings, "arraySize", extended.layers, "at least 1");
    if (extended.dimension == kTexture3d && extended.layers > 1)
        addError(findings, "arraySize", extended.layers, "1 for a volume");
    if ((header.shape & kCubemap) != 0 && (extended.flags & kCubeFlag) == 0)
        findings.push_back(lowered(makeFinding(FindingCode::DdsHeader,
                                               "dwCaps2 marks a cubemap, but miscFlag, which outranks it, does not",
                                               extended.flags.range)));
}

void checkGeometry(Findings& findings, const Header& header) {
    const Geometry geometry = geometryOf(header);
    const uint32_t fullChain = fullChainOf({geometry.width, geometry.height}, geometry.depth);
    if (header.levels > fullChain)
        addError(findings, "dwMipMapCount", header.levels, fmt::format("at most {} for this size", fullChain));
    if (geometry.faces == kFacesOfCubemap && header.width != header.height)
        addError(findings, "dwHeight", header.height, "the width, in a cubemap");
}

} // namespace

bool lacksSize(const Header& header) {
    const bool isLine = header.extended && header.extended->dimension == kTexture1d;
    return header.width == 0 || (header.height == 0 && !isLine);
}

std::vector<Finding> checkFields(const Header& header) {
    Findings findings;
    checkStructureSizes(findings, header);
    if (header.extended)
        checkExtendedHeader(findings, header, *header.extended);
    checkGeometry(findings, header);
    return findings;
}

} // namespace texscope::dds
