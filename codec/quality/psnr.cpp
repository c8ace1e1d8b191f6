#include "quality/psnr.h"

#include "blocks/decode.h"
#include "quality/kernels.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace texscope {
namespace {

Score scoreOf(const kernels::ErrorSums& sums, Swizzle sources, double texels) {
    Score score{.largestError = static_cast<double>(sums.largest)};
    for (unsigned c = 0; c < 4; ++c) {
        if (sources[c] != kZero)
            score.psnrByChannel[c] = decibelsOf(static_cast<double>(sums.squares[c]) / texels);
    }
    score.psnr = score.psnrOverChannelsOf(score);

    const auto colors = static_cast<double>(3 - std::count(sources.begin(), sources.begin() + 3, kZero));
    const auto* first = std::ranges::find_if(score.psnrByChannel, &std::optional<double>::has_value);
    score.psnrLuma = first != score.psnrByChannel.end() ? **first : score.psnr;
    if (colors == 3) {
        double luma = 0;
        for (unsigned c = 0; c < 3; ++c)
            luma += kLumaWeights[c] * (kLumaWeights[c] * static_cast<double>(sums.squares[c]) +
                                       2 * kLumaWeights[(c + 1) % 3] * static_cast<double>(sums.withNext[c]));
        score.psnrLuma = decibelsOf(luma / texels);
    }
    if (sums.alpha != 0 && colors != 0)
        score.psnrAlphaWeighted =
            decibelsOf(static_cast<double>(sums.alphaWeighted) / static_cast<double>(sums.alpha) / colors);
    return score;
}

} // namespace

double decibelsOf(double meanSquaredError) {
    return meanSquaredError <= 0 ? std::numeric_limits<double>::infinity()
                                 : 10 * std::log10(255.0 * 255.0 / meanSquaredError);
}

double Score::psnrOverChannelsOf(const Score& other) const {
    double squares = 0;
    double channels = 0;
    for (unsigned c = 0; c < 4; ++c) {
        if (psnrByChannel[c] && other.psnrByChannel[c]) {
            squares += 255.0 * 255.0 * std::pow(10, -*psnrByChannel[c] / 10);
            ++channels;
        }
    }
    return decibelsOf(squares / std::max(channels, 1.0));
}

Swizzle Pairing::sources() const {
    Swizzle result = {kZero, kZero, kZero, kZero};
    for (uint8_t c = 4; c-- > 0;) {
        if (const auto against = channels[c])
            result[*against] = c;
    }
    return result;
}

Result<Score> scorePsnr(const BlockView& blocks, const Image& reference, const Pairing& pairing, Progress& progress) {
    return guardMemory([&]() -> Result<Score> {
        const Swizzle sources = pairing.sources();
        std::vector<kernels::ErrorSums> rows(blocks.height);
        const Status status = visitDecodedRows(blocks, progress, [&](uint32_t y, std::span<const Rgba> texels) {
            std::vector<Rgba> mixed;
            if (!pairing.mixing.isPlain()) {
                for (const Rgba texel : texels)
                    mixed.push_back(pairing.mixing.restore(texel));
                texels = mixed;
            }
            kernels::sumErrors(texels, reference.row(y).data(), sources, pairing.weighsByAlpha, rows[y]);
        });
        if (!status)
            return status.failure();
        kernels::ErrorSums total;
        for (const kernels::ErrorSums& row : rows)
            total.add(row);
        return scoreOf(total, sources, static_cast<double>(reference.extent().area()));
    });
}

} // namespace texscope
