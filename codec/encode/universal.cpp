// Encodes Basis Universal's two codecs, ETC1S and UASTC, as .basis or KTX2.
#include "encode/codec.h"

#include "container/basis/basis.h"
#include "container/ktx2/ktx2.h"
#include "encode/cluster/quantiser.h"
#include "encode/uastc/surface.h"

namespace texscope {
namespace {

/// The largest codebook that Basis Universal's own encoder writes.
constexpr size_t kMostEtc1sSelectorSets = 16128;

/// Zstandard's high levels parse optimally, which pays with UASTC's short matches, but they are slow on megabytes.
constexpr int kDraftZstandardLevel = 3;
constexpr int kLargeFileZstandardLevel = 9;
constexpr int kSmallFileZstandardLevel = 16;
constexpr uint64_t kMostTexelsOfSmallFile = 1 << 21;

/// A normal map has X in the colour and Y in alpha, which is where the transcoder's BC5 and EAC RG11 look for them.
SourceTexture asStored(const SourceTexture& source) {
    if (!source.options.isNormalMap)
        return source;
    SourceTexture stored = source.mapped([](Rgba texel) {
        return Rgba{texel[kRed], texel[kRed], texel[kRed], texel[kGreen]};
    });
    stored.hasAlpha = true;
    return stored;
}

UniversalTexture withoutSlices(const SourceTexture& source) {
    return {.extent = source.extent(),
            .shape = source.options.shape,
            .images = source.images,
            .levels = source.levels,
            .hasAlpha = source.hasAlpha,
            .isSrgb = source.options.isSrgb,
            .isNormalMap = source.options.isNormalMap,
            .framesPerSecond = source.options.framesPerSecond};
}

int zstandardLevelFor(const EncodeRequest& request) {
    if (request.options.isDraft)
        return kDraftZstandardLevel;
    return request.source.texels() <= kMostTexelsOfSmallFile ? kSmallFileZstandardLevel : kLargeFileZstandardLevel;
}

ByteBuffer fileOf(const UniversalTexture& texture, const EncodeRequest& request) {
    if (request.options.container == ContainerKind::Basis)
        return writeBasis(texture);
    return writeKtx2(texture, zstandardLevelFor(request));
}

/// One for each slice, in the order of the file: the colour of a surface, and then its alpha if there is any.
std::vector<cluster::Plane> etc1sPlanesOf(const SourceTexture& source) {
    std::vector<cluster::Plane> planes;
    for (const auto& surface : source.surfaces) {
        planes.push_back({.image = surface.get()});
        if (source.hasAlpha)
            planes.push_back({.image = surface.get(), .channel = kAlpha});
    }
    if (source.options.shape == Shape::Video) {
        const size_t planesPerFrame = planes.size() / source.images;
        for (size_t i = planesPerFrame; i < planes.size(); ++i)
            planes[i].previousFrame = i - planesPerFrame;
    }
    return planes;
}

} // namespace

Result<ByteBuffer> encodeEtc1s(const EncodeRequest& request) {
    const SourceTexture source = asStored(request.source);
    const bool isVideo = source.options.shape == Shape::Video;
    // In a video, the prediction that otherwise means the block above and to the left means the previous frame.
    const cluster::Job job{.model = fitting::kEtcModel,
                           .metric = Metric(request.options.error),
                           .syntax = {.predictsFromAboveLeft = !isVideo,
                                      .repeatsSelectorSets = true,
                                      .mostSelectorSets = kMostEtc1sSelectorSets},
                           .planes = etc1sPlanesOf(source),
                           .bitPrice = request.options.clusterBitPrice(),
                           .isDraft = request.options.isDraft};
    TRY_ASSIGN(const cluster::Quantised quantised, cluster::quantise(job, request.progress));

    std::vector<etc1s::SliceToWrite> slices;
    for (size_t i = 0; i < job.planes.size(); ++i) {
        const std::optional<size_t> earlier = job.planes[i].previousFrame;
        slices.push_back(
            {.blocks = &quantised.planes[i], .previousFrame = earlier ? &quantised.planes[*earlier] : nullptr});
    }
    etc1s::Written written = etc1s::write(quantised.books, slices, isVideo);
    UniversalTexture texture = withoutSlices(source);
    texture.codebooks = std::move(written.codebooks);
    texture.slices = std::move(written.slices);
    return fileOf(texture, request);
}

Result<ByteBuffer> encodeUastc(const EncodeRequest& request) {
    const SourceTexture source = asStored(request.source);
    const EncodeOptions& options = request.options;
    const uastc::Settings settings{
        .metric = Metric(options.error), .bitPrice = options.uastcBitPrice(), .isDraft = options.isDraft};
    UniversalTexture texture = withoutSlices(source);
    for (const auto& surface : source.surfaces) {
        TRY_ASSIGN(ByteBuffer blocks, uastc::encodeSurface(*surface, settings, request.progress));
        texture.slices.push_back({std::move(blocks)});
    }
    return fileOf(texture, request);
}

} // namespace texscope
