// Joins the levels of a CRN file to the decoder in payload/crn. A level is one stream of all its faces, so reaching a
// face means decoding those before it.

#include "container/crn/payload.h"

#include "payload/crn/level.h"

#include <algorithm>

namespace texscope {
namespace {

class CrnPayload final : public Payload {
public:
    CrnPayload(crn::Codebooks codebooks, std::optional<Failure> checksumFault)
        : codebooks_(std::move(codebooks)), checksumFault_(std::move(checksumFault)) {}

    Result<DecodedSurface> decode(const Document& document, const SurfaceEntry& surface, OnDamage onDamage,
                                  Progress& /*progress*/) const override {
        const Slice& slice = document.slices[surface.slice];
        const BlockFormat& format = *codebooks_.format->blocks;
        const crn::LevelInput input = inputOf(document, surface.slice, surface.image + 1);
        ByteBuffer blocks(format.bytesFor(surface.width, surface.height));
        DecodedSurface decoded{.checksumFault = checksumFault_};
        if (const Status status = crn::decodeLastFace(codebooks_, input, blocks); !status) {
            decoded.fault = slice.fault ? *slice.fault : status.failure().within(document.sliceName(surface.slice));
            if (onDamage == OnDamage::Fail)
                return *decoded.fault;
            // Binomial's order is not row by row, so a second pass notes which blocks were reached.
            ByteBuffer written(slice.blockCount(), 0);
            std::ranges::fill(blocks, 0);
            std::ignore = crn::decodeLastFace(codebooks_, input, blocks, written);
            for (const uint8_t isWritten : written)
                decoded.blocks.push_back(isWritten != 0 ? stateBefore(*decoded.fault) : BlockState::Lost);
        }
        decoded.symbols = BlockImage::adopt(format, surface.width, surface.height, std::move(blocks));
        return decoded;
    }

    Result<Trace> trace(const Document& document, const SurfaceEntry& surface, Progress& /*progress*/) const override {
        return crn::traceLastFace(codebooks_, inputOf(document, surface.slice, surface.image + 1),
                                  document.codebookStatistics);
    }

    SliceAnalyzer makeSliceAnalyzer(const Document& document, Statistics& statistics) const override {
        return [&](uint32_t slice) -> Result<StreamEnd> {
            auto end = crn::measureLevel(codebooks_, inputOf(document, slice, static_cast<uint32_t>(document.images)),
                                         statistics);
            return end ? end : end.failure().within(document.sliceName(slice));
        };
    }

private:
    static crn::LevelInput inputOf(const Document& document, uint32_t index, uint32_t faces) {
        const Slice& slice = document.slices[index];
        return {document.bytes(), slice.range, slice.blocksAcross(), slice.blocksDown(), faces};
    }

    crn::Codebooks codebooks_;
    std::optional<Failure> checksumFault_; ///< CRN has no checksum narrower than the whole file.
};

} // namespace

std::shared_ptr<const Payload> makeCrnPayload(crn::Codebooks codebooks, std::optional<Failure> checksumFault) {
    return std::make_shared<CrnPayload>(std::move(codebooks), std::move(checksumFault));
}

} // namespace texscope
