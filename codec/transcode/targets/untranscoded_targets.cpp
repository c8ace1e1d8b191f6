#include "blocks/bc/bc6h.h"
#include "blocks/uncompressed/plain.h"
#include "transcode/target.h"

namespace texscope {

// Only a file that holds GPU blocks has these, so ETC1S and UASTC have no way to them.
extern const Target kNativeTarget{"native", nullptr, "The GPU blocks that the file itself holds", nullptr, nullptr};
extern const Target kRgba16fTarget{"rgba16f", &kRgba16fFormat, "Uncompressed HDR, in half floats", nullptr, nullptr};
extern const Target kBc6hTarget{"bc6h", &kBc6hFormat, "HDR on desktops and consoles", nullptr, nullptr};

} // namespace texscope
