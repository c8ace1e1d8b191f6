// A format code does not settle how ASTC is to be decoded. OpenGL and .astc files have one code for LDR and HDR, and
// writers of other containers use the LDR code for both too. So the blocks are asked: their first bits show whether
// they are HDR. One profile is chosen for the whole file, because an export and a chain of mips need one format.

#include "document/payloads/stored_astc.h"

#include "blocks/astc/legality.h"
#include "blocks/astc/library.h"
#include "core/finding_code.h"
#include "core/limits.h"
#include "core/text.h"
#include "document/payloads/slice_bytes.h"

#include <fmt/core.h>

namespace texscope {
namespace {

astc::Verdict examineAt(const BlockFormat& format, Bytes blocks, size_t index) {
    return astc::examine(format, load<Bits128>(&blocks[index * astc::kBlockBytes]));
}

const char* faultAt(const BlockFormat& format, Bytes blocks, size_t index) {
    const astc::Verdict verdict = examineAt(format, blocks, index);
    return verdict.isHdr && !format.isHdr() ? "is HDR in a texture that is not" : verdict.fault;
}

std::array<uint32_t, 2> placeOf(const Slice& slice, size_t block) {
    return {static_cast<uint32_t>(block % slice.blocksAcross()), static_cast<uint32_t>(block / slice.blocksAcross())};
}

/// A block in a supercompressed stream has no bytes of its own in the file.
ByteRange bytesOf(const Slice& slice, size_t block) {
    return slice.inflated ? slice.range : ByteRange{slice.range.offset + block * astc::kBlockBytes, astc::kBlockBytes};
}

struct Census {
    uint64_t blocks = 0;
    uint64_t hdrBlocks = 0;
    uint64_t illegalBlocks = 0;
    uint32_t firstHdrSlice = 0;
    size_t firstHdrBlock = 0;

    /// Overwritten bytes make some HDR blocks by chance, but more illegal ones. That must not change the profile.
    [[nodiscard]] bool showsHdr() const { return hdrBlocks > illegalBlocks; }
};

/// The images that share blocks of three dimensions follow each other.
bool repeatsLastSlice(const Document& document, uint32_t index) {
    if (index == 0)
        return false;
    const Slice& slice = document.slices[index];
    const Slice& last = document.slices[index - 1];
    return slice.range == last.range &&
           (!slice.inflated || (last.inflated && slice.inflated->offset == last.inflated->offset));
}

Census takeCensus(const Document& document) {
    Census census;
    SliceBytes source;
    uint64_t budget = limits::kBlocksPerRequest;
    for (uint32_t index = 0; index < document.slices.size(); ++index) {
        const Slice& slice = document.slices[index];
        if ((slice.fault && !lacksOnlyBytes(*slice.fault)) || repeatsLastSlice(document, index))
            continue;
        if (slice.blockCount() > budget)
            break;
        budget -= slice.blockCount();
        const auto stored = guardMemory([&]() -> Result<SharedBytes> {
            return source.read(document, index, slice.blockCount() * astc::kBlockBytes);
        });
        if (!stored)
            break;
        for (size_t block = 0; block < stored->bytes.size() / astc::kBlockBytes; ++block) {
            const astc::Verdict verdict = examineAt(*document.nativeFormat, stored->bytes, block);
            if (verdict.isHdr && census.hdrBlocks == 0) {
                census.firstHdrSlice = index;
                census.firstHdrBlock = block;
            }
            ++census.blocks;
            census.hdrBlocks += verdict.isHdr ? 1 : 0;
            census.illegalBlocks += verdict.fault != nullptr ? 1 : 0;
        }
    }
    return census;
}

/// Where one code stands for both profiles the file is right, and only needs a GPU with the HDR profile. Elsewhere it
/// misstates what it holds.
Finding describeHdrBlocks(const Document& document, const Census& census) {
    const bool codeMeansBoth =
        !document.isSrgb && (document.container == ContainerKind::Ktx || document.container == ContainerKind::Astc);
    const std::string_view code = codeMeansBoth     ? "which the format code does not tell from LDR"
                                  : document.isSrgb ? "but the format code is sRGB, which is always LDR"
                                                    : "but the format code is LDR";
    const Slice& slice = document.slices[census.firstHdrSlice];
    return {.severity = codeMeansBoth ? Severity::Note : Severity::Warning,
            .code = FindingCode::AstcProfile,
            .message = fmt::format("{} of {} {} HDR, {}; the texture is decoded with the HDR profile", census.hdrBlocks,
                                   counted(census.blocks, "ASTC block"), census.hdrBlocks == 1 ? "is" : "are", code),
            .range = bytesOf(slice, census.firstHdrBlock),
            .spot = {census.firstHdrSlice, placeOf(slice, census.firstHdrBlock)}};
}

void adoptHdr(Document& document, const BlockFormat& hdr) {
    const std::string_view ldrName = document.nativeFormat->name;
    if (document.codec.starts_with(ldrName))
        document.codec = hdr.name;
    if (document.codecLabel.starts_with(ldrName))
        document.codecLabel = hdr.name;
    else
        document.codecLabel += ", holding HDR blocks";
    document.nativeFormat = &hdr;
    // HDR endpoints are linear light, and no container has an sRGB form of them to export to.
    if (std::exchange(document.isSrgb, false))
        document.khronosTransfer.reset();
}

} // namespace

void chooseAstcProfile(DocumentBuilder& builder) {
    Document& document = builder.document();
    const std::optional<size_t> size = astc::sizeOf(*document.nativeFormat);
    if (!size || document.nativeFormat->isHdr() || builder.isRefused())
        return;
    if (const Census census = takeCensus(document); census.showsHdr()) {
        builder.report(describeHdrBlocks(document, census));
        adoptHdr(document, astc::formatOf(*size, astc::Profile::Hdr));
    } else if (document.isSrgb) {
        document.nativeFormat = &astc::formatOf(*size, astc::Profile::Srgb);
    }
}

std::optional<Failure> findIllegalAstcBlocks(const Document& document, uint32_t slice, const BlockFormat& format,
                                             Bytes blocks) {
    size_t illegal = 0;
    size_t first = 0;
    for (size_t block = 0; block < blocks.size() / astc::kBlockBytes; ++block) {
        if (faultAt(format, blocks, block) == nullptr)
            continue;
        if (illegal == 0)
            first = block;
        ++illegal;
    }
    if (illegal == 0)
        return std::nullopt;
    const Slice& described = document.slices[slice];
    const std::array<uint32_t, 2> place = placeOf(described, first);
    Failure failure =
        damaged(FindingCode::AstcBlock,
                fmt::format("{} of {} {} illegal: block ({}, {}){} {}", illegal,
                            counted(described.blockCount(), "ASTC block"), illegal == 1 ? "is" : "are", place[0],
                            place[1], illegal == 1 ? "" : ", the first,", faultAt(format, blocks, first)),
                bytesOf(described, first));
    failure.spot.block = place;
    return failure.within(document.sliceName(slice));
}

void loseIllegalAstcBlocks(const BlockView& blocks, std::span<BlockState> states) {
    for (size_t block = 0; block < states.size(); ++block) {
        if (faultAt(*blocks.format, blocks.bytes, block) != nullptr)
            states[block] = BlockState::Lost;
    }
}

} // namespace texscope
