#pragma once

#include "blocks/block_format.h"

/// ASTC in general, through libastcenc.
namespace texscope::astc {

enum class Profile : uint8_t { Ldr, Hdr };

/// In the order in which Vulkan, OpenGL and DXGI number them: the flat sizes, and then those of three dimensions.
inline constexpr size_t kFlatSizes = 14;
inline constexpr std::array<std::array<uint8_t, 3>, 24> kBlockSizes = {
    {{4, 4, 1},  {5, 4, 1},  {5, 5, 1},  {6, 5, 1},   {6, 6, 1},   {8, 5, 1},   {8, 6, 1}, {8, 8, 1},
     {10, 5, 1}, {10, 6, 1}, {10, 8, 1}, {10, 10, 1}, {12, 10, 1}, {12, 12, 1}, {3, 3, 3}, {4, 3, 3},
     {4, 4, 3},  {4, 4, 4},  {5, 4, 4},  {5, 5, 4},   {5, 5, 5},   {6, 5, 5},   {6, 6, 5}, {6, 6, 6}}};

/// `size` is an index of `kBlockSizes`.
[[nodiscard]] const BlockFormat& formatOf(size_t size, Profile profile);

BlockFields describeBlock(const BlockFormat& format, Bytes block);

struct Effort {
    bool isPerceptual;
    bool isDraft;
};
/// For a flat LDR format.
void encodeRows(const Image& image, const BlockFormat& format, RowRange blockRows, Effort effort, uint8_t* out);

} // namespace texscope::astc
