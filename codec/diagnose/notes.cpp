#include "diagnose/notes.h"

#include "container/payload.h"
#include "core/text.h"
#include "transcode/target.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace texscope {
namespace {

using Notes = std::vector<Finding>;

void add(Notes& notes, std::string code, std::string message, ByteRange range) {
    notes.push_back({Severity::Note, std::move(code), std::move(message), range});
}

void noteSize(Notes& notes, const Document& document) {
    const uint32_t width = document.width;
    const uint32_t height = document.height;
    const ByteRange fields = document.sizeFields;
    // A level smaller than a block is allowed everywhere, as the end of a chain.
    for (uint32_t level = 0; level < std::min(document.levels, 32U); ++level) {
        const auto isAwkward = [&](uint32_t size) {
            return sizeAtLevel(size, level) % 4 != 0 && (level == 0 || sizeAtLevel(size, level) > 2);
        };
        if (isAwkward(width) || isAwkward(height)) {
            add(notes, "not-multiple-of-4",
                fmt::format("level {} is {}×{}, which is no multiple of 4", level, sizeAtLevel(width, level),
                            sizeAtLevel(height, level)),
                fields);
            break;
        }
    }
    if (!std::has_single_bit(width) || !std::has_single_bit(height))
        add(notes, "not-power-of-two", fmt::format("the size {}×{} is no power of two", width, height), fields);
    if (width != height)
        add(notes, "not-square", fmt::format("the size {}×{} is not square", width, height), fields);
    const auto fullChain = static_cast<uint32_t>(std::bit_width(std::max({width, height, document.depth})));
    if (document.levels < fullChain)
        add(notes, document.levels == 1 ? "no-mips" : "partial-mips",
            fmt::format("the texture has {}, where a whole chain of mips has {}", counted(document.levels, "level"),
                        fullChain),
            fields);
}

enum class Content : uint8_t { Other, TwoChannelNormals, ThreeChannelNormals };

/// Normals are unit vectors that point out of the surface, and on average straight out.
Content contentOf(const Image& image) {
    std::array<double, 4> sums{};
    double greyInCircle = 0;
    double unitLength = 0;
    double alphaSquares = 0;
    for (uint32_t row = 0; row < image.height(); ++row) {
        for (const Rgba texel : image.row(row)) {
            std::array<double, 4> v{};
            for (unsigned c = 0; c < 4; ++c)
                sums[c] += v[c] = texel[c] / 127.5 - 1;
            const bool isGrey =
                std::abs(texel[kRed] - texel[kGreen]) <= 8 && std::abs(texel[kGreen] - texel[kBlue]) <= 8;
            greyInCircle += isGrey && v[kRed] * v[kRed] + v[kAlpha] * v[kAlpha] <= 1.05 ? 1 : 0;
            unitLength += v[kBlue] > 0 && std::abs(v[0] * v[0] + v[1] * v[1] + v[2] * v[2] - 1) < 0.3 ? 1 : 0;
            alphaSquares += v[kAlpha] * v[kAlpha];
        }
    }
    const double texels = static_cast<double>(image.width()) * image.height();
    const auto isCentred = [&](unsigned c) { return std::abs(sums[c] / texels) < 0.15; };
    const double alphaVariance = alphaSquares / texels - std::pow(sums[kAlpha] / texels, 2);
    if (greyInCircle > 0.97 * texels && isCentred(kRed) && isCentred(kAlpha) && alphaVariance > 1e-4 &&
        alphaVariance < 0.5)
        return Content::TwoChannelNormals;
    return unitLength > 0.9 * texels && isCentred(kRed) && isCentred(kGreen) ? Content::ThreeChannelNormals
                                                                             : Content::Other;
}

Content contentOf(const Document& document, Progress& progress) {
    constexpr uint64_t kLeastTexels = 64;
    constexpr uint64_t kAmpleTexels = 1 << 16;
    const auto texelsOf = [](const Surface& surface) { return uint64_t{surface.width} * surface.height; };
    const auto levels = document.surfacesOf(0);
    const auto small = std::ranges::find_if(levels, [&](const Surface& s) { return texelsOf(s) <= kAmpleTexels; });
    if (levels.empty() || texelsOf(levels[0]) < kLeastTexels)
        return Content::Other;
    const auto surface =
        decodeSurface(document, 0, small != levels.end() ? small->level : levels.back().level, progress);
    const auto image = surface ? decodeTexels(surface->symbols, progress) : surface.failure();
    return image ? contentOf(*image) : Content::Other;
}

void noteContent(Notes& notes, const Document& document, Progress& progress) {
    if (document.nativeFormat != nullptr && document.nativeFormat->channels == 2)
        return add(notes, "two-channel-normal",
                   "the format has two channels, so this is probably a normal map without its Z", {});
    const Content content = contentOf(document, progress);
    if (content == Content::TwoChannelNormals)
        add(notes, "two-channel-normal", "this looks like a normal map with X in the colour and Y in the alpha", {});
    if (content != Content::Other && document.isSrgb)
        add(notes, "srgb-data", "the texture is marked as sRGB, but looks like a normal map, which is linear data", {});
}

void noteCrn(Notes& notes, const Document& document) {
    const bool isUnity = document.codec == "crn-unity";
    add(notes, "crn-dialect",
        isUnity
            ? "this is Unity's bitstream: Unity 2017.3 and later and Dæmon read it, and Binomial's crunch 1.04 does not"
            : "this is Binomial's bitstream: crunch 1.04 reads it, and Unity 2017.3 and later and Dæmon do not",
        {});
    if (const Field* userData = findField(document.structure[0], "userdata0");
        isUnity && userData != nullptr && userData->number == 0)
        add(notes, "unity-userdata", "userdata0 is 0, where Unity's own files have 1", userData->range);
}

} // namespace

std::vector<Finding> notesOn(const Document& document, Progress& progress) {
    Notes notes;
    // Sizes that cannot be trusted would only add noise.
    if (document.codec.empty() || document.doubt ||
        (document.refusal && document.refusal->kind == FailureKind::Damaged))
        return notes;
    if (document.container == "crn")
        noteCrn(notes, document);
    noteSize(notes, document);
    if (document.yFlipped)
        add(notes, "y-flipped", "the rows are marked as stored from the bottom up", {});
    noteContent(notes, document, progress);
    return notes;
}

} // namespace texscope
