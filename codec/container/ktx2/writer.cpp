#include "container/container.h"
#include "container/ktx2/descriptor.h"
#include "container/ktx2/header.h"
#include "container/ktx2/ktx2.h"
#include "core/compress.h"
#include "document/format_codes/format_codes.h"
#include "document/format_codes/vk_format.h"
#include "document/writing/byte_writer.h"
#include "document/writing/gpu_texture.h"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

namespace texscope {
namespace {

using namespace ktx2;
constexpr size_t kSectionIndexAt = 48;
constexpr size_t kGlobalIndexAt = 64;

/// All but the levels' data.
struct Preamble {
    const GpuTexture& shape;
    Marks marks;
    uint32_t levels;
    uint32_t number;
    const VkFormat& format;
    Scheme scheme = kNoScheme;
    double framesPerSecond = 0;
    ByteBuffer globalData{};
};

Status check(const GpuTexture& texture) {
    const FormatCodes* codes = codesOf(*texture.format);
    if (codes == nullptr || codes->vulkan.linear == 0)
        return cannotHold(texture,
                          fmt::format("KTX2 cannot hold {}, which has no Vulkan format", texture.format->name));
    return {};
}

Marks heldMarks(const GpuTexture& texture) {
    Marks held = withOpacityInSwizzle(texture.marks);
    if (held.alphaMode != AlphaMode::Premultiplied)
        held.alphaMode = AlphaMode::Straight;
    // The descriptor must give both, and these are what a GPU makes of a format that says nothing.
    if (!held.transfer || held.transfer > khronos::kLastTransfer)
        held.transfer = khronos::kLinear;
    if (!held.primaries || held.primaries > khronos::kLastPrimaries)
        held.primaries = khronos::kBt709;
    held.layout.coding = ChannelCoding::Plain;
    return held;
}

void writeDescriptor(ByteWriter& out, const VkFormat& format, const Marks& marks) {
    constexpr uint32_t kVersion = 2;
    const auto blockBytes = static_cast<uint32_t>(24 + 16 * format.samples.size());
    const uint32_t transfer = marks.transfer.value_or(khronos::kUnspecified);
    const uint32_t primaries = marks.primaries.value_or(khronos::kUnspecified);
    const uint32_t flags = marks.alphaMode == AlphaMode::Premultiplied ? uint32_t{kPremultipliedFlag} : 0;
    out.words({4 + blockBytes, 0, kVersion | blockBytes << 16,
               format.model | primaries << 8 | transfer << 16 | flags << 24,
               (format.blockSize[0] - 1) | (format.blockSize[1] - 1) << 8, format.blockBytes, 0});
    // In 4:2:2 the samples lie halfway down.
    const uint32_t position = format.model == kModelYuv ? 0x8000 : 0;
    for (const Sample& sample : format.samples) {
        const bool isLinear = transfer > khronos::kLinear && sample.channel == kAlphaSample;
        const uint32_t qualifiers = sample.qualifiers | (isLinear ? uint32_t{kLinearSample} : 0);
        out.words({sample.firstBit | (sample.bits - 1) << 16 | sample.channel << 24 | qualifiers << 28, position,
                   sample.lower, sample.upper});
    }
}

void writePreamble(ByteWriter& out, const Preamble& file) {
    const GpuTexture& shape = file.shape;
    out.text(kKtx2Signature);
    out.text(kKtxLineEnds);
    out.words({file.number, file.format.typeSize, shape.width, shape.height, shape.depth.value_or(0),
               shape.layers.value_or(0), shape.faces, file.levels, file.scheme});
    out.zeros(kHeaderBytes - kSectionIndexAt + size_t{file.levels} * kLevelEntryBytes);
    const auto descriptorAt = static_cast<uint32_t>(out.size());
    writeDescriptor(out, file.format, file.marks);
    const auto keysAt = static_cast<uint32_t>(out.size());
    if (file.framesPerSecond != 0) {
        constexpr uint32_t kTicksInFrame = 1000;
        out.words({24});
        out.text("KTXanimData");
        out.zeros(1);
        out.words({kTicksInFrame, static_cast<uint32_t>(std::lround(file.framesPerSecond * kTicksInFrame)), 0});
    }
    out.keyValue("KTXorientation", file.marks.orientation(shape.depth.has_value()));
    if (file.marks.layout.swizzle != kNoSwizzle)
        out.keyValue("KTXswizzle", lettersOf(file.marks.layout.swizzle));
    out.keyValue("KTXwriter", "Texscope");
    out.patch(kSectionIndexAt,
              std::array{descriptorAt, keysAt - descriptorAt, keysAt, static_cast<uint32_t>(out.size()) - keysAt});
    if (file.globalData.empty())
        return;
    out.alignTo(8);
    out.patch(kGlobalIndexAt, std::array<uint64_t, 2>{out.size(), file.globalData.size()});
    out.bytes(file.globalData);
}

/// `writeLevel(out, level)` returns the bytes that the level has without its supercompression.
template <class WriteLevel>
ByteBuffer writeFile(const Preamble& file, const WriteLevel& writeLevel) {
    ByteWriter out;
    writePreamble(out, file);
    // The smallest level comes first, so that a download can be shown early.
    for (uint32_t level = file.levels; level-- > 0;) {
        out.alignTo(file.scheme == kNoScheme ? std::lcm(file.format.blockBytes, 4U) : 1);
        const size_t start = out.size();
        const uint64_t inflated = writeLevel(out, level);
        out.patch(kHeaderBytes + size_t{level} * kLevelEntryBytes,
                  std::array<uint64_t, 3>{start, out.size() - start, inflated});
    }
    return out.take();
}

ByteBuffer write(const GpuTexture& texture) {
    const uint32_t number = codesOf(*texture.format)->vulkan.pick(texture.marks.isSrgb());
    return writeFile(
        {texture, heldMarks(texture), static_cast<uint32_t>(texture.levels.size()), number, *findVkFormat(number)},
        [&](ByteWriter& out, uint32_t level) {
            const size_t start = out.size();
            for (const BlockImage& image : texture.levels[level])
                out.surface(image);
            return out.size() - start;
        });
}

VkFormat descriptorOf(const UniversalTexture& texture) {
    VkFormat format{.model = texture.codebooks ? kModelEtc1s : kModelUastc, .blockSize = {4, 4, 1}};
    const auto addSample = [&](uint32_t bits, uint32_t channel) {
        format.samples.push_back({static_cast<uint32_t>(format.samples.size()) * 64, bits, channel, 0, 0, UINT32_MAX});
    };
    // ETC1S has a plane of eight bytes for each slice.
    format.blockBytes = !texture.codebooks ? 16 : texture.hasAlpha ? 0x0808 : 8;
    if (!texture.codebooks)
        addSample(128, texture.isNormalMap ? uint32_t{kUastcRrrg} : texture.hasAlpha ? uint32_t{kUastcRgba} : 0);
    else
        addSample(64, texture.isNormalMap ? kEtc1sRrr : kEtc1sRgb);
    if (texture.slicesPerSurface() == 2)
        addSample(64, texture.isNormalMap ? kEtc1sGgg : kEtc1sAaa);
    return format;
}

ByteBuffer globalDataOf(const UniversalTexture& texture, const etc1s::WrittenCodebooks& books) {
    ByteWriter out;
    out.numbers(2, {books.endpointCount, books.selectorCount});
    out.numbers(4, {books.endpoints.size(), books.selectors.size(), books.tables.size(), 0});
    for (uint32_t level = 0; level < texture.levels; ++level) {
        size_t offset = 0;
        for (uint32_t image = 0; image < texture.images; ++image) {
            const size_t color = texture.slice(image, level, 0).bytes.size();
            const size_t alpha = texture.hasAlpha ? texture.slice(image, level, 1).bytes.size() : 0;
            out.numbers(4, {texture.shape == Shape::Video && image != 0 ? kPFrame : 0, offset, color,
                            alpha != 0 ? offset + color : 0, alpha});
            offset += color + alpha;
        }
    }
    for (const ByteBuffer* section : {&books.endpoints, &books.selectors, &books.tables})
        out.bytes(*section);
    return out.take();
}

} // namespace

const GpuWriter kKtx2Writer{"ktx2", check, write, heldMarks};

ByteBuffer writeKtx2(const UniversalTexture& texture, int zstandardLevel) {
    GpuTexture shape{.width = texture.extent.width, .height = texture.extent.height};
    shape.setImages(texture.images, texture.shape == Shape::Cubemap,
                    texture.shape == Shape::Array || texture.shape == Shape::Video);
    const VkFormat format = descriptorOf(texture);
    // KHR_texture_basisu wants no primaries for what is not colour.
    const Marks marks{.transfer = texture.isSrgb ? khronos::kSrgb : khronos::kLinear,
                      .primaries = texture.isSrgb ? khronos::kBt709 : khronos::kUnspecified};
    const Preamble file{shape,
                        marks,
                        texture.levels,
                        0,
                        format,
                        texture.codebooks ? kBasisLz : kZstandard,
                        texture.shape == Shape::Video ? texture.framesPerSecond : 0,
                        texture.codebooks ? globalDataOf(texture, *texture.codebooks) : ByteBuffer()};
    return writeFile(file, [&](ByteWriter& out, uint32_t level) {
        ByteWriter plain;
        for (uint32_t i = 0; i < texture.images * texture.slicesPerSurface(); ++i)
            plain.bytes(texture.slice(i / texture.slicesPerSurface(), level, i % texture.slicesPerSurface()).bytes);
        const size_t inflated = texture.codebooks ? 0 : plain.size();
        out.bytes(texture.codebooks ? plain.take() : compressZstandard(plain.written(), zstandardLevel));
        return inflated;
    });
}

} // namespace texscope
