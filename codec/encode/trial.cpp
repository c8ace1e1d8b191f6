#include "encode/trial.h"

#include "container/open.h"
#include "core/compress.h"
#include "document/payload.h"
#include "quality/comparison.h"

namespace texscope {
namespace {

/// The levels of Zstandard that stand in for an archive. The highest is slow on megabytes.
constexpr int kDraftArchiveLevel = 3;
constexpr int kLargeFileArchiveLevel = 9;
constexpr int kSmallFileArchiveLevel = 19;
constexpr uint64_t kMostBytesOfSmallFile = 1 << 21;

/// It takes the same path as for any file that a user opens, so the score is the one that they will see.
Result<Score> scoreOf(const Document& document, const SourceTexture& source, Progress& progress) {
    const auto use = source.options.isNormalMap ? std::optional(Use::NormalMap) : std::nullopt;
    TRY_ASSIGN(const auto surface, decodeSurface(document, 0, 0, progress));
    TRY_ASSIGN(Reference own, referenceFromDecode(document, surface.symbols, progress, 0, use));
    TRY_ASSIGN(const Reference reference,
               withSource(std::move(own), document, document.surfaces[0], {.image = source.surfaces[0]}, progress));
    TRY_ASSIGN(const Comparison comparison,
               compare(surface.symbols, {.target = &ownTargetOf(document.nativeFormat)}, reference, progress));
    return comparison.score;
}

/// Whether the blocks were chosen to compress well, but the container stores them as they are.
bool isMeantForArchive(const Codec& codec, const Document& document) {
    if (codec.kind == Codec::Kind::Clustered)
        return document.container != ContainerKind::Btic;
    return codec.encode == encodeUastc && document.container == ContainerKind::Basis;
}

int archiveLevelFor(const Document& document, const EncodeOptions& options) {
    if (options.isDraft)
        return kDraftArchiveLevel;
    return document.fileSize <= kMostBytesOfSmallFile ? kSmallFileArchiveLevel : kLargeFileArchiveLevel;
}

} // namespace

Result<Trial> runTrial(const Codec& codec, const SourceTexture& source, const EncodeOptions& options,
                       Progress& progress) {
    return guardMemory([&]() -> Result<Trial> {
        TRY_ASSIGN(ByteBuffer bytes, encode(codec, source, options, progress));
        Trial trial{.options = options, .document = std::make_shared<const Document>(readDocument(std::move(bytes)))};
        const Document& document = *trial.document;
        TRY_ASSIGN(trial.score, scoreOf(document, source, progress));
        if (isMeantForArchive(codec, document))
            trial.packedBytes = compressZstandard(document.bytes(), archiveLevelFor(document, options)).size();
        trial.downloadBytes = trial.packedBytes.value_or(document.fileSize);
        trial.bitsPerTexel = 8 * static_cast<double>(trial.downloadBytes) / static_cast<double>(source.texels());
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
    if (!codec.hasQuality())
        return runTrial(codec, source, options, progress);

    std::optional<Trial> best;
    int lowest = 0;
    int highest = EncodeOptions::kBestQuality;
    while (true) {
        const int quality = (lowest + highest) / 2;
        options.quality = static_cast<unsigned>(quality);
        TRY_ASSIGN(const Trial trial, runTrial(codec, source, options, progress));
        const bool isMet = goal.isMetBy(trial);
        if (isMet)
            best = trial;
        const bool needsHigher = goal.kind == Goal::Kind::AtMostBitsPerTexel ? isMet : !isMet;
        if (needsHigher)
            lowest = quality + 1;
        else
            highest = quality - 1;
        if (lowest > highest)
            return best.value_or(trial);
    }
}

} // namespace texscope
