#include "transcode/targets/to_etc.h"

#include "blocks/etc/eac.h"
#include "transcode/target.h"
#include "transcode/targets/etc1_from_grey.h"
#include "transcode/targets/to_eac.h"

namespace texscope {
namespace {

uint64_t etc1Of(const etc1s::Block& block) {
    return block.endpoint.etcColors | uint64_t{block.selector.etcSelectorBits} << 32;
}

/// What a value of UASTC's bias hint adds to each channel of each half. The values' meanings are those of the Khronos
/// Data Format Specification, UASTC, "Applying ETCBI".
using Nudge = std::array<int, 3>;
using Nudges = std::array<Nudge, 2>;

constexpr auto kNudgesByBias = [] {
    std::array<Nudges, 32> nudges{};
    // Unless it is named below, a value is three digits of base 3, red first, and moves both halves alike.
    for (int bias = 0; bias < 27; ++bias)
        nudges[static_cast<size_t>(bias)].fill({bias % 3 - 1, bias / 3 % 3 - 1, bias / 9 - 1});

    // Sixteen values move one half only, by one level: of red, green or blue, or of all three.
    struct OneHalf {
        size_t half;
        int by;
        std::array<size_t, 4> biases;
    };
    constexpr std::array<OneHalf, 4> kOneHalf = {
        {{0, -1, {2, 5, 6, 27}}, {0, 1, {7, 11, 15, 31}}, {1, -1, {18, 19, 20, 30}}, {1, 1, {21, 24, 8, 29}}}};
    for (const OneHalf& move : kOneHalf) {
        for (const size_t bias : move.biases)
            nudges[bias] = {};
        for (size_t c = 0; c < 3; ++c)
            nudges[move.biases[c]][move.half][c] = move.by;
        nudges[move.biases.back()][move.half].fill(move.by);
    }

    constexpr size_t kBothDarker = 10;
    constexpr size_t kHalvesApart = 28;
    nudges[kBothDarker].fill({-2, -2, -2});
    nudges[kHalvesApart] = {Nudge{1, 1, 1}, Nudge{-1, -1, -1}};
    return nudges;
}();

/// At either end of the range the nudges are shifted inwards, so that none is wasted.
int nudged(int value, int by, int largest) {
    if (value == 0)
        return by == -2 ? 3 : by + 1;
    if (value == largest)
        return value + by - 1;
    return value + by < 0 ? value - by : value + by;
}

} // namespace

HalfSums halfSumsOf(const BlockTexels& texels, bool isFlipped) {
    HalfSums sums{};
    for (unsigned i = 0; i < 16; ++i) {
        for (unsigned c = 0; c < 3; ++c)
            sums[etc::halfOf(i, isFlipped)][c] += texels[i][c];
    }
    return sums;
}

etc::Halves halvesOf(const uastc::Hints& hints, const HalfSums& sums) {
    etc::Halves halves{{}, hints.etcTables, hints.etcDifferential, hints.etcFlipped};
    const int largest = hints.etcDifferential ? 31 : 15;
    for (unsigned half = 0; half < 2; ++half) {
        for (unsigned c = 0; c < 3; ++c) {
            int value = (sums[half][c] * largest + 1020) / (8 * 255);
            if (hints.etcBias)
                value = nudged(value, kNudgesByBias[*hints.etcBias][half][c], largest);
            if (half == 1 && hints.etcDifferential)
                value = std::clamp(value, halves.base[0][c] - 4, halves.base[0][c] + 3);
            halves.base[half][c] = static_cast<uint8_t>(value);
        }
    }
    return halves;
}

namespace {

uint64_t solidEtc1Of(const uastc::Hints& hints) {
    etc::Color color = hints.etcSolidColor;
    for (uint8_t& channel : color)
        channel &= hints.etcDifferential ? 31 : 15;
    return etc::packColors({{color, color}, hints.etcTables, hints.etcDifferential, false}) |
           etc::packSelectors(uniformTexels(hints.etcSolidSelector));
}

kernels::Words etc1Of(const UastcBatch& batch) {
    const kernels::QuarterSums quarters = kernels::sumQuarters(batch.texels);
    kernels::EtcHalves wide;
    kernels::Words words{};
    for (size_t lane = 0; lane < batch.count; ++lane) {
        const uastc::Hints& hints = batch.blocks[lane].hints;
        const auto sumOf = [&](size_t first, size_t second) {
            const int redBlue = quarters[first][0][lane] + quarters[second][0][lane];
            return std::array{redBlue & 0xFFFF, quarters[first][1][lane] + quarters[second][1][lane], redBlue >> 16};
        };
        const size_t flip = hints.etcFlipped ? 1 : 0;
        const etc::Halves halves = halvesOf(hints, {sumOf(0, 2 - flip), sumOf(1 + flip, 3)});
        for (unsigned half = 0; half < 2; ++half) {
            const etc::Color& base = halves.base[half];
            const int32_t bytes = base[0] | base[1] << 8 | base[2] << 16;
            wide.colors[half][lane] =
                (halves.differential ? bytes << 3 | (bytes >> 2 & 0x070707) : bytes * 17) | halves.table[half] << 24;
        }
        wide.isFlipped[lane] = static_cast<int32_t>(flip);
        words[lane] = etc::packColors(halves);
    }
    const kernels::Words steps = kernels::chooseEtcSteps(batch.texels, wide);
    for (size_t lane = 0; lane < batch.count; ++lane)
        words[lane] = batch.blocks[lane].isSolid() ? solidEtc1Of(batch.blocks[lane].hints) : words[lane] | steps[lane];
    return words;
}

void toEtc1(const etc1s::IndexedSurface& surface, const Strip& strip) {
    mapBlocks(surface, strip, [](const Etc1sBlocks& blocks) { return etc1Of(blocks.color); });
}

void toEtc1(const uastc::PackedSurface& surface, const Strip& strip) {
    if (!strip.options.alphaToOpaque)
        return mapBatches(surface, strip, [](const UastcBatch& batch) { return etc1Of(batch); });
    mapBlocks(surface, strip, [](const uastc::Block& block) {
        return block.isSolid() ? etc1FromGrey(block.solidColor[kAlpha])
                               : etc1FromGrey(channelOf(block.texels(), kAlpha));
    });
}

void toEtc2(const etc1s::IndexedSurface& surface, const Strip& strip) {
    mapBlocks(surface, strip, [](const Etc1sBlocks& blocks) {
        return Bits128{blocks.alpha ? eacAlphaOf(*blocks.alpha) : eac::uniform(255), etc1Of(blocks.color)};
    });
}

void toEtc2(const uastc::PackedSurface& surface, const Strip& strip) {
    mapBatches(surface, strip, [](const UastcBatch& batch) { return joined(eacAlphaOf(batch), etc1Of(batch)); });
}

} // namespace

extern const Target kEtc1Target{"etc1", &kEtc1Format, "All Android devices; no alpha",
                                toEtc1, toEtc1,       AlphaToOpaque::FromBoth};
extern const Target kEtc2Target{"etc2", &kEtc2RgbaFormat, "OpenGL ES 3 devices", toEtc2, toEtc2};

} // namespace texscope
