#pragma once

#include "document/format_codes/format_codes.h"
#include "document/reading/document_builder.h"

namespace texscope::pvr {

/// What a header's format field stands for.
struct PixelFormat {
    NamedFormat named{}; ///< Without a format if it is not decoded.
    std::string label{}; ///< Set where the format's own name would not do.
    AlphaMode alphaMode = AlphaMode::Straight;

    [[nodiscard]] std::string name() const { return label.empty() ? std::string(named.format->name) : label; }
};

/// Version 3's field, with the channel type that says what kind of numbers it holds.
[[nodiscard]] PixelFormat formatOfVersion3(uint64_t pixelFormat, uint64_t channelType);

/// The low byte of version 2's flags. Only the rest of the header says whether PVRTC1 has alpha.
[[nodiscard]] PixelFormat formatOfVersion2(uint64_t pixelType, bool hasAlpha);

/// Gives the document the format and what it says of alpha, or only its name if it is not decoded.
void adoptPixelFormat(Document& document, const PixelFormat& format);

/// Names the bytes from `offset` on, and says that their format, stated in `field`, is not decoded.
void refuseFormat(DocumentBuilder& builder, uint64_t offset, ByteRange field);

/// The bytes of the words whose order a file's byte order reverses; 1 for none.
[[nodiscard]] uint32_t swappedBytesOf(const BlockFormat& format, std::endian order);

} // namespace texscope::pvr
