#include "quality/gate.h"

#include "quality/use_inference.h"

namespace texscope {

double gatedPsnr(const Score& score, const TranscodeOptions& inEffect, const Reference& reference) {
    if (score.lostChannels.empty())
        return score.psnrUse;
    const bool picksChannels = inEffect.alphaToOpaque || inEffect.channels != TranscodeOptions{}.channels;
    const bool dropsOnlyCopies = score.lostChannels == "gb" && isGrey(*reference.image);
    return picksChannels || dropsOnlyCopies ? score.psnr : score.psnrUse;
}

} // namespace texscope
