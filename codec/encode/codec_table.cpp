#include "encode/codec.h"

#include "blocks/astc/library.h"
#include "blocks/bc/bc1.h"
#include "blocks/bc/bc4.h"
#include "blocks/bc/bc7.h"
#include "blocks/etc/eac.h"
#include "blocks/etc/etc.h"

namespace texscope {
namespace {

using enum Codec::Kind;

constexpr std::array kUniversal = {ContainerKind::Ktx2, ContainerKind::Basis};
constexpr std::array kCrnOnly = {ContainerKind::Crn};
constexpr std::array kEverywhere = {ContainerKind::Dds, ContainerKind::Ktx2, ContainerKind::Ktx, ContainerKind::Btic};
constexpr std::array kDesktop = {ContainerKind::Dds, ContainerKind::Ktx2, ContainerKind::Ktx};
constexpr std::array kMobile = {ContainerKind::Ktx2, ContainerKind::Ktx};

Codec crnRow(std::string_view name, std::string_view label, uint8_t format) {
    return {name, label, Crn, encodeCrn, kCrnOnly, crn::findFormat(format)->blocks, format};
}

Codec clusteredRow(std::string_view name, std::string_view label, uint8_t format,
                   std::span<const ContainerKind> containers) {
    return {name, label, Clustered, encodeClustered, containers, crn::findFormat(format)->blocks, format};
}

Codec blocksRow(std::string_view name, const BlockFormat& format, std::span<const ContainerKind> containers) {
    return {name, format.name, Blocks, encodePlainBlocks, containers, &format};
}

} // namespace

std::span<const Codec> allCodecs() {
    static const auto codecs = std::to_array<Codec>({
        {"etc1s", "ETC1S", Universal, encodeEtc1s, kUniversal},
        {"uastc", "UASTC", Universal, encodeUastc, kUniversal},
        crnRow("crn-dxt1", "CRN DXT1", 0),
        crnRow("crn-dxt5", "CRN DXT5", 2),
        crnRow("crn-dxt5-ccxy", "CRN DXT5 CCxY", 3),
        crnRow("crn-dxt5-xgxr", "CRN DXT5 xGxR", 4),
        crnRow("crn-dxt5-xgbr", "CRN DXT5 xGBR", 5),
        crnRow("crn-dxt5-agbr", "CRN DXT5 AGBR", 6),
        crnRow("crn-dxn", "CRN DXN XY", 7),
        crnRow("crn-dxn-yx", "CRN DXN YX", 8),
        crnRow("crn-dxt5a", "CRN DXT5A", 9),
        crnRow("crn-etc1", "CRN ETC1", 10),
        crnRow("crn-etc2a", "CRN ETC2A", 12),
        clusteredRow("clustered-bc1", "Clustered BC1", 0, kEverywhere),
        clusteredRow("clustered-bc3", "Clustered BC3", 2, kEverywhere),
        clusteredRow("clustered-bc4", "Clustered BC4", 9, kDesktop),
        clusteredRow("clustered-bc5", "Clustered BC5", 7, kDesktop),
        blocksRow("bc1", kBc1Format, kEverywhere),
        blocksRow("bc3", kBc3Format, kEverywhere),
        blocksRow("bc4", kBc4Format, kDesktop),
        blocksRow("bc5", kBc5Format, kDesktop),
        blocksRow("bc7", kBc7Format, kEverywhere),
        blocksRow("etc1", kEtc1Format, kMobile),
        blocksRow("etc2-rgb", kEtc2RgbFormat, kMobile),
        blocksRow("etc2", kEtc2RgbaFormat, kMobile),
        blocksRow("eac-r11", kEacR11Format, kMobile),
        blocksRow("eac-rg11", kEacRg11Format, kMobile),
        blocksRow("astc", astc::formatOf(0, astc::Profile::Ldr), kMobile),
        blocksRow("astc-5x5", astc::formatOf(2, astc::Profile::Ldr), kMobile),
        blocksRow("astc-6x6", astc::formatOf(4, astc::Profile::Ldr), kMobile),
        blocksRow("astc-8x8", astc::formatOf(7, astc::Profile::Ldr), kMobile),
    });
    return codecs;
}

const Codec* findCodec(std::string_view name) {
    const auto found = std::ranges::find(allCodecs(), name, &Codec::name);
    return found != allCodecs().end() ? &*found : nullptr;
}

} // namespace texscope
