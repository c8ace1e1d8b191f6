// A format code does not settle how ASTC is to be decoded. OpenGL and .astc files have one code for LDR and HDR, and
// writers of other containers use the LDR code for both too. So the blocks decide: their first bits show whether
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

struct BlockCounts {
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

BlockCounts countBlocks(const Document& document) {
    BlockCounts counts;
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
            if (verdict.isHdr && counts.hdrBlocks == 0) {
                counts.firstHdrSlice = index;
                counts.firstHdrBlock = block;
            }
            ++counts.blocks;
            counts.hdrBlocks += verdict.isHdr ? 1 : 0;
            counts.illegalBlocks += verdict.fault != nullptr ? 1 : 0;
        }
    }
    return counts;
}

/// Where one code stands for both profiles the file is right, and only needs a GPU with the HDR profile. Elsewhere it
/// misstates what it holds.
Finding describeHdrBlocks(const Document& document, const BlockCounts& counts) {
    const bool codeMeansBoth =
        !document.isSrgb && (document.container == ContainerKind::Ktx || document.container == ContainerKind::Astc);
    std::string_view aboutCode = "but the format code is LDR";
    if (codeMeansBoth)
        aboutCode = "which the format code does not tell from LDR";
    else if (document.isSrgb)
        aboutCode = "but the format code is sRGB, which is always LDR";
    const Slice& slice = document.slices[counts.firstHdrSlice];
    Finding finding =
        makeFinding(FindingCode::AstcProfile,
                    fmt::format("{} of {} {} HDR, {}; the texture is decoded with the HDR profile", counts.hdrBlocks,
                                counted(counts.blocks, "ASTC block"), counts.hdrBlocks == 1 ? "is" : "are", aboutCode),
                    bytesOf(slice, counts.firstHdrBlock));
    finding.spot = {.slice = counts.firstHdrSlice, .block = placeOf(slice, counts.firstHdrBlock)};
    return codeMeansBoth ? lowered(std::move(finding)) : finding;
}

void adoptHdr(Document& document, const BlockFormat& hdr) {
    // KTX2 and .basis have their own names for the codec, which stay. The other containers name it after the format.
    if (document.container == ContainerKind::Ktx2) {
        document.codecLabel += ", holding HDR blocks";
    } else {
        document.codecLabel = hdr.name;
        if (document.container != ContainerKind::Basis)
            document.codec = hdr.name;
    }
    document.nativeFormat = &hdr;
    // Basis Universal would take the file as LDR, and fail at its first HDR block.
    document.universal = {};
    // HDR endpoints are linear light, and no container has an sRGB form of them to export to.
    if (document.isSrgb) {
        document.isSrgb = false;
        document.khronosTransfer.reset();
    }
}

} // namespace

void chooseAstcProfile(DocumentBuilder& builder, bool isSrgb) {
    Document& document = builder.document();
    const std::optional<size_t> size = astc::sizeOf(*document.nativeFormat);
    if (!size || document.nativeFormat->isHdr() || builder.isRefused())
        return;
    if (const BlockCounts counts = countBlocks(document); counts.showsHdr()) {
        builder.report(describeHdrBlocks(document, counts));
        adoptHdr(document, astc::formatOf(*size, astc::Profile::Hdr));
    } else if (isSrgb) {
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
    ASSERT(states.size() * astc::kBlockBytes <= blocks.bytes.size());
    for (size_t block = 0; block < states.size(); ++block) {
        if (faultAt(*blocks.format, blocks.bytes, block) != nullptr)
            states[block] = BlockState::Lost;
    }
}

} // namespace texscope
