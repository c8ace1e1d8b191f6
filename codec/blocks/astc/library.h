#pragma once

#include "blocks/block_format.h"

/// ASTC in general, through libastcenc.
namespace texscope::astc {

/// The specification's operation modes. The same bits give slightly different texels in `Ldr` and in `Srgb`, and blocks
/// with HDR endpoints give the error colour in both.
enum class Profile : uint8_t { Ldr, Hdr, Srgb };

/// In the order in which Vulkan, OpenGL and DXGI number them: the flat sizes, and then those of three dimensions.
inline constexpr size_t kFlatSizes = 14;
inline constexpr std::array<std::array<uint8_t, 3>, 24> kBlockSizes = {
    {{4, 4, 1},  {5, 4, 1},  {5, 5, 1},  {6, 5, 1},   {6, 6, 1},   {8, 5, 1},   {8, 6, 1}, {8, 8, 1},
     {10, 5, 1}, {10, 6, 1}, {10, 8, 1}, {10, 10, 1}, {12, 10, 1}, {12, 12, 1}, {3, 3, 3}, {4, 3, 3},
     {4, 4, 3},  {4, 4, 4},  {5, 4, 4},  {5, 5, 4},   {5, 5, 5},   {6, 5, 5},   {6, 6, 5}, {6, 6, 6}}};

/// `size` is an index of `kBlockSizes`.
[[nodiscard]] const BlockFormat& formatOf(size_t size, Profile profile);
/// The format's index in `kBlockSizes`; empty unless it is ASTC.
[[nodiscard]] std::optional<size_t> sizeOf(const BlockFormat& format);
/// Whether blocks of the one format can be used as blocks of the other: it is the same, or differs only in being sRGB.
[[nodiscard]] bool sharesBlocks(const BlockFormat& first, const BlockFormat& second);

BlockFields describeBlock(const BlockFormat& format, Bytes block);

struct Effort {
    bool isPerceptual;
    bool isDraft;
};
/// For a flat LDR format.
void encodeRows(const Image& image, const BlockFormat& format, RowRange blockRows, Effort effort, uint8_t* out);

} // namespace texscope::astc
