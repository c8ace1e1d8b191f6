#include "transcode/modelled.h"

#include "blocks/astc/astc.h"
#include "blocks/bc/bc6h.h"
#include "blocks/bc/bc7.h"
#include "blocks/etc/eac.h"
#include "blocks/etc/etc.h"
#include "blocks/pvrtc/pvrtc.h"
#include "transcode/to_bc6h.h"

namespace texscope {

bool isModelled(const SymbolicSurface& surface, const Target& target) {
    if (const auto* native = std::get_if<NativeSurface>(&surface)) {
        if (!isTranscoded(surface, target))
            return false;
        if (target.format == &kBc6hFormat)
            return isBc6hModelled(*native);
        // These are the formats that the encoders in models/ write.
        return target.format == &kBc7Format || target.format == &kAstc4x4Format || target.format == &kEtc1Format ||
               target.format == &kEtc2RgbaFormat;
    }
    // to_pvrtc2.cpp says which blocks are our own.
    const auto* etc1s = std::get_if<etc1s::IndexedSurface>(&surface);
    return etc1s != nullptr && etc1s->alpha && target.format == &kPvrtc2RgbaFormat;
}

} // namespace texscope
