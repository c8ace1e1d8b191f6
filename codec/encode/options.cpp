#include "encode/options.h"

#include <cmath>

namespace texscope {
namespace {

/// The price of a bit at both ends of the scale of quality, in multiples of `Metric::kUnit`.
struct PriceRange {
    float atWorst;
    float atBest;
};

/// UASTC has far less error to start with than a format of codebooks has, so a bit is worth less error there.
constexpr PriceRange kClusterPrices{.atWorst = 600, .atBest = 1.5F};
constexpr PriceRange kUastcPrices{.atWorst = 25, .atBest = 0.1F};

/// Each step of quality changes the price by the same factor, because PSNR is a logarithm of the error.
float priceAt(unsigned quality, PriceRange range) {
    const float share = static_cast<float>(quality) / EncodeOptions::kBestQuality;
    return range.atWorst * std::pow(range.atBest / range.atWorst, share);
}

} // namespace

float EncodeOptions::clusterBitPrice() const {
    return Metric::kUnit * priceAt(quality, kClusterPrices);
}

float EncodeOptions::uastcBitPrice() const {
    return quality == kBestQuality ? 0 : priceAt(quality, kUastcPrices);
}

} // namespace texscope
