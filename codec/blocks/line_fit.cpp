#include "blocks/line_fit.h"

#include <algorithm>
#include <cmath>

namespace texscope::line_fit {

Vector Spread::stretch(const Vector& v, float scale) const {
    Vector result{};
    for (unsigned row = 0; row < 3; ++row) {
        for (unsigned c = 0; c < 3; ++c)
            result[row] += v[c] * (static_cast<float>(covariance[row][c]) * scale);
    }
    return result;
}

Spread spreadOf(const Tile& tile) {
    Spread spread{};
    std::array<std::array<int16_t, 16>, 3> centered{};
    for (unsigned c = 0; c < 3; ++c) {
        unsigned sum = 0;
        for (const Rgba& texel : tile)
            sum += texel[c];
        spread.mean[c] = static_cast<uint8_t>((sum + 8) / 16);
        for (unsigned i = 0; i < 16; ++i)
            centered[c][i] = static_cast<int16_t>(tile[i][c] - spread.mean[c]);
    }
    for (unsigned a = 0; a < 3; ++a) {
        for (unsigned b = a; b < 3; ++b) {
            int sum = 0;
            for (unsigned i = 0; i < 16; ++i)
                sum += centered[a][i] * centered[b][i];
            spread.covariance[a][b] = spread.covariance[b][a] = sum;
        }
    }
    return spread;
}

uint32_t packCodes(const TileValues& steps, const std::array<uint8_t, 4>& codeOfStep) {
    uint32_t codes = 0;
    for (unsigned i = 0; i < 16; ++i)
        codes |= uint32_t{codeOfStep[steps[i]]} << 2 * i;
    return codes;
}

} // namespace texscope::line_fit
