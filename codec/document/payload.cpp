#include "document/payload.h"

#include "core/crc16.h"
#include "core/finding_code.h"
#include "core/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

/// Applies what is known of the whole file, and of checksums, to the blocks.
Result<DecodedSurface> judged(DecodedSurface decoded, const Document& document, const SurfaceEntry& surface) {
    if (document.doubt)
        decoded.checksumFault = document.doubt;
    if (decoded.fault && std::ranges::count(decoded.blocks, BlockState::Lost) == std::ssize(decoded.blocks))
        return *decoded.fault;
    // A checksum that a cut makes uncheckable casts no doubt on what lies before the cut.
    if (decoded.checksumFault && stateBefore(*decoded.checksumFault) == BlockState::Doubtful) {
        decoded.blocks.resize(document.slices[surface.slice].blockCount(), BlockState::Intact);
        std::ranges::replace(decoded.blocks, BlockState::Intact, BlockState::Doubtful);
    }
    return decoded;
}

} // namespace

Result<DecodedSurface> decodeSurface(const Document& document, uint32_t image, uint32_t level, Progress& progress,
                                     Effort effort) {
    if (document.refusal)
        return *document.refusal;
    const SurfaceEntry* surface = document.findSurface(image, level);
    if (surface == nullptr) {
        const size_t levels = document.surfacesOf(image).size();
        if (image >= document.images)
            return badRequest(FindingCode::NoSuchSurface, fmt::format("there is no image {}: the file has {}", image,
                                                                      counted(document.images, "image")));
        if (level == 0 || levels == 0)
            return damaged(FindingCode::MissingSurface,
                           fmt::format("the file describes no level {} for image {}", level, image), {});
        return badRequest(FindingCode::NoSuchSurface,
                          fmt::format("there is no level {}: image {} has {}", level, image, counted(levels, "level")));
    }
    for (const uint32_t slice : {surface->slice, surface->alphaSlice.value_or(surface->slice)}) {
        if (const auto& fault = document.slices[slice].fault;
            fault && (effort == Effort::Strict || !lacksOnlyBytes(*fault)))
            return *fault;
    }
    return guardMemory([&] {
        auto decoded = document.payload->decode(document, *surface, effort, progress);
        return decoded ? judged(std::move(*decoded), document, *surface) : decoded;
    });
}

Result<Trace> Payload::trace(const Document& /*document*/, const SurfaceEntry& /*surface*/,
                             Progress& /*progress*/) const {
    return unsupported(FindingCode::NoTrace, "the file stores its blocks as they are, all of one size");
}

Result<Trace> traceSurface(const Document& document, uint32_t image, uint32_t level, Progress& progress) {
    if (const auto decoded = decodeSurface(document, image, level, progress, Effort::Salvage); !decoded)
        return decoded.failure();
    return guardMemory(
        [&] { return document.payload->trace(document, *document.findSurface(image, level), progress); });
}

std::optional<Damage> damageOf(const DecodedSurface& surface) {
    if (!surface.fault && !surface.checksumFault)
        return std::nullopt;
    const auto count = [&](BlockState state) {
        return static_cast<uint64_t>(std::ranges::count(surface.blocks, state));
    };

    return Damage{surface.fault ? *surface.fault : *surface.checksumFault, count(BlockState::Lost),
                  count(BlockState::Doubtful),
                  extentOf(surface.symbols).inCellsOf(blockExtentOf(surface.symbols)).area()};
}

Failure sliceChecksumFault(const Document& document, uint32_t slice, std::string_view covered, uint16_t computed) {
    const Slice& described = document.slices[slice];
    return damaged(kSliceChecksumCode,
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
    return computed == *stored ? std::nullopt
                               : std::optional(sliceChecksumFault(document, slice, "its bytes", computed));
}

BlockState stateBefore(const Failure& fault) {
    return fault.code == FindingCode::Truncated ? BlockState::Intact : BlockState::Doubtful;
}

bool lacksOnlyBytes(const Failure& fault) {
    return fault.code == FindingCode::Truncated || fault.code == FindingCode::OutsideFile;
}

} // namespace texscope
