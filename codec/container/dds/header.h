#pragma once

#include "document/format_codes/format_codes.h"
#include "document/reading/field_reader.h"

namespace texscope::dds {

enum HeaderFlag : uint32_t {
    kAlwaysSet = 0x1007,
    kHasPitch = 8,
    kHasMips = 0x20000,
    kHasSize = 0x80000,
    kHasDepth = 0x800000
};
enum PixelFlag : uint32_t {
    kHasAlphaMask = 1,
    kIsAlphaOnly = 2,
    kHasFourCc = 4,
    kHasColorMasks = 0x40,
    kIsLuminance = 0x20000,
    kIsSigned = 0x80000
};
enum Capability : uint32_t {
    kComplex = 8,
    kTexture = 0x1000,
    kMipmap = 0x400000,
    kCubemap = 0x200,
    kAllSixFaces = 0xFE00,
    kVolume = 0x200000
};
enum Extension : uint8_t { kTexture1d = 2, kTexture2d = 3, kTexture3d = 4, kCubeFlag = 4 };

inline constexpr uint32_t kHeaderSize = 124;
inline constexpr uint32_t kPixelFormatSize = 32;

struct PixelFormat {
    Located size;
    Located flags;
    Located fourCc;
    Located bitCount;
    std::array<uint32_t, 4> masks{};
    ByteRange range;
};

/// What follows a pixel format of "DX10".
struct ExtendedHeader {
    Located format;
    Located dimension;
    Located flags;
    Located layers;
};

[[nodiscard]] std::string lettersOf(Located fourCc);

[[nodiscard]] NamedFormat formatOfDxgi(uint64_t number);

} // namespace texscope::dds
