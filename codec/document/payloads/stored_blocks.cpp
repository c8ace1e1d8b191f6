#include "document/payloads/stored_blocks.h"

#include "blocks/astc/library.h"
#include "blocks/decoding/decode.h"
#include "blocks/uncompressed/video.h"
#include "core/finding_code.h"
#include "core/limits.h"
#include "document/payloads/slice_bytes.h"
#include "document/payloads/stored_astc.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

uint64_t storedLength(const Slice& slice) {
    return slice.inflated ? slice.inflated->length : slice.range.length;
}

class StoredBlocks final : public Payload {
public:
    StoredBlocks(const BlockFormat& format, StoredLayout layout)
        : format_(format), layout_(layout), isAstc_(astc::sizeOf(format).has_value()) {}

    Result<DecodedSurface> decode(const Document& document, const SurfaceEntry& surface, OnDamage onDamage,
                                  Progress& /*progress*/) const override {
        const Slice& slice = document.slices[surface.slice];
        SharedBytes stored = source_.read(document, surface.slice, neededFor(slice));
        if (stored.fault && (onDamage == OnDamage::Fail || stored.bytes.empty()))
            return *stored.fault;
        const uint32_t depthInVolume = surface.image % sizeAtLevel(document.depth, surface.level);
        const uint32_t z = depthInVolume % format_.blockDepth;
        BlockImage blocks{{&format_, surface.width, surface.height, stored.bytes, z}, stored.owner};
        DecodedSurface decoded{.symbols = NativeSurface(blocks, document.universal),
                               .checksumFault = slice.fault ? std::nullopt : verifyStoredBytes(document, surface.slice),
                               .fault = stored.fault};
        // Usually the surface is a view of the file. It is copied only if it must be filled in or rearranged.
        if (stored.fault || layout_.swappedBytes != 1 || hasPaddedRows(slice)) {
            ByteBuffer tight = withoutPaddingOrSwapping(stored.bytes, slice);
            if (stored.fault) {
                decoded.blocks = statesOfPrefix(blocks, tight.size(), stateBefore(*stored.fault));
                tight.resize(hasPaddedRows(slice) ? format_.bytesFor(slice.width, slice.height) : neededFor(slice), 0);
            }
            blocks = BlockImage::adopt(format_, surface.width, surface.height, std::move(tight));
            blocks.z = z;
            decoded.symbols = NativeSurface(blocks, document.universal);
        }
        if (std::optional<Failure> illegal = findIllegalBlocks(document, surface.slice, stored.bytes)) {
            if (onDamage == OnDamage::Fail)
                return *illegal;
            // Blocks stand alone, so the others stay intact.
            decoded.blocks.resize(slice.blockCount(), BlockState::Intact);
            loseIllegalAstcBlocks(blocks, decoded.blocks);
            if (!decoded.fault)
                decoded.fault = std::move(illegal);
        }
        return decoded;
    }

    SliceAnalyzer makeSliceAnalyzer(const Document& document, Statistics& /*statistics*/) const override {
        return [this, &document, source = std::make_shared<SliceBytes>()](uint32_t index) -> Result<StreamEnd> {
            const Slice& slice = document.slices[index];
            const SharedBytes stored = source->read(document, index, neededFor(slice));
            if (stored.fault)
                return *stored.fault;
            if (const auto illegal = findIllegalBlocks(document, index, stored.bytes))
                return *illegal;
            if (const auto mismatch = verifyStoredBytes(document, index))
                return *mismatch;
            return StreamEnd{storedLength(slice) - stored.bytes.size()};
        };
    }

private:
    [[nodiscard]] std::optional<Failure> findIllegalBlocks(const Document& document, uint32_t slice,
                                                           Bytes blocks) const {
        return isAstc_ ? findIllegalAstcBlocks(document, slice, format_, blocks) : std::nullopt;
    }

    [[nodiscard]] bool hasPaddedRows(const Slice& slice) const {
        return layout_.padsRows && storedLength(slice) > format_.bytesFor(slice.width, slice.height);
    }

    /// Writers differ on whether PVRTC1's smallest levels have 2×2 blocks.
    [[nodiscard]] uint64_t neededFor(const Slice& slice) const {
        const bool isPadded = format_.order == BlockOrder::Morton &&
                              storedLength(slice) == format_.gpuBytesFor(slice.width, slice.height);
        return isPadded || hasPaddedRows(slice) ? storedLength(slice) : format_.bytesFor(slice.width, slice.height);
    }

    [[nodiscard]] ByteBuffer withoutPaddingOrSwapping(Bytes stored, const Slice& slice) const {
        const uint32_t rows = hasPaddedRows(slice) ? slice.height : 1;
        const uint64_t rowBytes = hasPaddedRows(slice) ? format_.bytesFor(slice.width, 1) : stored.size();
        ByteBuffer tight;
        for (uint32_t y = 0; y < rows; ++y) {
            const Bytes row = clip(stored, {storedLength(slice) / rows * y, rowBytes});
            tight.insert(tight.end(), row.begin(), row.end());
        }
        const size_t word = layout_.swappedBytes;
        for (size_t at = 0; word > 1 && at + word <= tight.size(); at += word)
            std::ranges::reverse(std::span(tight).subspan(at, word));
        return tight;
    }

