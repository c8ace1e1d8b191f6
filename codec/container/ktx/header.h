#pragma once

#include "container/ktx/ktx.h"
#include "document/reading/document_builder.h"

#include <algorithm>

namespace texscope::ktx {

inline constexpr uint64_t kHeaderBytes = 64;
inline constexpr uint64_t kAlignment = 4;

[[nodiscard]] constexpr uint64_t paddedToWords(uint64_t bytes) {
    return (bytes + kAlignment - 1) / kAlignment * kAlignment;
}

/// The header of KTX 1.1 as it is stored, and the format that it is taken to name.
struct Header {
    std::endian order = std::endian::little;
    Bytes identifier;
    Located orderMark;
    Located type;
    Located typeSize;
    Located format;
    Located internalFormat;
    Located baseFormat;
    Located width;
    Located height;
    Located depth;
    Located layers;
    Located faces;
    Located levels;
    Located keyValueBytes;
    GlFormat gl;
    /// Set if `gl` is not simply what the fields say.
    std::optional<Finding> formatOddity;

    /// Early versions of bgfx's writer gave every texture a depth of 1, cubemaps too.
    [[nodiscard]] bool hasSpareDepth() const { return depth == 1 && (faces == kFacesOfCubemap || faces == 0); }
    /// The layers times the faces.
    [[nodiscard]] uint64_t chains() const { return std::max<uint64_t>(layers, 1) * std::max<uint64_t>(faces, 1); }
    /// Only then is a level's size that of one face.
    [[nodiscard]] bool isLoneCubemap() const { return faces == kFacesOfCubemap && layers == 0; }
};

/// Records the fields in a new group.
[[nodiscard]] Header readHeader(DocumentBuilder& builder);

} // namespace texscope::ktx
