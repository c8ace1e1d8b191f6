#include "payload/crn/format.h"

#include "blocks/bc/bc1.h"
#include "blocks/bc/bc4.h"
#include "blocks/etc/eac.h"
#include "blocks/etc/etc.h"

namespace texscope::crn {

const Format* findFormat(uint64_t number) {
    static constexpr std::array<Format, 15> kFormats = {{
        {"DXT1", &kBc1Format, ColorKind::Dxt, 0},
        {"DXT3", nullptr, ColorKind::Dxt, 0},
        {"DXT5", &kBc3Format, ColorKind::Dxt, 1},
        {"DXT5 CCxY", &kBc3Format, ColorKind::Dxt, 1, {kNoSwizzle, ChannelCoding::CrunchYcc}},
        {"DXT5 xGxR", &kBc3Format, ColorKind::Dxt, 1, {{kAlpha, kGreen, kZero, kOne}, ChannelCoding::NormalXy}},
        {"DXT5 xGBR", &kBc3Format, ColorKind::Dxt, 1, {{kAlpha, kGreen, kBlue, kOne}}},
        {"DXT5 AGBR", &kBc3Format, ColorKind::Dxt, 1, {{kAlpha, kGreen, kBlue, kRed}}},
        {"DXN XY", &kBc5Format, ColorKind::None, 2, {{kRed, kGreen, kZero, kOne}, ChannelCoding::NormalXy}},
        {"DXN YX", &kBc5Format, ColorKind::None, 2, {{kGreen, kRed, kZero, kOne}, ChannelCoding::NormalXy}},
        {"DXT5A", &kBc4Format, ColorKind::None, 1, {{kOne, kOne, kOne, kRed}}},
        {"ETC1", &kEtc1Format, ColorKind::EtcHalves, 0},
        {"ETC2", &kEtc2RgbFormat, ColorKind::EtcHalves, 0},
        {"ETC2A", &kEtc2RgbaFormat, ColorKind::EtcHalves, 1},
        {"ETC1S", &kEtc1Format, ColorKind::EtcWhole, 0},
        {"ETC2AS", &kEtc2RgbaFormat, ColorKind::EtcWhole, 1},
    }};
    return number < kFormats.size() ? &kFormats[number] : nullptr;
}

} // namespace texscope::crn
