// The rules between a model and its KTX2 images. What KHR_texture_basisu demands of an image by itself is in
// ktx2/gltf_rules.cpp.

#include "container/gltf/rules.h"

#include "container/recognition/wide_text.h"
#include "core/finding_code.h"
#include "core/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::gltf {
namespace {

// A sampler has OpenGL's numbers.
constexpr uint64_t kFirstMipFilter = 9984;
constexpr uint64_t kClampToEdge = 33071;

/// KHR_texture_basisu asks for a whole chain where mips are sampled. glTF 2.0, "Non-power-of-two Textures", has the
/// other rule.
void checkSampler(DocumentBuilder& builder, const Sampler& sampler, size_t texture, const EmbeddedTexture& embedded) {
    const Document& image = **embedded.document;
    const ByteRange place = embedded.inFile(image.sizeFields);
    // Without a filter the viewer chooses, and most choose mips.
    const bool wantsMips = sampler.minFilter.value_or(kFirstMipFilter) >= kFirstMipFilter;
    const bool repeats = sampler.wrapS != kClampToEdge || sampler.wrapT != kClampToEdge;
    if (wantsMips && image.levels < image.fullChain())
        builder.report(FindingCode::GltfSampler,
                       fmt::format("{}: texture {} {}, but the image has no whole chain of them", embedded.name,
                                   texture, sampler.minFilter ? "is sampled with mips" : "may be sampled with mips"),
                       place);
    if ((wantsMips || repeats) && !(std::has_single_bit(image.width) && std::has_single_bit(image.height)))
        builder.report(FindingCode::GltfSampler,
                       fmt::format("{}: texture {} {}, which WebGL 1 cannot do at {}×{}", embedded.name, texture,
                                   repeats ? "repeats" : "has mips", image.width, image.height),
                       place);
}

bool hasAlpha(const Document& image) {
    return std::ranges::any_of(image.slices, [](const Slice& slice) { return slice.content != SliceContent::Color; });
}

/// KHR_texture_basisu, "Additional requirements": colour must be marked as sRGB, and other data as linear.
void checkSlot(DocumentBuilder& builder, const Slot& slot, const EmbeddedTexture& embedded) {
    const Document& image = **embedded.document;
    if (slot.content == SlotContent::Alpha) {
        if (image.payload && !hasAlpha(image))
            builder.report(FindingCode::GltfNoAlpha,
                           fmt::format("{}: it has no alpha, which is all that {} reads", embedded.name, slot.name),
                           embedded.reference);
    } else if (image.isSrgb != (slot.content == SlotContent::Color)) {
        builder.report(FindingCode::Gltf,
                       fmt::format("{}: it is marked as {}, but serves as {}, which must be {}", embedded.name,
                                   image.isSrgb ? "sRGB" : "linear", slot.name, image.isSrgb ? "linear" : "sRGB"),
                       embedded.reference);
    }
}

} // namespace

// RFC 8259, section 8.1, to which glTF 2.0 refers: JSON is UTF-8, and a parser may pass over a byte-order mark.
void checkEncoding(DocumentBuilder& builder, ByteRange place) {
    constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";
    const Bytes text = clip(builder.file(), place);
    if (const std::optional<WideEncoding> wide = wideEncodingOf(text))
        builder.report(FindingCode::GltfEncoding,
                       fmt::format("the JSON is saved as {}, but must be UTF-8", wide->name()),
                       {place.offset, wide->unitBytes});
    else if (asText(text).starts_with(kUtf8Mark))
        builder.reportLowered(FindingCode::GltfEncoding,
                              "the JSON begins with a byte-order mark, which it should not have",
                              {place.offset, kUtf8Mark.size()});
}

// KHR_texture_basisu, "glTF Schema Updates" and "Using Without a Fallback".
void checkModel(DocumentBuilder& builder, const Model& model, ByteRange place) {
    for (size_t i = 0; i < model.textures.size(); ++i) {
        const Texture& texture = model.textures[i];
        const auto require = [&](bool holds, std::string_view otherwise) {
            if (!holds)
                builder.report(FindingCode::Gltf, fmt::format("texture {} {}", i, otherwise), place);
        };
        const auto isKtx2 = [&](Index image) {
            return image && *image < model.images.size() && model.images[*image].mimeType == "image/ktx2";
        };
        require(!isKtx2(texture.fallback), "names a KTX2 image as its source, and not through KHR_texture_basisu");
        if (!texture.ktx2Image)
            continue;
        require(model.usesExtension, "has KHR_texture_basisu, but extensionsUsed does not list it");
        require(texture.fallback || model.requiresExtension,
                "has no fallback image, but extensionsRequired does not list KHR_texture_basisu");
        require(!texture.sampler || *texture.sampler < model.samplers.size(), "names a sampler that does not exist");
        require(*texture.ktx2Image < model.images.size(), "names an image that does not exist");
        if (*texture.ktx2Image < model.images.size()) {
            const ImageEntry& image = model.images[*texture.ktx2Image];
            require(isKtx2(texture.ktx2Image) || (image.mimeType.empty() && !image.view),
                    "has an image whose mimeType is not image/ktx2");
        }
    }
}

void checkUses(DocumentBuilder& builder, const Model& model, uint64_t image, const EmbeddedTexture& embedded) {
    if (!embedded.document || (*embedded.document)->codec.empty())
        return;
    for (size_t i = 0; i < model.textures.size(); ++i) {
        const Texture& texture = model.textures[i];
        if (texture.ktx2Image != image)
            continue;
        const bool hasSampler = texture.sampler && *texture.sampler < model.samplers.size();
        checkSampler(builder, hasSampler ? model.samplers[*texture.sampler] : Sampler{}, i, embedded);
        for (const Slot* slot : texture.uses)
            checkSlot(builder, *slot, embedded);
    }
}

} // namespace texscope::gltf
