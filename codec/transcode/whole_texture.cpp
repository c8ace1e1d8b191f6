#include "transcode/whole_texture.h"

#include "container/payload.h"

#include <fmt/core.h>

namespace texscope {
namespace {

constexpr uint64_t kMostFileBytes = uint64_t{1} << 32;

/// Which of a document's surfaces go into the file.
struct Selection {
    uint32_t firstImage = 0;
    uint32_t firstLevel = 0;
    uint32_t levels = 1;
};

uint32_t imagesAt(const GpuTexture& texture, uint32_t level) {
    return texture.layers.value_or(1) * texture.faces * sizeAtLevel(texture.depth.value_or(1), level);
}

void setShape(GpuTexture& texture, const Document& document, const Selection& selection) {
    const auto images = static_cast<uint32_t>(document.images);
    const auto layersIfSeveral = [](uint32_t count) { return count > 1 ? std::optional(count) : std::nullopt; };
    if (document.shape == Shape::Cubemap && images % 6 == 0 && texture.width == texture.height) {
        texture.setImages(images, true, false);
    } else if (document.depth > 1) {
        texture.depth = sizeAtLevel(document.depth, selection.firstLevel);
        texture.layers = layersIfSeveral(images / document.depth);
    } else if (document.shape == Shape::Volume && selection.levels == 1 && document.container == "basis") {
        // With mips, a .basis volume keeps its depth at every level, so only an array can hold it.
        texture.depth = images;
    } else {
        texture.setImages(images, false, document.shape == Shape::Array);
    }
}

/// .basis lets each image have its own size and number of levels.
Status checkRegular(const Document& document, const GpuTexture& texture, const Selection& selection, TexturePart part) {
    const auto refuse = [](const std::string& what) {
        return unsupported("container-cannot-hold",
                           what + ", but all images of one output share one chain of mips; choose an image or a level");
    };
    if (selection.levels > fullChainOf({texture.width, texture.height}, texture.depth.value_or(1)))
        return refuse(fmt::format("{} levels are too many for {}×{}", selection.levels, texture.width, texture.height));
    uint64_t bytes = 0;
    for (const Surface& surface : part.image ? document.surfacesOf(*part.image) : document.surfaces) {
        if (part.level && surface.level != *part.level)
            continue;
        const uint32_t level = surface.level - selection.firstLevel;
        if (level >= selection.levels || surface.width != sizeAtLevel(texture.width, level) ||
            surface.height != sizeAtLevel(texture.height, level))
            return refuse(fmt::format("image {} has a level {} of {}×{}", surface.image, surface.level, surface.width,
                                      surface.height));
        bytes += texture.format->gpuBytesFor(surface.width, surface.height);
    }
    if (bytes > kMostFileBytes)
        return unsupported("limit",
                           fmt::format("the output would take {} bytes, past the limit of 4 GiB a file", bytes));
    return {};
}

} // namespace

Result<SymbolicSurface> SurfaceSource::decode(uint32_t image, uint32_t level, Progress& progress) {
    auto surface = decodeSurface(document_, image, level, progress, effort_);
    if (!surface)
        return surface.failure();
    if (const std::optional<Damage> damage = damageOf(*surface)) {
        if (effort_ == Effort::Strict)
            return damage->cause;
        salvaged_.insert({{image, level}, *damage});
    }
    return std::move(surface->symbols);
}

Result<ByteBuffer> exportTexture(SurfaceSource& source, TexturePart part, const Target& target,
                                 const TranscodeOptions& options, const GpuWriter& writer, Progress& progress) {
    const Document& document = source.document();
    Selection selection{part.image.value_or(0), part.level.value_or(0)};
    const auto first = source.decode(selection.firstImage, selection.firstLevel, progress);
    const auto format = first ? formatFor(*first, target, options) : first.failure();
    if (!format)
        return format.failure();
    if ((*format)->blockDepth > 1)
        return unsupported("container-cannot-hold", "blocks of three dimensions are written only as .raw");
    // A volume's slice has no levels of its own: each smaller one mixes several.
    if (part.image && document.depth > 1)
        part.level = selection.firstLevel;
    if (!part.level)
        selection.levels = document.surfacesOf(selection.firstImage).back().level + 1;

    GpuTexture texture{.format = *format,
                       .width = extentOf(*first).width,
                       .height = extentOf(*first).height,
                       .isSrgb = document.traitsOf(selection.firstImage).isSrgb &&
                                 !optionsInEffect(*first, target, options).alphaToOpaque,
                       .yFlipped = document.yFlipped};
    if (!part.image)
        setShape(texture, document, selection);
    for (const Status& status : {writer.check(texture), checkRegular(document, texture, selection, part)}) {
        if (!status)
            return status.failure();
    }
    return guardMemory([&]() -> Result<ByteBuffer> {
        texture.levels.resize(selection.levels);
        for (uint32_t level = 0; level < selection.levels; ++level) {
            for (uint32_t image = 0; image < imagesAt(texture, level); ++image) {
                const auto symbols =
                    source.decode(selection.firstImage + image, selection.firstLevel + level, progress);
                auto blocks = symbols ? transcode(*symbols, target, options, progress) : symbols.failure();
                if (!blocks)
                    return blocks.failure();
                if (blocks->format != texture.format)
                    return unsupported("container-cannot-hold", "the images differ in format; choose one");
                texture.levels[level].push_back(std::move(*blocks));
            }
        }
        return writer.write(texture);
    });
}

} // namespace texscope
