#include "container/gltf/rules.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::gltf {
namespace {

constexpr uint64_t kFirstMipFilter = 9984;
constexpr uint64_t kClampToEdge = 33071;

void checkSampler(DocumentBuilder& builder, const Sampler& sampler, size_t texture, const Part& part) {
    const Document& image = **part.document;
    const ByteRange place = part.inFile(image.sizeFields);
    // Without a filter the viewer chooses, and most choose mips.
    const bool wantsMips = sampler.minFilter.value_or(kFirstMipFilter) >= kFirstMipFilter;
    const bool repeats = sampler.wrapS != kClampToEdge || sampler.wrapT != kClampToEdge;
    if (wantsMips && image.levels < image.fullChain())
        builder.warning("gltf-sampler",
                        fmt::format("{}: texture {} {}, but the image has no whole chain of them", part.name, texture,
                                    sampler.minFilter ? "is sampled with mips" : "may be sampled with mips"),
                        place);
    if ((wantsMips || repeats) && !(std::has_single_bit(image.width) && std::has_single_bit(image.height)))
        builder.warning("gltf-sampler",
                        fmt::format("{}: texture {} {}, which WebGL 1 cannot do at {}×{}", part.name, texture,
                                    repeats ? "repeats" : "has mips", image.width, image.height),
                        place);
}

} // namespace

void checkModel(DocumentBuilder& builder, const Model& model, ByteRange place) {
    for (size_t i = 0; i < model.textures.size(); ++i) {
        const Texture& texture = model.textures[i];
        const auto require = [&](bool holds, std::string_view otherwise) {
            if (!holds)
                builder.error("gltf", fmt::format("texture {} {}", i, otherwise), place);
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

void checkUses(DocumentBuilder& builder, const Model& model, uint64_t image, const Part& part) {
    for (size_t i = 0; part.document && !(*part.document)->codec.empty() && i < model.textures.size(); ++i) {
        const Texture& texture = model.textures[i];
        if (texture.ktx2Image != image)
            continue;
        checkSampler(builder,
                     texture.sampler && *texture.sampler < model.samplers.size() ? model.samplers[*texture.sampler]
                                                                                 : Sampler{},
                     i, part);
        const bool isSrgb = (*part.document)->isSrgb;
        if (const std::string& use = isSrgb ? texture.dataUse : texture.colorUse; !use.empty())
            builder.error("gltf",
                          fmt::format("{}: it is marked as {}, but serves as {}, which must be {}", part.name,
                                      isSrgb ? "sRGB" : "linear", use, isSrgb ? "linear" : "sRGB"),
                          part.mention);
    }
}

} // namespace texscope::gltf
