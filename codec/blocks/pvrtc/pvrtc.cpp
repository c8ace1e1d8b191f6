#include "blocks/pvrtc/pvrtc.h"

#include "blocks/description.h"
#include "blocks/pvrtc/kernels.h"

#include <algorithm>
#include <numeric>

namespace texscope {
namespace pvrtc {
namespace {

constexpr unsigned kModeBit = 32;
constexpr unsigned kFlagOfA = 47; ///< In PVRTC1 A's opacity, in PVRTC2 the hard flag.
constexpr unsigned kFlagOfB = 63;

constexpr unsigned firstBitOf(End end) {
    return end == End::A ? 33 : 48;
}

uint64_t place(Color color, End end) {
    const auto bits = channelBits(end, color.isOpaque);
    uint64_t packed = color.isOpaque ? 0 : color.stored[kAlpha];
    for (unsigned c = 0; c < 3; ++c)
        packed = packed << bits[c] | color.stored[c];
    return packed << firstBitOf(end);
}

/// Four channels of 16 bits, so that one multiplication weighs them all.
using Lanes = uint64_t;
constexpr Lanes kColorLanes = 0x0000'00FF'00FF'00FF;
constexpr Lanes kAlphaLane = 0x00FF'0000'0000'0000;

/// From sixteenths of 5554 to eight bits.
Lanes toBytes(Lanes sum) {
    return (sum >> 1 & kColorLanes) + (sum >> 6 & 0x0000'0007'0007'0007) + (sum & kAlphaLane) + (sum >> 4 & kAlphaLane);
}

struct Word {
    std::array<Lanes, 2> colors{}; ///< By `End`, in 5554.
    uint32_t steps = 0;
    bool hasMode = false;
    bool isHard = false;
};

Word unpack(uint64_t bits, unsigned version) {
    Word word{{},
              static_cast<uint32_t>(bits),
              bitsOf(bits, kModeBit, 1) != 0,
              version == 2 && bitsOf(bits, kFlagOfA, 1) != 0};
    for (const End end : {End::A, End::B}) {
        Color color{{}, bitsOf(bits, version == 1 && end == End::A ? kFlagOfA : kFlagOfB, 1) != 0};
        const auto widths = channelBits(end, color.isOpaque);
        unsigned at = firstBitOf(end);
        for (const unsigned c : {kBlue, kGreen, kRed, kAlpha}) {
            color.stored[c] = static_cast<uint8_t>(bitsOf(bits, at, widths[c]));
            at += widths[c];
        }
        const Rgba wide = to5554(color, end, version);
        for (unsigned c = 0; c < 4; ++c)
            word.colors[static_cast<size_t>(end)] |= Lanes{wide[c]} << 16 * c;
    }
    return word;
}

/// The four words whose centres surround a texel: upper left, upper right, lower left, lower right.
using Quad = std::array<const Word*, 4>;

/// PVRTC2's local palette. Even steps take an A and odd ones a B; the texel's place picks the word.
Lanes fromLocalPalette(const Quad& quad, unsigned place, unsigned step) {
    // Steps 0 and 1 choose along one diagonal of the quad, 2 and 3 along the other. A set bit picks the lower word.
    constexpr std::array<uint16_t, 4> kTakesLower = {0xC880, 0xEC00, 0xF710, 0x7330};
    const bool isLower = bitsOf(kTakesLower[step], place, 1) != 0;
    const Word& word = *quad[step < 2 ? (isLower ? 3 : 0) : (isLower ? 2 : 1)];
    return toBytes(word.colors[step % 2] * 16);
}

/// `right` and `down` are the texel's distance from the centre of the quad's first word.
Lanes texelOf(const Quad& quad, unsigned right, unsigned down, const Word& own, unsigned step, unsigned version) {
    const bool isHard = quad[0]->isHard;
    if (isHard && own.hasMode && right + down != 0)
        return fromLocalPalette(quad, down * 4 + right, step);
    const auto enlarged = [&](size_t end) {
        if (isHard)
            return toBytes(own.colors[end] * 16);
        return toBytes((quad[0]->colors[end] * (4 - right) + quad[1]->colors[end] * right) * (4 - down) +
                       (quad[2]->colors[end] * (4 - right) + quad[3]->colors[end] * right) * down);
    };
    const bool punchesThrough = own.hasMode && !isHard;
    constexpr std::array<std::array<unsigned, 4>, 2> kEighths = {{{0, 3, 5, 8}, {0, 4, 4, 8}}};
    const unsigned eighths = kEighths[punchesThrough ? 1 : 0][step];
    const Lanes texel = (enlarged(0) * (8 - eighths) + enlarged(1) * eighths) >> 3;
    if (punchesThrough && step == 2)
        return version == 1 ? texel & kColorLanes : 0;
    return texel;
}

/// A row of words, with the one that wraps round added at each end.
std::vector<uint64_t> storedRow(const BlockView& blocks, uint32_t y, unsigned version) {
    const auto [across, down] = storedWords(blocks);
    std::vector<uint64_t> row(size_t{across} + 2);
    for (uint32_t x = 0; x < across; ++x)
        row[x + 1] = load<uint64_t>(
            &blocks.bytes[8 * (version == 1 ? mortonIndex(x, y % down, across, down) : size_t{y % down} * across + x)]);
    row.front() = row[across];
    row.back() = row[1];
    return row;
}

std::vector<Word> wordRow(const BlockView& blocks, uint32_t y, unsigned version) {
    const std::vector<uint64_t> stored = storedRow(blocks, y, version);
    std::vector<Word> row(stored.size());
    std::ranges::transform(stored, row.begin(), [version](uint64_t bits) { return unpack(bits, version); });
    return row;
}

using WordRows = std::array<std::vector<Word>, 3>;

/// In eighths, at 2 bits a texel. `x` counts from the wrapped word before the first, and `y` from the row above.
unsigned storedWeight(const WordRows& rows, size_t x, unsigned y) {
    const Word& word = rows[y / 4][x / 8];
    const auto texel = y % 4 * 8 + static_cast<unsigned>(x % 8);
    if (!word.hasMode)
        return 8 * bitsOf(word.steps, texel, 1);
    // Two of the stored texels give their low bit to a flag.
    const unsigned pair = texel / 2;
    const bool hasOneBit = pair == 0 || (pair == 10 && (word.steps & 1) != 0);
    return hasOneBit ? 8 * bitsOf(word.steps, 2 * pair + 1, 1)
                     : std::array{0U, 3U, 5U, 8U}[bitsOf(word.steps, 2 * pair, 2)];
}

/// With the mode bit only every other texel has a weight, and the rest take the mean of their neighbours'.
unsigned weightAt(const WordRows& rows, size_t x, unsigned y) {
    const Word& word = rows[1][x / 8];
    if (!word.hasMode || (x + y) % 2 == 0)
        return storedWeight(rows, x, y);
    const unsigned beside = storedWeight(rows, x - 1, y) + storedWeight(rows, x + 1, y);
    const unsigned aboveAndBelow = storedWeight(rows, x, y - 1) + storedWeight(rows, x, y + 1);
    if ((word.steps & 1) == 0)
        return (beside + aboveAndBelow + 2) / 4;
    return ((bitsOf(word.steps, 20, 1) != 0 ? aboveAndBelow : beside) + 1) / 2;
}

Lanes wideTexelOf(const Quad& quad, unsigned right, unsigned down, const Word& own, unsigned eighths) {
    const auto enlarged = [&](size_t end) {
        const Lanes sum = (quad[0]->colors[end] * (8 - right) + quad[1]->colors[end] * right) * (4 - down) +
                          (quad[2]->colors[end] * (8 - right) + quad[3]->colors[end] * right) * down;
        return toBytes(quad[0]->isHard ? own.colors[end] * 16 : sum >> 1 & 0x7FFF'7FFF'7FFF'7FFF);
    };
    return (enlarged(0) * (8 - eighths) + enlarged(1) * eighths) >> 3;
}

template <unsigned Version, unsigned Width>
void decodeAnyRows(const BlockView& blocks, RowRange blockRows, TexelStrip out) {
    const uint32_t down = storedWords(blocks).height;
    const uint8_t leastAlpha = blocks.format->channels == 4 ? 0 : 255;
    WordRows rows = {
        {{}, wordRow(blocks, blockRows.first + down - 1, Version), wordRow(blocks, blockRows.first, Version)}};
    for (uint32_t row = 0; row < blockRows.count; ++row) {
        rows = {std::move(rows[1]), std::move(rows[2]), wordRow(blocks, blockRows.first + row + 1, Version)};
        for (unsigned y = 0; y < 4; ++y) {
            const Word* upper = rows[y / 2].data();
            const Word* lower = rows[y / 2 + 1].data();
            Rgba* target = out.texels + (size_t{row} * 4 + y) * out.stride;
            for (uint32_t x = 0; x < blocks.blocksAcross() * Width; ++x) {
                const Word& own = rows[1][x / Width + 1];
                const size_t left = (x + Width / 2) / Width;
                const Quad quad = {upper + left, upper + left + 1, lower + left, lower + left + 1};
                const Lanes texel =
                    Width == 4
                        ? texelOf(quad, (x + 2) % 4, (y + 2) % 4, own, bitsOf(own.steps, 8 * y + x % 4 * 2, 2), Version)
                        : wideTexelOf(quad, (x + 4) % 8, (y + 2) % 4, own, weightAt(rows, x + 8, y + 4));
                target[x] = {static_cast<uint8_t>(texel), static_cast<uint8_t>(texel >> 16),
                             static_cast<uint8_t>(texel >> 32), static_cast<uint8_t>(texel >> 48 | leastAlpha)};
            }
        }
    }
}

/// Vectors paint the rows in which no word has the mode bit, which is all that transcodes give.
template <unsigned Version>
void decodeRows(const BlockView& blocks, RowRange blockRows, TexelStrip out) {
    std::array<WordRow, 3> rows;
    const auto advance = [&](uint32_t y) {
        const std::vector<uint64_t> stored = storedRow(blocks, y, Version);
        std::rotate(rows.begin(), rows.begin() + 1, rows.end());
        unpackRow(stored, Version, rows[2]);
        return bitsOf(std::reduce(stored.begin(), stored.end(), uint64_t{0}, std::bit_or()), kModeBit, 1) != 0;
    };
    advance(blockRows.first + storedWords(blocks).height - 1);
    bool nextHasMode = advance(blockRows.first);
    for (uint32_t y = blockRows.first; y < blockRows.end(); ++y, out.texels += 4 * out.stride) {
        if (std::exchange(nextHasMode, advance(y + 1)) || rows[1].count != blocks.blocksAcross())
            decodeAnyRows<Version, 4>(blocks, {y, 1}, out);
        else
            paintRow(rows, blocks.format->channels == 4 ? 0 : 255, out);
    }
}

} // namespace

Rgba to5554(Color color, End end, unsigned version) {
    const auto bits = channelBits(end, color.isOpaque);
    return {widen(color.stored[kRed], bits[kRed], 5), widen(color.stored[kGreen], bits[kGreen], 5),
            widen(color.stored[kBlue], bits[kBlue], 5),
            color.isOpaque ? uint8_t{15} : alpha4(color.stored[kAlpha], end, version)};
}

Rgba to8888(Color color, End end, unsigned version) {
    const Rgba narrow = to5554(color, end, version);
    return {widen(narrow[kRed], 5), widen(narrow[kGreen], 5), widen(narrow[kBlue], 5), widen(narrow[kAlpha], 4)};
}

uint64_t packVersion1(Color a, Color b, uint32_t steps) {
    return steps | place(a, End::A) | uint64_t{a.isOpaque} << kFlagOfA | place(b, End::B) |
           uint64_t{b.isOpaque} << kFlagOfB;
}

uint64_t packVersion2(Color a, Color b, uint32_t steps) {
    return packVersion1(a, b, steps) | uint64_t{1} << kFlagOfA;
}

Extent storedWords(const BlockView& blocks) {
    const uint32_t least = blocks.bytes.size() > blocks.format->bytesFor(blocks.width, blocks.height) ? 2 : 1;
    return {std::max(blocks.blocksAcross(), least), std::max(blocks.blocksDown(), least)};
}

ByteBuffer padToTwoWords(const BlockView& blocks) {
    const auto [across, down] = storedWords(blocks);
    const uint32_t paddedAcross = std::max(across, 2U);
    const uint32_t paddedDown = std::max(down, 2U);
    ByteBuffer padded(size_t{paddedAcross} * paddedDown * 8);
    for (uint32_t y = 0; y < paddedDown; ++y) {
        for (uint32_t x = 0; x < paddedAcross; ++x)
            store(&padded[mortonIndex(x, y, paddedAcross, paddedDown) * 8],
                  load<uint64_t>(&blocks.bytes[mortonIndex(x % across, y % down, across, down) * 8]));
    }
    return padded;
}

} // namespace pvrtc

const BlockFormat kPvrtc1RgbFormat{"PVRTC1 RGB",      4, 4, 8, 3, 0x8C00, pvrtc::decodeRows<1>, describe::pvrtc,
                                   BlockOrder::Morton};
const BlockFormat kPvrtc1RgbaFormat{"PVRTC1 RGBA",     4, 4, 8, 4, 0x8C02, pvrtc::decodeRows<1>, describe::pvrtc,
                                    BlockOrder::Morton};
const BlockFormat kPvrtc2RgbFormat{"PVRTC2 RGB", 4, 4, 8, 3, 0x9138, pvrtc::decodeRows<2>, describe::pvrtc};
const BlockFormat kPvrtc2RgbaFormat{"PVRTC2 RGBA", 4, 4, 8, 4, 0x9138, pvrtc::decodeRows<2>, describe::pvrtc};

const BlockFormat kPvrtc1Rgb2BitFormat{
    "PVRTC1 RGB 2-bit", 8, 4, 8, 3, 0x8C01, pvrtc::decodeAnyRows<1, 8>, describe::pvrtc, BlockOrder::Morton};
const BlockFormat kPvrtc1Rgba2BitFormat{
    "PVRTC1 RGBA 2-bit", 8, 4, 8, 4, 0x8C03, pvrtc::decodeAnyRows<1, 8>, describe::pvrtc, BlockOrder::Morton};
const BlockFormat kPvrtc2Rgba2BitFormat{"PVRTC2 RGBA 2-bit", 8, 4, 8, 4, 0x9137, pvrtc::decodeAnyRows<2, 8>,
                                        describe::pvrtc};

} // namespace texscope
