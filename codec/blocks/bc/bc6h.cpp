#include "blocks/bc/bc6h.h"

#include "blocks/bc/bc6h_block.h"
#include "blocks/description.h"

#include <fmt/core.h>

namespace texscope {
namespace {

template <bool IsSigned>
FloatBlockTexels decode(Bits128 bits) {
    FloatBlockTexels texels;
    texels.fill({0, 0, 0, 1});
    auto block = bc6h::unpack(bits, IsSigned);
    if (!block)
        return texels;
    const bc6h::Mode& mode = *block->mode;
    for (bc6h::Line& line : block->lines) {
        for (bc6h::Color& endpoint : line) {
            for (int& value : endpoint)
                value = bc6h::widened(value, mode.endpointBits, IsSigned);
        }
    }
    const BlockValues& subsetOf = bc7::partition(mode.subsets, block->partition).subsetOf;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel) {
        const auto weight = static_cast<int>(bc7::weight(block->selectors[texel], bc6h::selectorBitsFor(mode.subsets)));
        const auto& [first, second] = block->lines[subsetOf[texel]];
        for (unsigned c = 0; c < 3; ++c) {
            const int blended = bc6h::blend(first[c], second[c], weight);
            const int code = bc6h::codeOfWide(std::abs(blended), IsSigned);
            texels[texel][c] = floatOfHalf(static_cast<uint16_t>(blended < 0 ? code | 0x8000 : code));
        }
    }
    return texels;
}

BlockFields describeBlock(const BlockFormat& format, Bytes bytes) {
    const auto block = bc6h::unpack(load<Bits128>(bytes.data()), &format == &kBc6hSignedFormat);
    if (!block)
        return {{"Mode", "reserved"}};
    const bc6h::Mode& mode = *block->mode;
    BlockFields fields = {{"Mode", fmt::format("{}: endpoints of {} bits", mode.number, mode.endpointBits)}};
    if (mode.subsets == 2)
        fields.push_back({fmt::format("Partition {}", block->partition),
                          describe::perTexel(bc7::partition(2, block->partition).subsetOf)});
    for (size_t s = 0; s < mode.subsets; ++s) {
        const auto text = [](const bc6h::Color& color) {
            return fmt::format("{} {} {}", color[0], color[1], color[2]);
        };
        fields.push_back(
            {fmt::format("Endpoints {}", s), text(block->lines[s][0]) + " to " + text(block->lines[s][1])});
    }
    fields.push_back({"Selectors", describe::perTexel(block->selectors)});
    return fields;
}

} // namespace

const BlockFormat kBc6hFormat{
    .name = "BC6H",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 16,
    .channels = 3,
    .glFormat = 0x8E8F, // GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT
    .decodeRows = narrowRows,
    .describe = describeBlock,
    .decodeFloatRows = decodeBlockRows<Bits128, decode<false>, FloatTexel>,
    .values = Values::Unbounded,
};

const BlockFormat kBc6hSignedFormat{
    .name = "BC6H signed",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 16,
    .channels = 3,
    .glFormat = 0x8E8E, // GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT
    .decodeRows = narrowRows,
    .describe = describeBlock,
    .decodeFloatRows = decodeBlockRows<Bits128, decode<true>, FloatTexel>,
    .values = Values::Unbounded,
};

} // namespace texscope
