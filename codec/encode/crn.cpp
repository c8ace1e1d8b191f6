// Encodes CRN, and clustered BC blocks, which are CRN's codebooks written out as plain blocks.
//
// A surface has one or two planes, of 8 bytes a block. CRN has a pair of codebooks for colour, and one for all alpha
// planes, which include both channels of DXN. Each pair is clustered on its own. The colour goes first, because a block
// has one prediction for both, and so the colour decides which neighbours the alpha can follow.
#include "encode/codec.h"

#include "container/crn/crn.h"
#include "core/finding_code.h"
#include "encode/cluster/quantiser.h"
#include "payload/crn/codebooks.h"

#include <fmt/format.h>

namespace texscope {
namespace {

using crn::kAlphaSide;
using crn::kColorSide;

/// The header could say more, but the decoders of both bitstreams refuse it.
constexpr uint32_t kLargestSide = 4096;
constexpr uint32_t kCubeFaces = 6;

const fitting::EndpointModel& modelOf(const crn::Format& format, crn::Side side) {
    if (format.isEtc())
        return side == kColorSide ? fitting::kEtcModel : fitting::kEacModel;
    return side == kColorSide ? fitting::kBc1Model : fitting::kBc4Model;
}

struct ClusteredTexture {
    const crn::Format& format;
    cluster::Quantised color{}; ///< A plane for each surface.
    cluster::Quantised alpha{}; ///< By surface, and then by plane.

    [[nodiscard]] bool isAlpha(unsigned plane) const { return crn::sideOfPlane(format, plane) == kAlphaSide; }
    [[nodiscard]] const IndexedPlane& planeOf(size_t surface, unsigned plane) const {
        return isAlpha(plane) ? alpha.planes[surface * format.alphaPlanes + plane] : color.planes[surface];
    }
};

/// The job has no planes yet.
cluster::Job jobFor(const EncodeRequest& request, const crn::Format& format, crn::Side side) {
    const EncodeOptions& options = request.options;
    const bool isBinomial = request.codec.kind == Codec::Kind::Crn && options.bitstream == crn::Bitstream::Binomial;
    const bool hasHalves = format.color == crn::ColorKind::EtcHalves;
    // Luma means nothing once the channels are swizzled. A split would also mirror the alpha's selectors, so only
    // blocks without alpha are split.
    return {.model = modelOf(format, side),
            .metric = Metric(format.layout.isPlain() ? options.error : ErrorKind::Linear),
            .syntax = {.predictsFromAboveLeft = hasHalves,
                       .predictsOnlyWithinChunks = isBinomial,
                       .splitsBlocks = hasHalves && format.alphaPlanes == 0},
            .bitPrice = options.clusterBitPrice(),
            .isDraft = options.isDraft};
}

Result<ClusteredTexture> clusterTexture(const EncodeRequest& request, const SourceTexture& source) {
    const crn::Format& format = *crn::findFormat(request.codec.crnFormat);
    const bool hasColor = format.color != crn::ColorKind::None;
    ClusteredTexture texture{.format = format};
    if (hasColor) {
        cluster::Job job = jobFor(request, format, kColorSide);
        for (const auto& surface : source.surfaces)
            job.planes.push_back({.image = surface.get()});
        TRY_ASSIGN(texture.color, cluster::quantise(job, request.progress));
    }
    if (format.alphaPlanes != 0) {
        cluster::Job job = jobFor(request, format, kAlphaSide);
        for (size_t surface = 0; surface < source.surfaces.size(); ++surface) {
            // In a format without colour, the alpha planes hold red and then green.
            for (unsigned plane = 0; plane < format.alphaPlanes; ++plane)
                job.planes.push_back({.image = source.surfaces[surface].get(),
                                      .channel = hasColor ? kAlpha : plane,
                                      .colorPlane = hasColor ? &texture.color.planes[surface] : nullptr});
        }
        TRY_ASSIGN(texture.alpha, cluster::quantise(job, request.progress));
    }
    return texture;
}

BlockImage blocksOf(const ClusteredTexture& texture, size_t surface, Extent extent) {
    const crn::Format& format = texture.format;
    const unsigned planes = format.planes();
    ByteBuffer bytes(format.blocks->bytesFor(extent.width, extent.height));
    for (unsigned plane = 0; plane < planes; ++plane) {
        const fitting::EndpointModel& model = modelOf(format, crn::sideOfPlane(format, plane));
        const IndexedBooks& books = texture.isAlpha(plane) ? texture.alpha.books : texture.color.books;
        const std::span<const IndexedBlock> blocks = texture.planeOf(surface, plane).values();
        for (size_t i = 0; i < blocks.size(); ++i) {
            const uint64_t bits = model.pack(books.endpoints[blocks[i].endpoint], books.selectors[blocks[i].selector]);
            store(&bytes[(i * planes + plane) * sizeof(bits)], bits);
        }
    }
    return BlockImage::adopt(*format.blocks, extent.width, extent.height, std::move(bytes));
}

} // namespace

Result<ByteBuffer> encodeCrn(const EncodeRequest& request) {
    const SourceTexture& source = request.source;
    if (source.options.shape != Shape::Flat && (source.options.shape != Shape::Cubemap || source.images != kCubeFaces))
        return unsupported(FindingCode::ContainerCannotHold,
                           fmt::format("CRN holds one image or one cubemap, and no {} of {}",
                                       nameOf(source.options.shape), source.images));
    if (std::max(source.extent().width, source.extent().height) > kLargestSide)
        return unsupported(FindingCode::ContainerCannotHold,
                           fmt::format("CRN's decoders take at most {} texels a side, and this is {}×{}", kLargestSide,
                                       source.extent().width, source.extent().height));

    const crn::Format& format = *crn::findFormat(request.codec.crnFormat);
    const SourceTexture stored =
        format.layout.isPlain() ? source : source.mapped([&](Rgba texel) { return format.layout.store(texel); });
    TRY_ASSIGN(const ClusteredTexture texture, clusterTexture(request, stored));

    const unsigned lastPlane = format.planes() - 1;
    std::vector<std::vector<crn::FaceToWrite>> facesByLevel(source.levels);
    for (uint32_t image = 0; image < source.images; ++image) {
        for (uint32_t level = 0; level < source.levels; ++level) {
            const size_t surface = source.surfaceIndex(image, level);
            facesByLevel[level].push_back({&texture.planeOf(surface, 0), &texture.planeOf(surface, lastPlane)});
        }
    }
    return writeCrn(
        request.codec.crnFormat, source.extent(), source.images,
        crn::write(format, request.options.bitstream, {texture.color.books, texture.alpha.books}, facesByLevel));
}

Result<ByteBuffer> encodeClustered(const EncodeRequest& request) {
    return storeBlocks(request, [&](const SourceTexture& source) -> Result<std::vector<BlockImage>> {
        TRY_ASSIGN(const ClusteredTexture texture, clusterTexture(request, source));
        std::vector<BlockImage> surfaces(source.surfaces.size());
        for (size_t i = 0; i < surfaces.size(); ++i)
            surfaces[i] = blocksOf(texture, i, source.surfaces[i]->extent());
        return surfaces;
    });
}

} // namespace texscope
