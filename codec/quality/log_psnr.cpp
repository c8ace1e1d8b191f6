#include "quality/log_psnr.h"

#include "blocks/decode.h"

#include <algorithm>
#include <cmath>

namespace texscope {

float logSteps(float value) {
    return std::copysign(255.0F / 24 * std::log2(1 + 256 * std::abs(finite(value))), finite(value));
}

Result<Score> scoreLogPsnr(const BlockView& blocks, const FloatImage& reference, const Pairing& pairing,
                           Progress& progress) {
    struct Sums {
        std::array<double, 3> squares{};
        double luma = 0;
        double largest = 0;
    };
    const Swizzle sources = pairing.sources();
    std::vector<Sums> rows(blocks.height);
    const Status status = visitFloatRows(blocks, progress, [&](uint32_t y, std::span<const FloatTexel> texels) {
        for (size_t x = 0; x < texels.size(); ++x) {
            double luma = 0;
            for (unsigned c = 0; c < 3; ++c) {
                const double error =
                    sources[c] == kZero ? 0 : logSteps(texels[x][sources[c]]) - logSteps(reference.row(y)[x][c]);
                rows[y].squares[c] += error * error;
                rows[y].largest = std::max(rows[y].largest, std::abs(error));
                luma += kLumaWeights[c] * error;
            }
            rows[y].luma += luma * luma;
        }
    });
    if (!status)
        return status.failure();
    const auto psnrOf = [&](const auto& part) {
        double sum = 0;
        for (const Sums& row : rows)
            sum += part(row);
        return decibelsOf(sum / static_cast<double>(reference.extent().area()));
    };
    Score score{.largestError = std::ranges::max(rows, {}, &Sums::largest).largest};
    for (unsigned c = 0; c < 3; ++c) {
        if (sources[c] != kZero)
            score.psnrByChannel[c] = psnrOf([c](const Sums& row) { return row.squares[c]; });
    }
    score.psnr = score.psnrOverChannelsOf(score);
    score.psnrLuma = score.psnrByChannel[kBlue] ? psnrOf([](const Sums& row) { return row.luma; })
                                                : score.psnrByChannel[kRed].value_or(score.psnr);
    return score;
}

} // namespace texscope
