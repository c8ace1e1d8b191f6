#include "blocks/uncompressed/dxgi_only.h"

#include <cmath>

namespace texscope {
namespace {

constexpr unsigned kColorBits = 10;

void decodeBitRows(const BlockView& blocks, RowRange rows, TexelStrip out) {
    for (uint32_t y = 0; y < rows.count; ++y) {
        const uint8_t* row = blocks.blockRow(rows.first + y);
        for (uint32_t x = 0; x < blocks.blocksAcross() * 8; ++x) {
            const bool isSet = bitsOf(row[x / 8], 7 - x % 8, 1) != 0;
            out.texels[y * out.stride + x] = {isSet ? uint8_t{255} : uint8_t{0}, 0, 0, 255};
        }
    }
}

/// Microsoft's "XR_BIAS to Float Conversion Rules".
float fromXrBias(uint32_t bits) {
    return (static_cast<float>(bits) - 384) / 510;
}

/// It has no sign and no infinity, and its exponent has the usual bias of half its range.
template <int MantissaBits>
float fromSmallFloat(uint32_t bits) {
    constexpr int kBias = (1 << (static_cast<int>(kColorBits) - MantissaBits - 1)) - 1;
    const auto exponent = static_cast<int>(bits >> MantissaBits);
    const uint32_t mantissa = bitsOf(bits, 0, MantissaBits);
    if (exponent == 0)
        return std::ldexp(static_cast<float>(mantissa), 1 - kBias - MantissaBits);
    return std::ldexp(static_cast<float>(mantissa + (1U << MantissaBits)), exponent - kBias - MantissaBits);
}

template <float (*ValueOf)(uint32_t)>
void decodeWordRows(const BlockView& blocks, RowRange rows, FloatStrip out) {
    for (uint32_t y = 0; y < rows.count; ++y) {
        const uint8_t* row = blocks.blockRow(rows.first + y);
        for (size_t x = 0; x < blocks.width; ++x) {
            const auto word = load<uint32_t>(row + x * sizeof(uint32_t));
            FloatTexel& texel = out.texels[y * out.stride + x];
            for (unsigned channel = kRed; channel <= kBlue; ++channel)
                texel[channel] = ValueOf(bitsOf(word, channel * kColorBits, kColorBits));
            texel[kAlpha] = static_cast<float>(word >> 3 * kColorBits) / 3;
        }
    }
}

template <float (*ValueOf)(uint32_t)>
constexpr BlockFormat wordFormat(std::string_view name) {
    return {.name = name,
            .blockWidth = 1,
            .blockHeight = 1,
            .blockBytes = 4,
            .channels = 4,
            .glFormat = 0,
            .decodeRows = narrowRows,
            .decodeFloatRows = decodeWordRows<ValueOf>,
            .values = Values::Unbounded};
}

} // namespace

const BlockFormat kR1Format{
    .name = "R1_UNORM",
    .blockWidth = 8,
    .blockHeight = 1,
    .blockBytes = 1,
    .channels = 1,
    .glFormat = 0,
    .decodeRows = decodeBitRows,
};

const BlockFormat kXrBiasFormat = wordFormat<fromXrBias>("R10G10B10_XR_BIAS_A2_UNORM");
const BlockFormat kFloat7e3Format = wordFormat<fromSmallFloat<7>>("R10G10B10_7E3_A2_FLOAT");
const BlockFormat kFloat6e4Format = wordFormat<fromSmallFloat<6>>("R10G10B10_6E4_A2_FLOAT");

} // namespace texscope
