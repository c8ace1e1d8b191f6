#pragma once

#include "core/result.h"

/// The most that Texscope decodes. A header can claim any size, so each claim is checked before memory is taken.
namespace texscope::limits {

inline constexpr uint64_t kSide = 32768;
inline constexpr uint64_t kTexels = uint64_t{1} << 28;
inline constexpr uint64_t kSurfaces = uint64_t{1} << 20;
inline constexpr uint64_t kStreamBytes = uint64_t{1} << 32;
/// Blocks decoded for one request. Run lengths let a few bytes describe millions of blocks, so without this bound a
/// small file could keep a decoder busy for hours.
inline constexpr uint64_t kBlocksPerRequest = uint64_t{1} << 28;

/// Each check is given the place of the field that makes the claim.
Status checkSize(uint64_t width, uint64_t height, std::optional<ByteRange> field);
Status checkSurfaceCount(uint64_t count, ByteRange field);
Status checkStreamSize(std::string_view what, uint64_t bytes, ByteRange field);

} // namespace texscope::limits
