#include "encode/source_texture.h"

#include "core/finding_code.h"
#include "core/limits.h"
#include "core/resample.h"

#include <algorithm>
#include <fmt/format.h>

namespace texscope {
namespace {

Status checkShape(std::span<const std::shared_ptr<const Image>> images, Shape shape) {
    const auto [width, height] = images[0]->extent();
    for (size_t i = 1; i < images.size(); ++i) {
        if (images[i]->extent() != images[0]->extent())
            return badRequest(FindingCode::SizeMismatch,
                              fmt::format("image {} is {}×{}, but the first is {}×{}", i, images[i]->width(),
                                          images[i]->height(), width, height));
    }
    if (shape == Shape::Cubemap && (images.size() % 6 != 0 || width != height))
        return badRequest(FindingCode::Usage, fmt::format("a cubemap needs six square faces, and not {} of {}×{}",
                                                          images.size(), width, height));
    if (shape == Shape::Volume || (shape == Shape::Flat && images.size() > 1))
        return badRequest(FindingCode::Usage, "several images make an array, a cubemap or a video");
    return limits::checkSize(width, height, std::nullopt);
}

} // namespace

uint64_t SourceTexture::texels() const {
    uint64_t count = 0;
    for (const auto& surface : surfaces)
        count += surface->extent().area();
    return count;
}

SourceTexture SourceTexture::mapped(const std::function<Rgba(Rgba)>& change) const {
    SourceTexture result = *this;
    for (auto& surface : result.surfaces) {
        auto changed = std::make_shared<Image>(surface->extent());
        std::ranges::transform(surface->values(), changed->values().begin(), change);
        surface = std::move(changed);
    }
    return result;
}

Result<SourceTexture> prepareSource(std::span<const std::shared_ptr<const Image>> images, SourceOptions options,
                                    Progress& progress) {
    ASSERT(!images.empty());
    TRY(checkShape(images, options.shape));
    options.isSrgb = options.isSrgb && !options.isNormalMap;
    const Extent extent = images[0]->extent();
    SourceTexture texture{.options = options,
                          .images = static_cast<uint32_t>(images.size()),
                          .levels = options.hasMips ? fullChainOf(extent) : 1};
    // Mips add about a third, and at least a block each. The limit is halved since alpha can double the blocks.
    const uint64_t blocksPerImage = extent.inCellsOf({4, 4}).area() * 4 / 3 + texture.levels;
    if (texture.images * blocksPerImage > limits::kBlocksPerRequest / 2)
        return unsupported(FindingCode::Limit,
                           fmt::format("{} images of {}×{} are past the limit of 2²⁷ blocks for one encode",
                                       images.size(), extent.width, extent.height));

    const ResampleOptions resampling{
        .isSrgb = options.isSrgb, .wraps = options.wraps, .renormalizes = options.isNormalMap};
    for (const auto& image : images) {
        texture.hasAlpha = texture.hasAlpha || hasAlpha(*image);
        texture.surfaces.push_back(image);
        for (uint32_t level = 1; level < texture.levels; ++level) {
            // Each mip is made from the level two above it. That is far quicker than from level 0, and rounds and
            // blurs half as often as from the level just above.
            const Image& larger = *texture.surfaces[texture.surfaces.size() - std::min(level, 2U)];
            TRY_ASSIGN(Image mip, scaleDown(larger, extent.atLevel(level), resampling, progress));
            texture.surfaces.push_back(std::make_shared<const Image>(std::move(mip)));
        }
    }
    return texture;
}

} // namespace texscope
