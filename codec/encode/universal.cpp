// ETC1S and UASTC.
#include "encode/codec.h"

#include "container/basis/basis.h"
#include "container/ktx2/ktx2.h"
#include "encode/cluster/quantiser.h"
#include "encode/uastc/surface.h"

namespace texscope {
namespace {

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
    return {source.extent(),
            source.options.shape,
            source.images,
            source.levels,
            source.hasAlpha,
            source.options.isSrgb,
            source.options.isNormalMap,
            source.options.framesPerSecond};
}

ByteBuffer fileOf(const UniversalTexture& texture, const EncodeRequest& request) {
    // The high levels parse optimally, which pays with short matches, but they are slow on megabytes.
    const int level = request.options.isDraft ? 3 : request.source.texels() <= 1 << 21 ? 16 : 9;
    return request.options.container == ContainerKind::Basis ? writeBasis(texture) : writeKtx2(texture, level);
}

} // namespace

Result<ByteBuffer> encodeEtc1s(const EncodeRequest& request) {
    const SourceTexture source = asStored(request.source);
    const bool isVideo = source.options.shape == Shape::Video;
    cluster::Job job{fitting::kEtcModel,
                     Metric(request.options.error),
                     {.refersAboveLeft = !isVideo, .repeatsSelectors = true, .mostSelectors = 16128},
                     {},
                     request.options.clusterBitPrice(),
                     request.options.isDraft};
    const size_t parts = source.hasAlpha ? 2 : 1;
    for (size_t i = 0; i < source.surfaces.size() * parts; ++i)
        job.planes.push_back(
            {source.surfaces[i / parts].get(), i % parts == 1 ? std::optional(kAlpha) : std::nullopt,
             isVideo && i >= source.levels * parts ? std::optional(i - source.levels * parts) : std::nullopt});
    const auto quantised = cluster::quantise(job, request.progress);
    if (!quantised)
        return quantised.failure();

    std::vector<etc1s::SliceToWrite> slices;
    for (size_t i = 0; i < job.planes.size(); ++i) {
        const std::optional<size_t> earlier = job.planes[i].previousFrame;
        slices.push_back({&quantised->planes[i], earlier ? &quantised->planes[*earlier] : nullptr});
    }
    etc1s::Written written = etc1s::write(quantised->books, slices, isVideo);
    UniversalTexture texture = withoutSlices(source);
    texture.codebooks = std::move(written.codebooks);
    texture.slices = std::move(written.slices);
    return fileOf(texture, request);
}

Result<ByteBuffer> encodeUastc(const EncodeRequest& request) {
    const SourceTexture source = asStored(request.source);
    const EncodeOptions& options = request.options;
    const uastc::Settings settings{Metric(options.error),
                                   options.quality == EncodeOptions::kBestQuality ? 0 : options.bitPrice(25, 0.1F),
                                   options.isDraft};
    UniversalTexture texture = withoutSlices(source);
    for (const auto& surface : source.surfaces) {
        auto blocks = uastc::encodeSurface(*surface, settings, request.progress);
        if (!blocks)
            return blocks.failure();
        texture.slices.push_back({std::move(*blocks)});
    }
    return fileOf(texture, request);
}

} // namespace texscope
