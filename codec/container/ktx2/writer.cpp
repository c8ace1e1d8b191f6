// reader.cpp has the layout. The header and the level index come first and say where all else lies, so they are left as
// zeros and filled in as each part is written.

#include "container/container.h"
#include "container/ktx2/descriptor.h"
#include "container/ktx2/header.h"
#include "container/ktx2/ktx2.h"
#include "core/compress.h"
#include "document/format_codes/format_codes.h"
#include "document/format_codes/vk_format.h"
#include "document/reading/key_values.h"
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
    uint32_t vkFormat = 0;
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
    const auto basicBlockBytes = static_cast<uint32_t>(kBasicBlockBytes + kSampleBytes * format.samples.size());
    const uint32_t transfer = marks.transfer.value_or(khronos::kUnspecified);
    const uint32_t primaries = marks.primaries.value_or(khronos::kUnspecified);
    const uint32_t flags = marks.alphaMode == AlphaMode::Premultiplied ? uint32_t{kPremultipliedFlag} : 0;
    out.words({4 + basicBlockBytes}); // dfdTotalSize
    out.words({0});                   // Khronos's basic block
    out.numbers(2, {kDescriptorVersion, basicBlockBytes});
    out.numbers(1, {format.model, primaries, transfer, flags});
    out.numbers(1, {format.blockSize[0] - 1, format.blockSize[1] - 1, 0, 0});
    out.numbers(8, {format.blockBytes});
    const uint32_t position = format.model == kModelYuv ? kHalfwayDown : 0;
    for (const Sample& sample : format.samples) {
        const bool isLinear = transfer > khronos::kLinear && sample.channel == kAlphaSample;
        const uint32_t qualifiers = sample.qualifiers | (isLinear ? uint32_t{kLinearSample} : 0);
        out.numbers(2, {sample.firstBit});
        out.numbers(1, {sample.bits - 1, sample.channel | qualifiers << 4});
        out.words({position, sample.lower, sample.upper});
    }
}

void writeAnimationData(ByteWriter& out, double framesPerSecond) {
    constexpr std::string_view kKey = "KTXanimData";
    // A frame of many ticks keeps three decimals of a rate such as 29.97.
    constexpr uint32_t kTicksPerFrame = 1000;
    constexpr uint32_t kLoopsForEver = 0;
    out.numbers(4, {kKey.size() + 1 + sizeof(AnimationData)});
    out.text(kKey);
    out.zeros(1);
    out.words({kTicksPerFrame, static_cast<uint32_t>(std::lround(framesPerSecond * kTicksPerFrame)), kLoopsForEver});
}

void writePreamble(ByteWriter& out, const Preamble& file) {
    const GpuTexture& shape = file.shape;
    out.text(kKtx2Signature);
    out.text(kKtxLineEnds);
    out.words({file.vkFormat, file.format.typeSize, shape.width, shape.height, shape.depth.value_or(0),
               shape.layers.value_or(0), shape.faces, file.levels, file.scheme});
    out.zeros(kHeaderBytes - kSectionIndexAt + size_t{file.levels} * kLevelEntryBytes);
    const auto descriptorAt = static_cast<uint32_t>(out.size());
    writeDescriptor(out, file.format, file.marks);
    const auto keysAt = static_cast<uint32_t>(out.size());
    // The keys must be in sorted order.
    if (file.framesPerSecond != 0)
        writeAnimationData(out, file.framesPerSecond);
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
    const Preamble file{.shape = texture,
                        .marks = heldMarks(texture),
                        .levels = static_cast<uint32_t>(texture.levels.size()),
                        .vkFormat = number,
                        .format = *findVkFormat(number)};
    return writeFile(file, [&](ByteWriter& out, uint32_t level) {
        const size_t start = out.size();
        for (const BlockImage& image : texture.levels[level])
            out.surface(image);
        return out.size() - start;
    });
}

VkFormat descriptorOfUastc(const UniversalTexture& texture) {
    UastcChannel channel = texture.hasAlpha ? kUastcRgba : kUastcRgb;
    if (texture.isNormalMap)
        channel = kUastcRrrg;
    return {.model = kModelUastc,
            .blockSize = {4, 4, 1},
            .blockBytes = 16,
            .samples = {{.bits = 128, .channel = channel, .upper = UINT32_MAX}}};
}

/// Each slice is a plane with one sample.
VkFormat descriptorOfEtc1s(const UniversalTexture& texture) {
    VkFormat format{.model = kModelEtc1s, .blockSize = {4, 4, 1}, .blockBytes = texture.hasAlpha ? kTwoEtc1sPlanes : 8};
    format.samples.push_back({.bits = 64, .channel = texture.isNormalMap ? kEtc1sRrr : kEtc1sRgb, .upper = UINT32_MAX});
    if (texture.hasAlpha)
        format.samples.push_back(
            {.firstBit = 64, .bits = 64, .channel = texture.isNormalMap ? kEtc1sGgg : kEtc1sAaa, .upper = UINT32_MAX});
    return format;
}

ByteBuffer globalDataOf(const UniversalTexture& texture, const etc1s::WrittenCodebooks& codebooks) {
    ByteWriter out;
    out.numbers(2, {codebooks.endpointCount, codebooks.selectorCount});
    out.numbers(4, {codebooks.endpoints.size(), codebooks.selectors.size(), codebooks.tables.size(), 0});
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
    for (const ByteBuffer* section : {&codebooks.endpoints, &codebooks.selectors, &codebooks.tables})
        out.bytes(*section);
    return out.take();
}

} // namespace

const GpuWriter kKtx2Writer{.extension = "ktx2", .check = check, .write = write, .heldMarks = heldMarks};

ByteBuffer writeKtx2(const UniversalTexture& texture, int zstandardLevel) {
    GpuTexture shape{.width = texture.extent.width, .height = texture.extent.height};
    shape.setImages(texture.images, texture.shape == Shape::Cubemap,
                    texture.shape == Shape::Array || texture.shape == Shape::Video);
    const VkFormat format = texture.codebooks ? descriptorOfEtc1s(texture) : descriptorOfUastc(texture);
    // KHR_texture_basisu wants no primaries for what is not colour.
    const Marks marks{.transfer = texture.isSrgb ? khronos::kSrgb : khronos::kLinear,
                      .primaries = texture.isSrgb ? khronos::kBt709 : khronos::kUnspecified};
    const Preamble file{.shape = shape,
                        .marks = marks,
                        .levels = texture.levels,
                        .format = format,
                        .scheme = texture.codebooks ? kBasisLz : kZstandard,
                        .framesPerSecond = texture.shape == Shape::Video ? texture.framesPerSecond : 0,
                        .globalData = texture.codebooks ? globalDataOf(texture, *texture.codebooks) : ByteBuffer()};
    return writeFile(file, [&](ByteWriter& out, uint32_t level) {
        ByteWriter plain;
        for (uint32_t image = 0; image < texture.images; ++image) {
            for (uint32_t inSurface = 0; inSurface < texture.slicesPerSurface(); ++inSurface)
                plain.bytes(texture.slice(image, level, inSurface).bytes);
        }
        const size_t inflated = texture.codebooks ? 0 : plain.size();
        out.bytes(texture.codebooks ? plain.take() : compressZstandard(plain.written(), zstandardLevel));
        return inflated;
    });
}

} // namespace texscope
