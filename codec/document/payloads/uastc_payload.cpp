#include "document/payloads/uastc_payload.h"

#include "core/finding_code.h"
#include "document/payload.h"
#include "document/payloads/slice_bytes.h"
#include "payload/uastc/block.h"
#include "payload/uastc/inspection.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

/// Checks every block, and counts modes into `modes` unless that is empty.
Status checkBlocks(const Document& document, uint32_t index, Bytes blocks, std::span<ModeCount> modes) {
    const Slice& slice = document.slices[index];
    for (size_t at = 0; at + uastc::kBlockBytes <= blocks.size(); at += uastc::kBlockBytes) {
        const auto bits = load<Bits128>(&blocks[at]);
        if (const char* fault = uastc::faultOf(bits)) {
            const auto block = static_cast<uint32_t>(at / uastc::kBlockBytes);
            const std::array place = {block % slice.blocksAcross(), block / slice.blocksAcross()};
            Failure failure =
                damaged(FindingCode::UastcBlock,
                        fmt::format("block ({}, {}), at bit {}, {}", place[0], place[1], at * 8, fault),
                        slice.inflated ? slice.range : ByteRange{slice.range.offset + at, uastc::kBlockBytes});
            failure.spot.block = place;
            return failure.within(document.sliceName(index));
        }
        if (!modes.empty())
            ++modes[uastc::modeOf(bits)].blocks;
    }
    return {};
}

uint64_t bytesOf(const Slice& slice) {
    return slice.blockCount() * uastc::kBlockBytes;
}

/// Blocks stand alone, so only the missing and the illegal ones are lost. The missing ones are filled with an illegal
/// mode, so that both kinds are shown alike.
void fillIn(DecodedSurface& decoded, const Slice& slice, BlockState survivors) {
    auto& surface = std::get<uastc::PackedSurface>(decoded.symbols);
    const size_t present = surface.blocks.size() / uastc::kBlockBytes;
    decoded.blocks.assign(slice.blockCount(), BlockState::Lost);
    for (size_t i = 0; i < present; ++i) {
        if (uastc::faultOf(load<Bits128>(&surface.blocks[i * uastc::kBlockBytes])) == nullptr)
            decoded.blocks[i] = survivors;
    }
    if (present == 0 || present == slice.blockCount())
        return;
    auto filled = std::make_shared<ByteBuffer>(bytesOf(slice), uastc::kReservedModeByte);
    std::ranges::copy(surface.blocks.first(present * uastc::kBlockBytes), filled->begin());
    surface.blocks = *filled;
    surface.owner = std::move(filled);
}

class UastcPayload final : public Payload {
public:
    explicit UastcPayload(bool hasAlpha) : hasAlpha_(hasAlpha) {}

    Result<DecodedSurface> decode(const Document& document, const SurfaceEntry& surface, OnDamage onDamage,
                                  Progress& /*progress*/) const override {
        const Slice& slice = document.slices[surface.slice];
        SharedBytes blocks = source_.read(document, surface.slice, bytesOf(slice));
        DecodedSurface decoded{.symbols = uastc::PackedSurface{surface.width, surface.height, blocks.bytes,
                                                               std::move(blocks.owner), hasAlpha_},
                               .checksumFault = slice.fault ? std::nullopt : verifyStoredBytes(document, surface.slice),
                               .fault = std::move(blocks.fault)};
        const BlockState survivors = decoded.fault ? stateBefore(*decoded.fault) : BlockState::Intact;
        if (const Status legal = checkBlocks(document, surface.slice, blocks.bytes, {}); !legal && !decoded.fault)
            decoded.fault = legal.failure();
        if (decoded.fault && onDamage == OnDamage::Fail)
            return *decoded.fault;
        if (decoded.fault)
            fillIn(decoded, slice, survivors);
        return decoded;
    }

    Result<Trace> trace(const Document& document, const SurfaceEntry& surface, Progress& progress) const override {
        TRY_ASSIGN(const DecodedSurface decoded, decode(document, surface, OnDamage::Salvage, progress));
        const Slice& slice = document.slices[surface.slice];
        return uastc::traceOf(std::get<uastc::PackedSurface>(decoded.symbols),
                              slice.inflated ? std::nullopt : std::optional(slice.range.offset));
    }

    SliceAnalyzer makeSliceAnalyzer(const Document& document, Statistics& statistics) const override {
        for (unsigned mode = 0; mode < uastc::kModeCount; ++mode)
            statistics.uastcModes.push_back({mode, uastc::describeMode(mode)});
        return [&, source = std::make_shared<SliceBytes>()](uint32_t index) -> Result<StreamEnd> {
            const Slice& slice = document.slices[index];
            const SharedBytes blocks = source->read(document, index, bytesOf(slice));
            if (blocks.fault)
                return *blocks.fault;
            TRY(checkBlocks(document, index, blocks.bytes, statistics.uastcModes));
            if (auto fault = verifyStoredBytes(document, index))
                return std::move(*fault);
            return StreamEnd{slice.inflated ? 0 : slice.range.length - blocks.bytes.size()};
        };
    }

private:
    mutable SliceBytes source_;
    /// Of the whole file: Basis Universal transcodes an opaque image as one with alpha if another image has any.
    bool hasAlpha_;
};

} // namespace

void attachUastcPayload(DocumentBuilder& builder) {
    const auto hasAlpha = [](const Slice& slice) { return slice.content == SliceContent::ColorAndAlpha; };
    Document& document = builder.document();
    document.payload = std::make_shared<UastcPayload>(std::ranges::any_of(document.slices, hasAlpha));
}

} // namespace texscope
