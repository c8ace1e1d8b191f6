#include "document/payload.h"

#include "core/crc16.h"
#include "core/finding_code.h"
#include "core/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

/// Marks the blocks as doubtful if the whole file is, or a checksum over them fails. Fails if all blocks are lost.
Result<DecodedSurface> withDoubtsApplied(DecodedSurface decoded, const Document& document,
                                         const SurfaceEntry& surface) {
    if (document.wholeFileFault)
        decoded.checksumFault = document.wholeFileFault;
    if (decoded.fault && std::ranges::count(decoded.blocks, BlockState::Lost) == std::ssize(decoded.blocks))
        return *decoded.fault;
    // A checksum that a cut makes uncheckable casts no doubt on what lies before the cut.
    if (decoded.checksumFault && stateBefore(*decoded.checksumFault) == BlockState::Doubtful) {
        decoded.blocks.resize(document.slices[surface.slice].blockCount(), BlockState::Intact);
        std::ranges::replace(decoded.blocks, BlockState::Intact, BlockState::Doubtful);
    }
    return decoded;
}

/// Why the document has no surface of this image and level.
Failure explainMissingSurface(const Document& document, uint32_t image, uint32_t level) {
    if (image >= document.images)
        return badRequest(FindingCode::NoSuchSurface, fmt::format("there is no image {}: the file has {}", image,
                                                                  counted(document.images, "image")));
    const size_t levels = document.surfacesOf(image).size();
    if (level == 0 || levels == 0)
        return damaged(FindingCode::MissingSurface,
                       fmt::format("the file describes no level {} for image {}", level, image), {});
    return badRequest(FindingCode::NoSuchSurface,
                      fmt::format("there is no level {}: image {} has {}", level, image, counted(levels, "level")));
}

Status checkDecodable(const Slice& slice, OnDamage onDamage) {
    if (slice.fault && (onDamage == OnDamage::Fail || !lacksOnlyBytes(*slice.fault)))
        return *slice.fault;
    return {};
}

} // namespace

Result<DecodedSurface> decodeSurface(const Document& document, uint32_t image, uint32_t level, Progress& progress,
                                     OnDamage onDamage) {
    if (document.refusal)
        return *document.refusal;
    ASSERT(document.payload != nullptr);
    const SurfaceEntry* surface = document.findSurface(image, level);
    if (surface == nullptr)
        return explainMissingSurface(document, image, level);
    TRY(checkDecodable(document.slices[surface->slice], onDamage));
    if (surface->alphaSlice)
        TRY(checkDecodable(document.slices[*surface->alphaSlice], onDamage));
    return guardMemory([&]() -> Result<DecodedSurface> {
        TRY_ASSIGN(DecodedSurface decoded, document.payload->decode(document, *surface, onDamage, progress));
        return withDoubtsApplied(std::move(decoded), document, *surface);
    });
}

Result<Trace> Payload::trace(const Document& /*document*/, const SurfaceEntry& /*surface*/,
                             Progress& /*progress*/) const {
    return unsupported(FindingCode::NoTrace, "the file stores its blocks as they are, all of one size");
}

Result<Trace> traceSurface(const Document& document, uint32_t image, uint32_t level, Progress& progress) {
    TRY(decodeSurface(document, image, level, progress, OnDamage::Salvage));
    return guardMemory(
        [&] { return document.payload->trace(document, *document.findSurface(image, level), progress); });
}

std::optional<Damage> damageOf(const DecodedSurface& surface) {
    if (!surface.fault && !surface.checksumFault)
        return std::nullopt;
    const auto count = [&](BlockState state) {
        return static_cast<uint64_t>(std::ranges::count(surface.blocks, state));
    };

    return Damage{.cause = surface.fault ? *surface.fault : *surface.checksumFault,
                  .lostBlocks = count(BlockState::Lost),
                  .doubtfulBlocks = count(BlockState::Doubtful),
                  .blocks = extentOf(surface.symbols).inCellsOf(blockExtentOf(surface.symbols)).area()};
}

Failure sliceChecksumFault(const Document& document, uint32_t slice, std::string_view covered, uint16_t computed) {
    const Slice& described = document.slices[slice];
    return damaged(FindingCode::SliceCrc,
                   fmt::format("the CRC-16 of {} is 0x{:04X}, but 0x{:04X} is stored", covered, computed,
                               described.checksum.value_or(0)),
                   described.range)
        .within(document.sliceName(slice));
}

std::optional<Failure> verifyStoredBytes(const Document& document, uint32_t slice) {
    const std::optional<uint16_t> stored = document.slices[slice].checksum;
    if (!stored)
        return std::nullopt;
    const uint16_t computed = crc16(clip(document.bytes(), document.slices[slice].range));
    if (computed == *stored)
        return std::nullopt;
    return sliceChecksumFault(document, slice, "its bytes", computed);
}

BlockState stateBefore(const Failure& fault) {
    return fault.code == FindingCode::Truncated ? BlockState::Intact : BlockState::Doubtful;
}

bool lacksOnlyBytes(const Failure& fault) {
    return fault.code == FindingCode::Truncated || fault.code == FindingCode::OutsideFile;
}

} // namespace texscope
