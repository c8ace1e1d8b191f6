// One function for each key that the specification defines, with a row in `kKnownKeys`.

#include "container/ktx2/layout.h"
#include "container/ktx2/rules.h"
#include "core/finding_code.h"
#include "core/text.h"
#include "document/reading/key_values.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace texscope::ktx2 {
namespace {

/// One entry under examination.
struct Entry {
    const Rules& rules;
    const Layout& layout;
    const KeyValue& stored;

    void require(bool holds, uint16_t id, std::string_view complaint) const {
        if (!holds)
            rules.error(id, stored.range, fmt::format("{} {}", asText(stored.key), complaint));
    }

    void warnIf(bool applies, uint16_t id, std::string_view remark) const {
        if (applies)
            rules.warning(id, stored.range, fmt::format("{} {}", asText(stored.key), remark));
    }

    [[nodiscard]] bool hasSize(uint16_t id, size_t size) const {
        require(stored.value.size() == size, id,
                fmt::format("has {}, but must have {}", counted(stored.value.size(), "byte"), size));
        return stored.value.size() == size;
    }

    /// The value without the zero byte in which it must end.
    [[nodiscard]] std::string_view text(uint16_t id) const {
        const bool isEnded = !stored.value.empty() && stored.value.back() == 0;
        require(isEnded, id, "must end in a zero byte, but has none");
        return asText(stored.value.first(stored.value.size() - (isEnded ? 1 : 0)));
    }

    void requireText(bool holds, uint16_t id, std::string_view text, std::string_view expected) const {
        require(holds, id,
                fmt::format("is “{}”, but must be {}", printable(asBytes(text), kMostKeyBytesQuoted), expected));
    }

