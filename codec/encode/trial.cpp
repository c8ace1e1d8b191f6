#include "encode/trial.h"

#include "container/open.h"
#include "core/compress.h"
#include "document/payload.h"
#include "quality/comparison.h"

namespace texscope {
namespace {

Result<Score> scoreOf(const Document& document, const SourceTexture& source, Progress& progress) {
    const auto surface = decodeSurface(document, 0, 0, progress);
    const auto use = source.options.isNormalMap ? std::optional(Use::NormalMap) : std::nullopt;
    auto own = surface ? referenceFromDecode(document, surface->symbols, progress, 0, use) : surface.failure();
    const auto reference =
        own ? withSource(std::move(*own), document, document.surfaces[0], {source.surfaces[0]}, progress)
            : own.failure();
    const auto comparison = reference
                                ? compare(surface->symbols, {&ownTargetOf(document.nativeFormat)}, *reference, progress)
                                : reference.failure();
    if (!comparison)
        return comparison.failure();
    return comparison->score;
}

} // namespace

Result<Trial> runTrial(const Codec& codec, const SourceTexture& source, const EncodeOptions& options,
                       Progress& progress) {
    return guardMemory([&]() -> Result<Trial> {
        auto bytes = encode(codec, source, options, progress);
        if (!bytes)
            return bytes.failure();
        Trial trial{options, std::make_shared<const Document>(readDocument(std::move(*bytes)))};
        const Document& document = *trial.document;
        const auto score = scoreOf(document, source, progress);
        if (!score)
            return score.failure();
        trial.score = *score;
        const bool isPlainUastc = document.codec == "uastc" && document.container == ContainerKind::Basis;
        if (isPlainUastc || (codec.kind == Codec::Kind::Clustered && document.container != ContainerKind::Btic))
            trial.packedBytes = compressZstandard(document.bytes(), options.isDraft                ? 3
                                                                    : document.fileSize <= 1 << 21 ? 19
                                                                                                   : 9)
                                    .size();
        trial.downloadBytesOf = trial.packedBytes.value_or(document.fileSize);
        trial.bitsPerTexel = 8 * static_cast<double>(trial.downloadBytesOf) / static_cast<double>(source.texels());
        return trial;
    });
}

bool Goal::isMetBy(const Trial& trial) const {
    if (kind == Kind::AtMostBitsPerTexel)
        return trial.bitsPerTexel <= value;
    return (trial.score.lostChannels.empty() ? trial.score.psnrUse : trial.score.psnr) >= value;
}

Result<Trial> searchQuality(const Codec& codec, const SourceTexture& source, EncodeOptions options, Goal goal,
                            Progress& progress) {
    std::optional<Trial> best;
    int lowest = 0;
    int highest = codec.hasQuality() ? EncodeOptions::kBestQuality : 0;
    while (true) {
        const int quality = (lowest + highest) / 2;
        options.quality = codec.hasQuality() ? quality : options.quality;
        auto trial = runTrial(codec, source, options, progress);
        if (!trial)
            return trial;
        const bool isMet = goal.isMetBy(*trial);
        if (isMet == (goal.kind == Goal::Kind::AtMostBitsPerTexel))
            lowest = quality + 1;
        else
            highest = quality - 1;
        if (isMet)
            best = *trial;
        if (lowest > highest)
            return best.value_or(*trial);
    }
}

} // namespace texscope
