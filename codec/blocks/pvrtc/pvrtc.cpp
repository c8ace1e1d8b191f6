// The general decoder, which works a texel at a time and knows every mode. Rows of 4×4 blocks in which no block has the
// mode bit go to the vector code of kernels.cpp instead. pvrtc.h has the layout of the block.

#include "blocks/pvrtc/pvrtc.h"

#include "blocks/description.h"
#include "blocks/pvrtc/kernels.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace texscope {
namespace pvrtc {
namespace {

constexpr unsigned kModeBit = 32;
constexpr unsigned kFlagOfA = 47; ///< In PVRTC1 A's opacity, in PVRTC2 the hard flag.
constexpr unsigned kFlagOfB = 63;

/// How far towards B each selector blends, in eighths (section "PVRTC1 4bpp color modulation").
constexpr std::array<unsigned, 4> kEighths = {0, 3, 5, 8};
/// The same with the mode bit, where selector 2 is also transparent.
constexpr std::array<unsigned, 4> kPunchThroughEighths = {0, 4, 4, 8};
constexpr unsigned kPunchThroughSelector = 2;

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

/// From sixteenths of 5554 to eight bits, by repeating the top bits (section "PVRTC1 4bpp image reconstruction").
Lanes toBytes(Lanes sum) {
    return (sum >> 1 & kColorLanes) + (sum >> 6 & 0x0000'0007'0007'0007) + (sum & kAlphaLane) + (sum >> 4 & kAlphaLane);
}

struct Block {
    std::array<Lanes, 2> colors{}; ///< By `End`, in 5554.
    uint32_t selectors = 0;
    bool hasMode = false;
    bool isHard = false;
};

Block unpack(uint64_t bits, unsigned version) {
    Block block{.selectors = static_cast<uint32_t>(bits),
                .hasMode = bitsOf(bits, kModeBit, 1) != 0,
                .isHard = version == 2 && bitsOf(bits, kFlagOfA, 1) != 0};
    for (const End end : {End::A, End::B}) {
        const unsigned opaqueBit = version == 1 && end == End::A ? kFlagOfA : kFlagOfB;
        Color color{.stored = {}, .isOpaque = bitsOf(bits, opaqueBit, 1) != 0};
        const auto widths = channelBits(end, color.isOpaque);
        unsigned at = firstBitOf(end);
        for (const unsigned c : {kBlue, kGreen, kRed, kAlpha}) {
            color.stored[c] = static_cast<uint8_t>(bitsOf(bits, at, widths[c]));
            at += widths[c];
        }
        const Rgba wide = to5554(color, end, version);
        for (unsigned c = 0; c < 4; ++c)
            block.colors[static_cast<size_t>(end)] |= Lanes{wide[c]} << 16 * c;
    }
    return block;
}

/// The four blocks whose centres surround a texel: upper left, upper right, lower left, lower right.
using Quad = std::array<const Block*, 4>;

/// Section "Local palette mode". Even selectors take an A and odd ones a B. The texel's place among the 4×4 between the
/// centres picks the block.
Lanes fromLocalPalette(const Quad& quad, unsigned place, unsigned selector) {
    // Selectors 0 and 1 choose along one diagonal of the quad, 2 and 3 along the other. There is a bit for each place.
    constexpr std::array<uint16_t, 4> kTakesLower = {0xC880, 0xEC00, 0xF710, 0x7330};
    const bool isLower = bitsOf(kTakesLower[selector], place, 1) != 0;
    const bool isRight = selector < 2 ? isLower : !isLower;
    const Block& block = *quad[(isLower ? 2 : 0) + (isRight ? 1 : 0)];
    return toBytes(block.colors[selector % 2] * 16);
}

/// `right` and `down` are the texel's distance from the centre of the quad's first block.
Lanes texelOf(const Quad& quad, unsigned right, unsigned down, const Block& own, unsigned selector, unsigned version) {
    const bool isHard = quad[0]->isHard;
    if (isHard && own.hasMode && right + down != 0)
        return fromLocalPalette(quad, down * 4 + right, selector);
    const auto enlarged = [&](size_t end) {
        if (isHard)
            return toBytes(own.colors[end] * 16);
        return toBytes((quad[0]->colors[end] * (4 - right) + quad[1]->colors[end] * right) * (4 - down) +
                       (quad[2]->colors[end] * (4 - right) + quad[3]->colors[end] * right) * down);
    };
    const bool punchesThrough = own.hasMode && !isHard;
    const unsigned eighths = (punchesThrough ? kPunchThroughEighths : kEighths)[selector];
    const Lanes texel = (enlarged(0) * (8 - eighths) + enlarged(1) * eighths) >> 3;
    if (punchesThrough && selector == kPunchThroughSelector)
        return version == 1 ? texel & kColorLanes : 0;
    return texel;
}

/// A row of blocks, with the one that wraps round added at each end.
std::vector<uint64_t> storedRow(const BlockView& blocks, uint32_t y, unsigned version) {
    const auto [across, down] = storedBlocks(blocks);
    std::vector<uint64_t> row(size_t{across} + 2);
    y %= down;
    for (uint32_t x = 0; x < across; ++x) {
        const size_t index = version == 1 ? mortonIndex(x, y, across, down) : size_t{y} * across + x;
        row[x + 1] = load<uint64_t>(&blocks.bytes[8 * index]);
    }
    row.front() = row[across];
    row.back() = row[1];
    return row;
}

std::vector<Block> unpackedRow(const BlockView& blocks, uint32_t y, unsigned version) {
    const std::vector<uint64_t> stored = storedRow(blocks, y, version);
    std::vector<Block> row(stored.size());
    std::ranges::transform(stored, row.begin(), [version](uint64_t bits) { return unpack(bits, version); });
    return row;
}

/// The rows above, at and below the one that is being decoded.
using BlockRows = std::array<std::vector<Block>, 3>;

/// At 2 bits a texel with the mode bit, bit 0 of the selectors says that a missing texel is filled in along one axis
/// only, and this bit then says that the axis is vertical.
constexpr unsigned kVerticalBit = 20;

bool fillsAlongOneAxis(const Block& block) {
    return (block.selectors & 1) != 0;
}

/// At 2 bits a texel. `x` counts from the wrapped block before the first, and `y` from the row above.
unsigned storedEighths(const BlockRows& rows, size_t x, unsigned y) {
    const Block& block = rows[y / 4][x / 8];
    const auto texel = y % 4 * 8 + static_cast<unsigned>(x % 8);
    if (!block.hasMode)
        return 8 * bitsOf(block.selectors, texel, 1);
    const unsigned firstBit = texel / 2 * 2;
    const bool lowBitIsFlag = firstBit == 0 || (firstBit == kVerticalBit && fillsAlongOneAxis(block));
    if (lowBitIsFlag)
        return 8 * bitsOf(block.selectors, firstBit + 1, 1);
    return kEighths[bitsOf(block.selectors, firstBit, 2)];
}

/// Section "PVRTC1 2bpp color modulation". Without the mode bit each texel has one bit. With it, texels in a
/// chequerboard have two, and the others take the mean of their neighbours.
unsigned eighthsAt(const BlockRows& rows, size_t x, unsigned y) {
    const Block& block = rows[1][x / 8];
    if (!block.hasMode || (x + y) % 2 == 0)
        return storedEighths(rows, x, y);
    const unsigned beside = storedEighths(rows, x - 1, y) + storedEighths(rows, x + 1, y);
    const unsigned aboveAndBelow = storedEighths(rows, x, y - 1) + storedEighths(rows, x, y + 1);
    if (!fillsAlongOneAxis(block))
        return (beside + aboveAndBelow + 2) / 4;
    const bool isVertical = bitsOf(block.selectors, kVerticalBit, 1) != 0;
    return ((isVertical ? aboveAndBelow : beside) + 1) / 2;
}

/// As `texelOf`, at 2 bits a texel. The bilinear sum is in 32nds, so it is halved.
Lanes wideTexelOf(const Quad& quad, unsigned right, unsigned down, const Block& own, unsigned eighths) {
    const auto enlarged = [&](size_t end) {
        const Lanes sum = (quad[0]->colors[end] * (8 - right) + quad[1]->colors[end] * right) * (4 - down) +
                          (quad[2]->colors[end] * (8 - right) + quad[3]->colors[end] * right) * down;
        return toBytes(quad[0]->isHard ? own.colors[end] * 16 : sum >> 1 & 0x7FFF'7FFF'7FFF'7FFF);
    };
    return (enlarged(0) * (8 - eighths) + enlarged(1) * eighths) >> 3;
}

template <unsigned Version, unsigned Width>
void decodeAnyRows(const BlockView& blocks, RowRange blockRows, TexelStrip out) {
    const uint32_t down = storedBlocks(blocks).height;
    const uint8_t leastAlpha = blocks.format->channels == 4 ? 0 : 255;
    BlockRows rows;
    rows[1] = unpackedRow(blocks, blockRows.first + down - 1, Version);
    rows[2] = unpackedRow(blocks, blockRows.first, Version);
    for (uint32_t row = 0; row < blockRows.count; ++row) {
        rows = {std::move(rows[1]), std::move(rows[2]), unpackedRow(blocks, blockRows.first + row + 1, Version)};
        for (unsigned y = 0; y < 4; ++y) {
            const Block* upper = rows[y / 2].data();
            const Block* lower = rows[y / 2 + 1].data();
            Rgba* target = out.texels + (size_t{row} * 4 + y) * out.stride;
            for (uint32_t x = 0; x < blocks.blocksAcross() * Width; ++x) {
                const Block& own = rows[1][x / Width + 1];
                const size_t left = (x + Width / 2) / Width;
                const Quad quad = {upper + left, upper + left + 1, lower + left, lower + left + 1};
                const unsigned right = (x + Width / 2) % Width;
                const unsigned below = (y + 2) % 4;
                Lanes texel = 0;
                if constexpr (Width == 4)
                    texel = texelOf(quad, right, below, own, bitsOf(own.selectors, 8 * y + x % 4 * 2, 2), Version);
                else
                    texel = wideTexelOf(quad, right, below, own, eighthsAt(rows, x + Width, y + 4));
                target[x] = {static_cast<uint8_t>(texel), static_cast<uint8_t>(texel >> 16),
                             static_cast<uint8_t>(texel >> 32), static_cast<uint8_t>(texel >> 48 | leastAlpha)};
            }
        }
    }
}

/// Vectors paint the rows in which no block has the mode bit, which is all that transcodes give.
template <unsigned Version>
void decodeRows(const BlockView& blocks, RowRange blockRows, TexelStrip out) {
    std::array<BlockRow, 3> rows;
    // Shifts row `y` in as the lowest, and says whether any of its blocks has the mode bit.
    const auto advance = [&](uint32_t y) {
        const std::vector<uint64_t> stored = storedRow(blocks, y, Version);
        std::rotate(rows.begin(), rows.begin() + 1, rows.end());
        unpackRow(stored, Version, rows[2]);
        return bitsOf(std::reduce(stored.begin(), stored.end(), uint64_t{0}, std::bit_or()), kModeBit, 1) != 0;
    };
    advance(blockRows.first + storedBlocks(blocks).height - 1);
    bool nextHasMode = advance(blockRows.first);
    for (uint32_t y = blockRows.first; y < blockRows.end(); ++y) {
        const bool hasMode = nextHasMode;
        nextHasMode = advance(y + 1);
        const bool isPadded = rows[1].count != blocks.blocksAcross();
        if (hasMode || isPadded)
            decodeAnyRows<Version, 4>(blocks, {y, 1}, out);
        else
            paintRow(rows, blocks.format->channels == 4 ? 0 : 255, out);
        out.texels += 4 * out.stride;
    }
}

BlockFields describeBlock(const BlockFormat& /*format*/, Bytes bytes) {
    const auto bits = load<uint64_t>(bytes.data());
    const char* opacity = bitsOf(bits, kFlagOfB, 1) != 0 ? "opaque" : "translucent";
    return {
        {"Colour A", fmt::format("0x{:04X}, flag {}", bitsOf(bits, firstBitOf(End::A), 14), bitsOf(bits, kFlagOfA, 1))},
        {"Colour B", fmt::format("0x{:04X}, {}", bitsOf(bits, firstBitOf(End::B), 15), opacity)},
        {"Mode", std::to_string(bitsOf(bits, kModeBit, 1))},
        {"Selectors", describe::packedPerTexel(bits, 2)}};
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

uint64_t packVersion1(Color a, Color b, uint32_t selectors) {
    return selectors | place(a, End::A) | uint64_t{a.isOpaque} << kFlagOfA | place(b, End::B) |
           uint64_t{b.isOpaque} << kFlagOfB;
}

uint64_t packVersion2(Color a, Color b, uint32_t selectors) {
    return packVersion1(a, b, selectors) | uint64_t{1} << kFlagOfA;
}

Extent storedBlocks(const BlockView& blocks) {
    const uint32_t least = blocks.bytes.size() > blocks.format->bytesFor(blocks.width, blocks.height) ? 2 : 1;
    return {std::max(blocks.blocksAcross(), least), std::max(blocks.blocksDown(), least)};
}

ByteBuffer padToTwoBlocks(const BlockView& blocks) {
    const auto [across, down] = storedBlocks(blocks);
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

const BlockFormat kPvrtc1RgbFormat{
    .name = "PVRTC1 RGB",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 8,
    .channels = 3,
    .glFormat = 0x8C00, // GL_COMPRESSED_RGB_PVRTC_4BPPV1_IMG
    .decodeRows = pvrtc::decodeRows<1>,
    .describe = pvrtc::describeBlock,
    .order = BlockOrder::Morton,
};

const BlockFormat kPvrtc1RgbaFormat{
    .name = "PVRTC1 RGBA",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 8,
    .channels = 4,
    .glFormat = 0x8C02, // GL_COMPRESSED_RGBA_PVRTC_4BPPV1_IMG
    .decodeRows = pvrtc::decodeRows<1>,
    .describe = pvrtc::describeBlock,
    .order = BlockOrder::Morton,
};

const BlockFormat kPvrtc2RgbFormat{
    .name = "PVRTC2 RGB",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 8,
    .channels = 3,
    .glFormat = 0x9138, // GL_COMPRESSED_RGBA_PVRTC_4BPPV2_IMG
    .decodeRows = pvrtc::decodeRows<2>,
    .describe = pvrtc::describeBlock,
};

const BlockFormat kPvrtc2RgbaFormat{
    .name = "PVRTC2 RGBA",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 8,
    .channels = 4,
    .glFormat = 0x9138, // GL_COMPRESSED_RGBA_PVRTC_4BPPV2_IMG
    .decodeRows = pvrtc::decodeRows<2>,
    .describe = pvrtc::describeBlock,
};

const BlockFormat kPvrtc1Rgb2BitFormat{
    .name = "PVRTC1 RGB 2-bit",
    .blockWidth = 8,
    .blockHeight = 4,
    .blockBytes = 8,
    .channels = 3,
    .glFormat = 0x8C01, // GL_COMPRESSED_RGB_PVRTC_2BPPV1_IMG
    .decodeRows = pvrtc::decodeAnyRows<1, 8>,
    .describe = pvrtc::describeBlock,
    .order = BlockOrder::Morton,
};

const BlockFormat kPvrtc1Rgba2BitFormat{
    .name = "PVRTC1 RGBA 2-bit",
    .blockWidth = 8,
    .blockHeight = 4,
    .blockBytes = 8,
    .channels = 4,
    .glFormat = 0x8C03, // GL_COMPRESSED_RGBA_PVRTC_2BPPV1_IMG
    .decodeRows = pvrtc::decodeAnyRows<1, 8>,
    .describe = pvrtc::describeBlock,
    .order = BlockOrder::Morton,
};

const BlockFormat kPvrtc2Rgba2BitFormat{
    .name = "PVRTC2 RGBA 2-bit",
    .blockWidth = 8,
    .blockHeight = 4,
    .blockBytes = 8,
    .channels = 4,
    .glFormat = 0x9137, // GL_COMPRESSED_RGBA_PVRTC_2BPPV2_IMG
    .decodeRows = pvrtc::decodeAnyRows<2, 8>,
    .describe = pvrtc::describeBlock,
};

} // namespace texscope
