#pragma once

#include "blocks/block_format.h"

/// Direct3D's formats of luma and chroma, which decode to colour.
namespace texscope {

extern const BlockFormat kAyuvFormat;
extern const BlockFormat kY410Format;
extern const BlockFormat kY416Format;
extern const BlockFormat kYuy2Format;
extern const BlockFormat kUyvyFormat;
extern const BlockFormat kY210Format;
extern const BlockFormat kY216Format;

/// These keep all luma before all chroma. A block is the texels that share a chroma sample, and gives only the size.
extern const BlockFormat kNv12Format;
extern const BlockFormat kP010Format;
extern const BlockFormat kP016Format;
extern const BlockFormat kNv11Format;
extern const BlockFormat kP208Format;
extern const BlockFormat kV208Format;
extern const BlockFormat kV408Format;

/// Whether the bytes of one block lie apart, so that a part of a surface's bytes gives no part of its picture.
[[nodiscard]] bool isPlanar(const BlockFormat& format);

} // namespace texscope
