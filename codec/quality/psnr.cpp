#include "quality/psnr.h"

#include "blocks/decode.h"

#include <cmath>
#include <limits>
#include <numeric>

namespace texscope {
namespace {

constexpr std::array<double, 3> kLumaWeights = {0.2126, 0.7152, 0.0722};

/// Sums of products of the channels' errors. Being whole numbers, they add up the same in any order, and the error in
/// luma follows from them exactly.
struct ErrorSums {
    std::array<int64_t, 4> squares{};
    std::array<int64_t, 3> withNext{}; ///< Red × green, green × blue, blue × red.
};

ErrorSums sumRow(std::span<const Rgba> texels, std::span<const Rgba> reference, const ChannelMap& channels) {
    // One array for each channel lets compilers multiply and add many at once. A piece's sums fit in 32 bits.
    constexpr size_t kPiece = 256;
    std::array<std::array<int16_t, kPiece>, 4> errors;
    ErrorSums sums;
    for (size_t start = 0; start < texels.size(); start += kPiece) {
        const size_t count = std::min(kPiece, texels.size() - start);
        for (unsigned c = 0; c < 4; ++c) {
            const unsigned against = channels[c].value_or(0);
            for (size_t i = 0; i < count; ++i)
                errors[c][i] =
                    static_cast<int16_t>(bitsOf(load<uint32_t>(texels[start + i].data()), 8 * c, 8) -
                                         bitsOf(load<uint32_t>(reference[start + i].data()), 8 * against, 8));
        }
        const auto dot = [&](unsigned a, unsigned b) {
            int32_t sum = 0;
            for (size_t i = 0; i < count; ++i)
                sum += errors[a][i] * errors[b][i];
            return sum;
        };
        for (unsigned c = 0; c < 4; ++c)
            sums.squares[c] += dot(c, c);
        for (unsigned c = 0; c < 3; ++c)
            sums.withNext[c] += dot(c, (c + 1) % 3);
    }
    return sums;
}

double decibels(double squaredError, double samples) {
    return squaredError <= 0 ? std::numeric_limits<double>::infinity()
                             : 10 * std::log10(255.0 * 255.0 * samples / squaredError);
}

Score scoreOf(const ErrorSums& sums, const ChannelMap& channels, double texels) {
    Score score;
    std::array<double, 4> errors{};
    std::array<double, 4> samples{};
    for (unsigned c = 0; c < 4; ++c) {
        if (const auto against = channels[c]) {
            errors[*against] += static_cast<double>(sums.squares[c]);
            samples[*against] += texels;
            score.psnrByChannel[*against] = decibels(errors[*against], samples[*against]);
        }
    }
    score.psnr = decibels(std::reduce(errors.begin(), errors.end()), std::reduce(samples.begin(), samples.end()));
    auto luma = static_cast<double>(sums.squares[channels[kRed] ? kRed : kGreen]);
    if (channels[kBlue]) {
        luma = 0;
        for (unsigned c = 0; c < 3; ++c)
            luma += kLumaWeights[c] * (kLumaWeights[c] * static_cast<double>(sums.squares[c]) +
                                       2 * kLumaWeights[(c + 1) % 3] * static_cast<double>(sums.withNext[c]));
    }
    score.psnrLuma = decibels(luma, texels);
    return score;
}

} // namespace

Result<Score> scorePsnr(const BlockView& blocks, const Image& reference, const ChannelMap& channels,
                        Progress& progress) {
    return guardMemory([&]() -> Result<Score> {
        std::vector<ErrorSums> rows(blocks.height);
        const Status status = visitDecodedRows(blocks, progress, [&](uint32_t y, std::span<const Rgba> texels) {
            rows[y] = sumRow(texels, reference.row(y), channels);
        });
        if (!status)
            return status.failure();
        ErrorSums total;
        for (const ErrorSums& row : rows) {
            for (unsigned c = 0; c < 4; ++c)
                total.squares[c] += row.squares[c];
            for (unsigned c = 0; c < 3; ++c)
                total.withNext[c] += row.withNext[c];
        }
        return scoreOf(total, channels, static_cast<double>(blocks.width) * blocks.height);
    });
}

} // namespace texscope
