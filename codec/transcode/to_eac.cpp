#include "transcode/to_eac.h"

#include "blocks/eac.h"
#include "transcode/etc1s_fit.h"

namespace texscope {
namespace {

uint64_t lookUp(const fit::CodingTable& table, const etc1s::Block& block) {
    if (block.selector.distinct == 1)
        return eac::uniform(fit::darkest(block)[kRed]);
    const fit::Coding& coding = fit::entryFor(table, block, kRed);
    return eac::pack(eac::Scale::fromBytes(coding.ends.first, coding.ends.second),
                     fit::recode<3>(block.selector.wideColumns, coding.codes));
}

} // namespace

uint64_t eacAlphaOf(const etc1s::Block& block) {
    return lookUp(fit::kEacAlphaCodings, block);
}

uint64_t eacAlphaOf(const uastc::Block& block, const Tile& texels) {
    const TileValues alpha = channelOf(texels, kAlpha);
    const auto [smallest, largest] = std::ranges::minmax(alpha);
    if (smallest == largest)
        return eac::uniform(smallest);
    const uint8_t table = block.hints.eacTable;
    return eac::packNearest({eac::centeredBase(table, smallest, largest), block.hints.eacMultiplier, table}, alpha);
}

} // namespace texscope
