#include "transcode/to_eac.h"

#include "blocks/eac.h"
#include "transcode/etc1s_fit.h"

#include <climits>

namespace texscope {
namespace {

uint64_t lookUp(const fit::CodingTable& table, const etc1s::Block& block) {
    if (block.selector.distinct == 1)
        return eac::uniform(fit::darkest(block)[kRed]);
    const fit::Coding& coding = fit::entryFor(table, block, kRed);
    return eac::pack(eac::Scale::fromBytes(coding.ends.first, coding.ends.second),
                     fit::recode<3>(block.selector.wideColumns, coding.codes));
}

uint64_t lookUpChannel(const Etc1sBlocks& blocks, unsigned channel) {
    const auto block = blocks.carrying(channel);
    return block ? lookUp(fit::kEacR11Codings, *block) : eac::uniform(255);
}

/// Tries four tables, each stretched over the values' range, as eight-bit values.
uint64_t bestStretched(const TileValues& values, uint8_t smallest, uint8_t largest) {
    uint64_t best = 0;
    int least = INT_MAX;
    for (const uint8_t table : std::array<uint8_t, 4>{2, 8, 11, 13}) {
        const int span = eac::modifier(table, 7) - eac::modifier(table, 3);
        const auto multiplier = static_cast<uint8_t>(std::clamp((largest - smallest + span / 2) / span, 1, 15));
        const eac::Scale scale{eac::centeredBase(table, smallest, largest), multiplier, table};
        uint64_t codes = 0;
        int error = 0;
        std::array<int, 8> unclamped{};
        std::array<int, 8> clamped{};
        for (unsigned code = 0; code < 8; ++code) {
            unclamped[code] = scale.base + multiplier * eac::modifier(table, code);
            clamped[code] = clampToByte(unclamped[code]);
        }
        for (unsigned i = 0; i < 16; ++i) {
            // Only values near either end see that the palette is clamped.
            const auto& palette = values[i] < 7 || values[i] > 248 ? clamped : unclamped;
            const uint8_t code = nearestCode(palette, values[i]);
            codes |= uint64_t{code} << eac::codeShift(i);
            error += (palette[code] - values[i]) * (palette[code] - values[i]);
        }
        if (error < least) {
            least = error;
            best = eac::pack(scale, codes);
        }
    }
    return best;
}

uint64_t fitChannel(const uastc::Block& block, unsigned channel) {
    if (block.isSolid())
        return eac::uniform(block.solidColor[channel], 0);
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

void toEacR11(const etc1s::Surface& surface, const Strip& strip) {
    mapChannels<1>(surface, strip, lookUpChannel);
}

void toEacR11(const uastc::Surface& surface, const Strip& strip) {
    mapChannels<1>(surface, strip, fitChannel);
}

void toEacRg11(const etc1s::Surface& surface, const Strip& strip) {
    mapChannels<2>(surface, strip, lookUpChannel);
}

void toEacRg11(const uastc::Surface& surface, const Strip& strip) {
    mapChannels<2>(surface, strip, fitChannel);
}

} // namespace texscope
