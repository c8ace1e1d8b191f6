// A DDS file names its format in one of two ways. The old pixel format is read by more programs, and alone can say
// "luminance" or name one of crunch's swizzles. The DX10 header alone can say "array", "sRGB" or any alpha mode. The
// old one is written unless the DX10 header says more, and a channel layout outranks the other marks, since a picture
// is unusable without it.

#include "blocks/bc/bc4.h"
#include "container/container.h"
#include "container/dds/dds.h"
#include "container/dds/header.h"
#include "core/text.h"
#include "document/format_codes/format_codes.h"
#include "document/format_codes/stand_ins.h"
#include "document/writing/byte_writer.h"
#include "document/writing/gpu_texture.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

using namespace dds;

/// The DXGI numbers after it are those of ASTC, which Direct3D does not have.
constexpr uint32_t kLastOfficialFormat = 132;

uint32_t flagsIf(bool holds, uint32_t flags) {
    return holds ? flags : 0;
}

/// A DDS_PIXELFORMAT, and the marks that it stands for.
struct OldPixelFormat {
    uint32_t flags = kHasFourCc;
    std::string_view fourCc{};
    uint32_t bitCount = 0;
    std::array<uint32_t, 4> masks{};
    Marks held{};
};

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

/// Crunch and ATI's tools write these four letters in the place of the bit count.
std::optional<std::string_view> lettersOfLayout(const BlockFormat& format, ChannelLayout layout) {
    if (&format == &kBc3Format)
        return fourCcOfLayout(layout);
    if (&format == &kBc5Format && layout == kNormalInRedAndGreen)
        return "A2XY";
    return std::nullopt;
}

std::optional<OldPixelFormat> namedByFourCc(const BlockFormat& format, const Marks& marks) {
    // The FourCCs of formats that Direct3D lacks are private ones, which few programs read.
    if (dxgiNumberOf(format).linear == 0 || codesOf(format)->fourCcs[0].empty())
        return std::nullopt;
    OldPixelFormat name{.fourCc = codesOf(format)->fourCcs[0]};
    const ChannelLayout layout{effectOf(marks.layout.swizzle, format), marks.layout.coding};
    if (const std::optional<std::string_view> letters = lettersOfLayout(format, layout)) {
        name.bitCount = load<uint32_t>(asBytes(*letters).data());
        name.held.layout = marks.layout;
        return name;
    }
    if (marks.alphaMode == AlphaMode::Premultiplied && (name.fourCc == "DXT3" || name.fourCc == "DXT5")) {
        name.fourCc = name.fourCc == "DXT3" ? "DXT2" : "DXT4";
        name.held.alphaMode = AlphaMode::Premultiplied;
    }
    return name;
}

std::optional<OldPixelFormat> namedByMasks(const BlockFormat& format, const Marks& marks) {
    OldPixelFormat name{.flags = kHasColorMasks, .bitCount = format.blockBytes * 8};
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
    name.flags |= flagsIf(name.masks[kAlpha] != 0, kHasAlphaMask);
    return name;
}

/// Empty if the DX10 header is to be written, or if the old one has no name for the format.
std::optional<OldPixelFormat> oldPixelFormatOf(const GpuTexture& texture) {
    const BlockFormat& format = *texture.format;
    const Marks& marks = texture.marks;
    const std::optional<OldPixelFormat> name =
        format.isCompressed() ? namedByFourCc(format, marks) : namedByMasks(format, marks);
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
    if (!oldPixelFormatOf(texture) && dxgiNumberOf(*texture.format).linear == 0)
        return refuse("");
    if (texture.layers && texture.depth)
        return refuse("an array of volumes in ");
    return {};
}

Marks heldMarks(const GpuTexture& texture) {
    if (const std::optional<OldPixelFormat> name = oldPixelFormatOf(texture))
        return name->held;
    const bool isSrgb = texture.marks.isSrgb() && dxgiNumberOf(*texture.format).srgb != 0;
    return {.alphaMode = texture.marks.alphaMode, .transfer = isSrgb ? khronos::kSrgb : khronos::kLinear};
}

/// The DDS_ALPHA_MODE of miscFlags2. Straight alpha stays "unknown", because D3DX refuses any other value there.
uint32_t numberOf(AlphaMode mode) {
    switch (mode) {
    case AlphaMode::Premultiplied:
        return kPremultipliedAlpha;
    case AlphaMode::Opaque:
        return kOpaqueAlpha;
    case AlphaMode::Custom:
        return kCustomAlpha;
    case AlphaMode::Straight:
        break;
    }
    return kUnknownAlpha;
}

void writePixelFormat(ByteWriter& out, const OldPixelFormat& name) {
    out.words({kPixelFormatSize, name.flags});
    out.text(name.fourCc);
    out.zeros(4 - name.fourCc.size());
    out.words({name.bitCount, name.masks[kRed], name.masks[kGreen], name.masks[kBlue], name.masks[kAlpha]});
}

void writeHeader(ByteWriter& out, const GpuTexture& texture) {
    const std::optional<OldPixelFormat> oldFormat = oldPixelFormatOf(texture);
    const auto levels = static_cast<uint32_t>(texture.levels.size());
    const bool isCompressed = texture.format->isCompressed();
    const bool isCube = texture.faces == kFacesOfCubemap;
    const bool isVolume = texture.depth.has_value();
    out.text(kDdsSignature);
    const uint32_t flags = kAlwaysSet | (isCompressed ? kHasSize : kHasPitch) | flagsIf(levels > 1, kHasMips) |
                           flagsIf(isVolume, kHasDepth);
    const auto pitchOrSize =
        static_cast<uint32_t>(texture.format->bytesFor(texture.width, isCompressed ? texture.height : 1));
    out.words({kHeaderSize, flags, texture.height, texture.width, pitchOrSize, texture.depth.value_or(0), levels});
    out.zeros(kReservedBytes);
    writePixelFormat(out, oldFormat.value_or(OldPixelFormat{.fourCc = "DX10"}));
    const uint32_t caps = kTexture | flagsIf(levels > 1, kMipmap) | flagsIf(levels > 1 || isCube || isVolume, kComplex);
    const uint32_t shapeCaps = flagsIf(isCube, kAllSixFaces) | flagsIf(isVolume, kVolume);
    out.words({caps, shapeCaps, 0, 0, 0});
    if (!oldFormat)
        out.words({dxgiNumberOf(*texture.format).pick(texture.marks.isSrgb()), isVolume ? kTexture3d : kTexture2d,
                   flagsIf(isCube, kCubeFlag), texture.layers.value_or(1), numberOf(texture.marks.alphaMode)});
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

const GpuWriter kDdsWriter{.extension = "dds", .check = check, .write = write, .heldMarks = heldMarks};

} // namespace texscope
