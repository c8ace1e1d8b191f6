#pragma once

#include "document/reading/field_reader.h"

namespace texscope::ktx2 {

inline constexpr uint32_t kHeaderBytes = 80;
inline constexpr uint32_t kLevelEntryBytes = 24;
inline constexpr uint32_t kMostLevels = 32;
/// Among the flags of an image in BasisLZ's global data.
inline constexpr uint64_t kPFrame = 2;

enum Scheme : uint8_t { kNoScheme, kBasisLz, kZstandard, kZlib, kUastcHdr6x6, kXuastc, kXubc7 };

/// The two fields that say where something lies.
struct Section {
    Located offset;
    Located length;

    [[nodiscard]] ByteRange range() const { return {offset, length}; }
};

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
    Section descriptor;
    Section keyValues;
    Section globalData;

    /// Layers, faces and depth slices together; it saturates.
    [[nodiscard]] uint64_t imagesAt(uint32_t level) const;
    [[nodiscard]] uint64_t imagesInAllLevels() const;
    /// The number of levels down to one texel.
    [[nodiscard]] uint32_t fullChain() const;
    /// Whether the scheme is a codec in itself, with global data and no vkFormat.
    [[nodiscard]] bool hasOwnCodec() const { return scheme == kBasisLz || scheme == kUastcHdr6x6; }
    [[nodiscard]] ByteRange sizeFields() const { return {width.range.offset, 8}; }
};

struct Level {
    Section data;
    Located inflatedBytes;
};

[[nodiscard]] Header readHeader(FieldReader& reader);
[[nodiscard]] Level readLevel(FieldReader& reader);
[[nodiscard]] std::string_view schemeName(uint64_t scheme);

} // namespace texscope::ktx2
