#include "blocks/astc/astc.h"
#include "transcode/plans/etc1s_fit.h"
#include "transcode/plans/plans.h"
#include "transcode/target.h"

namespace texscope {
namespace {

/// From two bits for each texel to two or four.
uint64_t spaced(uint32_t steps, unsigned bits) {
    if (bits == 2)
        return steps;
    uint64_t wide = (steps | uint64_t{steps} << 16) & 0x0000FFFF0000FFFF;
    wide = (wide | wide << 8) & 0x00FF00FF00FF00FF;
    wide = (wide | wide << 4) & 0x0F0F0F0F0F0F0F0F;
    return (wide | wide << 2) & 0x3333333333333333;
}

/// Fills one plane of a block: its channels' ends from `firstChannel` on, and its weights.
template <size_t Channels>
void setPlane(astc::DirectBlock& out, unsigned plane, size_t firstChannel, fit::Line<Channels> line,
              const etc1s::Selector& selector) {
    if constexpr (Channels == 3) {
        // Only this plane is mirrored to avoid blue contraction; alpha keeps its order.
        const auto& wide = astc::endpointValues(out.endpointRange);
        int rise = 0;
        for (const fit::Ends ends : line.ends)
            rise += wide[ends.second] - wide[ends.first];
        if (rise < 0) {
            for (fit::Ends& ends : line.ends)
                std::swap(ends.first, ends.second);
            line.steps = fit::chain(line.steps, {3, 2, 1, 0});
        }
    }
    for (size_t c = 0; c < Channels; ++c) {
        out.endpoints[(firstChannel + c) * 2] = line.ends[c].first;
        out.endpoints[(firstChannel + c) * 2 + 1] = line.ends[c].second;
    }
    out.weights.low |= spaced(fit::recode<2>(selector.rows, line.steps), out.planes() * out.weightBits)
                       << plane * out.weightBits;
}

/// For a block of at most two steps, whose colours eight-bit ends hold exactly.
template <size_t Channels>
fit::Line<Channels> exactLine(const etc1s::Block& block, uint8_t lastWeight) {
    fit::Line<Channels> line{{}, fit::highestTo(block.selector, lastWeight)};
    for (size_t c = 0; c < Channels; ++c) {
        const size_t channel = Channels == 1 ? kGreen : c;
        line.ends[c] = {fit::darkest(block)[channel], fit::brightest(block)[channel]};
    }
    return line;
}

fit::Line<1> fineGreyLine(const etc1s::Block& block) {
    return block.selector.distinct <= 2 ? exactLine<1>(block, 3)
                                        : fit::bestLine<1>({&fit::entryFor(fit::kAstcLines256, block, kGreen)});
}

/// Fills the second plane. `lineOf` is asked only if there is an alpha slice.
template <class LineOf>
void setAlpha(astc::DirectBlock& out, const Etc1sBlocks& blocks, const LineOf& lineOf) {
    const size_t channel = out.channels - 1U;
    if (blocks.alpha)
        setPlane(out, 1, channel, lineOf(*blocks.alpha), blocks.alpha->selector);
    else
        out.endpoints[channel * 2] = out.endpoints[channel * 2 + 1] = 255;
}

/// Takes the first layout that fits, from the exact ones down to the one that holds anything.
Bits128 astcOf(const Etc1sBlocks& blocks) {
    const etc1s::Block& color = blocks.color;
    const unsigned alphaSteps = blocks.alpha ? blocks.alpha->selector.distinct : 1;
    const uint8_t firstAlpha = blocks.alpha ? fit::darkest(*blocks.alpha)[kGreen] : 255;
    if (color.selector.distinct == 1 && alphaSteps == 1) {
        Rgba solid = fit::darkest(color);
        solid[kAlpha] = firstAlpha;
        return astc::packSolid(solid);
    }

    astc::DirectBlock out{.secondPlaneChannel = kAlpha};
    const etc::Color base = color.endpoint.base;
    if (color.selector.distinct <= 2 && alphaSteps <= 2) {
        out.channels = 4;
        out.weightBits = 1;
        setPlane(out, 0, 0, exactLine<3>(color, 1), color.selector);
        setAlpha(out, blocks, [](const etc1s::Block& alpha) { return exactLine<1>(alpha, 1); });
    } else if (base[kRed] == base[kGreen] && base[kRed] == base[kBlue]) {
        out.channels = 2;
        setPlane(out, 0, 0, fineGreyLine(color), color.selector);
        setAlpha(out, blocks, fineGreyLine);
    } else if (alphaSteps == 1 && firstAlpha == 255) {
        out.secondPlaneChannel = astc::kNoSecondPlane;
        const auto entry = [&](unsigned channel) { return &fit::entryFor(fit::kAstcLines256, color, channel); };
        setPlane(out, 0, 0, fit::bestLine<3>({entry(kRed), entry(kGreen), entry(kBlue)}), color.selector);
    } else {
        const fit::ChannelTables tables{fit::kAstcLines48, fit::kAstcSolid48, &fit::kAstcNearest48};
        out.channels = 4;
        out.endpointRange = astc::rangeWithLevels(48);
        setPlane(out, 0, 0, fit::fitLine<3>(color, {tables, tables, tables}), color.selector);
        setAlpha(out, blocks, [&](const etc1s::Block& alpha) { return fit::fitLine<1>(alpha, {tables}); });
    }
    return astc::pack(out);
}

/// An opaque block without its weights, and the weight of each step.
struct Plan {
    Bits128 rest;
    uint8_t weights = 0;
    uint8_t bitsInTexel = 0;
};

Plan opaquePlanOf(const etc1s::Block& block) {
    const Bits128 bits = astcOf({block, std::nullopt});
    if (block.selector.distinct == 1)
        return {bits, 0, 2};
    const etc::Color base = block.endpoint.base;
    const unsigned stride =
        block.selector.distinct > 2 && base[kRed] == base[kGreen] && base[kRed] == base[kBlue] ? 4 : 2;
    Plan plan{{bits.low, stride == 2 ? bits.high & UINT32_MAX : 0}, 0, static_cast<uint8_t>(stride)};
    for (unsigned step = 0; step < 4; ++step)
        plan.weights |= static_cast<uint8_t>(bitsOf(bits.reversed().low, step * stride, 2) << 2 * step);
    return plan;
}

void toAstc(const etc1s::IndexedSurface& surface, const Strip& strip) {
    if (surface.alpha)
        return mapBlocks(surface, strip, astcOf);
    const Plans<opaquePlanOf> plans(surface);
    mapBlocks(surface, strip, [&](const Etc1sBlocks& blocks) {
        const Plan& plan = plans.of(blocks.color);
        const Bits128 weights{spaced(fit::recodeAs(plan.weights, blocks.color.selector.rows), plan.bitsInTexel), 0};
        return Bits128{plan.rest.low, plan.rest.high | weights.reversed().high};
    });
}

void toAstc(const uastc::PackedSurface& surface, const Strip& strip) {
    mapBlocks(surface, strip, [](const uastc::Block& block) {
        return block.isSolid() ? astc::packSolid(block.solidColor) : astc::pack(block.ramps);
    });
}

} // namespace

extern const Target kAstcTarget{"astc", &kAstc4x4Format, "Current phones and tablets", toAstc, toAstc};

} // namespace texscope
