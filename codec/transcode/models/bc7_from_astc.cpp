// XUASTC and plain ASTC to BC7: a model of Basis Universal's transcode.
//
// Most surfaces are decoded, and encoded by bc7_from_texels.cpp. XUASTC of 4×4, 6×6 and 8×6 has shortcuts instead,
// unless it is deblocked or high quality is asked for. They lose a little more, so the model must have them too.
//
// A BC7 block lies in one, two or four ASTC blocks, and the seams between those run through its middle. If each of them
// has only one line, nothing is fitted. One line becomes mode 6, and two become the subsets of mode 1, with the
// endpoints and the weights rounded. Any other block is encoded from its texels after all.
#include "transcode/models/bc7_from_astc.h"

#include "blocks/astc/unpacked.h"
#include "transcode/models/bc7_from_texels.h"
#include "transcode/target.h"
#include "transcode/texel_rows.h"

namespace texscope::models {
namespace {

using Source = astc::UnpackedBlock;

constexpr Extent k6x6{6, 6};
constexpr Extent k8x6{8, 6};

/// The partitions of two subsets that halve a block.
constexpr uint8_t kLeftAndRight = 0;
constexpr uint8_t kTopAndBottom = 13;

/// What lies under one BC7 block.
struct Footprint {
    Extent sourceSize;
    /// At its four corners. Several may be the same block.
    const Source* topLeft;
    const Source* topRight;
    const Source* bottomLeft;
    const Source* bottomRight;
    BlockValues weights{}; ///< Of the first plane.
};

bool hasAlpha(const Source& source) {
    if (source.isSolid)
        return source.endpoints[0][0][kAlpha] != 255;
    const unsigned mode = source.layout.endpointModes[0];
    return mode == astc::kLuminanceAlpha || mode == astc::kLuminanceAlphaOffset || mode >= astc::kRgbScaleAlpha;
}

bool areWithin(int tolerance, const Source& first, const Source& second) {
    for (unsigned end = 0; end < 2; ++end) {
        for (unsigned c = 0; c < 4; ++c) {
            if (std::abs(first.endpoints[0][end][c] - second.endpoints[0][end][c]) > tolerance)
                return false;
        }
    }
    return true;
}

bool haveSameLine(const Source& first, const Source& second, Extent size) {
    return !first.isSolid && !second.isSolid && first.layout.endpointModes[0] == second.layout.endpointModes[0] &&
           first.endpointRange == second.endpointRange && areWithin(size == k6x6 ? 1 : 0, first, second);
}

EndpointPair meanLine(const Source& first, const Source& second) {
    EndpointPair mean;
    for (unsigned end = 0; end < 2; ++end) {
        for (unsigned c = 0; c < 4; ++c)
            mean[end][c] = static_cast<uint8_t>((first.endpoints[0][end][c] + second.endpoints[0][end][c] + 1) / 2);
    }
    return mean;
}

Rgba pointOn(const EndpointPair& line, unsigned weight) {
    Rgba color;
    for (unsigned c = 0; c < 4; ++c)
        color[c] = bc7::blend(line[0][c], line[1][c], weight);
    return color;
}

/// The block's mode and partition are set. It gets a line for each subset, and the selectors nearest to the weights.
bc7::Block carriedOver(bc7::Block block, const std::array<EndpointPair, 2>& lines, const BlockValues& weights) {
    const bc7::Mode& mode = bc7::kModes[block.mode];
    for (unsigned subset = 0; subset < mode.subsets; ++subset)
        storeEndpoints(block, subset, lines[subset], mode.storedChannels());
    const unsigned last = (1U << mode.selectorBits[0]) - 1;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        block.selectors[0][texel] = static_cast<uint8_t>((last * weights[texel] + 32) >> 6);
    return block;
}

/// For 8×6, each half's line is cut to the weights that it uses, which are stretched to match.
bc7::Block fromCutLines(const Footprint& footprint) {
    constexpr int kShortBelowSquaredLength = 60;
    constexpr size_t kTexelsPerHalf = 8;
    std::array<EndpointPair, 2> lines{};
    BlockValues stretched{};
    bool areShort = true;
    for (unsigned half = 0; half < 2; ++half) {
        const Source& source = half == 0 ? *footprint.topLeft : *footprint.bottomLeft;
        const auto weights = std::span(footprint.weights).subspan(half * kTexelsPerHalf, kTexelsPerHalf);
        const auto [lowest, highest] = std::ranges::minmax(weights);
        const int range = std::max(highest - lowest, 1);
        for (size_t i = 0; i < kTexelsPerHalf; ++i)
            stretched[half * kTexelsPerHalf + i] =
                static_cast<uint8_t>(((weights[i] - lowest) * 64 + range / 2) / range);
        lines[half] = {pointOn(source.endpoints[0], lowest), pointOn(source.endpoints[0], highest)};
        int squaredLength = 0;
        for (unsigned c = 0; c < 3; ++c)
            squaredLength += (lines[half][1][c] - lines[half][0][c]) * (lines[half][1][c] - lines[half][0][c]);
        areShort = areShort && !source.isSolid && squaredLength < kShortBelowSquaredLength;
    }
    if (!areShort)
        return carriedOver({.mode = 1, .partition = kTopAndBottom}, lines, stretched);
    // Basis Universal puts the weights on the cut lines without stretching them, which takes away some contrast.
    BlockTexels texels;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        texels[texel] = pointOn(lines[texel / kTexelsPerHalf], footprint.weights[texel]);
    return bc7FromTexels(texels, {.partitions = Partitions::None, .separatesChannels = false});
}

std::optional<bc7::Block> fromTwo(const Footprint& footprint) {
    const Source& first = *footprint.topLeft;
    const Source& second = *footprint.bottomRight;
    if (haveSameLine(first, second, footprint.sourceSize))
        return carriedOver({.mode = 6}, {meanLine(first, second)}, footprint.weights);
    if (hasAlpha(first) || hasAlpha(second))
        return std::nullopt;
    if (footprint.sourceSize == k8x6)
        return fromCutLines(footprint);
    const uint8_t partition = footprint.topLeft == footprint.topRight ? kTopAndBottom : kLeftAndRight;
    return carriedOver({.mode = 1, .partition = partition}, {first.endpoints[0], second.endpoints[0]},
                       footprint.weights);
}

/// Four blocks must make two pairs, each with one line.
std::optional<bc7::Block> fromFour(const Footprint& footprint) {
    const auto arePair = [&](const Source& first, const Source& second) {
        const bool haveSameColor = first.isSolid && second.isSolid && areWithin(1, first, second);
        return !hasAlpha(first) && !hasAlpha(second) &&
               (haveSameColor || haveSameLine(first, second, footprint.sourceSize));
    };
    for (const uint8_t partition : {kTopAndBottom, kLeftAndRight}) {
        const Source& besideFirst = partition == kTopAndBottom ? *footprint.topRight : *footprint.bottomLeft;
        const Source& besideLast = partition == kTopAndBottom ? *footprint.bottomLeft : *footprint.topRight;
        if (arePair(*footprint.topLeft, besideFirst) && arePair(*footprint.bottomRight, besideLast)) {
            const std::array lines = {meanLine(*footprint.topLeft, besideFirst),
                                      meanLine(*footprint.bottomRight, besideLast)};
            return carriedOver({.mode = 1, .partition = partition}, lines, footprint.weights);
        }
    }
    return std::nullopt;
}

std::optional<bc7::Block> shortcutFor(const Footprint& footprint) {
    const Source& first = *footprint.topLeft;
    const std::array corners = {footprint.topLeft, footprint.topRight, footprint.bottomLeft, footprint.bottomRight};
    if (!std::ranges::all_of(corners, &Source::hasOneLine))
        return std::nullopt;
    if (std::ranges::all_of(corners, [&](const Source* each) { return each->isSolid && areWithin(0, first, *each); }))
        return solidBc7(first.endpoints[0][0]);
    if (footprint.topLeft == footprint.bottomRight)
        return carriedOver({.mode = 6}, {first.endpoints[0]}, footprint.weights);
    const bool areTwo = footprint.topLeft == footprint.topRight || footprint.topLeft == footprint.bottomLeft;
    return areTwo ? fromTwo(footprint) : fromFour(footprint);
}

/// The unpacked blocks under one row of BC7 blocks.
class SourceRows {
public:
    explicit SourceRows(const NativeSurface& surface) : surface_(surface), size_(surface.format->groupExtent()) {}