    void requireNoVkFormat(uint16_t id) const {
        require(layout.header.vkFormat == 0, id,
                fmt::format("is only for files without a vkFormat, but this one is {}",
                            vkFormatName(layout.header.vkFormat)));
    }
};

bool hasKey(const Layout& layout, std::string_view key) {
    return std::ranges::any_of(layout.keyValues, [&](const KeyValue& entry) { return asText(entry.key) == key; });
}

/// Section 5.1. The value has a bit for each face.
void checkCubemapIncomplete(const Entry& entry) {
    const Header& header = entry.layout.header;
    if (!entry.hasSize(7106, 1) && entry.stored.value.empty())
        return;
    const uint8_t mask = entry.stored.value[0];
    const auto faces = static_cast<uint32_t>(std::popcount(bitsOf(mask, 0, kFacesOfCubemap)));
    entry.require(mask >> kFacesOfCubemap == 0, 7101,
                  fmt::format("is 0x{:02X}, but only its low six bits may be set", mask));
    entry.warnIf(faces == kFacesOfCubemap, 7102, "names all six faces, so this should be a plain cubemap");
    entry.require(faces != 0, 7103, "names no face, but must name at least one");
    entry.require(faces == 0 || header.layers % faces == 0, 7104,
                  fmt::format("names {}, so layerCount must be a multiple of that, but is {}", counted(faces, "face"),
                              header.layers.value));
    entry.rules.requireEqual(7105, "faceCount", header.faces, 1, "with KTXcubemapIncomplete");
    entry.rules.requireEqual(3008, "pixelHeight", header.height, header.width,
                             "like the width, in an incomplete cubemap");
    entry.rules.requireEqual(3013, "pixelDepth", header.depth, 0, "in an incomplete cubemap");
}

/// Section 5.2.
void checkOrientation(const Entry& entry) {
    constexpr std::array<std::string_view, 3> kLetters = {"rl", "du", "oi"};
    const Header& header = entry.layout.header;
    const size_t flatAxes = header.height != 0 ? 2 : 1;
    const size_t axes = header.depth != 0 ? 3 : flatAxes;
    const std::string_view text = entry.text(7107);
    entry.requireText(text.size() == axes, 7108, text, counted(axes, "letter") + ", one for each axis");
    for (size_t axis = 0; axis < std::min(text.size(), axes); ++axis)
        entry.requireText(kLetters[axis].find(text[axis]) != std::string_view::npos, 7109, text,
                          fmt::format("{} or {} in place {}", kLetters[axis][0], kLetters[axis][1], axis + 1));
}

/// Section 5.3.1. The value is glInternalformat, glFormat and glType.
void checkGlFormat(const Entry& entry) {
    entry.requireNoVkFormat(7111);
    if (entry.hasSize(7110, 12) && (entry.layout.isCompressed() || entry.layout.model() >= kModelBc1))
        entry.require(load<uint64_t>(&entry.stored.value[4]) == 0, 7112,
                      "gives a glFormat or glType, but both must be 0 for compressed blocks");
}

/// Section 5.3.2.
void checkDxgiFormat(const Entry& entry) {
    entry.requireNoVkFormat(7114);
    std::ignore = entry.hasSize(7113, 4);
}

/// Section 5.3.3.
void checkMetalFormat(const Entry& entry) {
    entry.requireNoVkFormat(7116);
    std::ignore = entry.hasSize(7115, 4);
}

/// Section 5.4.
void checkSwizzle(const Entry& entry) {
    const std::string_view text = entry.text(7117);
    entry.requireText(text.size() == 4, 7118, text, "four characters");
    entry.requireText(text.find_first_not_of("rgba01") == std::string_view::npos, 7119, text,
                      "made of r, g, b, a, 0 and 1");
    entry.warnIf(entry.layout.format != nullptr && entry.layout.format->isDepthOrStencil(), 7121,
                 "has no effect on a depth or stencil format");
}

/// Section 5.5.
void checkWriter(const Entry& entry) {
    const std::string_view text = entry.text(7122);
    entry.requireText(isUtf8(asBytes(text)), 7123, text, "UTF-8");
}

/// Section 5.6.
void checkWriterParameters(const Entry& entry) {
    const std::string_view text = entry.text(7126);
    entry.requireText(isUtf8(asBytes(text)), 7127, text, "UTF-8");
}

/// Section 5.8.
void checkAnimation(const Entry& entry) {
    std::ignore = entry.hasSize(7128, sizeof(AnimationData));
    entry.require(entry.layout.header.layers != 0, 7129, "is only for arrays, but layerCount is 0");
}

/// Section 5.7.
void checkAstcDecodeMode(const Entry& entry) {
    const Layout& layout = entry.layout;
    const std::string_view text = entry.text(7131);
    entry.requireText(text == "rgb9e5" || text == "unorm8", 7132, text, "rgb9e5 or unorm8");
    const bool isAstc = !layout.descriptor || layout.model() == kModelAstc;
    entry.warnIf(!isAstc, 7134, "has no effect, since the texture is not ASTC");
    const bool isLdr = layout.format != nullptr && (layout.format->isSrgb || layout.format->hasSrgbTwin);
    entry.requireText(!isAstc || isLdr || text != "unorm8", 7133, text, "rgb9e5 for HDR");
    entry.warnIf(layout.descriptor && layout.descriptor->transfer == khronos::kSrgb, 7135, "has no effect on sRGB");
}

/// As Khronos's validator checks it. The value is a scale and an offset, as floats.
void checkMapRange(const Entry& entry) {
    if (const auto& descriptor = entry.layout.descriptor) {
        const auto isScalable = [&](const StoredSample& s) {
            return descriptor->transfer == khronos::kLinear || (s.qualifiers & (kLinearSample | kFloatSample)) != 0;
        };
        entry.require(std::ranges::all_of(descriptor->samples, isScalable), 7137,
                      "is only for linear or float samples, but these are neither");
    }
    if (!entry.hasSize(7136, 8))
        return;
    const auto [scale, offset] = load<std::array<float, 2>>(entry.stored.value.data());
    entry.require(std::isfinite(scale), 7138, fmt::format("has the scale {}, which must be finite", scale));
    entry.require(std::isfinite(offset), 7139, fmt::format("has the offset {}, which must be finite", offset));
}

struct KnownKey {
    std::string_view key;
    void (*check)(const Entry&);
};

constexpr auto kKnownKeys = std::to_array<KnownKey>({
    {.key = "KTXcubemapIncomplete", .check = checkCubemapIncomplete},
    {.key = "KTXorientation", .check = checkOrientation},
    {.key = "KTXglFormat", .check = checkGlFormat},
    {.key = "KTXdxgiFormat__", .check = checkDxgiFormat},
    {.key = "KTXmetalPixelFormat", .check = checkMetalFormat},
    {.key = "KTXswizzle", .check = checkSwizzle},
    {.key = "KTXwriter", .check = checkWriter},
    {.key = "KTXwriterScParams", .check = checkWriterParameters},
    {.key = "KTXanimData", .check = checkAnimation},
    {.key = "KTXastcDecodeMode", .check = checkAstcDecodeMode},
    {.key = "KTXmapRange", .check = checkMapRange},
});

void checkCombinations(const Rules& rules, const Layout& layout) {
    const ByteRange section =
        layout.header.keyValues.length != 0 ? layout.header.keyValues.range() : layout.header.keyValues.length.range;
    if (hasKey(layout, "KTXanimData") && hasKey(layout, "KTXcubemapIncomplete"))
        rules.error(7130, section, "KTXanimData and KTXcubemapIncomplete are both present, but exclude each other");
    if (hasKey(layout, "KTXwriter") || !section.fitsIn(layout.file.size()))
        return;
    if (hasKey(layout, "KTXwriterScParams"))
        rules.error(7124, section, "KTXwriter is missing, but KTXwriterScParams needs it");
    else
        rules.note(7125, section, "KTXwriter is missing, so nothing says which tool wrote the file");
}

} // namespace

void checkMetadata(DocumentBuilder& builder, const Layout& layout) {
    const Rules rules(builder, FindingCode::Ktx2Metadata);
    for (const KeyValue& stored : layout.keyValues) {
        const std::string_view key = asText(stored.key);
        if (const auto* known = std::ranges::find(kKnownKeys, key, &KnownKey::key); known != kKnownKeys.end())
            known->check({rules, layout, stored});
        else if (key.starts_with("KTX") || key.starts_with("ktx"))
            rules.error(7009, stored.range,
                        fmt::format("the key “{}” is not defined, but keys that begin with KTX are reserved",
                                    printable(stored.key, kMostKeyBytesQuoted)));
        else
            rules.note(7010, stored.range,
                       fmt::format("the key “{}” is a tool's own", printable(stored.key, kMostKeyBytesQuoted)));
    }
    checkCombinations(rules, layout);
}

} // namespace texscope::ktx2
