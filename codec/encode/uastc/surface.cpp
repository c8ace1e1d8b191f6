// Rate-distortion optimisation for UASTC.
//
// Every block takes 16 bytes, so a file gets smaller only through Zstandard, which stores a repeat of earlier bytes as
// a short match. Each block therefore takes the least error plus price among three kinds of candidate:
//
//  - its own best mode, whose bytes are all new;
//  - the weights of an earlier block, with endpoints fitted anew. Weights end a block, so its last bytes are a match;
//  - a copy of a whole block nearby.
#include "encode/uastc/surface.h"

#include "encode/uastc/hints.h"
#include "encode/uastc/modes.h"
#include "fitting/block_texels.h"
#include "payload/uastc/surface.h"

#include <algorithm>
#include <cfloat>
#include <cmath>

namespace texscope::uastc {
namespace {

using fitting::Lanes;

/// A block can repeat only those of its own strip, so that strips can be encoded in parallel. Longer strips have more
/// to repeat, and shorter ones share the work better.
constexpr uint32_t kBlocksPerStrip = 6144;
constexpr uint32_t kBlocksPerStripWithoutRepeats = 512;

/// How far back a block looks for something to repeat. These trade speed for size.
struct SearchDepth {
    /// How many of the latest sets of weights it ranks.
    size_t weightSets;
    /// How many blocks it tries as copies: to its left, and to each side in the row above.
    size_t copies;
};
constexpr SearchDepth kUsualDepth{.weightSets = 2048, .copies = 32};
constexpr SearchDepth kDraftDepth{.weightSets = 128, .copies = 4};
/// The ranking ignores the rounding of endpoints, so this many of its best are really fitted.
constexpr size_t kFittedWeightSets = 3;

/// An estimate of what Zstandard spends on a match, beyond the bits that count the blocks back: its length, the number
/// of literals before it, and the rest of its distance.
constexpr float kMatchOverheadBits = 9;

float matchBits(size_t blocksBack) {
    return kMatchOverheadBits + static_cast<float>(std::bit_width(blocksBack));
}

/// By mode, the bits that stay literals when the weights are a match. A match starts on a whole byte.
constexpr auto kLiteralBits = [] {
    std::array<float, kModeCount> bits{};
    for (size_t mode = 0; mode < kModeCount; ++mode)
        bits[mode] = 8.0F * static_cast<float>(divideRoundingUp(bitsBeforeWeights(kModes[mode]), 8));
    return bits;
}();

/// Selectors with a mean of 0 and a length of 1. New endpoints can shift and scale them, so only this shape matters.
Lanes shapeOf(const BlockValues& selectors) {
    constexpr float kLeastSquaredLength = 1e-6F;
    Lanes shape;
    std::ranges::copy(selectors, shape.begin());
    const float mean = fitting::meanOf(shape);
    for (float& value : shape)
        value -= mean;
    const float scale = 1 / std::sqrt(std::max(fitting::dot(shape, shape), kLeastSquaredLength));
    for (float& value : shape)
        value *= scale;
    return shape;
}

/// A quick test that spares most blocks the exact error. If n bytes differ by d in all, their squared differences add
/// up to at least d² / n. No metric weighs any direction by less than a sixth of that.
bool mustDifferByMoreThan(const BlockTexels& first, const BlockTexels& second, float error) {
    constexpr size_t kBytes = sizeof(BlockTexels);
    constexpr float kInverseOfLeastWeight = 6;
    const auto firstBytes = std::bit_cast<std::array<uint8_t, kBytes>>(first);
    const auto secondBytes = std::bit_cast<std::array<uint8_t, kBytes>>(second);
    int distance = 0;
    for (size_t i = 0; i < kBytes; ++i)
        distance += std::abs(firstBytes[i] - secondBytes[i]);
    return static_cast<float>(distance * distance) > kInverseOfLeastWeight * kBytes * error;
}

/// Encodes consecutive blocks, each of which may repeat those before it.
class StripEncoder {
public:
    StripEncoder(const Settings& settings, uint32_t blocksAcross)
        : settings_(settings), depth_(settings.isDraft ? kDraftDepth : kUsualDepth), blocksAcross_(blocksAcross) {}

    Bits128 encodeNext(const BlockTexels& texels) {
        if (!blocks_.empty() && texels == previousTexels_)
            return append(blocks_.back());
        previousTexels_ = texels;

        ModeSearch search(texels, settings_);
        search.tryModes();
        if (settings_.bitPrice != 0) {
            const bool repeatsWeights = tryEarlierWeights(search);
            if (const Encoded* copy = cheaperCopy(texels, search))
                return append(*copy);
            if (!repeatsWeights)
                rememberWeights(search.best());
        }
        Block block = search.best();
        const BlockTexels decoded = block.texels();
        chooseHints(block, decoded, settings_.isDraft);
        return append({.decoded = decoded, .bits = pack(block)});
    }

private:
    struct Encoded {
        BlockTexels decoded;
        Bits128 bits;
    };
    struct WeightSet {
        BlockValues selectors;
        uint8_t mode;
        size_t block;
    };