    /// The rows must come in order.
    void moveTo(uint32_t blockY) {
        rows_ = placesOf(blockY, size_.height, surface_.blocksDown());
        for (uint32_t row = std::max(rows_.front().block, nextRow_); row <= rows_.back().block; ++row) {
            std::vector<Source>& blocks = unpacked_[row % 2];
            blocks.clear();
            for (size_t x = 0; x < surface_.blocksAcross(); ++x)
                blocks.push_back(astc::unpack(load<Bits128>(surface_.blockRow(row) + x * sizeof(Bits128)), size_));
            nextRow_ = row + 1;
        }
    }

    [[nodiscard]] Footprint footprintOf(uint32_t blockX) const {
        const Places columns = placesOf(blockX, size_.width, surface_.blocksAcross());
        const auto at = [&](unsigned x, unsigned y) { return &unpacked_[rows_[y].block % 2][columns[x].block]; };
        Footprint footprint{.sourceSize = size_,
                            .topLeft = at(0, 0),
                            .topRight = at(3, 0),
                            .bottomLeft = at(0, 3),
                            .bottomRight = at(3, 3)};
        for (unsigned y = 0; y < 4; ++y) {
            for (unsigned x = 0; x < 4; ++x)
                footprint.weights[y * 4 + x] = at(x, y)->weights[0][rows_[y].within * size_.width + columns[x].within];
        }
        return footprint;
    }

private:
    /// Where a column or a row of texels lies in the source.
    struct Place {
        uint32_t block;
        uint32_t within;
    };
    using Places = std::array<Place, 4>;

