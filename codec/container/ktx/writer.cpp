// reader.cpp has the layout.

#include "container/ktx/gl_names.h"
#include "container/ktx/ktx.h"
#include "core/finding_code.h"
#include "document/format_codes/format_codes.h"
#include "document/writing/byte_writer.h"
#include "document/writing/gpu_texture.h"

#include <fmt/core.h>

namespace texscope {
namespace {

constexpr size_t kRowAlignment = 4;

Status check(const GpuTexture& texture) {
    if (!glNameOf(*texture.format, texture.marks)) {
        // KTX2's own check cannot be asked, since it asks this one for its advice.
        const FormatCodes* codes = codesOf(*texture.format);
        const bool hasVulkanFormat = codes != nullptr && codes->vulkan.linear != 0;
        return unsupported(FindingCode::ContainerCannotHold,
                           fmt::format("KTX cannot hold {}, which has no OpenGL format{}", texture.format->name,
                                       hasVulkanFormat ? "; .ktx2 can" : ""));
    }
    // A level's size is stored in 32 bits. The extra column is the most that padding adds.
    const uint64_t images = uint64_t{texture.layers.value_or(1)} * texture.faces * texture.depth.value_or(1);
    if (texture.format->gpuBytesFor(texture.width + 1, texture.height) * images > UINT32_MAX)
        return unsupported(FindingCode::ContainerCannotHold, "KTX cannot hold a level of 4 GiB; .ktx2 can");
    return {};
}

/// The texture has passed `check`.
GlName nameOf(const GpuTexture& texture) {
    return glNameOf(*texture.format, withOpacityInSwizzle(texture.marks)).value_or(GlName{});
}

Marks heldMarks(const GpuTexture& texture) {
    const Marks wanted = withOpacityInSwizzle(texture.marks);
    return {.transfer = nameOf(texture).isSrgb ? khronos::kSrgb : khronos::kLinear,
            .xFlipped = wanted.xFlipped,
            .yFlipped = wanted.yFlipped,
            .zFlipped = wanted.zFlipped,
            .layout = {wanted.layout.swizzle}};
}

void writeHeader(ByteWriter& out, const GpuTexture& texture) {
    const GlName name = nameOf(texture);
    out.text(kKtxSignature);
    out.text(kKtxLineEnds);
    out.words({kKtxOrderMark, name.type, name.typeSize, name.format, name.internalFormat, name.baseFormat,
               texture.width, texture.height, texture.depth.value_or(0), texture.layers.value_or(0), texture.faces,
               static_cast<uint32_t>(texture.levels.size()), 0});
    const size_t start = out.size();
    const Marks marks = heldMarks(texture);
    const std::string axes = marks.orientation(true);
    out.keyValue("KTXorientation",
                 fmt::format("S={},T={}{}", axes[0], axes[1], texture.depth ? fmt::format(",R={}", axes[2]) : ""));
    // KTX has no key of its own for a swizzle, so it borrows that of KTX2.
    if (marks.layout.swizzle != kNoSwizzle && !name.isLuminance)
        out.keyValue("KTXswizzle", lettersOf(marks.layout.swizzle));
    out.patch(start - 4, static_cast<uint32_t>(out.size() - start));
}

ByteBuffer write(const GpuTexture& texture) {
    ByteWriter out;
    writeHeader(out, texture);
    // A lone cubemap states the size of one face, and anything else that of the level.
    const size_t divisor = texture.layers ? 1 : texture.faces;
    for (const std::vector<BlockImage>& images : texture.levels) {
        out.words({0});
        const size_t start = out.size();
        for (const BlockImage& image : images)
            out.surface(image, kRowAlignment);
        out.patch(start - 4, static_cast<uint32_t>((out.size() - start) / divisor));
    }
    return out.take();
}

} // namespace

const GpuWriter kKtxWriter{.extension = "ktx", .check = check, .write = write, .heldMarks = heldMarks};

} // namespace texscope