    /// Takes a copy, because the argument may be in the vector that grows.
    Bits128 append(Encoded block) { return blocks_.emplace_back(block).bits; }

    void rememberWeights(const Block& block) {
        if (block.isSolid() || !hasOneLine(kModes[block.mode]))
            return;
        const BlockValues selectors = block.interpolated.weightsOf(0);
        shapes_.push_back(shapeOf(selectors));
        weightSets_.push_back({.selectors = selectors, .mode = block.mode, .block = blocks_.size()});
    }

    /// Returns whether the best candidate now has earlier weights. With the best endpoints, a set of weights removes
    /// as much error as the square of the block's projection onto its shape, so one dot product ranks it.
    bool tryEarlierWeights(ModeSearch& search) const {
        const Lanes own = search.offsetsAlongLine();
        std::array<std::pair<float, size_t>, kFittedWeightSets> best;
        best.fill({FLT_MAX, 0});
        for (size_t i = shapes_.size() - std::min(depth_.weightSets, shapes_.size()); i < shapes_.size(); ++i) {
            const float projection = fitting::dot(own, shapes_[i]);
            const float cost = settings_.bitPrice * kLiteralBits[weightSets_[i].mode] - projection * projection;
            if (cost >= best.back().first || !search.suits(weightSets_[i].mode))
                continue;
            best.back() = {cost, i};
            std::ranges::sort(best);
        }
        bool isTaken = false;
        for (const auto& [cost, index] : best) {
            if (cost == FLT_MAX)
                continue;
            const WeightSet& earlier = weightSets_[index];
            const float bits = kLiteralBits[earlier.mode] + matchBits(blocks_.size() - earlier.block);
            if (search.tryWeights(earlier.mode, earlier.selectors, bits))
                isTaken = true;
        }
        return isTaken;
    }

    /// An earlier block that costs less as a copy than the search's best does, or null.
    [[nodiscard]] const Encoded* cheaperCopy(const BlockTexels& texels, const ModeSearch& search) const {
        const Encoded* best = nullptr;
        float bestCost = search.bestCost();
        const auto tryCopy = [&](size_t blocksBack) {
            if (blocksBack == 0 || blocksBack > blocks_.size())
                return;
            const Encoded& other = blocks_[blocks_.size() - blocksBack];
            if (mustDifferByMoreThan(texels, other.decoded, bestCost))
                return;
            // An opaque block stays opaque at any price.
            if (search.isOpaqueBlock() && !isOpaque(other.decoded))
                return;
            const float cost = search.errorOf(other.decoded) + settings_.bitPrice * matchBits(blocksBack);
            if (cost < bestCost) {
                bestCost = cost;
                best = &other;
            }
        };
        for (size_t distance = 1; distance <= depth_.copies; ++distance) {
            const size_t left = distance;
            const size_t aboveOrAboveLeft = blocksAcross_ + distance - 1;
            const size_t aboveRight = blocksAcross_ - std::min(distance, blocksAcross_);
            for (const size_t blocksBack : {left, aboveOrAboveLeft, aboveRight})
                tryCopy(blocksBack);
        }
        return best;
    }

    const Settings& settings_;
    SearchDepth depth_;
    size_t blocksAcross_;
    BlockTexels previousTexels_{};
    std::vector<Encoded> blocks_;
    std::vector<WeightSet> weightSets_;
    std::vector<Lanes> shapes_; ///< One for each of `weightSets_`.
};

} // namespace

Result<ByteBuffer> encodeSurface(const Image& image, const Settings& settings, Progress& progress) {
    const Extent blocks = image.extent().inCellsOf({4, 4});
    ByteBuffer bytes(blocks.area() * kBlockBytes);
    const uint32_t blocksPerStrip = settings.bitPrice == 0 ? kBlocksPerStripWithoutRepeats : kBlocksPerStrip;
    TRY(forEachStrip(static_cast<uint32_t>(blocks.area()), blocksPerStrip, progress, [&](RowRange strip) {
        StripEncoder encoder(settings, blocks.width);
        for (uint32_t block = strip.first; block < strip.end() && !progress.isCancelled(); ++block) {
            const BlockTexels texels = blockTexelsAt(image, block % blocks.width, block / blocks.width);
            store(&bytes[block * kBlockBytes], encoder.encodeNext(texels));
        }
    }));
    return bytes;
}

} // namespace texscope::uastc
