#include "transcode/target.h"

#include <algorithm>

namespace texscope {

// In the order in which users see them. `rgba32Target` and `ownTargetOf` rely on the places of the first two.
#define TEXSCOPE_TARGETS(ROW)                                                                                          \
    ROW(kRgba32Target)                                                                                                 \
    ROW(kNativeTarget)                                                                                                 \
    ROW(kBc7Target)                                                                                                    \
    ROW(kAstcTarget)                                                                                                   \
    ROW(kEtc2Target)                                                                                                   \
    ROW(kEtc1Target)                                                                                                   \
    ROW(kBc3Target)                                                                                                    \
    ROW(kBc1Target)                                                                                                    \
    ROW(kBc7UnfilteredTarget)                                                                                          \
    ROW(kBc4Target)                                                                                                    \
    ROW(kBc5Target)                                                                                                    \
    ROW(kEacR11Target)                                                                                                 \
    ROW(kEacRg11Target)                                                                                                \
    ROW(kPvrtc1RgbTarget)                                                                                              \
    ROW(kPvrtc1RgbaTarget)                                                                                             \
    ROW(kPvrtc2RgbTarget)                                                                                              \
    ROW(kPvrtc2RgbaTarget)                                                                                             \
    ROW(kAtcRgbTarget)                                                                                                 \
    ROW(kAtcRgbaTarget)                                                                                                \
    ROW(kFxt1Target)                                                                                                   \
    ROW(kRgb565Target)                                                                                                 \
    ROW(kBgr565Target)                                                                                                 \
    ROW(kRgba4444Target)                                                                                               \
    ROW(kRgba16fTarget)                                                                                                \
    ROW(kBc6hTarget)

// One list both declares and collects them, so that a target needs no header.
#define TEXSCOPE_DECLARE(name) extern const Target name;
#define TEXSCOPE_COLLECT(name) name,
TEXSCOPE_TARGETS(TEXSCOPE_DECLARE)

std::span<const Target> allTargets() {
    static const std::array targets = {TEXSCOPE_TARGETS(TEXSCOPE_COLLECT)};
    return targets;
}

const Target* findTarget(std::string_view name) {
    const auto found = std::ranges::find(allTargets(), name, &Target::name);
    return found != allTargets().end() ? &*found : nullptr;
}

const Target& rgba32Target() {
    const Target& target = allTargets()[0];
    ASSERT(target.name == kRgba32Target.name);
    return target;
}

const Target& ownTargetOf(const BlockFormat* nativeFormat) {
    const Target& native = allTargets()[1];
    ASSERT(native.name == kNativeTarget.name);
    return nativeFormat != nullptr ? native : rgba32Target();
}

} // namespace texscope
