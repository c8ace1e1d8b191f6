#include "container/byte_writer.h"
#include "container/format_codes.h"
#include "container/gpu_texture.h"
#include "container/vk_format.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace texscope {
namespace {

constexpr size_t kSectionIndexAt = 48;
constexpr size_t kLevelIndexAt = 80;

struct LevelEntry {
    uint64_t offset;
    uint64_t bytes;
    uint64_t inflatedBytes;
};

Status check(const GpuTexture& texture) {
    const FormatCodes* codes = codesOf(*texture.format);
    if (codes == nullptr || codes->vulkan.linear == 0)
        return unsupported("container-cannot-hold",
                           fmt::format("KTX2 cannot hold {}, which has no Vulkan format{}", texture.format->name,
                                       kKtxContainer.check(texture) ? "; .ktx can" : ""));
    return {};
}

void writeDescriptor(ByteWriter& out, const VkFormat& format) {
    constexpr uint32_t kVersion = 2;
    constexpr uint32_t kBt709 = 1;
    const auto blockBytes = static_cast<uint32_t>(24 + 16 * format.samples.size());
    const uint32_t transfer = format.isSrgb ? 2 : 1;
    out.words({4 + blockBytes, 0, kVersion | blockBytes << 16, format.model | kBt709 << 8 | transfer << 16,
               (format.blockSize[0] - 1) | (format.blockSize[1] - 1) << 8, format.blockBytes, 0});
    // In 4:2:2 the samples lie halfway down.
    const uint32_t position = format.model == kModelYuv ? 0x8000 : 0;
    for (const Sample& sample : format.samples) {
        const bool isLinear = format.isSrgb && sample.channel == kAlphaSample;
        const uint32_t qualifiers = sample.qualifiers | (isLinear ? uint32_t{kLinearSample} : 0);
        out.words({sample.firstBit | (sample.bits - 1) << 16 | sample.channel << 24 | qualifiers << 28, position,
                   sample.lower, sample.upper});
    }
}

ByteBuffer write(const GpuTexture& texture) {
    const uint32_t number = codesOf(*texture.format)->vulkan.pick(texture.isSrgb);
    const VkFormat& format = *findVkFormat(number);
    const auto levels = static_cast<uint32_t>(texture.levels.size());
    ByteWriter out;
    out.text("\xABKTX 20\xBB\r\n\x1A\n");
    out.words({number, format.typeSize, texture.width, texture.height, texture.depth.value_or(0),
               texture.layers.value_or(0), texture.faces, levels, 0});
    out.zeros(kLevelIndexAt - kSectionIndexAt + levels * sizeof(LevelEntry));

    const auto descriptorAt = static_cast<uint32_t>(out.size());
    writeDescriptor(out, format);
    const auto keysAt = static_cast<uint32_t>(out.size());
    out.keyValue("KTXorientation", fmt::format("r{}{}", texture.yFlipped ? 'u' : 'd', texture.depth ? "i" : ""));
    out.keyValue("KTXwriter", "Texscope");
    out.patch(kSectionIndexAt,
              std::array{descriptorAt, keysAt - descriptorAt, keysAt, static_cast<uint32_t>(out.size()) - keysAt});

    // The smallest level comes first, so that a download can be shown early.
    for (size_t level = levels; level-- > 0;) {
        out.alignTo(std::lcm(texture.format->blockBytes, 4U));
        const size_t start = out.size();
        for (const BlockImage& image : texture.levels[level])
            out.surface(image);
        out.patch(kLevelIndexAt + level * sizeof(LevelEntry),
                  LevelEntry{start, out.size() - start, out.size() - start});
    }
    return out.take();
}

} // namespace

const GpuContainer kKtx2Container{"ktx2", check, write};

} // namespace texscope
