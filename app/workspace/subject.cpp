#include "workspace/subject.h"

#include "workspace/maps.h"

namespace texscope {

Result<Subject> prepareSubject(const std::shared_ptr<const Document>& document, uint32_t image, uint32_t level,
                               const std::shared_ptr<const Source>& source, Company company, Progress& progress) {
    auto surface = decodeSurface(*document, image, level, progress, Effort::Salvage);
    auto own = surface ? referenceFromDecode(*document, surface->symbols, progress, image) : surface.failure();
    if (!own)
        return own.failure();
    Subject subject{document, image, level, surface->symbols, std::move(*own), {}, damageOf(*surface)};
    subject.company = company;
    subject.source = source;
    if (!surface->blocks.empty())
        subject.marks = blockMask(subject.blocks(), [&](size_t i) { return static_cast<uint8_t>(surface->blocks[i]); });
    if (source != nullptr) {
        if (auto reference =
                withSource(subject.reference, *document, *document->findSurface(image, level), *source, progress))
            subject.reference = std::move(*reference);
        else
            subject.sourceFailure = reference.failure();
    }

    const auto add = [&](uint32_t otherImage, uint32_t otherLevel) {
        if (otherImage == image && otherLevel == level)
            return;
        if (auto other = prepareSubject(document, otherImage, otherLevel, subject.sourceFailure ? nullptr : source,
                                        Company::None, progress)) {
            // A small level says too little about what the texture is.
            other->reference.layout = subject.reference.layout;
            other->reference.isAsStored = !other->reference.isSource() || subject.reference.isAsStored;
            subject.companions.push_back(std::move(*other));
        }
    };
    for (uint32_t face = 0; company == Company::Faces && face < 6; ++face)
        add(image / 6 * 6 + face, level);
    for (const Surface& other : company == Company::Levels ? document->surfacesOf(image) : std::span<const Surface>())
        add(image, other.level);
    return subject;
}

} // namespace texscope
