#include "transcode/to_eac.h"

#include "blocks/eac.h"
#include "transcode/etc1s_fit.h"
#include "transcode/plans.h"

#include <climits>

namespace texscope {
namespace {

template <const fit::CodingTable& Table>
fit::Coding codingOf(const etc1s::Block& block) {
    constexpr uint8_t kOnceTheFineTable = 1 << 4 | eac::kFineTable;
    return block.selector.distinct == 1 ? fit::Coding{{fit::darkest(block)[kRed], kOnceTheFineTable}, {4, 4, 4, 4}}
                                        : fit::entryFor(Table, block, kRed);
}

uint64_t blockOf(const fit::Coding& coding, const etc1s::Selector& selector) {
    return eac::pack(eac::Scale::fromBytes(coding.ends.first, coding.ends.second),
                     fit::recode<3>(selector.wideColumns, coding.codes));
}

template <size_t Channels>
void lookUpChannels(const etc1s::Surface& surface, const Strip& strip) {
    const Plans<codingOf<fit::kEacR11Codings>> plans(surface);
    mapChannels<Channels>(surface, strip, [&](const Etc1sBlocks& blocks, unsigned channel) {
        const auto block = blocks.carrying(channel);
        return block ? blockOf(plans.of(*block), block->selector) : eac::uniform(255);
    });
}

using Keys = std::array<int16_t, 16>;

/// For each value, its distance to the nearest entry of a palette, above three bits of that entry's code. Written in
/// sixteen bits throughout, which compilers turn into vector code.
template <bool Clamps>
Keys nearestKeys(const Keys& values, eac::Scale scale) {
    Keys keys = uniformTile(int16_t{INT16_MAX});
    for (int16_t code = 0; code < 8; ++code) {
        const auto entry = static_cast<int16_t>(scale.base + scale.multiplier * eac::modifier(scale.table, code));
        const int16_t clamped = clampToByte(entry);
        for (unsigned i = 0; i < 16; ++i) {
            // Only values near either end see that the palette is clamped.
            const int16_t seen = Clamps && static_cast<uint16_t>(values[i] - 7) > 241 ? clamped : entry;
            const auto distance = static_cast<int16_t>(std::max(seen, values[i]) - std::min(seen, values[i]));
            keys[i] = std::min(keys[i], static_cast<int16_t>(distance * 8 + code));
        }
    }
    return keys;
}

/// Tries four tables, each stretched over the values' range, as eight-bit values.
uint64_t bestStretched(const TileValues& values, uint8_t smallest, uint8_t largest) {
    Keys wide;
    std::ranges::copy(values, wide.begin());
    eac::Scale best{};
    Keys bestKeys{};
    int least = INT_MAX;
    for (const uint8_t table : std::array<uint8_t, 4>{2, 8, 11, 13}) {
        const int span = eac::modifier(table, 7) - eac::modifier(table, 3);
        const auto multiplier = static_cast<uint8_t>(std::clamp((largest - smallest + span / 2) / span, 1, 15));
        const eac::Scale scale{eac::centeredBase(table, smallest, largest), multiplier, table};
        const Keys keys =
            smallest < 7 || largest > 248 ? nearestKeys<true>(wide, scale) : nearestKeys<false>(wide, scale);
        int error = 0;
        for (const int16_t key : keys)
            error += static_cast<int16_t>(key >> 3) * static_cast<int16_t>(key >> 3);
        best = error < least ? scale : best;
        bestKeys = error < least ? keys : bestKeys;
        least = std::min(least, error);
    }
    uint64_t codes = 0;
    for (unsigned i = 0; i < 16; ++i)
        codes |= uint64_t{bitsOf(bestKeys[i], 0, 3)} << eac::codeShift(i);
    return eac::pack(best, codes);
}

uint64_t fitChannel(const uastc::Block& block, unsigned channel) {
    if (block.isSolid())
        return eac::uniform(block.solidColor[channel], 0);
    if (channel == kAlpha && !uastc::kModes[block.mode].hasAlpha())
        return eac::uniform(255);
    const Tile texels = block.texels();
    if (channel == kAlpha)
        return eacAlphaOf(block, texels);
    const TileValues values = channelOf(texels, channel);
    const auto [smallest, largest] = std::ranges::minmax(values);
    if (smallest == largest)
        return eac::uniform(smallest, 0);
    if (largest - smallest > 5)
        return bestStretched(values, smallest, largest);
    // The fine table has the six modifiers from -3 to 2, so this is exact.
    const uint8_t base = clampToByte(largest - 2);
    uint64_t codes = 0;
    for (unsigned i = 0; i < 16; ++i)
        codes |= uint64_t{eac::kCodeOfStep[size_t{values[i]} + 4 - base]} << eac::codeShift(i);
    return eac::pack({base, 1, eac::kFineTable}, codes);
}

} // namespace

uint64_t eacAlphaOf(const etc1s::Block& block) {
    return blockOf(codingOf<fit::kEacAlphaCodings>(block), block.selector);
}

uint64_t eacAlphaOf(const uastc::Block& block, const Tile& texels) {
    if (!uastc::kModes[block.mode].hasAlpha())
        return eac::uniform(255);
    const TileValues alpha = channelOf(texels, kAlpha);
    const auto [smallest, largest] = std::ranges::minmax(alpha);
    if (smallest == largest)
        return eac::uniform(smallest);
    const uint8_t table = block.hints.eacTable;
    return eac::packNearest({eac::centeredBase(table, smallest, largest), block.hints.eacMultiplier, table}, alpha);
}

void toEacR11(const etc1s::Surface& surface, const Strip& strip) {
    lookUpChannels<1>(surface, strip);
}

void toEacR11(const uastc::Surface& surface, const Strip& strip) {
    mapChannels<1>(surface, strip, fitChannel);
}

void toEacRg11(const etc1s::Surface& surface, const Strip& strip) {
    lookUpChannels<2>(surface, strip);
}

void toEacRg11(const uastc::Surface& surface, const Strip& strip) {
    mapChannels<2>(surface, strip, fitChannel);
}

} // namespace texscope