    /// Past the source's blocks, their last column or row repeats.
    static Places placesOf(uint32_t bc7Block, uint32_t side, uint32_t blocks) {
        Places places{};
        for (uint32_t i = 0; i < 4; ++i) {
            const uint32_t texel = std::min(bc7Block * 4 + i, side * blocks - 1);
            places[i] = {.block = texel / side, .within = texel % side};
        }
        return places;
    }

    const NativeSurface& surface_;
    Extent size_;
    Places rows_{};
    uint32_t nextRow_ = 0;
    std::array<std::vector<Source>, 2> unpacked_; ///< The even row and the odd one.
};

bool takesShortcuts(const NativeSurface& surface, const TranscodeOptions& options) {
    const Extent size = surface.format->groupExtent();
    return surface.universal.codec == UniversalCodec::Xuastc &&
           (size == Extent{4, 4} || size == k6x6 || size == k8x6) && !options.highQuality &&
           !isDeblocked(surface, rgba32Target(), options);
}

} // namespace

void toBc7(const NativeSurface& surface, const Strip& strip) {
    const Bc7Choices choices{.highQuality = strip.options.highQuality};
    if (!takesShortcuts(surface, strip.options)) {
        return mapBlocks(TexelRows(surface, strip), strip,
                         [&](const BlockTexels& texels) { return bc7::pack(bc7FromTexels(texels, choices)); });
    }
    const TexelRows texels(surface, strip, Below::Padding);
    const uint32_t blocksAcross = divideRoundingUp(surface.width, 4);
    SourceRows sources(surface);
    for (uint32_t y = strip.rows.first; y < strip.rows.end(); ++y) {
        sources.moveTo(y);
        for (uint32_t x = 0; x < blocksAcross; ++x) {
            const std::optional<bc7::Block> shortcut = shortcutFor(sources.footprintOf(x));
            const Bits128 block = bc7::pack(shortcut ? *shortcut : bc7FromTexels(texels.blockAt(x, y), choices));
            store(&strip.out[(size_t{y} * blocksAcross + x) * sizeof block], block);
        }
    }
}

} // namespace texscope::models
