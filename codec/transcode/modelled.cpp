#include "transcode/modelled.h"

#include "blocks/pvrtc/pvrtc.h"

namespace texscope {

bool isModelled(const SymbolicSurface& surface, const Target& target) {
    // to_pvrtc2.cpp says which blocks are our own.
    const auto* etc1s = std::get_if<etc1s::IndexedSurface>(&surface);
    return etc1s != nullptr && etc1s->alpha && target.format == &kPvrtc2RgbaFormat;
}

} // namespace texscope
