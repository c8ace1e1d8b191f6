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
constexpr std::array kDesktopAndBtic = {ContainerKind::Dds, ContainerKind::Ktx2, ContainerKind::Ktx,
                                        ContainerKind::Btic};
constexpr std::array kDesktop = {ContainerKind::Dds, ContainerKind::Ktx2, ContainerKind::Ktx};
constexpr std::array kMobile = {ContainerKind::Ktx2, ContainerKind::Ktx};

/// The numbers in a CRN header.
enum class CrnFormat : uint8_t {
    Dxt1 = 0,
    Dxt5 = 2,
    Dxt5Ccxy = 3,
    Dxt5Xgxr = 4,
    Dxt5Xgbr = 5,
    Dxt5Agbr = 6,
    DxnXy = 7,
    DxnYx = 8,
    Dxt5a = 9,
    Etc1 = 10,
    Etc2a = 12,
};

/// Indices into `astc::kBlockSizes`.
constexpr size_t kAstc4x4 = 0;
constexpr size_t kAstc5x5 = 2;
constexpr size_t kAstc6x6 = 4;
constexpr size_t kAstc8x8 = 7;

Codec crnRow(std::string_view name, std::string_view label, CrnFormat format) {
    const auto number = static_cast<uint8_t>(format);
    return {.name = name,
            .label = label,
            .kind = Crn,
            .encode = encodeCrn,
            .containers = kCrnOnly,
            .blocks = crn::findFormat(number)->blocks,
            .crnFormat = number};
}

Codec clusteredRow(std::string_view name, std::string_view label, CrnFormat format,
                   std::span<const ContainerKind> containers) {
    const auto number = static_cast<uint8_t>(format);
    return {.name = name,
            .label = label,
            .kind = Clustered,
            .encode = encodeClustered,
            .containers = containers,
            .blocks = crn::findFormat(number)->blocks,
            .crnFormat = number};
}

Codec blocksRow(std::string_view name, const BlockFormat& format, std::span<const ContainerKind> containers) {
    return {.name = name,
            .label = format.name,
            .kind = Blocks,
            .encode = encodePlainBlocks,
            .containers = containers,
            .blocks = &format};
}

} // namespace

std::span<const Codec> allCodecs() {
    static const auto codecs = std::to_array<Codec>({
        {.name = "etc1s", .label = "ETC1S", .kind = Universal, .encode = encodeEtc1s, .containers = kUniversal},
        {.name = "uastc", .label = "UASTC", .kind = Universal, .encode = encodeUastc, .containers = kUniversal},
        crnRow("crn-dxt1", "CRN DXT1", CrnFormat::Dxt1),
        crnRow("crn-dxt5", "CRN DXT5", CrnFormat::Dxt5),
        crnRow("crn-dxt5-ccxy", "CRN DXT5 CCxY", CrnFormat::Dxt5Ccxy),
        crnRow("crn-dxt5-xgxr", "CRN DXT5 xGxR", CrnFormat::Dxt5Xgxr),
        crnRow("crn-dxt5-xgbr", "CRN DXT5 xGBR", CrnFormat::Dxt5Xgbr),
        crnRow("crn-dxt5-agbr", "CRN DXT5 AGBR", CrnFormat::Dxt5Agbr),
        crnRow("crn-dxn", "CRN DXN XY", CrnFormat::DxnXy),
        crnRow("crn-dxn-yx", "CRN DXN YX", CrnFormat::DxnYx),
        crnRow("crn-dxt5a", "CRN DXT5A", CrnFormat::Dxt5a),
        crnRow("crn-etc1", "CRN ETC1", CrnFormat::Etc1),
        crnRow("crn-etc2a", "CRN ETC2A", CrnFormat::Etc2a),
        clusteredRow("clustered-bc1", "Clustered BC1", CrnFormat::Dxt1, kDesktopAndBtic),
        clusteredRow("clustered-bc3", "Clustered BC3", CrnFormat::Dxt5, kDesktopAndBtic),
        clusteredRow("clustered-bc4", "Clustered BC4", CrnFormat::Dxt5a, kDesktop),
        clusteredRow("clustered-bc5", "Clustered BC5", CrnFormat::DxnXy, kDesktop),
        blocksRow("bc1", kBc1Format, kDesktopAndBtic),
        blocksRow("bc3", kBc3Format, kDesktopAndBtic),
        blocksRow("bc4", kBc4Format, kDesktop),
        blocksRow("bc5", kBc5Format, kDesktop),
        blocksRow("bc7", kBc7Format, kDesktopAndBtic),
        blocksRow("etc1", kEtc1Format, kMobile),
        blocksRow("etc2-rgb", kEtc2RgbFormat, kMobile),
        blocksRow("etc2", kEtc2RgbaFormat, kMobile),
        blocksRow("eac-r11", kEacR11Format, kMobile),
        blocksRow("eac-rg11", kEacRg11Format, kMobile),
        blocksRow("astc", astc::formatOf(kAstc4x4, astc::Profile::Ldr), kMobile),
        blocksRow("astc-5x5", astc::formatOf(kAstc5x5, astc::Profile::Ldr), kMobile),
        blocksRow("astc-6x6", astc::formatOf(kAstc6x6, astc::Profile::Ldr), kMobile),
        blocksRow("astc-8x8", astc::formatOf(kAstc8x8, astc::Profile::Ldr), kMobile),
    });
    return codecs;
}

const Codec* findCodec(std::string_view name) {
    for (const Codec& codec : allCodecs()) {
        if (codec.name == name)
            return &codec;
    }
    return nullptr;
}

} // namespace texscope
