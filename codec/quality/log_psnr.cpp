// PSNR for HDR. The eye sees ratios of light, and plain squared errors would measure little but the brightest texels.
// So each value is first mapped to a logarithmic scale of 0 to 255, and PSNR is taken of that. The scale is Texscope's
// own, so its figures cannot be compared with those of other programs.
#include "quality/log_psnr.h"

#include "blocks/decoding/decode.h"

#include <algorithm>
#include <cmath>

namespace texscope {
namespace {

/// The scale is linear below about 1/256, so that black has a finite value.
constexpr float kInverseOfLinearLimit = 256;
/// The doublings from there to the largest half float, which is just under 2¹⁶.
constexpr float kStops = 24;

struct RowSums {
    std::array<double, 3> squares{};
    double luma = 0;
    double largest = 0;
    double forUse = 0;

    void add(const RowSums& other) {
        for (unsigned c = 0; c < 3; ++c)
            squares[c] += other.squares[c];
        luma += other.luma;
        largest = std::max(largest, other.largest);
        forUse += other.forUse;
    }
};

/// The mean of a texel's squared errors in the colours that a use needs. HDR has no layout but a swizzle.
double errorForUse(const FloatTexel& texel, const FloatTexel& reference, const UseReading& use) {
    double squares = 0;
    unsigned channels = 0;
    for (unsigned c = 0; c < kAlpha; ++c) {
        if (!use.compared[c])
            continue;
        const uint8_t source = use.layout.swizzle[c];
        const float constant = source == kOne ? 1 : 0;
        const double error = onLogScale(source < kZero ? texel[source] : constant) - onLogScale(reference[c]);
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

float onLogScale(float value) {
    return std::copysign(255.0F / kStops * std::log2(1 + kInverseOfLinearLimit * std::abs(finite(value))),
                         finite(value));
}

Result<Score> scoreLogPsnr(const BlockView& blocks, const FloatImage& reference, const Pairing& pairing,
                           Progress& progress) {
    const Swizzle sources = pairing.sources();
    const UseReading* use = pairing.use && !isCoveredBy(*pairing.use, sources) ? &*pairing.use : nullptr;
    std::vector<RowSums> rows(blocks.height);
    TRY(visitFloatRows(blocks, progress, [&](uint32_t y, std::span<const FloatTexel> texels) {
        for (size_t x = 0; x < texels.size(); ++x) {
            double luma = 0;
            for (unsigned c = 0; c < 3; ++c) {
                const double error =
                    sources[c] == kZero ? 0 : onLogScale(texels[x][sources[c]]) - onLogScale(reference.row(y)[x][c]);
                rows[y].squares[c] += error * error;
                rows[y].largest = std::max(rows[y].largest, std::abs(error));
                luma += kLumaWeights[c] * error;
            }
            rows[y].luma += luma * luma;
            if (use != nullptr)
                rows[y].forUse += errorForUse(texels[x], reference.row(y)[x], *use);
        }
    }));
    // Sums of floats depend on their order, so the rows are added only once all are done.
    RowSums total;
    for (const RowSums& row : rows)
        total.add(row);

    const auto texels = static_cast<double>(reference.extent().area());
    Score score{.largestError = total.largest};
    for (unsigned c = 0; c < 3; ++c) {
        if (sources[c] != kZero)
            score.psnrByChannel[c] = decibelsOf(total.squares[c] / texels);
    }
    score.psnr = score.psnrOverChannelsOf(score);
    score.psnrUse = use != nullptr ? decibelsOf(total.forUse / texels) : score.psnr;
    if (pairing.use)
        score.lostChannels = pairing.use->lost;
    score.psnrLuma =
        score.psnrByChannel[kBlue] ? decibelsOf(total.luma / texels) : score.psnrByChannel[kRed].value_or(score.psnr);
    return score;
}

} // namespace texscope
