#include "container/byte_writer.h"
#include "container/dds/dds.h"
#include "container/dds/header.h"
#include "container/format_codes.h"
#include "container/gpu_texture.h"
#include "container/vk_format.h"

#include <fmt/core.h>

namespace texscope {
namespace {

using namespace dds;

constexpr uint32_t kLastOfficialFormat = 132;

uint32_t when(bool holds, uint32_t flags) {
    return holds ? flags : 0;
}

/// The FourCCs of formats that Direct3D lacks are private ones, which few programs read.
bool hasOldName(const FormatCodes& codes) {
    if (codes.format->isCompressed())
        return !codes.fourCcs.empty() && codes.dxgi.linear != 0;
    return codes.glType != 0 && !codes.format->isHdr();
}

/// The old header is read more widely, but cannot say "array" or "sRGB".
bool needsExtension(const GpuTexture& texture, const FormatCodes& codes) {
    return !hasOldName(codes) || texture.layers || (texture.isSrgb && codes.dxgi.srgb != 0);
}

Status check(const GpuTexture& texture) {
    const FormatCodes* codes = codesOf(*texture.format);
    const auto refuse = [&](std::string_view what) {
        return cannotHold(texture, fmt::format("DDS cannot hold {}{}", what, texture.format->name));
    };
    if (codes == nullptr ||
        (!hasOldName(*codes) && (codes->dxgi.linear == 0 || codes->dxgi.linear > kLastOfficialFormat)))
        return refuse("");
    if (texture.layers && texture.depth)
        return refuse("an array of volumes in ");
    if (texture.layers && codes->dxgi.linear == 0)
        return refuse("an array in ");
    return {};
}

void writePixelFormat(ByteWriter& out, const FormatCodes& codes, bool isExtended) {
    if (isExtended || codes.format->isCompressed()) {
        out.words({kPixelFormatSize, kHasFourCc});
        out.text(isExtended ? "DX10" : codes.fourCcs.substr(0, 4));
        out.zeros(20);
        return;
    }
    std::array<uint32_t, 4> masks{};
    for (const Sample& sample : findVkFormat(codes.vulkan.linear)->samples)
        masks[sample.channel == kAlphaSample ? kAlpha : sample.channel] = sample.upper << sample.firstBit;
    const uint32_t bits = codes.format->blockBytes * 8;
    out.words({kPixelFormatSize, kHasColorMasks | when(masks[kAlpha] != 0, kHasAlphaMask), 0, bits, masks[kRed],
               masks[kGreen], masks[kBlue], masks[kAlpha]});
}

void writeHeader(ByteWriter& out, const GpuTexture& texture) {
    const FormatCodes& codes = *codesOf(*texture.format);

    const auto levels = static_cast<uint32_t>(texture.levels.size());
    const bool isCompressed = texture.format->isCompressed();
    const bool isCube = texture.faces == 6;
    const bool isVolume = texture.depth.has_value();
    out.text(kDdsSignature);
    out.words(
        {kHeaderSize,
         kAlwaysSet | (isCompressed ? kHasSize : kHasPitch) | when(levels > 1, kHasMips) | when(isVolume, kHasDepth),
         texture.height, texture.width,
         static_cast<uint32_t>(texture.format->bytesFor(texture.width, isCompressed ? texture.height : 1)),
         texture.depth.value_or(0), levels});
    out.zeros(44);
    writePixelFormat(out, codes, needsExtension(texture, codes));
    out.words({kTexture | when(levels > 1, kMipmap) | when(levels > 1 || isCube || isVolume, kComplex),
               when(isCube, kAllSixFaces) | when(isVolume, kVolume), 0, 0, 0});
    if (needsExtension(texture, codes))
        out.words({codes.dxgi.pick(texture.isSrgb), isVolume ? kTexture3d : kTexture2d, when(isCube, kCubeFlag),
                   texture.layers.value_or(1), 0});
}

/// Each face or layer has all its levels together. A volume is one such, with its depth inside each level.
ByteBuffer write(const GpuTexture& texture) {
    ByteWriter out;
    writeHeader(out, texture);
    const size_t chains = size_t{texture.layers.value_or(1)} * texture.faces;
    for (size_t chain = 0; chain < chains; ++chain) {
        for (const std::span<const BlockImage> images : texture.levels) {
            const size_t depth = images.size() / chains;
            for (const BlockImage& image : images.subspan(chain * depth, depth))
                out.surface(image);
        }
    }
    return out.take();
}

} // namespace

const GpuWriter kDdsWriter{"dds", check, write};

} // namespace texscope
