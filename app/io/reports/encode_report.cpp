#include "io/reports/encode_report.h"

#include "core/finding_code.h"
#include "io/reports/target_report.h"
#include "io/text/wording.h"

#include <fmt/format.h>

namespace texscope {

Status checkEncodable(const Source& source) {
    if (!source.image)
        return unsupported(FindingCode::Codec, "it is an HDR image, and only LDR is encoded");
    return {};
}

std::string describeSize(const Trial& trial) {
    const std::string packed = trial.packedBytes ? fmt::format(", {} packed", formatBytes(*trial.packedBytes)) : "";
    return fmt::format("{}{} · {:.2f} bits/texel", formatBytes(trial.document->fileSize), packed, trial.bitsPerTexel);
}

std::string describeTrial(const Codec& codec, const Trial& trial) {
    const std::string quality = codec.hasQuality() ? fmt::format(" at quality {}", trial.options.quality) : "";
    const std::string ofFirst = trial.document->images > 1 ? " on " + trial.document->imageName(0) : "";
    return fmt::format("{}{}: {} · {}{}", codec.label, quality, describeSize(trial), describeScore(trial.score),
                       ofFirst);
}

std::string describeLostAlpha(const Codec& codec, const SourceTexture& source) {
    if (!source.hasAlpha) {
        const bool holdsOnlyAlpha = codec.holdsAlpha() && codec.blocks != nullptr && codec.blocks->channels == 1;
        return holdsOnlyAlpha ? fmt::format("{} holds only alpha, and the image has none", codec.label) : "";
    }
    const bool alphaHoldsY = source.options.isNormalMap && codec.kind == Codec::Kind::Universal;
    return alphaHoldsY || !codec.holdsAlpha() ? fmt::format("{} leaves out the image's alpha", codec.label) : "";
}

} // namespace texscope
