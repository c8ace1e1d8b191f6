// Chooses the hints of a UASTC block.
//
// Hints do not change a block's texels. They hold the results of searches that a transcoder to BC1, ETC1 or EAC has no
// time for (Khronos Data Format Specification, "Transcoding UASTC blocks to other compressed formats"). The searches
// here call the transcoder's own functions, so they judge the blocks that a device will really get.
#include "encode/uastc/hints.h"

#include "blocks/bc/bc1.h"
#include "blocks/etc/eac.h"
#include "fitting/block_texels.h"
#include "fitting/endpoint_model.h"
#include "transcode/targets/to_bc1.h"
#include "transcode/targets/to_eac.h"
#include "transcode/targets/to_etc.h"

#include <algorithm>

namespace texscope::uastc {
namespace {

using namespace fitting;

/// A BC1 hint makes the transcode quicker, so it is set even if it adds one part in this many to the error. That is
/// about 0.13 dB.
constexpr int kBc1ToleranceDivisor = 32;

/// The ETC bias that moves neither half, and how many there are.
constexpr uint8_t kNeutralEtcBias = 13;
constexpr uint8_t kEtcBiasCount = 32;

int squaredDifference(const BlockValues& a, const BlockValues& b) {
    int sum = 0;
    for (size_t i = 0; i < kTexelsPerBlock; ++i)
        sum += (a[i] - b[i]) * (a[i] - b[i]);
    return sum;
}

int bc1ErrorOf(uint64_t bits, const BlockTexels& texels) {
    const std::array<Rgba, 4> line = bc1::line(bitsOf(bits, 0, 16), bitsOf(bits, 16, 16));
    const std::array<Rgba, 4> byStoredSelector = {line[0], line[3], line[1], line[2]};
    int error = 0;
    for (unsigned i = 0; i < kTexelsPerBlock; ++i) {
        const Rgba color = byStoredSelector[bitsOf(bits, 32 + 2 * i, 2)];
        for (unsigned c = 0; c < 3; ++c)
            error += (color[c] - texels[i][c]) * (color[c] - texels[i][c]);
    }
    return error;
}

void chooseBc1Hints(Block& block, const BlockTexels& texels) {
    // The transcoder takes a batch, so each choice is one block of it.
    enum Choice : uint8_t { kNoHint, kEndpointsHint, kWeightsHint };
    const bool hasWeightsHint = kModes[block.mode].hasLongHints;
    thread_local UastcBatch batch;
    batch.count = hasWeightsHint ? 3 : 2;
    for (size_t choice = 0; choice < batch.count; ++choice) {
        batch.texels.set(choice, texels);
        batch.blocks[choice] = block;
        batch.blocks[choice].hints.bc1Endpoints = choice == kEndpointsHint;
        batch.blocks[choice].hints.bc1Weights = choice == kWeightsHint;
    }
    const auto transcoded = bc1Of(batch);
    const int errorWithoutHint = bc1ErrorOf(transcoded[kNoHint], texels);
    const int tolerated = errorWithoutHint + errorWithoutHint / kBc1ToleranceDivisor;
    block.hints.bc1Endpoints = bc1ErrorOf(transcoded[kEndpointsHint], texels) <= tolerated;
    block.hints.bc1Weights =
        !block.hints.bc1Endpoints && hasWeightsHint && bc1ErrorOf(transcoded[kWeightsHint], texels) <= tolerated;
}

/// Tries each table with the two multipliers that stretch it nearest to the range of the alpha.
void chooseEacHints(Block& block, const BlockTexels& texels, bool isDraft) {
    const BlockValues alpha = channelOf(texels, kAlpha);
    const int smallest = std::ranges::min(alpha);
    const int largest = std::ranges::max(alpha);
    block.hints.eacTable = eac::kFineTable;
    block.hints.eacMultiplier = 1;
    if (smallest == largest)
        return;

    Block candidate = block;
    int leastError = INT32_MAX;
    const auto tryTable = [&](uint8_t table) {
        const int roundedDown = (largest - smallest) / spanOfEacTable(table);
        for (const int multiplier : {roundedDown, roundedDown + 1}) {
            candidate.hints.eacTable = table;
            candidate.hints.eacMultiplier = static_cast<uint8_t>(std::clamp(multiplier, 1, kLargestEacMultiplier));
            const int error = squaredDifference(eac::decodeAlpha(eacAlphaOf(candidate, texels)), alpha);
            if (error < leastError) {
                leastError = error;
                block.hints = candidate.hints;
            }
        }
    };
    if (isDraft)
        return tryTable(kEvenEacTable);
    for (uint8_t table = 0; table < kEacTableCount; ++table)
        tryTable(table);
}

/// A solid block holds its whole ETC1 block. Every modifier is tried, each with the base colour that suits it.
void chooseSolidEtcHints(Block& block) {
    int leastError = INT32_MAX;
    block.hints.etcDifferential = true;
    for (uint8_t table = 0; table < kEtcTableCount; ++table) {
        for (uint8_t selector = 0; selector < 4; ++selector) {
            const int modifier = etc::kModifiers[table][selector];
            etc::Color base;
            int error = 0;
            for (unsigned c = 0; c < 3; ++c) {
                base[c] = narrow(clampToByte(block.solidColor[c] - modifier), 31);
                const int difference = clampToByte(widen(base[c], 5) + modifier) - block.solidColor[c];
                error += difference * difference;
            }
            if (error < leastError) {
                leastError = error;
                block.hints.etcTables.fill(table);
                block.hints.etcSolidSelector = selector;
                block.hints.etcSolidColor = base;
            }
        }
    }
}

enum class TableSearch : uint8_t { AsGiven, AlsoAdjacent };

/// A block's texels, divided into halves in one of the two ways.
class EtcHalves {
public:
    EtcHalves(const BlockTexels& texels, HalfLayout layout)
        : sums_(halfSumsOf(texels, layout == HalfLayout::Stacked)),
          points_{Points(halfTwice(texels, 0, layout), metric()), Points(halfTwice(texels, 1, layout), metric())} {}

