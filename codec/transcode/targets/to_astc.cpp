// ETC1S and UASTC to ASTC 4×4. A UASTC block is an ASTC block in another order of bits, so that transcode only repacks
// it (Khronos Data Format Specification 1.4, UASTC, "Transcoding to ASTC").
//
// ETC1S has to be fitted. In ASTC, the endpoints get the bits that the weights leave ("Data Size Determination"), and
// alpha needs a second plane of weights, because its selectors are not those of the colour. No one layout has room for
// everything at full precision, so each block takes the first `Layout` that suits it. The layouts and their order are
// those of Basis Universal 2.5.
#include "blocks/astc/astc.h"
#include "transcode/models/astc_from_bc7.h"
#include "transcode/plans/etc1s_fit.h"
#include "transcode/plans/plans.h"
#include "transcode/target.h"

namespace texscope {
namespace {

enum class Layout : uint8_t {
    Solid,     ///< A void-extent block, which is exact.
    TwoValues, ///< RGBA in eight bits, with two planes of one-bit weights. It is exact too.
    Grey,      ///< Luminance and alpha in eight bits, with two planes of two-bit weights.
    Opaque,    ///< RGB in eight bits, with one plane of two-bit weights.
    General,   ///< RGBA with two planes of two-bit weights, which leave room for endpoints of only 48 values.
};

uint8_t lowestAlphaOf(const Etc1sBlocks& blocks) {
    return blocks.alpha ? fit::darkest(*blocks.alpha)[kGreen] : 255;
}

inline Layout layoutFor(const Etc1sBlocks& blocks) {
    const unsigned colorCount = blocks.color.selector.distinct;
    const unsigned alphaCount = blocks.alpha ? blocks.alpha->selector.distinct : 1;
    if (colorCount == 1 && alphaCount == 1)
        return Layout::Solid;
    if (colorCount <= 2 && alphaCount <= 2)
        return Layout::TwoValues;
    const etc::Color base = blocks.color.endpoint.base;
    if (base[kRed] == base[kGreen] && base[kRed] == base[kBlue])
        return Layout::Grey;
    return alphaCount == 1 && lowestAlphaOf(blocks) == 255 ? Layout::Opaque : Layout::General;
}

/// Moves 16 fields of two bits apart, so that each texel has `bitsPerTexel` bits, which is 2 or 4.
uint64_t spaced(uint32_t weights, unsigned bitsPerTexel) {
    if (bitsPerTexel == 2)
        return weights;
    // Each line splits the groups of fields in half, and moves the upper halves up.
    uint64_t wide = (weights | uint64_t{weights} << 16) & 0x0000FFFF0000FFFF;
    wide = (wide | wide << 8) & 0x00FF00FF00FF00FF;
    wide = (wide | wide << 4) & 0x0F0F0F0F0F0F0F0F;
    return (wide | wide << 2) & 0x3333333333333333;
}

/// A decoder takes a first endpoint that is brighter than the second as the sign of blue contraction ("LDR Endpoint
/// Decoding"), so such a line is turned round. Alpha keeps its order, which it can because it has its own weights.
inline void avoidBlueContraction(fit::Line<3>& line, const astc::DirectBlock& block) {
    const auto& widened = astc::endpointValues(block.endpointRange);
    int rise = 0;
    for (const fit::Endpoints endpoints : line.endpoints)
        rise += widened[endpoints.second] - widened[endpoints.first];
    if (rise >= 0)
        return;
    for (fit::Endpoints& endpoints : line.endpoints)
        std::swap(endpoints.first, endpoints.second);
    line.mapping = fit::compose(line.mapping, {3, 2, 1, 0});
}

/// Sets the weights of one plane, and the endpoints of its channels from `firstChannel` on.
template <size_t Channels>
void setPlane(astc::DirectBlock& out, unsigned plane, size_t firstChannel, fit::Line<Channels> line,
              const etc1s::SelectorSet& selector) {
    if constexpr (Channels == 3)
        avoidBlueContraction(line, out);
    for (size_t c = 0; c < Channels; ++c) {
        out.endpoints[(firstChannel + c) * 2] = line.endpoints[c].first;
        out.endpoints[(firstChannel + c) * 2 + 1] = line.endpoints[c].second;
    }
    const uint64_t weights = spaced(fit::remap<2>(selector.rows, line.mapping), out.planes() * out.weightBits);
    out.weights.low |= weights << (plane * out.weightBits);
}

/// For a block of at most two colours, which eight-bit endpoints hold exactly. A line of one channel takes green.
template <size_t Channels>
fit::Line<Channels> exactLine(const etc1s::Block& block, uint8_t largestWeight) {
    fit::Line<Channels> line{.mapping = fit::mapHighestTo(block.selector, largestWeight)};
    for (size_t c = 0; c < Channels; ++c) {
        const size_t channel = Channels == 1 ? kGreen : c;
        line.endpoints[c] = {.first = fit::darkest(block)[channel], .second = fit::brightest(block)[channel]};
    }
    return line;
}

fit::Line<1> eightBitGreyLine(const etc1s::Block& block) {
    if (block.selector.distinct <= 2)
        return exactLine<1>(block, 3);
    return fit::bestLine<1>({&fit::entryFor(fit::kAstcLines256, block, kGreen)});
}

fit::Line<3> eightBitColorLine(const etc1s::Block& block) {
    const auto entry = [&](unsigned channel) { return &fit::entryFor(fit::kAstcLines256, block, channel); };
    return fit::bestLine<3>({entry(kRed), entry(kGreen), entry(kBlue)});
}

/// Sets the second plane. `lineOf` is called only if there is an alpha slice.
template <class LineOf>
void setAlpha(astc::DirectBlock& out, const Etc1sBlocks& blocks, const LineOf& lineOf) {
    const size_t channel = out.channels - 1U;
    if (blocks.alpha) {
        setPlane(out, 1, channel, lineOf(*blocks.alpha), blocks.alpha->selector);
    } else {
        out.endpoints[channel * 2] = 255;
        out.endpoints[channel * 2 + 1] = 255;
    }
}

Bits128 astcOf(const Etc1sBlocks& blocks) {
    const etc1s::Block& color = blocks.color;
    astc::DirectBlock out{.secondPlaneChannel = kAlpha};
    switch (layoutFor(blocks)) {
    case Layout::Solid: {
        Rgba solid = fit::darkest(color);
        solid[kAlpha] = lowestAlphaOf(blocks);
        return astc::packSolid(solid);
    }
    case Layout::TwoValues:
        out.channels = 4;
        out.weightBits = 1;
        setPlane(out, 0, 0, exactLine<3>(color, 1), color.selector);
        setAlpha(out, blocks, [](const etc1s::Block& alpha) { return exactLine<1>(alpha, 1); });
        break;
    case Layout::Grey:
        out.channels = 2;
        setPlane(out, 0, 0, eightBitGreyLine(color), color.selector);
        setAlpha(out, blocks, eightBitGreyLine);
        break;
    case Layout::Opaque:
        out.secondPlaneChannel = astc::kNoSecondPlane;
        setPlane(out, 0, 0, eightBitColorLine(color), color.selector);
        break;
    case Layout::General: {
        const fit::TableSet tables{
            .lines = fit::kAstcLines48, .solid = fit::kAstcSolid48, .nearestFirst = &fit::kAstcNearest48};
        out.channels = 4;
        out.endpointRange = astc::rangeWithLevels(48);
        setPlane(out, 0, 0, fit::fitLine<3>(color, {tables, tables, tables}), color.selector);
        setAlpha(out, blocks, [&](const etc1s::Block& alpha) { return fit::fitLine<1>(alpha, {tables}); });
        break;
    }
    }
    return astc::pack(out);
}

/// Only a surface without alpha has plans. With alpha, the layout depends on two blocks at once.
struct OpaquePlan {
    Bits128 withoutWeights;
    uint8_t weightsBySelector = 0; ///< Two bits each.
    uint8_t bitsPerTexel = 2;      ///< Of the weights of both planes together.
};

OpaquePlan opaquePlanOf(const etc1s::Block& probe) {
    const Etc1sBlocks blocks{.color = probe, .alpha = std::nullopt};
    const Bits128 bits = astcOf(blocks);
    const Layout layout = layoutFor(blocks);
    if (layout == Layout::Solid)
        return {.withoutWeights = bits};

    // Weights are stored from the top bit down. They fill the top 64 bits of a grey block, and the top 32 of others.
    const bool isGrey = layout == Layout::Grey;
    OpaquePlan plan{.withoutWeights = {bits.low, isGrey ? 0 : bits.high & UINT32_MAX},
                    .bitsPerTexel = isGrey ? uint8_t{4} : uint8_t{2}};
    const uint64_t weights = bits.reversed().low;
    for (unsigned selector = 0; selector < 4; ++selector) {
        const uint32_t weight = bitsOf(weights, selector * plan.bitsPerTexel, 2);
        plan.weightsBySelector |= static_cast<uint8_t>(weight << (2 * selector));
    }
    return plan;
}

void toAstc(const etc1s::IndexedSurface& surface, const Strip& strip) {
    if (surface.alpha)
        return mapBlocks(surface, strip, astcOf);
    const Plans<opaquePlanOf> plans(surface);
    mapBlocks(surface, strip, [&](const Etc1sBlocks& blocks) {
        const OpaquePlan& plan = plans.of(blocks.color);
        const uint32_t remapped = fit::remapAsPlanned(plan.weightsBySelector, blocks.color.selector.rows);
        const Bits128 weights{spaced(remapped, plan.bitsPerTexel), 0};
        return Bits128{plan.withoutWeights.low, plan.withoutWeights.high | weights.reversed().high};
    });
}

void toAstc(const uastc::PackedSurface& surface, const Strip& strip) {
    mapBlocks(surface, strip, [](const uastc::Block& block) {
        return block.isSolid() ? astc::packSolid(block.solidColor) : astc::pack(block.interpolated);
    });
}

/// From XUBC7.
void toAstc(const NativeSurface& surface, const Strip& strip) {
    const size_t rowBytes = surface.format->bytesFor(surface.width, 1);
    for (size_t at = strip.rows.first * rowBytes; at < strip.rows.end() * rowBytes; at += sizeof(Bits128))
        store(&strip.out[at], models::astcFromBc7(load<Bits128>(&surface.bytes[at]), strip.options.highQuality));
}

} // namespace

extern const Target kAstcTarget{
    .name = "astc",
    .format = &kAstc4x4Format,
    .summary = "Current phones and tablets",
    .fromEtc1s = toAstc,
    .fromUastc = toAstc,
    .fromBlocks = toAstc,
    .highQuality = HighQuality::FromBlocks,
};

} // namespace texscope
