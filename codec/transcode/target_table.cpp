#include "transcode/target.h"

#include "blocks/bc1.h"
#include "blocks/bc4.h"
#include "blocks/bc7.h"
#include "blocks/eac.h"
#include "blocks/uncompressed.h"
#include "transcode/to_astc.h"
#include "transcode/to_bc1.h"
#include "transcode/to_bc4.h"
#include "transcode/to_bc7.h"
#include "transcode/to_etc.h"
#include "transcode/to_uncompressed.h"

namespace texscope {
namespace {

constexpr auto kTargets = std::to_array<Target>({
    {"rgba32", &kRgba32Format, "Uncompressed: the file's own decode", toRgba32, toRgba32},
    {"native", nullptr, "The GPU blocks that the file itself holds", nullptr, nullptr},
    {"bc7", &kBc7Format, "Desktops and consoles since about 2010", toBc7, toBc7},
    {"astc", &kAstc4x4Format, "Current phones and tablets", toAstc, toAstc},
    {"etc2", &kEtc2RgbaFormat, "OpenGL ES 3 devices", toEtc2, toEtc2},
    {"etc1", &kEtc1Format, "All Android devices; no alpha", toEtc1, toEtc1},
    {"bc3", &kBc3Format, "All desktops, with alpha", toBc3, toBc3},
    {"bc1", &kBc1Format, "All desktops; no alpha", toBc1, toBc1},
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

} // namespace texscope