    /// Gives each half the best of the tables that are searched, and returns the error.
    int32_t fitTables(Hints& hints, TableSearch search) const {
        const int radius = search == TableSearch::AlsoAdjacent ? 1 : 0;
        const etc::Halves halves = halvesOf(hints, sums_);
        int32_t sum = 0;
        for (unsigned half = 0; half < 2; ++half) {
            const int firstTable = std::max(hints.etcTables[half] - radius, 0);
            const int lastTable = std::min(hints.etcTables[half] + radius, kEtcTableCount - 1);
            int32_t least = INT32_MAX;
            for (int table = firstTable; table <= lastTable; ++table) {
                const auto colors = hints.etcDifferential ? etc::shades(halves.base[half], 5, table)
                                                          : etc::shades(halves.base[half], 4, table);
                const Palette palette({colors[0], colors[1], colors[2], colors[3]}, 4, metric());
                if (const int32_t error = leastError(points_[half], palette); error < least) {
                    least = error;
                    hints.etcTables[half] = static_cast<uint8_t>(table);
                }
            }
            sum += least;
        }
        return sum;
    }

private:
    /// The transcoder picks each texel's selector by luma, whatever error the user asked for.
    static const Metric& metric() {
        static const Metric perceptual(ErrorKind::Perceptual);
        return perceptual;
    }

    HalfSums sums_;
    std::array<Points, 2> points_;
};

/// There are 8,192 combinations, so the hints are settled in turn: layout, mode and tables first, then the bias, and
/// then the tables once more.
void chooseEtcHints(Block& block, const BlockTexels& texels, bool isDraft) {
    const EtcHalves sideBySide(texels, HalfLayout::SideBySide);
    const EtcHalves stacked(texels, HalfLayout::Stacked);
    Hints& best = block.hints;
    best.etcBias = kModes[block.mode].hasLongHints ? std::optional(kNeutralEtcBias) : std::nullopt;
    int32_t least = INT32_MAX;
    const auto offer = [&](Hints hints, TableSearch search) {
        const EtcHalves& halves = hints.etcFlipped ? stacked : sideBySide;
        if (const int32_t error = halves.fitTables(hints, search); error < least) {
            least = error;
            best = hints;
        }
    };
    for (const HalfLayout layout : kHalfLayouts) {
        Hints hints = best;
        hints.etcFlipped = layout == HalfLayout::Stacked;
        for (unsigned half = 0; half < 2; ++half)
            hints.etcTables[half] = kEtcModel.guess(halfTwice(texels, half, layout))[kEtcTableField];
        for (const bool isDifferential : {true, false}) {
            hints.etcDifferential = isDifferential;
            offer(hints, isDraft ? TableSearch::AsGiven : TableSearch::AlsoAdjacent);
        }
    }
    if (!best.etcBias || isDraft)
        return;
    Hints hints = best;
    for (uint8_t bias = 0; bias < kEtcBiasCount; ++bias) {
        hints.etcBias = bias;
        offer(hints, TableSearch::AsGiven);
    }
    offer(best, TableSearch::AlsoAdjacent);
}

} // namespace

void chooseHints(Block& block, const BlockTexels& decoded, bool isDraft) {
    if (block.isSolid())
        return chooseSolidEtcHints(block);
    if (!isDraft)
        chooseBc1Hints(block, decoded);
    if (kModes[block.mode].hasAlpha())
        chooseEacHints(block, decoded, isDraft);
    chooseEtcHints(block, decoded, isDraft);
}

} // namespace texscope::uastc
