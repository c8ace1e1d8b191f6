#pragma once

#include "core/grid.h"
#include "core/result.h"

/// BTIC1's images, apart from the markers that they are stored in. Sections are those of its author's preliminary
/// specification, "BGBTech Image Codec 1". docs/btic.md says where real files differ, and what had to be decided.
namespace texscope::btic {

enum ImageType : uint8_t {
    kRgba,
    kRgb,
    kUnassignedType,
    kBgra,
    kBgr,
    kYuva,
    kYuv,
    kY,
    kYa,
    kBc1 = 16,
    kBc2,
    kBc3,
    kBc4,
    kBc5,
    kBc6,
    kBc7,
    kBc1Fast,
    kBc3Fast,
    kBc1Alpha,
    kUvay
};
enum Filter : uint8_t { kNoFilter, kScanlineFilter, kSquareFilter, kBlockPack, kSplitBlockPack };
enum ColorSpace : uint8_t { kDefaultSpace, kYcbcr, kRct, kMjxr };
enum PixelType : uint8_t { kDefaultPixels, kByte, kShort, kUshort, kByteVli, kShortVli, kUshortVli, kHalfVli };

/// The lump THDR (section "BTIC1 Image"). The enums above have its stored values.
struct Header {
    uint32_t width = 0;
    uint32_t height = 0;
    uint32_t type = kBc1;
    uint32_t firstLevel = 0;
    uint32_t lastLevel = 0;
    uint32_t filter = kNoFilter;
    uint32_t colorSpace = kDefaultSpace;
    uint32_t pixelType = kDefaultPixels;

    /// The functions below may be called only on a header that passes this check. `place` is where it is stored.
    Status check(ByteRange place) const;

    [[nodiscard]] bool holdsBlocks() const { return type >= kBc1; }
    [[nodiscard]] bool isPacked() const { return holdsBlocks() ? filter >= kBlockPack : pixelType >= kByteVli; }
    [[nodiscard]] bool isSigned() const { return pixelType == kShort || pixelType == kShortVli; }
    /// How many units of eight bytes a block has.
    [[nodiscard]] unsigned planes() const;
    [[nodiscard]] unsigned channels() const;
    [[nodiscard]] unsigned sampleBytes() const { return pixelType <= kByte || pixelType == kByteVli ? 1 : 2; }

    /// Levels count from the first that is stored.
    [[nodiscard]] uint32_t levels() const { return lastLevel - firstLevel + 1; }
    [[nodiscard]] Extent extentAt(uint32_t level) const;
    /// Where a level starts among the decoded bytes. `levels()` gives their end.
    [[nodiscard]] uint64_t offsetOf(uint32_t level) const;
};

} // namespace texscope::btic
