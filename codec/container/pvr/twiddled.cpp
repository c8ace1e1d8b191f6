#include "container/pvr/twiddled.h"

#include "blocks/pvrtc/pvrtc.h"
#include "document/payload.h"

#include <algorithm>

namespace texscope::pvr {
namespace {

/// Twiddling orders texels as PVRTC1 orders its blocks.
uint64_t storedIndexOf(uint32_t x, uint32_t y, const Slice& slice) {
    return pvrtc::mortonIndex(x, y, slice.width, slice.height);
}

/// A group of texels is whole if its last corner is, since that is stored after all its others.
std::vector<BlockState> statesOfGroups(const Slice& slice, uint64_t presentTexels, BlockState survivors) {
    std::vector<BlockState> states;
    states.reserve(slice.blockCount());
    for (uint32_t y = 0; y < slice.blocksDown(); ++y) {
        const uint32_t bottom = std::min((y + 1) * slice.block.height, slice.height) - 1;
        for (uint32_t x = 0; x < slice.blocksAcross(); ++x) {
            const uint32_t right = std::min((x + 1) * slice.block.width, slice.width) - 1;
            states.push_back(storedIndexOf(right, bottom, slice) < presentTexels ? survivors : BlockState::Lost);
        }
    }
    return states;
}

class TwiddledTexels final : public Payload {
public:
    explicit TwiddledTexels(uint32_t swappedBytes) : swappedBytes_(swappedBytes) {}

    Result<DecodedSurface> decode(const Document& document, const SurfaceEntry& surface, OnDamage /*onDamage*/,
                                  Progress& /*progress*/) const override {
        const Slice& slice = document.slices[surface.slice];
        const BlockFormat& format = *document.nativeFormat;
        const Bytes stored = clip(document.bytes(), slice.range);
        if (slice.fault && stored.empty())
            return *slice.fault;
        DecodedSurface decoded{.symbols =
                                   BlockImage::adopt(format, slice.width, slice.height, inRows(stored, slice, format))};
        if (slice.fault) {
            decoded.fault = *slice.fault;
            decoded.blocks = statesOfGroups(slice, stored.size() / format.blockBytes, stateBefore(*slice.fault));
        }
        return decoded;
    }

    /// Any bytes are texels, and a slice that lacks some has a fault and is not analysed.
    SliceAnalyzer makeSliceAnalyzer(const Document& /*document*/, Statistics& /*statistics*/) const override {
        return [](uint32_t /*slice*/) -> Result<StreamEnd> { return StreamEnd{}; };
    }

private:
    /// Texels that the file lacks are zeros.
    [[nodiscard]] ByteBuffer inRows(Bytes stored, const Slice& slice, const BlockFormat& format) const {
        const uint64_t texelBytes = format.blockBytes;
        ByteBuffer rows(format.bytesFor(slice.width, slice.height), 0);
        for (uint32_t y = 0; y < slice.height; ++y) {
            for (uint32_t x = 0; x < slice.width; ++x) {
                const Bytes texel = clip(stored, {storedIndexOf(x, y, slice) * texelBytes, texelBytes});
                std::ranges::copy(texel, &rows[(uint64_t{y} * slice.width + x) * texelBytes]);
            }
        }
        for (size_t at = 0; swappedBytes_ > 1 && at < rows.size(); at += swappedBytes_)
            std::ranges::reverse(std::span(rows).subspan(at, swappedBytes_));
        return rows;
    }

    uint32_t swappedBytes_;
};

} // namespace

void attachTwiddledTexels(DocumentBuilder& builder, uint32_t swappedBytes) {
    ASSERT(std::has_single_bit(builder.document().width) && std::has_single_bit(builder.document().height));
    builder.document().payload = std::make_shared<TwiddledTexels>(swappedBytes);
}

} // namespace texscope::pvr
