// Reads a block of one colour (docs/xubc7.md, "Solid blocks").
//
// The colour is predicted as the mean of the decoded texels that touch the block from the left and from above. It
// becomes a block of mode 5, where selector 1 reaches every 8-bit value from some pair of 7-bit endpoints.

#include "payload/xubc7/solid.h"

#include "blocks/channels.h"

namespace texscope::xubc7 {
namespace {

constexpr uint8_t kSolidMode = 5;
constexpr unsigned kColorBits = bc7::kModes[kSolidMode].colorBits;
constexpr uint8_t kSolidSelector = 1;
constexpr auto kSolidWeight = static_cast<uint8_t>(bc7::weight(kSolidSelector, 2));

/// For each 8-bit value, the lowest pair of endpoints that gives it. The search runs downwards, so that pair is last.
constexpr auto kSolidEndpoints = [] {
    std::array<uint8_t, 1U << kColorBits> wide{};
    for (unsigned value = 0; value < wide.size(); ++value)
        wide[value] = widen(value, kColorBits);
    std::array<std::array<uint8_t, 2>, 256> pairs{};
    for (uint8_t first = wide.size(); first-- > 0;) {
        for (uint8_t second = wide.size(); second-- > 0;)
            pairs[bc7::blend(wide[first], wide[second], kSolidWeight)] = {first, second};
    }
    return pairs;
}();

using ChannelSums = std::array<unsigned, 4>;

/// Adds the colours of four texels, which are `step` apart.
void addEdge(const UnpackedBlock& block, unsigned firstTexel, unsigned step, ChannelSums& sums) {
    const BlockValues& subsetOf = bc7::partition(block.subsets(), block.partition).subsetOf;
    const unsigned colorPlane = block.configuration.swapsSelectors();
    const unsigned separateChannel = block.configuration.separateChannel();
    for (unsigned c = 0; c < 4; ++c) {
        const BlockValues& weights = block.weights[c == separateChannel ? 1 - colorPlane : colorPlane];
        for (unsigned i = 0; i < kBlockSide; ++i) {
            const unsigned texel = firstTexel + i * step;
            const EndpointPair& pair = block.endpoints[subsetOf[texel]];
            sums[c] += bc7::blend(pair[0][c], pair[1][c], weights[texel]);
        }
    }
}

Rgba predictColor(const Neighbours& neighbours) {
    constexpr unsigned kTopRight = kBlockSide - 1;
    constexpr unsigned kBottomLeft = kTexelsPerBlock - kBlockSide;
    ChannelSums sums{};
    unsigned count = 0;
    if (const UnpackedBlock* left = neighbours.find(kLeft)) {
        addEdge(*left, kTopRight, kBlockSide, sums);
        count += kBlockSide;
    }
    if (const UnpackedBlock* above = neighbours.find(kAbove)) {
        addEdge(*above, kBottomLeft, 1, sums);
        count += kBlockSide;
    }
    Rgba mean{};
    for (unsigned c = 0; c < 4 && count != 0; ++c)
        mean[c] = static_cast<uint8_t>((sums[c] + count / 2) / count);
    return mean;
}

} // namespace

void readSolidBlock(StripeReader& reader, const Neighbours& neighbours, bool hasAlpha, UnpackedBlock& block) {
    const Rgba predicted = predictColor(neighbours);
    const uint8_t* residuals = reader.bytes(kSolidResiduals, hasAlpha ? 4 : 3);
    const auto alpha = static_cast<uint8_t>(hasAlpha ? predicted[kAlpha] + residuals[kAlpha] : 255);

    bc7::Block fields{.mode = kSolidMode, .selectors = {uniformTexels(kSolidSelector), BlockValues{}}};
    block = {.weights = {uniformTexels(kSolidWeight), BlockValues{}}, .configuration = {kSolidMode}};
    for (unsigned end = 0; end < 2; ++end) {
        for (unsigned c = 0; c < kAlpha; ++c) {
            const uint8_t stored = kSolidEndpoints[static_cast<uint8_t>(predicted[c] + residuals[c])][end];
            fields.endpoints[0][end][c] = stored;
            block.endpoints[0][end][c] = widen(stored, kColorBits);
        }
        fields.endpoints[0][end][kAlpha] = block.endpoints[0][end][kAlpha] = alpha;
    }
    block.packed = bc7::pack(fields);
}

} // namespace texscope::xubc7
