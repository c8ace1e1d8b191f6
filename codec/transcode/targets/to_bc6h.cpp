// BC6H from the HDR codecs and formats, by one of three routes (docs/bc6h.md):
//
//   UASTC HDR 4×4    block to block by Basis Universal's rule, in to_bc6h_from_uastc.cpp
//   The 6×6 codecs   through texels, by a model of Basis Universal's quick encoder, in fitting/bc6h_model.cpp
//   Anything else    through texels, as well as we can, in fitting/bc6h_encoder.cpp

#include "transcode/to_bc6h.h"

#include "blocks/astc/legality.h"
#include "blocks/bc/bc6h.h"
#include "blocks/bc/bc6h_block.h"
#include "blocks/decoding/decode.h"
#include "core/finding_code.h"
#include "fitting/bc6h_encoder.h"
#include "transcode/targets/to_bc6h_from_uastc.h"

#include <fmt/core.h>

#include <mutex>

namespace texscope {
namespace {

constexpr uint32_t kSide = 4;
/// A strip has at least this many blocks, so that handing it to a thread costs little beside transcoding it.
constexpr uint32_t kLeastBlocksPerStrip = 1024;
/// Three rows of BC6H are two rows of 6×6 blocks, so strips of a multiple of that decode no block twice.
constexpr uint32_t kRowsInStep = 3;

Status forEachStripOf(Extent blocks, Progress& progress, const std::function<void(RowRange)>& body) {
    const uint32_t steps = divideRoundingUp(kLeastBlocksPerStrip, blocks.width * kRowsInStep);
    return forEachStrip(blocks.height, steps * kRowsInStep, progress, body);
}

void storeBlock(MutableBytes out, size_t block, Bits128 bits) {
    std::memcpy(&out[block * sizeof bits], &bits, sizeof bits);
}

Status transcodeUastc(const BlockView& source, Extent blocks, MutableBytes out, Progress& progress) {
    ASSERT(source.format->groupExtent() == (Extent{kSide, kSide}) && source.bytes.size() >= out.size());
    // Strips end in any order, and the block that is named must be the same every time.
    std::mutex mutex;
    size_t firstRefused = SIZE_MAX;
    TRY(forEachStripOf(blocks, progress, [&](RowRange rows) {
        for (size_t block = size_t{rows.first} * blocks.width; block < size_t{rows.end()} * blocks.width; ++block) {
            const auto stored = load<Bits128>(&source.bytes[block * sizeof(Bits128)]);
            std::optional<Bits128> bits = bc6hOfUastcHdr(stored);
            // Only salvage lets through a block that is not even ASTC. It is lost, and must not hide the others.
            if (!bits && astc::examine(*source.format, stored).fault != nullptr)
                bits = bc6h::packSolid({});
            if (!bits) {
                const std::lock_guard lock(mutex);
                firstRefused = std::min(firstRefused, block);
                return;
            }
            storeBlock(out, block, *bits);
        }
    }));
    if (firstRefused == SIZE_MAX)
        return {};
    const auto column = static_cast<uint32_t>(firstRefused % blocks.width);
    const auto row = static_cast<uint32_t>(firstRefused / blocks.width);
    return Failure{.kind = FailureKind::Damaged,
                   .code = FindingCode::UastcBlock,
                   .message = fmt::format("block ({}, {}) is ASTC of a kind that UASTC HDR 4×4 does not allow, so "
                                          "Basis Universal cannot turn this surface into BC6H",
                                          column, row),
                   .spot = {.block = std::array{column, row}}};
}

/// A block that reaches past the source repeats its last row and column.
template <class Encode>
Status encodeTexels(const BlockView& source, Extent blocks, MutableBytes out, Progress& progress,
                    const Encode& encode) {
    return forEachStripOf(blocks, progress, [&](RowRange rows) {
        const uint32_t top = rows.first * kSide;
        const uint32_t height = std::min(rows.count * kSide, source.height - top);
        const FloatImage strip = decodeFloatArea(source, {.y = top, .extent = {source.width, height}});
        for (uint32_t row = 0; row < rows.count; ++row) {
            for (uint32_t column = 0; column < blocks.width; ++column) {
                FloatBlockTexels texels;
                for (uint32_t y = 0; y < kSide; ++y) {
                    const std::span<const FloatTexel> line = strip.row(std::min(row * kSide + y, height - 1));
                    for (uint32_t x = 0; x < kSide; ++x)
                        texels[y * kSide + x] = line[std::min(column * kSide + x, source.width - 1)];
                }
                storeBlock(out, size_t{rows.first + row} * blocks.width + column, encode(texels));
            }
        }
    });
}

/// The same blocks, with the texels that they have beyond the surface's edges. Basis Universal encodes those too.
BlockView withPadding(BlockView source) {
    source.width = source.blocksAcross() * source.format->blockWidth;
    source.height = source.blocksDown() * source.format->blockHeight;
    return source;
}

} // namespace

bool isBc6hModelled(const NativeSurface& surface) {
    const UniversalCodec codec = surface.universal.codec;
    return codec == UniversalCodec::AstcHdr6x6 || codec == UniversalCodec::UastcHdr6x6;
}

Result<BlockImage> transcodeToBc6h(const NativeSurface& surface, const TranscodeOptions& options, Progress& progress) {
    if (surface.format == &kBc6hFormat)
        return BlockImage(surface);
    return guardMemory([&]() -> Result<BlockImage> {
        const Extent blocks = Extent{surface.width, surface.height}.inCellsOf({kSide, kSide});
        ByteBuffer out(kBc6hFormat.bytesFor(surface.width, surface.height));
        if (surface.universal.codec == UniversalCodec::UastcHdr4x4) {
            TRY(transcodeUastc(surface, blocks, out, progress));
        } else if (isBc6hModelled(surface)) {
            TRY(encodeTexels(withPadding(surface), blocks, out, progress, [&](const FloatBlockTexels& texels) {
                return fitting::modelBc6h(texels, options.highQuality);
            }));
        } else {
            TRY(encodeTexels(surface, blocks, out, progress, fitting::encodeBc6h));
        }
        return BlockImage::adopt(kBc6hFormat, surface.width, surface.height, std::move(out));
    });
}

} // namespace texscope
