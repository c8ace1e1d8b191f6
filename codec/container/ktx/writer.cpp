#include "container/byte_writer.h"
#include "container/format_codes.h"
#include "container/gpu_texture.h"
#include "container/ktx/ktx.h"
#include "container/vk_format.h"

#include <fmt/core.h>

namespace texscope {
namespace {

constexpr size_t kRowAlignment = 4;

Status check(const GpuTexture& texture) {
    if (const FormatCodes* codes = codesOf(*texture.format); codes == nullptr || codes->gl.linear == 0)
        return unsupported("container-cannot-hold", fmt::format("{} is not written to KTX", texture.format->name));
    // A level's size is stored in 32 bits. The extra column is the most that padding adds.
    const uint64_t images = uint64_t{texture.layers.value_or(1)} * texture.faces * texture.depth.value_or(1);
    if (texture.format->gpuBytesFor(texture.width + 1, texture.height) * images > UINT32_MAX)
        return unsupported("container-cannot-hold", "KTX cannot hold a level of 4 GiB; .ktx2 can");
    return {};
}

void writeHeader(ByteWriter& out, const GpuTexture& texture) {
    constexpr std::array<uint32_t, 4> kBaseFormatByChannels = {0x1903, 0x8227, 0x1907, 0x1908};
    const BlockFormat& format = *texture.format;
    const FormatCodes& codes = *codesOf(format);
    // OpenGL has PVRTC2 only with alpha.
    const uint32_t base = kBaseFormatByChannels[(codes.gl.linear == 0x9138 ? 4 : format.channels) - 1];
    out.text(kKtxSignature);
    out.text(kKtxLineEnds);
    out.words({kKtxOrderMark, codes.glType, format.isCompressed() ? 1 : findVkFormat(codes.vulkan.linear)->typeSize,
               format.isCompressed() ? 0 : base, codes.gl.pick(texture.isSrgb), base, texture.width, texture.height,
               texture.depth.value_or(0), texture.layers.value_or(0), texture.faces,
               static_cast<uint32_t>(texture.levels.size()), 0});
    const size_t start = out.size();
    out.keyValue("KTXorientation",
                 fmt::format("S=r,T={}{}", texture.yFlipped ? 'u' : 'd', texture.depth ? ",R=i" : ""));
    out.patch(start - 4, static_cast<uint32_t>(out.size() - start));
}

ByteBuffer write(const GpuTexture& texture) {
    ByteWriter out;
    writeHeader(out, texture);
    // A lone cubemap states the size of one face, and anything else that of the level.
    const size_t parts = texture.layers ? 1 : texture.faces;
    for (const std::vector<BlockImage>& images : texture.levels) {
        out.words({0});
        const size_t start = out.size();
        for (const BlockImage& image : images)
            out.surface(image, kRowAlignment);
        out.patch(start - 4, static_cast<uint32_t>((out.size() - start) / parts));
    }
    return out.take();
}

} // namespace

const GpuWriter kKtxWriter{"ktx", check, write};

} // namespace texscope
