#pragma once

#include "document/reading/field_reader.h"

#include <functional>

namespace texscope::dds {

/// dwFlags.
enum HeaderFlag : uint32_t {
    kAlwaysSet = 0x1007, ///< Those for the caps, the height, the width and the pixel format.
    kHasPitch = 8,
    kHasMips = 0x20000,
    kHasSize = 0x80000,
    kHasDepth = 0x800000
};

/// ddspf.dwFlags.
enum PixelFlag : uint32_t {
    kHasAlphaMask = 1,
    kIsAlphaOnly = 2,
    kHasFourCc = 4,
    kHasColorMasks = 0x40,
    kIsLuminance = 0x20000,
    kIsSigned = 0x80000,
    // Only some writers use the rest.
    kHasPalette = 0x20,
    kAlphaIsPremultiplied = 0x8000,
    kIsBumpAndLuminance = 0x40000,
    kNvttSrgb = 0x40000000,
    kNvttNormalMap = 0x80000000,
};

/// dwCaps.
enum Capability : uint32_t { kComplex = 8, kTexture = 0x1000, kMipmap = 0x400000 };

/// dwCaps2.
enum ShapeCapability : uint32_t {
    kCubemap = 0x200,
    kAllSixFaces = 0xFE00, ///< A bit for each, and `kCubemap`.
    kVolume = 0x200000
};

// The fields of the DX10 header: resourceDimension, miscFlag and the low three bits of miscFlags2.
enum Dimension : uint8_t { kTexture1d = 2, kTexture2d = 3, kTexture3d = 4 };
enum MiscFlag : uint8_t { kCubeFlag = 4 };
enum StatedAlpha : uint8_t { kUnknownAlpha, kStraightAlpha, kPremultipliedAlpha, kOpaqueAlpha, kCustomAlpha };

inline constexpr uint32_t kHeaderSize = 124;
inline constexpr uint32_t kPixelFormatSize = 32;
inline constexpr uint32_t kReservedBytes = 44;

/// DDS_PIXELFORMAT.
struct PixelFormat {
    Located size;
    Located flags;
    Located fourCc;
    Located bitCount;
    std::array<uint32_t, 4> masks{};
    ByteRange range;
};

/// DDS_HEADER_DXT10, which follows if the FourCC is "DX10".
struct ExtendedHeader {
    Located format;
    Located dimension;
    Located flags;
    Located layers;
};

/// All that precedes the data, as it is stored. The names are those of Microsoft's DDS_HEADER.
struct Header {
    Located size;
    Located flags;
    Located height;
    Located width;
    Located pitch;
    Located depth;
    Located levels;
    Bytes reserved;
    PixelFormat pixels;
    Located shape; ///< dwCaps2
    std::optional<ExtendedHeader> extended;
    Located alphaMode; ///< miscFlags2, which is 0 without the extended header.
    uint64_t end = 0;
};

/// Gives the group that is to record the next fields, or null.
using GroupMaker = std::function<Field*(std::string_view name)>;

[[nodiscard]] Header readHeader(Bytes file, const GroupMaker& makeGroup);

[[nodiscard]] std::string lettersOf(Located fourCc);

/// “DXT1” with its quotation marks, or a number where the bytes are not letters.
[[nodiscard]] std::string nameOfFourCc(Located fourCc);

} // namespace texscope::dds
