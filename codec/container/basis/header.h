#pragma once

#include "blocks/block_format.h"
#include "document/document.h"
#include "document/reading/field_reader.h"
#include "payload/etc1s/codebooks.h"

namespace texscope::basis {

/// The specification gives the version as 0x10, but real files have these and the one between them.
inline constexpr uint64_t kOldestVersion = 0x11;
inline constexpr uint64_t kCurrentVersion = 0x13;
inline constexpr uint32_t kSliceDescriptorBytes = 23;

/// By tex_type.
inline constexpr std::array kShapeOfType = {Shape::Flat, Shape::Array, Shape::Cubemap, Shape::Video, Shape::Volume};

// Section 3.0. Later versions of Basis Universal added the last two flags of the header, and more formats.
enum TextureFormat : uint8_t { kEtc1s = 0, kUastc = 1 };
enum HeaderFlag : uint8_t { kIsEtc1s = 1, kYFlipped = 2, kHasAlpha = 4, kCodebooksElsewhere = 8, kSrgb = 16 };
enum SliceFlag : uint8_t { kAlphaSlice = 1, kIFrame = 2 };

/// Section 4.1.
struct Header {
    Located version;
    Located headerSize;
    Located headerCrc;
    Located dataSize;
    Located dataCrc;
    Located sliceCount;
    Located imageCount;
    Located format;
    Located flags;
    Located type;
    uint64_t frameMicroseconds = 0;
    etc1s::Sections sections;
    Located sliceTable;
    ByteRange extended; ///< The section with the key/value data.
    ByteRange range;

    [[nodiscard]] ByteRange descriptorOf(uint32_t slice) const {
        return {sliceTable + uint64_t{slice} * kSliceDescriptorBytes, kSliceDescriptorBytes};
    }
};

/// Section 4.2.
struct SliceDescriptor {
    uint32_t image = 0;
    uint32_t level = 0;
    uint32_t flags = 0;
    uint32_t width = 0;
    uint32_t height = 0;
    uint32_t blocksAcross = 0;
    uint32_t blocksDown = 0;
    ByteRange sizeFields;
    ByteRange data;
    Located crc;
    ByteRange range; ///< Of the descriptor itself.
};

/// What tex_format names.
struct Codec {
    CodecKind kind = CodecKind::Other;
    std::string name; ///< Empty for a number that names none.
    std::string label;
    const BlockFormat* blocks = nullptr; ///< Set if its slices hold or stand for the blocks of one GPU format.
    UniversalCodec universal = UniversalCodec::None;
};

[[nodiscard]] Codec codecOf(uint64_t format);
[[nodiscard]] Header readHeader(FieldReader& reader);
[[nodiscard]] SliceDescriptor readSliceDescriptor(FieldReader& reader, uint64_t format);

} // namespace texscope::basis
