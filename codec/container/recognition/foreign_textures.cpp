#include "container/recognition/foreign_textures.h"

#include "core/text.h"
#include "document/reading/field_reader.h"

#include <algorithm>

namespace texscope {
namespace {

using namespace std::string_view_literals;

struct Kind {
    std::string_view signature;
    std::string_view name;
};

constexpr std::string_view kBlizzard = "a Blizzard texture (BLP)";
constexpr std::string_view kGodot3 = "a Godot 3 texture";
constexpr std::string_view kGodot4 = "a Godot 4 texture";
constexpr std::string_view kGli = "a GLI texture (KMG)";
constexpr std::string_view kDreamcast = "a Dreamcast texture, which shares only its extension with PowerVR's .pvr";
constexpr std::string_view kGameCube = "a GameCube or Wii texture";
constexpr std::string_view kXbox = "an Xbox resource file (XPR)";

constexpr auto kKinds = std::to_array<Kind>({
    {.signature = "VTF\0"sv, .name = "a Valve texture (VTF)"},
    {.signature = "BLP0", .name = kBlizzard},
    {.signature = "BLP1", .name = kBlizzard},
    {.signature = "BLP2", .name = kBlizzard},
    {.signature = "GDST", .name = kGodot3},
    {.signature = "GD3T", .name = kGodot3},
    {.signature = "GDAT", .name = kGodot3},
    {.signature = "GST2", .name = kGodot4},
    {.signature = "GSTL", .name = kGodot4},
    {.signature = "\xABKIM 1", .name = kGli},
    {.signature = "UUUUUUUUUUUU\x01\x02\x03\x04", .name = kGli},
    {.signature = "GBIX", .name = kDreamcast},
    {.signature = "PVRT", .name = kDreamcast},
    {.signature = "GCIX", .name = kGameCube},
    {.signature = "GVRT", .name = kGameCube},
    {.signature = "\x00\x20\xAF\x30"sv, .name = kGameCube},
    {.signature = "Gfx2", .name = "a Wii U texture (GTX)"},
    {.signature = "BNTX", .name = "a Nintendo Switch texture (BNTX)"},
    {.signature = "TIM2", .name = "a PlayStation 2 texture (TIM2)"},
    {.signature = "MIG.00.1PSP", .name = "a PlayStation Portable texture (GIM)"},
    {.signature = "GXT\0"sv, .name = "a PlayStation Vita texture (GXT)"},
    {.signature = "GNF ", .name = "a PlayStation 4 texture (GNF)"},
    {.signature = "XPR0", .name = kXbox},
    {.signature = "XPR2", .name = kXbox},
    {.signature = "UnityFS\0"sv, .name = "a Unity bundle, which may hold textures"},
});

/// Every one of these kinds has a zero byte early on, which a text that begins with the same letters has not.
bool isBinary(Bytes head) {
    return std::ranges::count(clip(head, {0, 64}), 0) != 0;
}

/// XNB holds any asset of XNA or MonoGame. It first names the code that reads it, unless it is compressed.
std::string_view kindOfXnb(Bytes head) {
    constexpr size_t kFlagsOffset = 5;
    constexpr uint8_t kCompressedFlags = 0xC0;
    if (head.size() > kFlagsOffset && (head[kFlagsOffset] & kCompressedFlags) != 0)
        return "a compressed XNA asset (XNB), which may be a texture";
    const std::string_view start = asText(clip(head, {0, 64}));
    return start.find("Content.Texture") != std::string_view::npos ? "an XNA texture (XNB)" : "";
}

/// GTF has no signature, so its big-endian header and the first texture's attributes must all be likely.
bool isGtf(Bytes head) {
    constexpr uint64_t kAlignment = 128;
    constexpr uint64_t kFormatMark = 0x80;
    FieldReader reader(head, 0, nullptr, std::endian::big);
    const uint64_t majorVersion = reader.number("version", 4) >> 24;
    reader.number("size", 4);
    const uint64_t textures = reader.number("numTexture", 4);
    reader.number("id", 4);
    const uint64_t offset = reader.number("offsetToTex", 4);
    const uint64_t size = reader.number("textureSize", 4);
    const uint64_t format = reader.number("format", 1);
    reader.number("mipmap", 1);
    const uint64_t dimensions = reader.number("dimension", 1);
    return (majorVersion == 1 || majorVersion == 2) && textures >= 1 && textures <= UINT8_MAX && offset != 0 &&
           offset % kAlignment == 0 && size != 0 && (format & kFormatMark) != 0 && dimensions >= 1 && dimensions <= 3;
}

} // namespace

std::string_view foreignTextureKind(Bytes head) {
    if (!isBinary(head))
        return {};
    for (const Kind& kind : kKinds) {
        if (asText(head).starts_with(kind.signature))
            return kind.name;
    }
    if (asText(head).starts_with("XNB"))
        return kindOfXnb(head);
    return isGtf(head) ? "a PlayStation 3 texture (GTF)" : "";
}

} // namespace texscope
