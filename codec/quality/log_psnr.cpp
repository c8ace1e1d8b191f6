#include "quality/log_psnr.h"

#include "blocks/decoding/decode.h"

#include <algorithm>
#include <cmath>

namespace texscope {
namespace {

/// The mean of a texel's squared errors in the colours that a use needs. HDR has no layout but a swizzle.
double errorForUse(const FloatTexel& texel, const FloatTexel& reference, const UseReading& use) {
    double squares = 0;
    unsigned channels = 0;
    for (unsigned c = 0; c < kAlpha; ++c) {
        if (!use.compared[c])
            continue;
        const uint8_t source = use.layout.swizzle[c];
        const float constant = source == kOne ? 1 : 0;
        const double error = logSteps(source < kZero ? texel[source] : constant) - logSteps(reference[c]);
        squares += error * error;
        ++channels;
    }
    return channels != 0 ? squares / channels : 0;
}

/// Whether the use reads just the colours that are compared anyway, or none at all.
bool isCoveredBy(const UseReading& use, Swizzle sources) {
    bool isSame = true;
    bool readsAny = false;
    for (unsigned c = 0; c < kAlpha; ++c) {
        const bool isRead = use.compared[c];
        isSame = isSame && isRead == (sources[c] != kZero) && (!isRead || use.layout.swizzle[c] == sources[c]);
        readsAny = readsAny || isRead;
    }
    return isSame || !readsAny;
}

} // namespace

float logSteps(float value) {
    return std::copysign(255.0F / 24 * std::log2(1 + 256 * std::abs(finite(value))), finite(value));
}

Result<Score> scoreLogPsnr(const BlockView& blocks, const FloatImage& reference, const Pairing& pairing,
                           Progress& progress) {
    struct Sums {
        std::array<double, 3> squares{};
        double luma = 0;
        double largest = 0;
        double forUse = 0;
    };
    const Swizzle sources = pairing.sources();
    const UseReading* use = pairing.use && !isCoveredBy(*pairing.use, sources) ? &*pairing.use : nullptr;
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
            if (use != nullptr)
                rows[y].forUse += errorForUse(texels[x], reference.row(y)[x], *use);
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
    score.psnrUse = use != nullptr ? psnrOf([](const Sums& row) { return row.forUse; }) : score.psnr;
    if (pairing.use)
        score.lostChannels = pairing.use->lost;
    score.psnrLuma = score.psnrByChannel[kBlue] ? psnrOf([](const Sums& row) { return row.luma; })
                                                : score.psnrByChannel[kRed].value_or(score.psnr);
    return score;
}

} // namespace texscope
