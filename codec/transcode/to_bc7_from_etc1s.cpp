#include "transcode/to_bc7.h"

#include "transcode/chroma_filter.h"
#include "transcode/etc1s_fit.h"
#include "transcode/plans.h"

namespace texscope {
namespace {

mode5::Color colorOf(const etc1s::Block& block) {
    fit::Line<3> line{};
    if (block.selector.distinct == 2) {
        for (unsigned c = 0; c < 3; ++c)
            line.ends[c] = {static_cast<uint8_t>(fit::darkest(block)[c] / 2),
                            static_cast<uint8_t>(fit::brightest(block)[c] / 2)};
        line.steps = fit::highestTo(block.selector, 3);
    } else {
        const fit::ChannelTables tables{fit::kBc7Lines, fit::kBc7Solid};
        line = fit::fitLine<3>(block, {tables, tables, tables});
    }
    return {line.ends, fit::recode<2>(block.selector.rows, line.steps)};
}

mode5::Color plannedColorOf(const Plans<colorOf>& plans, const etc1s::Block& block) {
    const mode5::Color& plan = plans.of(block);
    return {plan.ends, fit::recodeAs(plan.steps, block.selector.rows)};
}

mode5::Alpha alphaOf(const Etc1sBlocks& blocks) {
    if (!blocks.alpha)
        return mode5::kOpaque;
    const etc1s::Block& block = *blocks.alpha;
    const unsigned distinct = block.selector.distinct;
    const unsigned channel = distinct == 2 ? kGreen : kRed;
    const fit::Coding coding = distinct > 2
                                   ? fit::entryFor(fit::kBc7AlphaCodings, block, channel)
                                   : fit::Coding{{fit::darkest(block)[channel], fit::brightest(block)[channel]},
                                                 fit::highestTo(block.selector, distinct == 2 ? 3 : 0)};
    return {{coding.ends}, fit::recode<2>(block.selector.rows, coding.codes)};
}

} // namespace

void toBc7(const etc1s::Surface& surface, const Strip& strip) {
    const Plans<colorOf> plans(surface);
    ChromaFilter filter(surface);
    const uint32_t across = surface.color->blocksAcross;
    for (uint32_t y = strip.rows.first; y < strip.rows.end(); ++y) {
        filter.moveTo(y);
        for (uint32_t x = 0; x < across; ++x) {
            const size_t index = size_t{y} * across + x;
            const Etc1sBlocks blocks = blockAt(surface, index);
            const mode5::Color color = plannedColorOf(plans, blocks.color);
            store(&strip.out[index * sizeof(Bits128)],
                  mode5::pack(filter.hasEdge(x) ? filter.apply(x, color) : color, alphaOf(blocks)));
        }
    }
}

void toBc7Unfiltered(const etc1s::Surface& surface, const Strip& strip) {
    const Plans<colorOf> plans(surface);
    mapBlocks(surface, strip, [&](const Etc1sBlocks& blocks) {
        return mode5::pack(plannedColorOf(plans, blocks.color), alphaOf(blocks));
    });
}

} // namespace texscope
