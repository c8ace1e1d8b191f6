#pragma once

#include "container/field_reader.h"

namespace texscope::ktx2 {

inline constexpr uint32_t kHeaderBytes = 80;
inline constexpr uint32_t kLevelEntryBytes = 24;

enum Scheme : uint8_t { kNoScheme, kBasisLz, kZstandard, kZlib };

struct Header {
    Bytes identifier;
    Located vkFormat;
    Located typeSize;
    Located width;
    Located height;
    Located depth;
    Located layers;
    Located faces;
    Located levels;
    Located scheme;
    ByteRange descriptor;
    ByteRange keyValues;
    ByteRange globalData;

    /// Layers, faces and depth slices together; it saturates.
    [[nodiscard]] uint64_t imagesAt(uint32_t level) const;
    [[nodiscard]] ByteRange sizeFields() const { return {width.range.offset, 8}; }
};

struct Level {
    ByteRange data;
    Located inflatedBytes;
    ByteRange entry;
};

[[nodiscard]] Header readHeader(FieldReader& reader);
[[nodiscard]] Level readLevel(FieldReader& reader);
[[nodiscard]] std::string_view schemeName(uint64_t scheme);

} // namespace texscope::ktx2
