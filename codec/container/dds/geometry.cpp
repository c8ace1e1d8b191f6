#include "container/dds/geometry.h"

#include "core/finding_code.h"
#include "core/limits.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::dds {
namespace {

constexpr uint64_t kCubeFaces = 6;
/// Real files have this in either size field, and DirectXTex opens them on request.
constexpr uint64_t kShortSize = 24;

class FieldChecks {
public:
    void require(bool holds, std::string_view name, Located field, std::string_view expected) {
        if (!holds)
            findings_.push_back(wrongField(FindingCode::DdsHeader, name, field, expected).asFinding());
    }
    /// The same, except that a value which real writers store is only an oddity.
    void expect(bool holds, bool isKnownOddity, std::string_view name, Located field, std::string_view expected) {
        require(holds, name, field, expected);
        if (!holds && isKnownOddity) {
            findings_.back().severity = Severity::Warning;
            findings_.back().code = FindingCode::DdsOddity;
        }
    }
    void add(const Finding& finding) { findings_.push_back(finding); }
    [[nodiscard]] std::vector<Finding> take() { return std::move(findings_); }

private:
    std::vector<Finding> findings_;
};

void checkExtension(FieldChecks& checks, const Header& header, const ExtendedHeader& extended) {
    checks.expect(extended.dimension >= kTexture1d && extended.dimension <= kTexture3d, extended.dimension == 0,
                  "resourceDimension", extended.dimension, "2, 3 or 4");
    checks.expect(extended.layers != 0, true, "arraySize", extended.layers, "at least 1");
    checks.require(extended.dimension != kTexture3d || extended.layers <= 1, "arraySize", extended.layers,
                   "1 for a volume");
    if ((header.shape & kCubemap) != 0 && (extended.flags & kCubeFlag) == 0)
        checks.add({Severity::Warning, FindingCode::DdsHeader,
                    "dwCaps2 marks a cubemap, but miscFlag, which outranks it, does not", extended.flags.range});
}

} // namespace

Geometry geometryOf(const Header& header) {
    const auto& extended = header.extended;
    Geometry geometry{.width = std::max(header.width.u32(), 1U), .height = std::max(header.height.u32(), 1U)};
    if (extended) {
        geometry.isVolume = extended->dimension == kTexture3d;
        geometry.isCube = !geometry.isVolume && (extended->flags & kCubeFlag) != 0;
        geometry.layers = std::max<uint64_t>(extended->layers, 1);
    } else {
        geometry.isVolume = (header.shape & kVolume) != 0 || ((header.flags & kHasDepth) != 0 && header.depth > 1);
        geometry.isCube = !geometry.isVolume && (header.shape & kCubemap) != 0;
    }
    if (geometry.isCube) {
        const uint64_t namedFaces = std::popcount(header.shape & kAllSixFaces & ~uint64_t{kCubemap});
        geometry.faces = extended || namedFaces == 0 ? kCubeFaces : namedFaces;
    }
    if (geometry.isVolume)
        geometry.depth = std::max(header.depth.u32(), 1U);
    geometry.levels =
        std::clamp(header.levels.u32(), 1U, fullChainOf({geometry.width, geometry.height}, geometry.depth));
    return geometry;
}

uint64_t imageBytesAt(const Geometry& geometry, const BlockFormat& format, uint32_t level, Rows rows) {
    const uint32_t width = sizeAtLevel(geometry.width, level);
    const uint32_t height = sizeAtLevel(geometry.height, level);
    if (rows == Rows::Tight)
        return format.gpuBytesFor(width, height);
    return (format.bytesFor(width, 1) + 3) / 4 * 4 * height;
}

std::optional<uint64_t> dataBytesOf(const Geometry& geometry, const BlockFormat& format, Rows rows) {
    if (geometry.width > limits::kSide || geometry.height > limits::kSide || geometry.chains() > limits::kSurfaces ||
        geometry.chains() * geometry.depth > limits::kSurfaces)
        return std::nullopt;
    uint64_t chainBytes = 0;
    for (uint32_t level = 0; level < geometry.levels; ++level)
        chainBytes += imageBytesAt(geometry, format, level, rows) * sizeAtLevel(geometry.depth, level);
    return chainBytes * geometry.chains();
}

bool lacksSize(const Header& header) {
    const bool isLine = header.extended && header.extended->dimension == kTexture1d;
    return header.width == 0 || (header.height == 0 && !isLine);
}

std::vector<Finding> checkFields(const Header& header) {
    FieldChecks checks;
    checks.expect(header.size == kHeaderSize, header.size == kShortSize, "dwSize", header.size, "124");
    const Located pixelFormatSize = header.pixels.size;
    // A pixel format that is zeroed but for its FourCC is one oddity, which `readingOf` names.
    const bool isZeroed = pixelFormatSize == 0 && header.pixels.flags == 0 && header.pixels.fourCc != 0;
    checks.expect(pixelFormatSize == kPixelFormatSize || isZeroed,
                  pixelFormatSize == 0 || pixelFormatSize == kShortSize, "ddspf.dwSize", pixelFormatSize, "32");
    if (header.extended)
        checkExtension(checks, header, *header.extended);

    const Geometry geometry = geometryOf(header);
    const uint32_t fullChain = fullChainOf({geometry.width, geometry.height}, geometry.depth);
    checks.require(header.levels <= fullChain, "dwMipMapCount", header.levels,
                   fmt::format("at most {} for this size", fullChain));
    checks.require(geometry.faces != kCubeFaces || header.width == header.height, "dwHeight", header.height,
                   "the width, in a cubemap");
    return checks.take();
}

} // namespace texscope::dds
