#include "payload/crn/format.h"

#include "blocks/bc/bc1.h"
#include "blocks/bc/bc4.h"
#include "blocks/etc/eac.h"
#include "blocks/etc/etc.h"

namespace texscope::crn {

const Format* findFormat(uint64_t number) {
    static constexpr std::array<Format, 15> kFormats = {{
        {.name = "DXT1", .blocks = &kBc1Format, .color = ColorKind::Dxt, .alphaPlanes = 0},
        {.name = "DXT3", .blocks = nullptr, .color = ColorKind::Dxt, .alphaPlanes = 0},
        {.name = "DXT5", .blocks = &kBc3Format, .color = ColorKind::Dxt, .alphaPlanes = 1},
        {.name = "DXT5 CCxY",
         .blocks = &kBc3Format,
         .color = ColorKind::Dxt,
         .alphaPlanes = 1,
         .layout = {kNoSwizzle, ChannelCoding::CrunchYcc}},
        {.name = "DXT5 xGxR",
         .blocks = &kBc3Format,
         .color = ColorKind::Dxt,
         .alphaPlanes = 1,
         .layout = {{kAlpha, kGreen, kZero, kOne}, ChannelCoding::NormalXy}},
        {.name = "DXT5 xGBR",
         .blocks = &kBc3Format,
         .color = ColorKind::Dxt,
         .alphaPlanes = 1,
         .layout = {{kAlpha, kGreen, kBlue, kOne}}},
        {.name = "DXT5 AGBR",
         .blocks = &kBc3Format,
         .color = ColorKind::Dxt,
         .alphaPlanes = 1,
         .layout = {{kAlpha, kGreen, kBlue, kRed}}},
        {.name = "DXN XY",
         .blocks = &kBc5Format,
         .color = ColorKind::None,
         .alphaPlanes = 2,
         .layout = {{kRed, kGreen, kZero, kOne}, ChannelCoding::NormalXy}},
        {.name = "DXN YX",
         .blocks = &kBc5Format,
         .color = ColorKind::None,
         .alphaPlanes = 2,
         .layout = {{kGreen, kRed, kZero, kOne}, ChannelCoding::NormalXy}},
        {.name = "DXT5A",
         .blocks = &kBc4Format,
         .color = ColorKind::None,
         .alphaPlanes = 1,
         .layout = {{kOne, kOne, kOne, kRed}}},
        {.name = "ETC1", .blocks = &kEtc1Format, .color = ColorKind::EtcHalves, .alphaPlanes = 0},
        {.name = "ETC2", .blocks = &kEtc2RgbFormat, .color = ColorKind::EtcHalves, .alphaPlanes = 0},
        {.name = "ETC2A", .blocks = &kEtc2RgbaFormat, .color = ColorKind::EtcHalves, .alphaPlanes = 1},
        {.name = "ETC1S", .blocks = &kEtc1Format, .color = ColorKind::EtcWhole, .alphaPlanes = 0},
        {.name = "ETC2AS", .blocks = &kEtc2RgbaFormat, .color = ColorKind::EtcWhole, .alphaPlanes = 1},
    }};
    return number < kFormats.size() ? &kFormats[number] : nullptr;
}

} // namespace texscope::crn
