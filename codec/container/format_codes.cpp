#include "container/format_codes.h"

#include "blocks/astc.h"
#include "blocks/atc.h"
#include "blocks/bc1.h"
#include "blocks/bc4.h"
#include "blocks/bc7.h"
#include "blocks/eac.h"
#include "blocks/etc.h"
#include "blocks/fxt1.h"
#include "blocks/pvrtc.h"
#include "blocks/uncompressed.h"

namespace texscope {
namespace {

// ETC1 keeps its own OpenGL name, which older devices need. Vulkan knows it only as the ETC2 that it is a case of.
constexpr auto kCodes = std::to_array<FormatCodes>({
    {&kRgba32Format, {0x8058, 0x8C43}, {37, 43}, {28, 29}, {}, 0x1401},
    {&kRgb565Format, {0x8D62}, {4}, {85}, {}, 0x8363},
    {&kBgr565Format, {0x8D62}, {5}, {}, {}, 0x8364},
    {&kRgba4444Format, {0x8056}, {2}, {}, {}, 0x8033},
    {&kBc1Format, {0x83F0, 0x8C4C}, {131, 132}, {71, 72}, "DXT1"},
    {&kBc3Format, {0x83F3, 0x8C4F}, {137, 138}, {77, 78}, "DXT5"},
    {&kBc4Format, {0x8DBB}, {139}, {80}, "ATI1"},
    {&kBc5Format, {0x8DBD}, {141}, {83}, "ATI2"},
    {&kBc7Format, {0x8E8C, 0x8E8D}, {145, 146}, {98, 99}},
    {&kEtc1Format, {0x8D64}, {147, 148}},
    {&kEtc2RgbFormat, {0x9274, 0x9275}, {147, 148}},
    {&kEtc2RgbaFormat, {0x9278, 0x9279}, {151, 152}},
    {&kEacR11Format, {0x9270}, {153}},
    {&kEacRg11Format, {0x9272}, {155}},
    {&kAstc4x4Format, {0x93B0, 0x93D0}, {157, 158}},
    {&kPvrtc1RgbFormat, {0x8C00, 0x8A55}, {1000054001, 1000054005}},
    {&kPvrtc1RgbaFormat, {0x8C02, 0x8A57}, {1000054001, 1000054005}},
    {&kPvrtc2RgbFormat, {0x9138, 0x93F1}, {1000054003, 1000054007}},
    {&kPvrtc2RgbaFormat, {0x9138, 0x93F1}, {1000054003, 1000054007}},
    {&kAtcRgbFormat, {0x8C92}},
    {&kAtcRgbaFormat, {0x87EE}},
    {&kFxt1Format, {0x86B0}},
});

} // namespace

const FormatCodes* codesOf(const BlockFormat& format) {
    const auto* found = std::ranges::find(kCodes, &format, &FormatCodes::format);
    return found != kCodes.end() ? found : nullptr;
}

} // namespace texscope
