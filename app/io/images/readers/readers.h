#pragma once

#include "quality/reference.h"

/// A reader for each kind of source image. Each is given the whole file, gives every texel or a failure, and prints
/// nothing. Those that recognise a kind need only its first `kHeadBytes`.
namespace texscope::images {

inline constexpr size_t kHeadBytes = 32;

Result<Source> readPng(Bytes file);
Result<Source> readJpeg(Bytes file);
Result<Source> readTiff(Bytes bytes);
Result<Source> readPsd(Bytes file);
Result<Source> readExr(Bytes file);
Result<Source> readRadiance(Bytes file);
Result<Source> readBmp(Bytes file);

/// TGA has no signature, so this asks whether every field of the header has a usual value.
[[nodiscard]] bool looksLikeTga(Bytes head);
Result<Source> readTga(Bytes file);

/// WebP, and the lesser kinds for which Qt has a plugin.
[[nodiscard]] bool qtCanRead(Bytes head);
Result<Source> readWithQt(Bytes file);

} // namespace texscope::images
