// The peak signal-to-noise ratio: 10 log₁₀(255² / MSE), with one mean squared error over all texels and all compared
// channels. Luma has the weights of ITU-R BT.709 (Khronos Data Format Specification, "BT.709 Y′CbCr conversion").
//
// Rows are scored as they are decoded, so no copy of the image is needed. They give sums of whole numbers, so the
// result is the same in any order. One pass usually serves two figures: the PSNR of the channels that the format keeps,
// and that of the channels that the use needs (use.cpp).
#include "quality/psnr.h"

#include "blocks/decoding/decode.h"
#include "quality/kernels.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

namespace texscope {
namespace {

/// What one row adds to a score.
struct RowSums {
    kernels::ErrorSums compared;
    kernels::ErrorSums forUse;
    uint64_t holes = 0;
    uint64_t holeSquares = 0;

    void add(const RowSums& other) {
        compared.add(other.compared);
        forUse.add(other.forUse);
        holes += other.holes;
        holeSquares += other.holeSquares;
    }
};

/// One way to pair the channels of decoded texels with those of the reference.
struct ChannelPairing {
    ChannelLayout mixing; ///< Applied to each texel first.
    Swizzle sources;      ///< As in `kernels::sumErrors`.

    void sumErrors(std::span<const Rgba> texels, const Rgba* reference, bool weighsByAlpha,
                   kernels::ErrorSums& sums) const {
        std::vector<Rgba> mixed;
        if (!mixing.isPlain()) {
            for (const Rgba texel : texels)
                mixed.push_back(mixing.restore(texel));
            texels = mixed;
        }
        kernels::sumErrors(texels, reference, sources, weighsByAlpha, sums);
    }

    /// Whether the sums of `other` have every channel of this one, which then needs no pass of its own.
    [[nodiscard]] bool isCoveredBy(const ChannelPairing& other) const {
        for (unsigned c = 0; c < 4; ++c) {
            if (sources[c] != kZero && sources[c] != other.sources[c])
                return false;
        }
        return mixing == other.mixing;
    }
};

/// The kernel moves channels by itself, but a constant or a mix of channels must be made beforehand.
ChannelPairing pairingFor(const UseReading& use) {
    bool onlyMoves = use.layout.coding == ChannelCoding::Plain;
    for (unsigned c = 0; c < 4; ++c)
        onlyMoves = onlyMoves && (!use.compared[c] || use.layout.swizzle[c] < kZero);
    ChannelPairing pairing{.mixing = onlyMoves ? ChannelLayout{} : use.layout, .sources = {kZero, kZero, kZero, kZero}};
    for (uint8_t c = 0; c < 4; ++c) {
        if (use.compared[c])
            pairing.sources[c] = onlyMoves ? use.layout.swizzle[c] : c;
    }
    return pairing;
}

void sumHoles(std::span<const Rgba> texels, RowSums& sums) {
    // Nearly every row has none, and the compiler makes vector code of this loop.
    uint32_t commonBits = UINT32_MAX;
    for (const Rgba& texel : texels)
        commonBits &= load<uint32_t>(texel.data());
    if (std::bit_cast<Rgba>(commonBits)[kAlpha] >= kHoleAlpha)
        return;
    for (const Rgba texel : texels) {
        if (texel[kAlpha] < kHoleAlpha) {
            const auto error = static_cast<uint8_t>(255 - texel[kAlpha]);
            ++sums.holes;
            sums.holeSquares += uint64_t{error} * error;
            sums.compared.largest = std::max(sums.compared.largest, error);
        }
    }
}

/// Empty if there is no channel to compare.
std::optional<double> psnrOver(const kernels::ErrorSums& sums, Swizzle sources, double texels, double holeError) {
    double meanSquares = holeError;
    unsigned channels = 0;
    for (unsigned c = 0; c < 4; ++c) {
        if (sources[c] != kZero) {
            meanSquares += static_cast<double>(sums.squares[c]) / texels;
            ++channels;
        }
    }
    return channels != 0 ? std::optional(decibelsOf(meanSquares / channels)) : std::nullopt;
}

Score scoreOf(const RowSums& total, Swizzle sources, double texels) {
    const kernels::ErrorSums& sums = total.compared;
    Score score{.holes = total.holes,
                .holeError = static_cast<double>(total.holeSquares) / texels,
                .largestError = static_cast<double>(sums.largest)};
    for (unsigned c = 0; c < 4; ++c) {
        if (sources[c] != kZero)
            score.psnrByChannel[c] = decibelsOf(static_cast<double>(sums.squares[c]) / texels);
    }
    score.psnr = psnrOver(sums, sources, texels, score.holeError).value_or(decibelsOf(0));

    const auto colors = static_cast<double>(3 - std::count(sources.begin(), sources.begin() + 3, kZero));
    if (colors == 3) {
        // The square of a weighted sum of three errors, multiplied out.
        double luma = 0;
        for (unsigned c = 0; c < 3; ++c)
            luma += kLumaWeights[c] * (kLumaWeights[c] * static_cast<double>(sums.squares[c]) +
                                       2 * kLumaWeights[(c + 1) % 3] * static_cast<double>(sums.withNext[c]));
        score.psnrLuma = decibelsOf(luma / texels);
    } else {
        score.psnrLuma = score.psnrOfFirstChannel();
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
    double squares = other.holes != 0 ? holeError : 0;
    double channels = 0;
    for (unsigned c = 0; c < 4; ++c) {
        if (psnrByChannel[c] && other.psnrByChannel[c]) {
            squares += 255.0 * 255.0 * std::pow(10, -*psnrByChannel[c] / 10);
            ++channels;
        }
    }
    return decibelsOf(squares / std::max(channels, 1.0));
}

double Score::psnrOfFirstChannel() const {
    for (const std::optional<double>& ofChannel : psnrByChannel) {
        if (ofChannel)
            return *ofChannel;
    }
    return psnr;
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
    ASSERT(blocks.width == reference.width() && blocks.height == reference.height());
    return guardMemory([&]() -> Result<Score> {
        const ChannelPairing compared{.mixing = pairing.mixing, .sources = pairing.sources()};
        const ChannelPairing forUse = pairing.use ? pairingFor(*pairing.use) : compared;
        const bool sumsTwice = !forUse.isCoveredBy(compared);
        std::vector<RowSums> rows(blocks.height);
        TRY(visitDecodedRows(blocks, progress, [&](uint32_t y, std::span<const Rgba> texels) {
            compared.sumErrors(texels, reference.row(y).data(), pairing.weighsByAlpha, rows[y].compared);
            if (sumsTwice)
                forUse.sumErrors(texels, reference.row(y).data(), false, rows[y].forUse);
            if (pairing.countsHoles)
                sumHoles(texels, rows[y]);
        }));
        RowSums total;
        for (const RowSums& row : rows)
            total.add(row);

        const auto texels = static_cast<double>(reference.extent().area());
        Score score = scoreOf(total, compared.sources, texels);
        score.psnrUse = psnrOver(sumsTwice ? total.forUse : total.compared, forUse.sources, texels, score.holeError)
                            .value_or(score.psnr);
        if (pairing.use)
            score.lostChannels = pairing.use->lost;
        return score;
    });
}

} // namespace texscope
