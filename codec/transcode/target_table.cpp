#include "transcode/target.h"

#include "blocks/atc.h"
#include "blocks/bc1.h"
#include "blocks/bc4.h"
#include "blocks/bc6h.h"
#include "blocks/bc7.h"
#include "blocks/eac.h"
#include "blocks/fxt1.h"
#include "blocks/plain.h"
#include "blocks/pvrtc.h"
#include "blocks/uncompressed.h"
#include "transcode/to_astc.h"
#include "transcode/to_atc.h"
#include "transcode/to_bc1.h"
#include "transcode/to_bc4.h"
#include "transcode/to_bc7.h"
#include "transcode/to_eac.h"
#include "transcode/to_etc.h"
#include "transcode/to_fxt1.h"
#include "transcode/to_pvrtc.h"
#include "transcode/to_uncompressed.h"

namespace texscope {
namespace {

using enum AlphaToOpaque;

constexpr auto kTargets = std::to_array<Target>({
    {"rgba32", &kRgba32Format, "Uncompressed: the file's own decode", toRgba32, toRgba32},
    {"native", nullptr, "The GPU blocks that the file itself holds", nullptr, nullptr},
    {"bc7", &kBc7Format, "Desktops and consoles since about 2010", toBc7, toBc7},
    {"astc", &kAstc4x4Format, "Current phones and tablets", toAstc, toAstc},
    {"etc2", &kEtc2RgbaFormat, "OpenGL ES 3 devices", toEtc2, toEtc2},
    {"etc1", &kEtc1Format, "All Android devices; no alpha", toEtc1, toEtc1, FromBoth},
    {"bc3", &kBc3Format, "All desktops, with alpha", toBc3, toBc3},
    {"bc1", &kBc1Format, "All desktops; no alpha", toBc1, toBc1, FromEtc1s},
    {"bc7-unfiltered", &kBc7Format, "BC7 without the chroma filter that ETC1S gets", toBc7Unfiltered, toBc7, Never,
     "unfiltered"},
    {"bc4", &kBc4Format, "All desktops; one channel", toBc4, toBc4, FromBoth},
    {"bc5", &kBc5Format, "All desktops; two channels", toBc5, toBc5},
    {"eac-r11", &kEacR11Format, "OpenGL ES 3 devices; one channel", toEacR11, toEacR11, FromBoth},
    {"eac-rg11", &kEacRg11Format, "OpenGL ES 3 devices; two channels", toEacRg11, toEacRg11},
    {"pvrtc1-rgb", &kPvrtc1RgbFormat, "Older iOS devices; no alpha", toPvrtc1Rgb, toPvrtc1Rgb, FromBoth},
    {"pvrtc1-rgba", &kPvrtc1RgbaFormat, "Older iOS devices, with alpha", toPvrtc1Rgba, toPvrtc1Rgba},
    {"pvrtc2-rgb", &kPvrtc2RgbFormat, "PowerVR on Android; no alpha", toPvrtc2Rgb, nullptr, FromEtc1s},
    {"pvrtc2-rgba", &kPvrtc2RgbaFormat, "PowerVR on Android, with simple alpha", toPvrtc2Rgba, nullptr},
    {"atc-rgb", &kAtcRgbFormat, "Adreno GPUs; no alpha", toAtcRgb, nullptr, FromEtc1s},
    {"atc-rgba", &kAtcRgbaFormat, "Adreno GPUs, with alpha", toAtcRgba, nullptr},
    {"fxt1", &kFxt1Format, "Older Intel and 3dfx GPUs; no alpha", toFxt1, nullptr, FromEtc1s},
    {"rgb565", &kRgb565Format, "Uncompressed in 16 bits; no alpha", toRgb565, toRgb565, FromEtc1s},
    {"bgr565", &kBgr565Format, "The same with blue in the top bits", toBgr565, toBgr565, FromEtc1s},
    {"rgba4444", &kRgba4444Format, "Uncompressed in 16 bits, with alpha", toRgba4444, toRgba4444},
    {"rgba16f", &kRgba16fFormat, "Uncompressed HDR, in half floats", nullptr, nullptr},
    {"bc6h", &kBc6hFormat, "HDR on desktops and consoles", nullptr, nullptr},
});

} // namespace

std::span<const Target> allTargets() {
    return kTargets;
}

const Target* findTarget(std::string_view name) {
    const auto* found = std::ranges::find(kTargets, name, &Target::name);
    return found != kTargets.end() ? found : nullptr;
}

const Target& rgba32Target() {
    return kTargets[0];
}

const Target& ownTargetOf(const BlockFormat* nativeFormat) {
    return kTargets[nativeFormat != nullptr ? 1 : 0];
}

} // namespace texscope
