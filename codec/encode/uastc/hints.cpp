#include "encode/uastc/hints.h"

#include "blocks/bc/bc1.h"
#include "blocks/etc/eac.h"
#include "fitting/block_encoders.h"
#include "fitting/block_texels.h"
#include "fitting/endpoint_model.h"
#include "transcode/targets/to_bc1.h"
#include "transcode/targets/to_eac.h"
#include "transcode/targets/to_etc.h"

#include <algorithm>

namespace texscope::uastc {
namespace {

using namespace fitting;

template <size_t Size>
int squaredDifference(const std::array<uint8_t, Size>& a, const std::array<uint8_t, Size>& b) {
    int sum = 0;
    for (size_t i = 0; i < Size; ++i)
        sum += (a[i] - b[i]) * (a[i] - b[i]);
    return sum;
}

/// A hint makes the transcode quicker, so it is worth a little error.
void chooseBc1(Block& block, const BlockTexels& texels) {
    // Without a hint, with that of the endpoints, and with that of the weights.
    thread_local UastcBatch trials;
    trials.count = kModes[block.mode].hasLongHints ? 3 : 2;
    for (size_t lane = 0; lane < trials.count; ++lane) {
        trials.texels.set(lane, texels);
        trials.blocks[lane] = block;
        trials.blocks[lane].hints.bc1Endpoints = lane == 1;
        trials.blocks[lane].hints.bc1Weights = lane == 2;
    }
    const kernels::Words words = bc1Of(trials);
    const auto errorOf = [&](uint64_t word) {
        const std::array<Rgba, 4> line = bc1::line(bitsOf(word, 0, 16), bitsOf(word, 16, 16));
        const std::array<Rgba, 4> byCode = {line[0], line[3], line[1], line[2]};
        int error = 0;
        for (unsigned i = 0; i < 16; ++i) {
            for (unsigned c = 0; c < 3; ++c)
                error += (byCode[bitsOf(word, 32 + 2 * i, 2)][c] - texels[i][c]) *
                         (byCode[bitsOf(word, 32 + 2 * i, 2)][c] - texels[i][c]);
        }
        return error;
    };
    const int bearable = errorOf(words[0]) * 33 / 32;
    block.hints.bc1Endpoints = errorOf(words[1]) <= bearable;
    block.hints.bc1Weights = !block.hints.bc1Endpoints && trials.count == 3 && errorOf(words[2]) <= bearable;
}

void chooseEac(Block& block, const BlockTexels& texels, bool isDraft) {
    const BlockValues alpha = channelOf(texels, kAlpha);
    const auto [smallest, largest] = std::ranges::minmax(alpha);
    std::tuple<int, uint8_t, uint8_t> best = {INT32_MAX, eac::kFineTable, 1};
    for (uint8_t table = isDraft ? 15 : 0; table < 16 && smallest != largest; ++table) {
        const int below = (largest - smallest) / (eac::modifier(table, 7) - eac::modifier(table, 3));
        for (const int multiplier : {below, below + 1}) {
            block.hints.eacTable = table;
            block.hints.eacMultiplier = static_cast<uint8_t>(std::clamp(multiplier, 1, 15));
            best = std::min(best, {squaredDifference(eac::decodeAlpha(eacAlphaOf(block, texels)), alpha), table,
                                   block.hints.eacMultiplier});
        }
    }
    std::tie(std::ignore, block.hints.eacTable, block.hints.eacMultiplier) = best;
}

void chooseSolidEtc(Block& block) {
    int least = INT32_MAX;
    block.hints.etcDifferential = true;
    for (uint8_t choice = 0; choice < 32; ++choice) {
        const int modifier = etc::kModifiers[choice / 4][choice % 4];
        etc::Color color;
        int error = 0;
        for (unsigned c = 0; c < 3; ++c) {
            color[c] = narrow(clampToByte(block.solidColor[c] - modifier), 31);
            const int off = clampToByte(widen(color[c], 5) + modifier) - block.solidColor[c];
            error += off * off;
        }
        if (error < least) {
            least = error;
            block.hints.etcTables.fill(choice / 4);
            block.hints.etcSolidSelector = choice % 4;
            block.hints.etcSolidColor = color;
        }
    }
}

class EtcSearch {
public:
    EtcSearch(const BlockTexels& texels, bool isFlipped)
        : sums_(halfSumsOf(texels, isFlipped)), halves_{Points(halfTwice(texels, 0, isFlipped), metric()),
                                                        Points(halfTwice(texels, 1, isFlipped), metric())} {}

    /// Returns the error with the hints' tables or, with `reach`, moves each to the best one within that.
    int32_t settle(Hints& hints, int reach) const {
        const etc::Halves colors = halvesOf(hints, sums_);
        int32_t sum = 0;
        for (unsigned half = 0; half < 2; ++half) {
            std::pair<int32_t, int> best = {INT32_MAX, 0};
            for (int table = std::max(hints.etcTables[half] - reach, 0);
                 table <= std::min(hints.etcTables[half] + reach, 7); ++table) {
                const auto shades = hints.etcDifferential ? etc::shades(colors.base[half], 5, table)
                                                          : etc::shades(colors.base[half], 4, table);
                best = std::min(
                    best,
                    {leastError(halves_[half], {{shades[0], shades[1], shades[2], shades[3]}, 4, metric()}), table});
            }
            sum += best.first;
            hints.etcTables[half] = static_cast<uint8_t>(best.second);
        }
        return sum;
    }

private:
    /// The transcoder picks each texel's step by luma.
    static const Metric& metric() {
        static const Metric perceptual(ErrorKind::Perceptual);
        return perceptual;
    }

    HalfSums sums_;
    std::array<Points, 2> halves_;
};

void chooseEtc(Block& block, const BlockTexels& texels, bool isDraft) {
    constexpr uint8_t kNoBias = 13;
    const std::array searches = {EtcSearch(texels, false), EtcSearch(texels, true)};
    Hints& best = block.hints;
    best.etcBias = kModes[block.mode].hasLongHints ? std::optional(kNoBias) : std::nullopt;
    int32_t least = INT32_MAX;
    const auto offer = [&](Hints hints, int reach) {
        if (const int32_t error = searches[hints.etcFlipped ? 1 : 0].settle(hints, reach); error < least) {
            least = error;
            best = hints;
        }
    };
    for (const bool isFlipped : {false, true}) {
        Hints hints = best;
        hints.etcFlipped = isFlipped;
        for (unsigned half = 0; half < 2; ++half)
            hints.etcTables[half] = kEtcModel.guess(halfTwice(texels, half, isFlipped))[3];
        for (const bool isDifferential : {true, false}) {
            hints.etcDifferential = isDifferential;
            offer(hints, isDraft ? 0 : 1);
        }
    }
    if (!best.etcBias || isDraft)
        return;
    Hints hints = best;
    for (uint8_t bias = 0; bias < 32; ++bias) {
        hints.etcBias = bias;
        offer(hints, 0);
    }
    offer(best, 1);
}

} // namespace

void chooseHints(Block& block, const BlockTexels& texels, bool isDraft) {
    if (block.isSolid())
        return chooseSolidEtc(block);
    if (!isDraft)
        chooseBc1(block, texels);
    if (kModes[block.mode].hasAlpha())
        chooseEac(block, texels, isDraft);
    chooseEtc(block, texels, isDraft);
}

} // namespace texscope::uastc
