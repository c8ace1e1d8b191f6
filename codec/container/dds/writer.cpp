// A DDS file names its format in one of two ways. The old pixel format is read by more programs, and alone can say
// "luminance" or name one of crunch's swizzles. The DX10 header alone can say "array", "sRGB" or any alpha mode. The
// old one is written unless the DX10 header says more, and a channel layout outranks the other marks, since a picture
// is unusable without it.
#include "blocks/bc/bc4.h"
#include "container/container.h"
#include "container/dds/dds.h"
#include "container/dds/header.h"
#include "document/format_codes/format_codes.h"
#include "document/format_codes/stand_ins.h"
#include "document/writing/byte_writer.h"
#include "document/writing/gpu_texture.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

using namespace dds;

constexpr uint32_t kLastOfficialFormat = 132;

uint32_t when(bool holds, uint32_t flags) {
    return holds ? flags : 0;
}

/// A DDS_PIXELFORMAT, and the marks that it stands for.
struct OldName {
    uint32_t flags = kHasFourCc;
    std::string_view fourCc{};
    uint32_t bitCount = 0;
    std::array<uint32_t, 4> masks{};
    Marks held{};
};

/// Crunch and ATI's tools write these letters in the place of the bit count.
struct NamedLayout {
    const BlockFormat* format;
    std::array<char, 4> letters;
    ChannelLayout layout;
};

constexpr auto kNamedLayouts = std::to_array<NamedLayout>(
    {{&kBc3Format, {'C', 'C', 'x', 'Y'}, {kNoSwizzle, ChannelCoding::CrunchYcc}},
     {&kBc3Format, {'x', 'G', 'x', 'R'}, {{kAlpha, kGreen, kZero, kOne}, ChannelCoding::NormalXy}},
     {&kBc3Format, {'x', 'G', 'B', 'R'}, {{kAlpha, kGreen, kBlue, kOne}}},
     {&kBc3Format, {'A', 'G', 'B', 'R'}, {{kAlpha, kGreen, kBlue, kRed}}},
     {&kBc3Format, {'R', 'x', 'B', 'G'}, {{kRed, kAlpha, kBlue, kOne}}},
     {&kBc3Format, {'R', 'B', 'x', 'G'}, {{kRed, kAlpha, kGreen, kOne}}},
     {&kBc3Format, {'x', 'R', 'B', 'G'}, {{kGreen, kAlpha, kBlue, kOne}}},
     {&kBc3Format, {'R', 'G', 'x', 'B'}, {{kRed, kGreen, kAlpha, kOne}}},
     {&kBc5Format, {'A', '2', 'X', 'Y'}, {{kRed, kGreen, kZero, kOne}, ChannelCoding::NormalXy}}});

/// Direct3D 9's formats. Masks can describe any order of channels, but most readers know only these.
constexpr auto kColorFormats = std::to_array<const char*>(
    {"R8G8B8A8_UNORM", "B8G8R8A8_UNORM", "B8G8R8X8_UNORM", "B8G8R8_UNORM", "R5G6B5_UNORM_PACK16",
     "A1R5G5B5_UNORM_PACK16", "X1R5G5B5_UNORM_PACK16", "A4R4G4B4_UNORM_PACK16", "X4R4G4B4_UNORM_PACK16",
     "R3G3B2_UNORM_PACK8", "A8R3G3B2_UNORM_PACK16"});
constexpr auto kLuminanceFormats =
    std::to_array<const char*>({"R8_UNORM", "R16_UNORM", "R8A8_UNORM", "R8G8_UNORM", "A4R4_UNORM_PACK8"});

bool isAmong(const BlockFormat& format, std::span<const char* const> names) {
    return std::ranges::any_of(names, [&](const char* name) { return &plainFormatNamed(name) == &format; });
}

/// Zeros if Direct3D has no such format.
FormatNumber dxgiNumberOf(const BlockFormat& format) {
    const FormatCodes* codes = codesOf(format);
    return codes != nullptr && codes->dxgi.linear <= kLastOfficialFormat ? codes->dxgi : FormatNumber{};
}

std::optional<OldName> fourCcName(const BlockFormat& format, const Marks& marks) {
    // The FourCCs of formats that Direct3D lacks are private ones, which few programs read.
    if (dxgiNumberOf(format).linear == 0 || codesOf(format)->fourCcs.empty())
        return std::nullopt;
    OldName name{.fourCc = codesOf(format)->fourCcs.substr(0, 4)};
    const ChannelLayout layout{effectOf(marks.layout.swizzle, format), marks.layout.coding};
    for (const NamedLayout& named : kNamedLayouts) {
        if (named.format == &format && named.layout == layout) {
            name.bitCount = std::bit_cast<uint32_t>(named.letters);
            name.held.layout = marks.layout;
            return name;
        }
    }
    if (marks.alphaMode == AlphaMode::Premultiplied && (name.fourCc == "DXT3" || name.fourCc == "DXT5")) {
        name.fourCc = name.fourCc == "DXT3" ? "DXT2" : "DXT4";
        name.held.alphaMode = AlphaMode::Premultiplied;
    }
    return name;
}

