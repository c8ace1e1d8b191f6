#include "container/container.h"
#include "core/finding_code.h"
#include "encode/codec.h"

#include "blocks/bc/bc1.h"
#include "blocks/bc/bc4.h"
#include "container/btic/btic.h"
#include "document/writing/gpu_texture.h"
#include "fitting/block_encoders.h"

#include <algorithm>

namespace texscope {
namespace {

using BlocksOf = std::function<Result<std::vector<BlockImage>>(const SourceTexture&)>;

/// The layers of an array are tag layers, and the frames of a video build on the first.
Result<ByteBuffer> storeAsBtic(const EncodeRequest& request, const BlocksOf& blocksOf) {
    SourceTexture source = request.source;
    const Shape shape = source.options.shape;
    if (shape == Shape::Cubemap)
        return unsupported(FindingCode::ContainerCannotHold, "BTIC1 cannot hold a cubemap");
    for (auto& surface : source.surfaces)
        surface = std::make_shared<const Image>(surface->mirrored(false, true));
    const auto surfaces = blocksOf(source);
    if (!surfaces)
        return surfaces.failure();
    const BlockFormat* format = request.codec.blocks;
    const btic::Header header{source.extent().width,
                              source.extent().height,
                              format == &kBc1Format   ? btic::kBc1
                              : format == &kBc3Format ? btic::kBc3
                                                      : btic::kBc7,
                              0,
                              source.levels - 1,
                              btic::kSplitBlockPack};
    std::vector<BticFrame> frames;
    for (uint32_t image = 0; image < source.images; ++image) {
        if (image == 0 || shape == Shape::Video)
            frames.push_back({shape != Shape::Video ? FrameType::Still
                              : image == 0          ? FrameType::Intra
                                                    : FrameType::Predicted});
        BticImage& stored = frames.back().images.emplace_back(
            BticImage{header, {}, shape == Shape::Array ? "layer" + std::to_string(image) : ""});
        for (const BlockImage& level : std::span(*surfaces).subspan(size_t{image} * source.levels, source.levels))
            stored.levels.insert(stored.levels.end(), level.bytes.begin(), level.bytes.end());
    }
    return writeBtic(frames);
}

} // namespace

Result<ByteBuffer> storeBlocks(const EncodeRequest& request, const BlocksOf& blocksOf) {
    const GpuWriter* writer = findWriter(*request.options.container);
    if (writer == nullptr)
        return storeAsBtic(request, blocksOf);
    const SourceTexture& source = request.source;
    const Shape shape = source.options.shape;
    // No GPU decodes a format of one or two channels as sRGB.
    const bool isSrgb = source.options.isSrgb && request.codec.blocks->channels > 2;
    GpuTexture texture{.format = request.codec.blocks,
                       .width = source.extent().width,
                       .height = source.extent().height,
                       .marks = {.transfer = isSrgb ? khronos::kSrgb : khronos::kLinear}};
    texture.setImages(source.images, shape == Shape::Cubemap, shape == Shape::Array || shape == Shape::Video);
    if (const Status status = writer->check(texture); !status)
        return status.failure();
    const auto surfaces = blocksOf(source);
    if (!surfaces)
        return surfaces.failure();
    texture.levels.resize(source.levels);
    for (size_t i = 0; i < surfaces->size(); ++i)
        texture.levels[i % source.levels].push_back((*surfaces)[i]);
    return writer->write(texture);
}

Result<ByteBuffer> encodePlainBlocks(const EncodeRequest& request) {
    return storeBlocks(request, [&](const SourceTexture& source) -> Result<std::vector<BlockImage>> {
        std::vector<BlockImage> surfaces;
        for (const auto& surface : source.surfaces) {
            auto blocks = encodeBlocks(*surface, *request.codec.blocks,
                                       {request.options.error, request.options.isDraft}, request.progress);
            if (!blocks)
                return blocks.failure();
            surfaces.push_back(std::move(*blocks));
        }
        return surfaces;
    });
}

} // namespace texscope
