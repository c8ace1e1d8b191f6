// Chooses between a block of its own and one that repeats earlier bytes, which Zstandard then stores as a match.
#include "encode/uastc/surface.h"

#include "blocks/channels.h"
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

/// A match's length, the run of literals before it, and its distance.
float matchBits(size_t blocksBack) {
    return 9 + static_cast<float>(std::bit_width(blocksBack));
}

/// Encodes consecutive blocks, of which each may repeat those before it.
class Run {
public:
    Run(const Settings& settings, uint32_t blocksAcross) : settings_(settings), blocksAcross_(blocksAcross) {}

    Bits128 add(const BlockTexels& tile) {
        if (!blocks_.empty() && tile == lastTile_)
            return keep(Encoded(blocks_.back()));
        lastTile_ = tile;
        ModeSearch search(tile, settings_);
        search.tryOwnModes();
        if (settings_.bitPrice != 0) {
            const bool hasOwnWeights = !tryEarlierWeights(search);
            if (const Encoded* twin = earlierTwin(tile, search))
                return keep(Encoded(*twin));
            if (hasOwnWeights)
                rememberWeights(search.best());
        }
        Block block = search.best();
        const BlockTexels texels = block.texels();
        chooseHints(block, texels, settings_.isDraft);
        return keep({texels, pack(block)});
    }

private:
    struct Encoded {
        BlockTexels texels;
        Bits128 bits;
    };
    struct Weights {
        BlockValues indices;
        uint8_t mode;
        size_t block;
    };

    Bits128 keep(const Encoded& block) { return blocks_.emplace_back(block).bits; }

    void rememberWeights(const Block& block) {
        if (block.isSolid() || kModes[block.mode].subsets() * kModes[block.mode].planes != 1)
            return;
        Lanes shape;
        const BlockValues indices = block.ramps.weightsOf(0);
        std::ranges::copy(indices, shape.begin());
        const float mean = fitting::dot(shape, uniformTexels(1.0F / 16));
        for (float& value : shape)
            value -= mean;
        const float scale = 1 / std::sqrt(std::max(fitting::dot(shape, shape), 1e-6F));
        for (float& value : shape)
            value *= scale;
        shapes_.push_back(shape);
        weights_.push_back({indices, block.mode, blocks_.size()});
    }

    /// The ends can be fitted anew, so the weights that serve best are those most correlated with the block's own.
    bool tryEarlierWeights(ModeSearch& search) const {
        const size_t window = settings_.isDraft ? 128 : 2048;
        const Lanes own = search.shape();
        std::array<std::pair<float, size_t>, 3> best;
        best.fill({FLT_MAX, 0});
        for (size_t i = shapes_.size() - std::min(window, shapes_.size()); i < shapes_.size(); ++i) {
            const float along = fitting::dot(own, shapes_[i]);
            const float cost = settings_.bitPrice * kHeadBits[weights_[i].mode] - along * along;
            if (cost >= best.back().first || !search.suits(weights_[i].mode))
                continue;
            best.back() = {cost, i};
            std::ranges::sort(best);
        }
        bool isTaken = false;
        for (const auto& [cost, index] : best) {
            if (cost != FLT_MAX) {
                const Weights& earlier = weights_[index];
                isTaken = search.tryWeights(earlier.mode, earlier.indices,
                                            kHeadBits[earlier.mode] + matchBits(blocks_.size() - earlier.block)) ||
                          isTaken;
            }
        }
        return isTaken;
    }

    [[nodiscard]] const Encoded* earlierTwin(const BlockTexels& tile, const ModeSearch& search) const {
        const Encoded* best = nullptr;
        float least = search.cost();
        const auto tryAt = [&](size_t back) {
            if (back == 0 || back > blocks_.size())
                return;
            const Encoded& other = blocks_[blocks_.size() - back];
            const auto ours = std::bit_cast<std::array<uint8_t, 64>>(tile);
            const auto theirs = std::bit_cast<std::array<uint8_t, 64>>(other.texels);
            int distance = 0;
            for (size_t i = 0; i < ours.size(); ++i)
                distance += std::abs(ours[i] - theirs[i]);
            // No error can be below this.
            if (static_cast<float>(distance * distance) > 6 * 64 * least ||
                (search.isOpaque() && channelOf(other.texels, kAlpha) != uniformTexels(uint8_t{255})))
                return;
            if (const float cost = search.errorOf(other.texels) + settings_.bitPrice * matchBits(back); cost < least) {
                least = cost;
                best = &other;
            }
        };
        for (size_t back = 1; back <= (settings_.isDraft ? 4U : 32U); ++back) {
            for (const size_t place : {back, blocksAcross_ + back - 1, blocksAcross_ - std::min(back, blocksAcross_)})
                tryAt(place);
        }
        return best;
    }

    /// The whole bytes before the weights of a mode with one subset and one plane.
    static constexpr auto kHeadBits = [] {
        std::array<float, kModeCount> bits{};
        for (size_t mode = 0; mode < kModeCount; ++mode)
            bits[mode] = 8.0F * static_cast<float>(divideRoundingUp(bitsBeforeWeights(kModes[mode]), 8));
        return bits;
    }();

    const Settings& settings_;
    size_t blocksAcross_;
    BlockTexels lastTile_{};
    std::vector<Encoded> blocks_;
    std::vector<Lanes> shapes_;
    std::vector<Weights> weights_;
};

} // namespace

Result<ByteBuffer> encodeSurface(const Image& image, const Settings& settings, Progress& progress) {
    const Extent blocks = image.extent().inCellsOf({4, 4});
    ByteBuffer bytes(blocks.area() * kBlockBytes);
    const uint32_t blocksInRun = settings.bitPrice == 0 ? 512 : 6144;
    const Status status =
        forEachStrip(static_cast<uint32_t>(blocks.area()), blocksInRun, progress, [&](RowRange strip) {
            Run run(settings, blocks.width);
            for (uint32_t i = strip.first; i < strip.end() && !progress.isCancelled(); ++i)
                store(&bytes[i * kBlockBytes], run.add(blockTexelsAt(image, i % blocks.width, i / blocks.width)));
        });
    if (!status)
        return status.failure();
    return bytes;
}

} // namespace texscope::uastc
