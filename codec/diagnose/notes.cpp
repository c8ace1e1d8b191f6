#include "diagnose/notes.h"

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
    notes.push_back({Severity::Note, std::move(code), std::move(message), range});
}

void noteSize(Notes& notes, const Document& document) {
    const uint32_t width = document.width;
    const uint32_t height = document.height;
    const ByteRange fields = document.sizeFields;
    // A level smaller than a block is allowed everywhere, as the end of a chain.
    const BlockFormat* format = document.nativeFormat;
    const bool hasSquareBlocks = format == nullptr || (format->blockWidth == 4 && format->blockHeight == 4);
    for (uint32_t level = 0; hasSquareBlocks && level < std::min(document.levels, 32U); ++level) {
        const auto isAwkward = [&](uint32_t size) {
            return sizeAtLevel(size, level) % 4 != 0 && (level == 0 || sizeAtLevel(size, level) > 2);
        };
        if (isAwkward(width) || isAwkward(height)) {
            add(notes, FindingCode::NotMultipleOf4,
                fmt::format("level {} is {}×{}, which is no multiple of 4", level, sizeAtLevel(width, level),
                            sizeAtLevel(height, level)),
                fields);
            break;
        }
    }
    if (!std::has_single_bit(width) || !std::has_single_bit(height))
        add(notes, FindingCode::NotPowerOfTwo, fmt::format("the size {}×{} is no power of two", width, height), fields);
    if (width != height && hasSquareBlocks)
        add(notes, FindingCode::NotSquare, fmt::format("the size {}×{} is not square", width, height), fields);
    const uint32_t fullChain = document.fullChain();
    if (document.levels < fullChain)
        add(notes, document.levels == 1 ? FindingCode::NoMips : FindingCode::PartialMips,
            fmt::format("the texture has {}, where a whole chain of mips has {}", counted(document.levels, "level"),
                        fullChain),
            fields);
}

NormalMapKind contentOf(const Document& document, Progress& progress) {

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
    const bool isUnity = document.codec == "crn-unity";
    add(notes, FindingCode::CrnDialect,
        isUnity
            ? "this is Unity's bitstream: Unity 2017.3 and later and Dæmon read it, and Binomial's crunch 1.04 does not"
            : "this is Binomial's bitstream: crunch 1.04 reads it, and Unity 2017.3 and later and Dæmon do not",
        {});
    if (const Field* userData = findField(document.structure[0], "userdata0");
        isUnity && userData != nullptr && userData->number == 0)
        add(notes, FindingCode::UnityUserdata, "userdata0 is 0, where Unity's own files have 1", userData->range);
}

} // namespace

std::vector<Finding> notesOn(const Document& document, Progress& progress) {
    Notes notes;
    // Sizes that cannot be trusted would only add noise.
    if (document.codec.empty() || document.doubt ||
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
