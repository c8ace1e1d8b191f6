#pragma once

#include "blocks/block_format.h"
#include "document/document.h"
#include "document/reading/field_reader.h"
#include "payload/etc1s/codebooks.h"

namespace texscope::basis {

inline constexpr uint64_t kCurrentVersion = 0x13;
inline constexpr uint32_t kSliceDescriptorBytes = 23;

inline constexpr std::array kShapeOfType = {Shape::Flat, Shape::Array, Shape::Cubemap, Shape::Video, Shape::Volume};

enum TextureFormat : uint8_t { kEtc1s = 0, kUastc = 1 };
enum HeaderFlag : uint8_t { kIsEtc1s = 1, kYFlipped = 2, kHasAlpha = 4, kCodebooksElsewhere = 8, kSrgb = 16 };
enum SliceFlag : uint8_t { kAlphaSlice = 1, kIFrame = 2 };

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
    ByteRange extended;
    ByteRange range;

    [[nodiscard]] ByteRange descriptorOf(uint32_t slice) const {
        return {sliceTable + uint64_t{slice} * kSliceDescriptorBytes, kSliceDescriptorBytes};
    }
};

struct SliceDescriptor {
    uint32_t image = 0;
    uint32_t level = 0;
    uint32_t flags = 0;
    uint32_t width = 0;
    uint32_t height = 0;
    uint32_t blocksAcross = 0;
    uint32_t blocksDown = 0;
    ByteRange data;
    uint16_t crc = 0;
    ByteRange range;
};

struct Codec {
    std::string name; ///< Empty for a number that names none.
    std::string label;
    const BlockFormat* blocks = nullptr; ///< Set if its slices are plain blocks.
};

[[nodiscard]] Codec codecOf(uint64_t format);
[[nodiscard]] Header readHeader(FieldReader& reader);
[[nodiscard]] SliceDescriptor readSliceDescriptor(FieldReader& reader, uint64_t format);

} // namespace texscope::basis
