// Notes follow no rule of a format. They name what graphics APIs and engines do with a valid file, which the table in
// core/finding_table.cpp spells out for each. They are the same for every container.

#include "diagnose/notes.h"

#include "container/crn/header.h"
#include "core/finding_code.h"
#include "core/text.h"
#include "document/payload.h"
#include "quality/normal_map.h"
#include "transcode/target.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace texscope {
namespace {

using Notes = std::vector<Finding>;

void add(Notes& notes, FindingCode code, std::string message, ByteRange range) {
    notes.push_back(makeFinding(code, std::move(message), range));
}

/// Only the first such level is named.
void noteLevelOfPartialBlocks(Notes& notes, const Document& document) {
    constexpr uint32_t kMostLevels = 32; // A damaged header may claim many more.
    for (uint32_t level = 0; level < std::min(document.levels, kMostLevels); ++level) {
        // Sides of 2 and 1 are allowed everywhere, as the end of a chain.
        const auto endsInsideBlock = [&](uint32_t side) { return side % 4 != 0 && (level == 0 || side > 2); };
        const uint32_t width = sizeAtLevel(document.width, level);
        const uint32_t height = sizeAtLevel(document.height, level);
        if (endsInsideBlock(width) || endsInsideBlock(height))
            return add(notes, FindingCode::NotMultipleOf4,
                       fmt::format("level {} is {}×{}, which is no multiple of 4", level, width, height),
                       document.sizeFields);
    }
}

void noteSize(Notes& notes, const Document& document) {
    const uint32_t width = document.width;
    const uint32_t height = document.height;
    const ByteRange fields = document.sizeFields;
    const BlockFormat* format = document.nativeFormat;
    const bool has4x4Blocks = format == nullptr || (format->blockWidth == 4 && format->blockHeight == 4);
    if (has4x4Blocks)
        noteLevelOfPartialBlocks(notes, document);
    if (!std::has_single_bit(width) || !std::has_single_bit(height))
        add(notes, FindingCode::NotPowerOfTwo, fmt::format("the size {}×{} is no power of two", width, height), fields);
    if (width != height && has4x4Blocks)
        add(notes, FindingCode::NotSquare, fmt::format("the size {}×{} is not square", width, height), fields);
    const uint32_t fullChain = document.fullChain();
    if (document.levels < fullChain)
        add(notes, document.levels == 1 ? FindingCode::NoMips : FindingCode::PartialMips,
            fmt::format("the texture has {}, where a whole chain of mips has {}", counted(document.levels, "level"),
                        fullChain),
            fields);
}

NormalMapKind contentOf(const Document& document, Progress& progress) {
    // The largest level up to this size is judged, which trades the certainty of the guess for the time of a decode.
    constexpr uint64_t kAmpleTexels = 1 << 16;
    const auto texelsOf = [](const SurfaceEntry& surface) { return uint64_t{surface.width} * surface.height; };
    const auto levels = document.surfacesOf(0);
    const auto small = std::ranges::find_if(levels, [&](const SurfaceEntry& s) { return texelsOf(s) <= kAmpleTexels; });
    if (levels.empty())
        return NormalMapKind::None;
    const auto surface =
        decodeSurface(document, 0, small != levels.end() ? small->level : levels.back().level, progress);
    const auto image = surface ? decodeTexels(surface->symbols, progress) : surface.failure();
    return image ? normalMapKindOf(*image) : NormalMapKind::None;
}

void noteContent(Notes& notes, const Document& document, Progress& progress) {
    // In BTIC1, two channels are grey and alpha.
    if (document.nativeFormat != nullptr && document.nativeFormat->channels == 2 &&
        document.nativeFormat->isCompressed() && document.container != ContainerKind::Btic)
        return add(notes, FindingCode::TwoChannelNormal,
                   "the format has two channels, so this is probably a normal map without its Z", {});
    const NormalMapKind content = contentOf(document, progress);
    if (content == NormalMapKind::GreyAndAlpha)
        add(notes, FindingCode::TwoChannelNormal,
            "this looks like a normal map with X in the colour and Y in the alpha", {});
    if (content != NormalMapKind::None && document.traitsOf(0).isSrgb)
        add(notes, FindingCode::SrgbData,
            "the texture is marked as sRGB, but looks like a normal map, which is linear data", {});
}

void noteCrn(Notes& notes, const Document& document) {
    const bool isUnity = document.codecKind == CodecKind::CrnUnity;
    add(notes, FindingCode::CrnDialect,
        isUnity
            ? "this is Unity's bitstream: Unity 2017.3 and later and Dæmon read it, and Binomial's crunch 1.04 does not"
            : "this is Binomial's bitstream: crunch 1.04 reads it, and Unity 2017.3 and later and Dæmon do not",
        {});
    FieldReader reader(document.bytes(), 0, nullptr, std::endian::big);
    const Located userData = crn::readHeader(reader).userData0;
    if (isUnity && userData == 0)
        add(notes, FindingCode::UnityUserdata, "userdata0 is 0, where Unity's own files have 1", userData.range);
}

} // namespace

std::vector<Finding> notesOn(const Document& document, Progress& progress) {
    Notes notes;
    // Sizes that cannot be trusted would only add noise.
    if (document.codec.empty() || document.wholeFileFault ||
        (document.refusal && document.refusal->kind == FailureKind::Damaged))
        return notes;
    if (document.container == ContainerKind::Crn)
        noteCrn(notes, document);
    noteSize(notes, document);
    if (document.yFlipped)
        add(notes, FindingCode::YFlipped, "the rows are marked as stored from the bottom up", {});
    noteContent(notes, document, progress);
    return notes;
}

} // namespace texscope