    const BlockFormat& format_;
    StoredLayout layout_;
    bool isAstc_;
    mutable SliceBytes source_;
};

} // namespace

void adoptFormat(Document& document, const NamedFormat& named) {
    document.nativeFormat = named.format;
    if (document.codec.empty())
        document.codec = document.codecLabel = std::string(named.format->name) + (named.isSrgb ? " sRGB" : "");
    document.isSrgb = document.isSrgb || named.isSrgb;
    document.statesTransfer = document.statesTransfer || named.statesTransfer;
    if (!named.layout.isPlain())
        document.layout = named.layout;
}

Status checkSurfaceCount(const Document& document, uint64_t layers) {
    uint64_t inLayer = 0;
    for (uint32_t level = 0; level < document.levels; ++level)
        inLayer += sizeAtLevel(document.depth, level);
    return limits::checkSurfaceCount(layers > UINT64_MAX / inLayer ? UINT64_MAX : layers * inLayer,
                                     document.sizeFields);
}

uint32_t blockLayersAt(const Document& document, uint32_t level) {
    return divideRoundingUp(sizeAtLevel(document.depth, level), document.nativeFormat->blockDepth);
}

uint64_t addStoredImages(DocumentBuilder& builder, const StoredImages& images) {
    const Document& document = builder.document();
    ASSERT(document.nativeFormat != nullptr);
    const BlockFormat& format = *document.nativeFormat;
    const uint32_t depth = sizeAtLevel(document.depth, images.level);
    const uint64_t blockLayers = blockLayersAt(document, images.level);
    const uint64_t total = images.layers * blockLayers * images.imageBytes;
    Slice slice{.level = images.level,
                .width = sizeAtLevel(document.width, images.level),
                .height = sizeAtLevel(document.height, images.level),
                .content = format.channels == 4 ? SliceContent::ColorAndAlpha : SliceContent::Color,
                .frame = document.shape == Shape::Video ? FrameType::Intra : FrameType::Still,
                .range = images.place,
                .entry = images.entry,
                .block = format.groupExtent()};
    if (format.order == BlockOrder::Morton &&
        !(std::has_single_bit(slice.blocksAcross()) && std::has_single_bit(slice.blocksDown())))
        slice.fault = std::make_shared<const Failure>(unsupported(
            FindingCode::PvrtcSize, fmt::format("PVRTC1 has no order of blocks for {}×{}", slice.width, slice.height),
            document.sizeFields));
    for (uint32_t layer = 0; layer < images.layers; ++layer) {
        for (uint32_t z = 0; z < depth; ++z) {
            const uint32_t image = images.firstImage + layer * depth + z;
            const uint64_t offset = (layer * blockLayers + z / format.blockDepth) * images.imageBytes;
            slice.image = image;
            if (images.compression == Compression::None)
                slice.range = ByteRange{images.place.offset, offset}.following(images.imageBytes);
            else
                slice.inflated = InflatedPlace{.compression = images.compression,
                                               .streamBytes = total,
                                               .offset = offset,
                                               .length = images.imageBytes};
            builder.addSurface(slice, document.sizeFields);
        }
    }
    return total;
}

void attachStoredBlocks(DocumentBuilder& builder, StoredLayout layout) {
    ASSERT(builder.document().nativeFormat != nullptr);
    chooseAstcProfile(builder, layout.hasSrgbCode.value_or(builder.document().isSrgb));
    builder.document().payload = std::make_shared<StoredBlocks>(*builder.document().nativeFormat, layout);
}

std::vector<BlockState> statesOfPrefix(const BlockView& blocks, uint64_t presentBytes, BlockState survivors) {
    const BlockFormat& format = *blocks.format;
    const Extent group = format.groupExtent();
    const Extent groups = Extent{blocks.width, blocks.height}.inCellsOf(group);
    std::vector<BlockState> states;
    // The chroma of a planar format follows all of its luma, so a cut image has no whole texel to rely on.
    if (isPlanar(format) && presentBytes < format.bytesFor(blocks.width, blocks.height))
        presentBytes = 0;
    states.reserve(groups.area());
    for (uint32_t y = 0; y < groups.height; ++y) {
        const uint32_t lastRow = (std::min((y + 1) * group.height, blocks.height) - 1) / format.blockHeight;
        for (uint32_t x = 0; x < groups.width; ++x) {
            const uint32_t lastColumn = (std::min((x + 1) * group.width, blocks.width) - 1) / format.blockWidth;
            const bool isPresent = (indexOfBlock(blocks, lastColumn, lastRow) + 1) * format.blockBytes <= presentBytes;
            states.push_back(isPresent ? survivors : BlockState::Lost);
        }
    }
    return states;
}

} // namespace texscope
