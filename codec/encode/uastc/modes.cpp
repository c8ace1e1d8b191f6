#include "encode/uastc/modes.h"

#include "blocks/channels.h"

#include <algorithm>
#include <cfloat>
#include <cmath>

namespace texscope::uastc {
namespace {

using namespace fitting;

/// What fitting needs to know of a mode.
struct ModeTools {
    explicit ModeTools(const Mode& mode)
        : weights(Bytes(astc::weightValues(astc::rangeWithLevels(1U << std::max<unsigned>(mode.weightBits, 1))))
                      .first(size_t{1} << mode.weightBits)),
          values(Bytes(astc::endpointValues(astc::rangeWithLevels(mode.endpointLevels))).first(mode.endpointLevels)),
          ends(values) {
        for (size_t code = 0; code < values.size(); ++code)
            codeOf[values[code]] = static_cast<uint8_t>(code);
        for (const Pattern& pattern : patternsOf(mode))
            patterns.push_back(patternOf(astc::partitionPattern(mode.subsets(), pattern.astcSeed)));
        // The zeros that fill a block are all but free.
        const unsigned usedBytes =
            (bitsBeforeWeights(mode) + (16U * mode.weightBits - mode.subsets()) * mode.planes + 7) / 8;
        bits = static_cast<float>(8 * usedBytes + 3 * (16 - usedBytes));
    }

    [[nodiscard]] Ends snap(const Line& line) const {
        Ends snapped;
        for (unsigned c = 0; c < 4; ++c)
            ends.snap(line, c, ends, snapped);
        return snapped;
    }

    WeightScale weights;
    Bytes values;
    EndScale ends;
    std::array<uint8_t, 256> codeOf{};
    std::vector<RampFitter::Pattern> patterns;
    float bits;
};

const ModeTools& toolsOf(uint8_t mode) {
    static const std::vector<ModeTools> all(kModes.begin(), kModes.end());
    return all[mode];
}

/// The first texel of a subset has no room for its top bit, so a ramp that needs it is turned round.
void setRamp(Block& block, unsigned subset, unsigned plane, TexelSet members, ChannelSet channels, Ramp ramp) {
    const Mode& mode = kModes[block.mode];
    const auto last = static_cast<uint8_t>((1U << mode.weightBits) - 1);
    const bool isTurned = ramp.indices[std::countr_zero(members)] > last / 2;
    for (unsigned i = 0; i < 16; ++i) {
        if ((members >> i & 1) != 0)
            block.ramps.setWeight(plane, i, isTurned ? last - ramp.indices[i] : ramp.indices[i]);
    }
    for (unsigned stored = 0; stored < mode.channels; ++stored) {
        const unsigned channel = mode.channels == 2 && stored == 1 ? kAlpha : stored;
        for (unsigned end = 0; end < 2 && (channels >> channel & 1) != 0; ++end)
            block.ramps.endpoints[(subset * mode.channels + stored) * 2 + end] =
                toolsOf(block.mode).codeOf[ramp.ends[isTurned ? 1 - end : end][channel]];
    }
}

} // namespace

ModeSearch::ModeSearch(const BlockTexels& tile, const Settings& settings)
    : tile_(tile), settings_(settings), fitter_(tile, settings.metric),
      line_(fitter_.principalLine(kAllTexels, kAllChannels)),
      isOpaque_(channelOf(tile, kAlpha) == uniformTexels(uint8_t{255})),
      isGrey_(std::ranges::all_of(
          tile, [](Rgba texel) { return texel[kRed] == texel[kGreen] && texel[kRed] == texel[kBlue]; })),
      least_(FLT_MAX) {}

bool ModeSearch::offer(const Block& block, float bits) {
    const float cost = fitter_.errorOf(block.texels()) + settings_.bitPrice * bits;
    if (cost >= least_)
        return false;
    least_ = cost;
    best_ = block;
    return true;
}

bool ModeSearch::isWorthTrying(uint8_t mode) const {
    return suits(mode) && settings_.bitPrice * toolsOf(mode).bits < least_;
}

void ModeSearch::trySolid() {
    constexpr float kSolidBits = 72;
    Block block{.mode = kSolidMode};
    for (unsigned c = 0; c < 4; ++c) {
        unsigned sum = 8;
        for (const Rgba texel : tile_)
            sum += texel[c];
        block.solidColor[c] = static_cast<uint8_t>(sum / 16);
    }
    offer(block, kSolidBits);
}

void ModeSearch::tryMode(uint8_t mode, size_t pattern, uint8_t secondPlaneChannel) {
    const ModeTools& tools = toolsOf(mode);
    Block block = blockOfMode(mode, pattern);
    block.ramps.secondPlaneChannel = secondPlaneChannel;
    const auto second = static_cast<ChannelSet>(1U << secondPlaneChannel & kAllChannels);
    for (unsigned subset = 0; subset < kModes[mode].subsets(); ++subset) {
        const TexelSet members = tools.patterns.empty() ? kAllTexels : tools.patterns[pattern][subset];
        for (unsigned plane = 0; plane < kModes[mode].planes; ++plane) {
            const auto channels = static_cast<ChannelSet>(plane == 0 ? kAllChannels ^ second : second);
            const Line line =
                members == kAllTexels && channels == kAllChannels ? line_ : fitter_.principalLine(members, channels);
            setRamp(block, subset, plane, members, channels,
                    fitter_.fit(members, channels, line, tools.weights,
                                [&](const Line& fitted) { return tools.snap(fitted); }));
        }
    }
    offer(block, tools.bits);
}

void ModeSearch::tryOwnModes() {
    trySolid();
    const auto tryEach = [this](std::initializer_list<uint8_t> modes, const auto& attempt) {
        for (const uint8_t mode : modes) {
            if (isWorthTrying(mode))
                attempt(mode);
        }
    };
    const auto whole = [this](uint8_t mode) { tryMode(mode, 0, astc::kNoSecondPlane); };
    tryEach({0, 15, 12}, whole);
    tryEach({17, 11}, [this](uint8_t mode) { tryMode(mode, 0, kAlpha); });
    if (settings_.isDraft)
        return;
    tryEach({5, 18, 1, 10, 14}, whole);
    tryEach({6, 11, 13}, [this](uint8_t mode) {
        for (uint8_t channel = 0; channel < kModes[mode].channels && !isGrey_; ++channel)
            tryMode(mode, 0, channel);
    });
    std::optional<std::array<size_t, 2>> halves;
    tryEach({2, 4, 9, 16}, [&](uint8_t mode) {
        halves = halves ? halves : fitter_.bestPatterns(toolsOf(mode).patterns);
        for (const size_t pattern : *halves)
            tryMode(mode, pattern, astc::kNoSecondPlane);
    });
    tryEach({7, 3}, [this](uint8_t mode) {
        tryMode(mode, fitter_.bestPatterns(toolsOf(mode).patterns)[0], astc::kNoSecondPlane);
    });
}

bool ModeSearch::tryWeights(uint8_t mode, const BlockValues& indices, float bits) {
    const ModeTools& tools = toolsOf(mode);
    Block block = blockOfMode(mode, 0);
    setRamp(block, 0, 0, kAllTexels, kAllChannels,
            {tools.snap(fitter_.solve(kAllTexels, indices, tools.weights)), indices});
    return offer(block, bits);
}

Lanes ModeSearch::shape() const {
    Lanes places = fitter_.placesOn(line_, kAllChannels);
    const float mean = dot(places, uniformTexels(1.0F / 16));
    const float length = fitter_.lengthOf(line_);
    for (float& place : places)
        place = (place - mean) * length;
    return places;
}

} // namespace texscope::uastc
