#include "container/uastc_payload.h"

#include "container/payload.h"
#include "container/slice_bytes.h"
#include "core/crc16.h"
#include "payload/uastc/block.h"

#include <fmt/core.h>

namespace texscope {
namespace {

/// Checks every block, and counts modes into `modes` unless that is empty.
Status checkBlocks(const Document& document, uint32_t index, Bytes blocks, std::span<ModeCount> modes) {
    const Slice& slice = document.slices[index];
    for (size_t at = 0; at < blocks.size(); at += uastc::kBlockBytes) {
        const auto bits = load<Bits128>(&blocks[at]);
        if (const char* fault = uastc::faultOf(bits)) {
            const size_t block = at / uastc::kBlockBytes;
            return damaged("uastc-block",
                           fmt::format("block ({}, {}) {}", block % slice.blocksAcross(), block / slice.blocksAcross(),
                                       fault),
                           slice.inflated ? slice.range : ByteRange{slice.range.offset + at, uastc::kBlockBytes})
                .within(document.sliceName(index));
        }
        if (!modes.empty())
            ++modes[uastc::modeOf(bits)].blocks;
    }
    return {};
}

std::optional<Failure> verify(const Document& document, uint32_t index) {
    const Slice& slice = document.slices[index];
    if (!slice.checksum)
        return std::nullopt;
    const uint16_t computed = crc16(clip(document.bytes(), slice.range));
    return computed == *slice.checksum ? std::nullopt
                                       : std::optional(sliceChecksumFault(document, index, "its bytes", computed));
}

class UastcPayload final : public Payload {
public:
    Result<DecodedSurface> decode(const Document& document, const Surface& surface,
                                  Progress& /*progress*/) const override {
        auto blocks = source_.read(document, surface.slice, bytesOf(document.slices[surface.slice]));
        if (!blocks)
            return blocks.failure();
        if (const Status status = checkBlocks(document, surface.slice, blocks->bytes, {}); !status)
            return status.failure();
        const bool hasAlpha = document.slices[surface.slice].content == SliceContent::ColorAndAlpha;
        return DecodedSurface{
            uastc::Surface{surface.width, surface.height, blocks->bytes, std::move(blocks->owner), hasAlpha},
            verify(document, surface.slice)};
    }

    SliceMeter meter(const Document& document, Statistics& statistics) const override {
        for (unsigned mode = 0; mode < uastc::kModeCount; ++mode)
            statistics.uastcModes.push_back({mode, uastc::describeMode(mode)});
        return [&, source = std::make_shared<SliceBytes>()](uint32_t index) -> Result<StreamEnd> {
            const Slice& slice = document.slices[index];
            const auto blocks = source->read(document, index, bytesOf(slice));
            if (!blocks)
                return blocks.failure();
            if (const Status status = checkBlocks(document, index, blocks->bytes, statistics.uastcModes); !status)
                return status.failure();
            if (auto fault = verify(document, index))
                return std::move(*fault);
            return StreamEnd{slice.inflated ? 0 : slice.range.length - blocks->bytes.size()};
        };
    }

private:
    static uint64_t bytesOf(const Slice& slice) { return slice.blockCount() * uastc::kBlockBytes; }

    mutable SliceBytes source_;
};

} // namespace

void attachUastcPayload(DocumentBuilder& builder) {
    builder.document().payload = std::make_shared<UastcPayload>();
}

} // namespace texscope