std::optional<OldName> maskName(const BlockFormat& format, const Marks& marks) {
    OldName name{.flags = kHasColorMasks, .bitCount = format.blockBytes * 8};
    // Luminance is in red. Its alpha is the format's other channel, if it has one.
    const auto alpha = static_cast<uint8_t>(format.channels == 1 ? kOne : format.channels - 1);
    const bool isLuminance = isAmong(format, kLuminanceFormats) &&
                             effectOf(marks.layout.swizzle, format) == Swizzle{kRed, kRed, kRed, alpha};
    if (!isLuminance && !isAmong(format, kColorFormats))
        return std::nullopt;
    for (const Component& field : fieldsOf(format)) {
        const unsigned channel = isLuminance && field.channel == alpha ? kAlpha : field.channel;
        name.masks[channel] = ((1U << field.bits) - 1) << field.firstBit;
    }
    if (isLuminance) {
        name.flags = kIsLuminance;
        name.held.layout.swizzle = marks.layout.swizzle;
    }
    name.flags |= when(name.masks[kAlpha] != 0, kHasAlphaMask);
    return name;
}

/// Empty if the DX10 header is to be written, or if the old one has no name for the format.
std::optional<OldName> oldNameOf(const GpuTexture& texture) {
    const BlockFormat& format = *texture.format;
    const Marks& marks = texture.marks;
    const std::optional<OldName> name = format.isCompressed() ? fourCcName(format, marks) : maskName(format, marks);
    if (!name || texture.layers)
        return std::nullopt;
    const FormatNumber dxgi = dxgiNumberOf(format);
    const bool extensionSaysMore =
        (marks.isSrgb() && dxgi.srgb != 0) || (marks.alphaMode != name->held.alphaMode && dxgi.linear != 0);
    return extensionSaysMore && name->held.layout.isPlain() ? std::nullopt : name;
}

Status check(const GpuTexture& texture) {
    const auto refuse = [&](std::string_view what) {
        return cannotHold(texture, fmt::format("DDS cannot hold {}{}", what, texture.format->name));
    };
    if (!oldNameOf(texture) && dxgiNumberOf(*texture.format).linear == 0)
        return refuse("");
    if (texture.layers && texture.depth)
        return refuse("an array of volumes in ");
    return {};
}

Marks heldMarks(const GpuTexture& texture) {
    if (const std::optional<OldName> name = oldNameOf(texture))
        return name->held;
    const bool isSrgb = texture.marks.isSrgb() && dxgiNumberOf(*texture.format).srgb != 0;
    return {.alphaMode = texture.marks.alphaMode, .transfer = isSrgb ? khronos::kSrgb : khronos::kLinear};
}

/// The DDS_ALPHA_MODE of miscFlags2. Straight alpha stays "unknown", because D3DX refuses any other value there.
uint32_t numberOf(AlphaMode mode) {
    switch (mode) {
    case AlphaMode::Premultiplied:
        return 2;
    case AlphaMode::Opaque:
        return 3;
    case AlphaMode::Custom:
        return 4;
    case AlphaMode::Straight:
        break;
    }
    return 0;
}

void writePixelFormat(ByteWriter& out, const OldName& name) {
    out.words({kPixelFormatSize, name.flags});
    out.text(name.fourCc);
    out.zeros(4 - name.fourCc.size());
    out.words({name.bitCount, name.masks[kRed], name.masks[kGreen], name.masks[kBlue], name.masks[kAlpha]});
}

void writeHeader(ByteWriter& out, const GpuTexture& texture) {
    const std::optional<OldName> oldName = oldNameOf(texture);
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
    writePixelFormat(out, oldName.value_or(OldName{.fourCc = "DX10"}));
    out.words({kTexture | when(levels > 1, kMipmap) | when(levels > 1 || isCube || isVolume, kComplex),
               when(isCube, kAllSixFaces) | when(isVolume, kVolume), 0, 0, 0});
    if (!oldName)
        out.words({dxgiNumberOf(*texture.format).pick(texture.marks.isSrgb()), isVolume ? kTexture3d : kTexture2d,
                   when(isCube, kCubeFlag), texture.layers.value_or(1), numberOf(texture.marks.alphaMode)});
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

const GpuWriter kDdsWriter{"dds", check, write, heldMarks};

} // namespace texscope
