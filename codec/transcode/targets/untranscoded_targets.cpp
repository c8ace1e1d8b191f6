// The targets that only a file of GPU blocks can have. There is no transcode to them from ETC1S or UASTC.
#include "blocks/bc/bc6h.h"
#include "blocks/uncompressed/plain.h"
#include "transcode/target.h"

namespace texscope {

extern const Target kNativeTarget{
    .name = "native",
    .format = nullptr,
    .summary = "The GPU blocks that the file itself holds",
};

extern const Target kRgba16fTarget{
    .name = "rgba16f",
    .format = &kRgba16fFormat,
    .summary = "Uncompressed HDR, in half floats",
};

extern const Target kBc6hTarget{
    .name = "bc6h",
    .format = &kBc6hFormat,
    .summary = "HDR on desktops and consoles",
};

} // namespace texscope
