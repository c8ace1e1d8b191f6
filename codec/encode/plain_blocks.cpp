// Writes GPU blocks to DDS, KTX, KTX2 or BTIC1.
#include "encode/codec.h"

#include "blocks/bc/bc1.h"
#include "blocks/bc/bc4.h"
#include "blocks/bc/bc7.h"
#include "container/btic/btic.h"
#include "container/container.h"
#include "core/finding_code.h"
#include "document/writing/gpu_texture.h"
#include "fitting/block_encoders.h"

#include <algorithm>

namespace texscope {
namespace {

uint32_t bticTypeOf(const BlockFormat& format) {
    if (&format == &kBc1Format)
        return btic::kBc1;
    if (&format == &kBc3Format)
        return btic::kBc3;
    ASSERT(&format == &kBc7Format);
    return btic::kBc7;
}

/// The layers of an array are tag layers, and the frames of a video build on the first.
Result<ByteBuffer> storeAsBtic(const EncodeRequest& request, const SurfaceEncoder& encodeSurfaces) {
    SourceTexture source = request.source;
    const Shape shape = source.options.shape;
    if (shape == Shape::Cubemap)
        return unsupported(FindingCode::ContainerCannotHold, "BTIC1 cannot hold a cubemap");
    // BTIC1 stores the bottom row first, within its blocks too.
    for (auto& surface : source.surfaces)
        surface = std::make_shared<const Image>(surface->mirrored(false, true));
    TRY_ASSIGN(const std::vector<BlockImage> surfaces, encodeSurfaces(source));

    const btic::Header header{.width = source.extent().width,
                              .height = source.extent().height,
                              .type = bticTypeOf(*request.codec.blocks),
                              .firstLevel = 0,
                              .lastLevel = source.levels - 1,
                              .filter = btic::kSplitBlockPack};
    std::vector<BticFrame> frames;
    for (uint32_t image = 0; image < source.images; ++image) {
        if (shape == Shape::Video)
            frames.push_back({.type = image == 0 ? FrameType::Intra : FrameType::Predicted});
        else if (image == 0)
            frames.push_back({.type = FrameType::Still});

        BticImage stored{.header = header, .layer = shape == Shape::Array ? "layer" + std::to_string(image) : ""};
        for (uint32_t level = 0; level < source.levels; ++level) {
            const BlockImage& blocks = surfaces[source.surfaceIndex(image, level)];
            stored.levels.insert(stored.levels.end(), blocks.bytes.begin(), blocks.bytes.end());
        }
        frames.back().images.push_back(std::move(stored));
    }
    return writeBtic(frames);
}

} // namespace

Result<ByteBuffer> storeBlocks(const EncodeRequest& request, const SurfaceEncoder& encodeSurfaces) {
    const GpuWriter* writer = findWriter(*request.options.container);
    if (writer == nullptr)
        return storeAsBtic(request, encodeSurfaces);
    const SourceTexture& source = request.source;
    const Shape shape = source.options.shape;
    // No GPU decodes a format of one or two channels as sRGB.
    const bool isSrgb = source.options.isSrgb && request.codec.blocks->channels > 2;
    GpuTexture texture{.format = request.codec.blocks,
                       .width = source.extent().width,
                       .height = source.extent().height,
                       .marks = {.transfer = isSrgb ? khronos::kSrgb : khronos::kLinear}};
    texture.setImages(source.images, shape == Shape::Cubemap, shape == Shape::Array || shape == Shape::Video);
    TRY(writer->check(texture));
    TRY_ASSIGN(const std::vector<BlockImage> surfaces, encodeSurfaces(source));
    texture.levels.resize(source.levels);
    for (uint32_t level = 0; level < source.levels; ++level) {
        for (uint32_t image = 0; image < source.images; ++image)
            texture.levels[level].push_back(surfaces[source.surfaceIndex(image, level)]);
    }
    return writer->write(texture);
}

Result<ByteBuffer> encodePlainBlocks(const EncodeRequest& request) {
    return storeBlocks(request, [&](const SourceTexture& source) -> Result<std::vector<BlockImage>> {
        const BlockOptions options{.error = request.options.error, .isDraft = request.options.isDraft};
        std::vector<BlockImage> surfaces;
        for (const auto& surface : source.surfaces) {
            TRY_ASSIGN(BlockImage blocks, encodeBlocks(*surface, *request.codec.blocks, options, request.progress));
            surfaces.push_back(std::move(blocks));
        }
        return surfaces;
    });
}

} // namespace texscope
