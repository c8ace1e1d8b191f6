// A DDS file has no checksum, but its header fixes its length to the byte. So each field that bears on the length is
// given every value that it could have had, and a value fits if the header then agrees with itself and with the file.
//
// dwPitchOrLinearSize gives further evidence. Many writers fill it in wrongly, so it counts only where it matches the
// header as it stands or as one correction leaves it, and then it rules out the corrections that it does not match.
//
// The format is trusted, because no length can tell formats of the same size apart.

#include "diagnose/dds_header.h"

#include "container/dds/geometry.h"
#include "container/dds/interpretation.h"
#include "container/dds/palette.h"
#include "container/dds/rules.h"
#include "core/limits.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

using namespace dds;

Header headerOf(Bytes file) {
    return readHeader(file, [](std::string_view /*name*/) -> Field* { return nullptr; });
}

bool isFaulty(const Header& header) {
    return lacksSize(header) || !checkFields(header).empty();
}

class CorrectionSearch {
public:
    CorrectionSearch(const Header& header, const BlockFormat& format, uint64_t dataBytes)
        : header_(header), format_(format), dataBytes_(dataBytes) {}

    std::vector<FieldCorrection> run() {
        tryValue("dwSize", header_.size, kHeaderSize);
        tryValue("ddspf.dwSize", header_.pixels.size, kPixelFormatSize);
        tryUpTo("dwMipMapCount", header_.levels, std::bit_width(limits::kSide));
        tryUpTo("dwWidth", header_.width, limits::kSide);
        tryUpTo("dwHeight", header_.height, limits::kSide);
        if (geometryOf(header_).isVolume)
            tryUpTo("dwDepth", header_.depth, limits::kSide);
        tryShapes();
        if (header_.extended)
            tryExtension(*header_.extended);
        return matchesPitch() || !matchingPitch_.empty() ? matchingPitch_ : fitting_;
    }

private:
    void tryShapes() {
        const uint64_t flat = header_.shape & ~uint64_t{kAllSixFaces | kVolume};
        tryFlags("dwCaps2", header_.shape, flat);
        tryFlags("dwCaps2", header_.shape, flat | kAllSixFaces);
        if (header_.depth > 1)
            tryFlags("dwCaps2", header_.shape, flat | kVolume);
    }

    void tryExtension(ExtendedHeader& extended) {
        tryFlags("miscFlag", extended.flags, extended.flags ^ kCubeFlag);
        tryValue("resourceDimension", extended.dimension, kTexture2d);
        if (header_.depth > 1)
            tryValue("resourceDimension", extended.dimension, kTexture3d);
        Geometry oneLayer = geometryOf(header_);
        oneLayer.layers = 1;
        if (const std::optional<uint64_t> layerBytes = dataBytesOf(oneLayer, format_))
            tryValue("arraySize", extended.layers, dataBytes_ / *layerBytes);
    }

    void tryUpTo(std::string_view name, Located& field, uint64_t most) {
        for (uint64_t value = 1; value <= most; ++value)
            tryValue(name, field, value);
    }

    void tryFlags(std::string_view name, Located& field, uint64_t value) { tryValue(name, field, value, true); }

    /// `field` is one of `header_`, and has its stored value again afterwards.
    void tryValue(std::string_view name, Located& field, uint64_t value, bool holdsFlags = false) {
        if (value == field.value || value > UINT32_MAX)
            return;
        const FieldCorrection correction{.name = name,
                                         .offset = field.range.offset,
                                         .stored = field.u32(),
                                         .corrected = static_cast<uint32_t>(value),
                                         .holdsFlags = holdsFlags};
        field.value = value;
        if (dataBytesOf(geometryOf(header_), format_) == dataBytes_ && !isFaulty(header_)) {
            fitting_.push_back(correction);
            if (matchesPitch())
                matchingPitch_.push_back(correction);
        }
        field.value = correction.stored;
    }

    [[nodiscard]] bool matchesPitch() const {
        const Geometry geometry = geometryOf(header_);
        return ((header_.flags & kHasPitch) != 0 && header_.pitch == format_.bytesFor(geometry.width, 1)) ||
               ((header_.flags & kHasSize) != 0 && header_.pitch == format_.bytesFor(geometry.width, geometry.height));
    }

    Header header_;
    const BlockFormat& format_;
    uint64_t dataBytes_;
    std::vector<FieldCorrection> fitting_;
    std::vector<FieldCorrection> matchingPitch_;
};

} // namespace

std::string FieldCorrection::describe() const {

    return holdsFlags ? fmt::format("{} from 0x{:X} to 0x{:X}", name, stored, corrected)
                      : fmt::format("{} from {} to {}", name, stored, corrected);
}

bool hasFaultyDdsHeader(Bytes file) {
    return isFaulty(headerOf(file));
}

std::vector<FieldCorrection> findDdsCorrections(Bytes file) {
    const Header header = headerOf(file);
    if (header.end > file.size())
        return {};
    const Interpretation interpretation = interpret(header);
    const uint64_t dataStart = header.end + (interpretation.hasPalette ? kPaletteBytes : 0);
    if (interpretation.named.format == nullptr || dataStart >= file.size())
        return {};
    return CorrectionSearch(header, *interpretation.named.format, file.size() - dataStart).run();
}

} // namespace texscope
