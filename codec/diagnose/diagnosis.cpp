#include "diagnose/diagnosis.h"

#include "diagnose/notes.h"
#include "document/payload.h"
#include "transcode/to_bc6h.h"

namespace texscope {
namespace {

/// UASTC HDR 4×4 is only a part of ASTC. Any other block draws well as ASTC, so decoding does not find it, but it fails
/// the transcode to BC6H. The first surface that has one is named, unless it has a finding already.
std::optional<Finding> findBlockOutsideUastcHdr(const Document& document, const Analysis& analysis,
                                                Progress& progress) {
    if (document.universal.codec != UniversalCodec::UastcHdr4x4)
        return std::nullopt;
    for (const SurfaceEntry& entry : document.surfaces) {
        if (analysis.sliceStates[entry.slice] != SliceState::Intact)
            continue;
        const auto surface = decodeSurface(document, entry.image, entry.level, progress);
        if (!surface)
            continue;
        const auto blocks = transcodeToBc6h(std::get<NativeSurface>(surface->symbols), {}, progress);
        if (blocks || blocks.failure().kind != FailureKind::Damaged)
            continue;
        Failure failure = blocks.failure().within(document.sliceName(entry.slice));
        failure.range = document.slices[entry.slice].range;
        failure.spot.slice = entry.slice;
        return failure.asFinding();
    }
    return std::nullopt;
}

} // namespace

Analysis diagnose(const Document& document, Progress& progress) {
    Analysis analysis = analyze(document, progress);
    if (std::optional<Finding> finding = findBlockOutsideUastcHdr(document, analysis, progress))
        analysis.findings.push_back(std::move(*finding));
    for (Finding& note : notesOn(document, progress))
        analysis.findings.push_back(std::move(note));
    return analysis;
}

} // namespace texscope
