#include "workspace/subject.h"

#include "workspace/maps.h"

namespace texscope {
namespace {

constexpr uint32_t kFaces = 6;

void addCompanion(Subject& subject, uint32_t image, uint32_t level, Progress& progress) {
    if (image == subject.image && level == subject.level)
        return;
    auto other = prepareSubject({.document = subject.document,
                                 .image = image,
                                 .level = level,
                                 .source = subject.sourceFailure ? nullptr : subject.source,
                                 .use = subject.reference.chosenUse},
                                progress);
    if (!other)
        return;
    // All that share a tile must be drawn in one way, whatever each looks like by itself.
    other->reference.layout = subject.reference.layout;
    other->reference.isAsStored = !other->reference.isSource() || subject.reference.isAsStored;
    subject.companions.push_back(std::move(*other));
}

} // namespace

Result<Subject> prepareSubject(const SubjectRequest& request, Progress& progress) {
    const Document& document = *request.document;
    const auto surface = decodeSurface(document, request.image, request.level, progress, Effort::Salvage);
    if (!surface)
        return surface.failure();
    auto own = referenceFromDecode(document, surface->symbols, progress, request.image, request.use);
    if (!own)
        return own.failure();
    Subject subject{.document = request.document,
                    .image = request.image,
                    .level = request.level,
                    .symbols = surface->symbols,
                    .reference = std::move(*own),
                    .damage = damageOf(*surface),
                    .company = request.company,
                    .source = request.source};
    if (!surface->blocks.empty())
        subject.marks = blockMask(subject.blocks(), [&](size_t i) { return static_cast<uint8_t>(surface->blocks[i]); });
    if (request.source != nullptr) {
        const SurfaceEntry& place = *document.findSurface(request.image, request.level);
        if (auto reference = withSource(subject.reference, document, place, *request.source, progress))
            subject.reference = std::move(*reference);
        else
            subject.sourceFailure = reference.failure();
    }

    if (request.company == Company::Faces) {
        for (uint32_t face = 0; face < kFaces; ++face)
            addCompanion(subject, request.image / kFaces * kFaces + face, request.level, progress);
    } else if (request.company == Company::Levels) {
        for (const SurfaceEntry& other : document.surfacesOf(request.image))
            addCompanion(subject, request.image, other.level, progress);
    }
    return subject;
}

} // namespace texscope
