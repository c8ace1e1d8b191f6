// CRN, and plain blocks from the same codebooks.
#include "core/finding_code.h"
#include "encode/codec.h"

#include "container/crn/crn.h"
#include "encode/cluster/quantiser.h"
#include "payload/crn/palettes.h"

#include <fmt/format.h>

namespace texscope {
namespace {

using crn::kAlphaSide;
using crn::kColorSide;

/// Both sides' codebooks. The planes of a side are by surface, and then by part.
struct Sides {
    const crn::Format& format;
    std::array<cluster::Quantised, 2> quantised{};

    [[nodiscard]] crn::Side sideOf(unsigned part) const { return crn::sideOfPart(format, part); }
    [[nodiscard]] const fitting::EndpointModel& modelOf(crn::Side side) const {
        if (format.isEtc())
            return side == kColorSide ? fitting::kEtcModel : fitting::kEacModel;
        return side == kColorSide ? fitting::kBc1Model : fitting::kBc4Model;
    }
    [[nodiscard]] const IndexedPlane& plane(size_t surface, unsigned part) const {
        return quantised[sideOf(part)]
            .planes[sideOf(part) == kAlphaSide ? surface * format.alphaParts + part : surface];
    }
};

Result<Sides> quantiseSides(const EncodeRequest& request, const SourceTexture& source) {
    const EncodeOptions& options = request.options;
    Sides sides{*crn::findFormat(request.codec.crnFormat)};
    const crn::Format& format = sides.format;
    const bool hasColor = format.color != crn::ColorKind::None;
    const bool hasHalves = format.color == crn::ColorKind::EtcHalves;
    for (const crn::Side side : {kColorSide, kAlphaSide}) {
        // A split also mirrors the alpha's selector, so only blocks without alpha are split.
        cluster::Job job{sides.modelOf(side),
                         Metric(format.layout.isPlain() ? options.error : ErrorKind::Linear),
                         {.refersAboveLeft = hasHalves,
                          .refersWithinChunks =
                              request.codec.kind == Codec::Kind::Crn && options.bitstream == crn::Bitstream::Binomial,
                          .splitsBlocks = hasHalves && format.alphaParts == 0},
                         {},
                         options.clusterBitPrice(),
                         options.isDraft};
        for (size_t surface = 0; surface < source.surfaces.size(); ++surface) {
            const Image* image = source.surfaces[surface].get();
            if (side == kColorSide && hasColor)
                job.planes.push_back({image});
            for (unsigned part = 0; side == kAlphaSide && part < format.alphaParts; ++part)
                job.planes.push_back({image,
                                      hasColor ? kAlpha : part,
                                      {},
                                      hasColor ? &sides.quantised[kColorSide].planes[surface] : nullptr});
        }
        auto quantised = job.planes.empty() ? cluster::Quantised() : cluster::quantise(job, request.progress);
        if (!quantised)
            return quantised.failure();
        sides.quantised[side] = std::move(*quantised);
    }
    return sides;
}

BlockImage blocksOf(const Sides& sides, size_t surface, Extent extent) {
    const unsigned parts = sides.format.parts();
    ByteBuffer bytes(sides.format.blocks->bytesFor(extent.width, extent.height));
    for (unsigned part = 0; part < parts; ++part) {
        const crn::Side side = sides.sideOf(part);
        const IndexedBooks& books = sides.quantised[side].books;
        for (size_t at = part; const IndexedBlock& block : sides.plane(surface, part).values())
            store(&bytes[8 * std::exchange(at, at + parts)],
                  sides.modelOf(side).pack(books.endpoints[block.endpoint], books.selectors[block.selector]));
    }
    return BlockImage::adopt(*sides.format.blocks, extent.width, extent.height, std::move(bytes));
}

} // namespace

Result<ByteBuffer> encodeCrn(const EncodeRequest& request) {
    const SourceTexture& source = request.source;
    if (source.options.shape != Shape::Flat && (source.options.shape != Shape::Cubemap || source.images != 6))
        return unsupported(FindingCode::ContainerCannotHold,
                           fmt::format("CRN holds one image or one cubemap, and no {} of {}",
                                       nameOf(source.options.shape), source.images));
    // The header could say more, but both decoders refuse it.
    constexpr uint32_t kLargestSide = 4096;
    if (std::max(source.extent().width, source.extent().height) > kLargestSide)
        return unsupported(FindingCode::ContainerCannotHold,
                           fmt::format("CRN's decoders take at most {} texels a side, and this is {}×{}", kLargestSide,
                                       source.extent().width, source.extent().height));
    const ChannelLayout& layout = crn::findFormat(request.codec.crnFormat)->layout;
    const auto sides = quantiseSides(
        request, layout.isPlain() ? source : source.mapped([&](Rgba texel) { return layout.store(texel); }));
    if (!sides)
        return sides.failure();
    std::vector<std::vector<crn::FaceToWrite>> levels(source.levels);
    for (size_t surface = 0; surface < source.surfaces.size(); ++surface)
        levels[surface % source.levels].push_back(
            {&sides->plane(surface, 0), &sides->plane(surface, sides->format.parts() - 1)});
    return writeCrn(request.codec.crnFormat, source.extent(), source.images,
                    crn::write(sides->format, request.options.bitstream,
                               {sides->quantised[0].books, sides->quantised[1].books}, levels));
}

Result<ByteBuffer> encodeClustered(const EncodeRequest& request) {
    return storeBlocks(request, [&](const SourceTexture& source) -> Result<std::vector<BlockImage>> {
        const auto sides = quantiseSides(request, source);
        if (!sides)
            return sides.failure();
        std::vector<BlockImage> surfaces(source.surfaces.size());
        for (size_t i = 0; i < surfaces.size(); ++i)
            surfaces[i] = blocksOf(*sides, i, source.surfaces[i]->extent());
        return surfaces;
    });
}

} // namespace texscope
