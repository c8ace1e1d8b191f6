#include "workspace/prepared_surface.h"

#include "workspace/cube_faces.h"
#include "workspace/maps.h"

namespace texscope {
namespace {

void addSibling(PreparedSurface& surface, uint32_t image, uint32_t level, Progress& progress) {
    if (image == surface.image && level == surface.level)
        return;
    auto sibling = prepareSurface({.document = surface.document,
                                   .image = image,
                                   .level = level,
                                   .source = surface.sourceFailure ? nullptr : surface.source,
                                   .use = surface.reference.chosenUse,
                                   .deblocking = surface.deblocking},
                                  progress);
    if (!sibling)
        return;
    // All that share a tile must be drawn in one way, whatever each looks like by itself.
    sibling->reference.layout = surface.reference.layout;
    sibling->reference.isAsStored = !sibling->reference.isSource() || surface.reference.isAsStored;
    surface.siblings.push_back(std::move(*sibling));
}

} // namespace

Result<PreparedSurface> prepareSurface(const SurfaceRequest& request, Progress& progress) {
    const Document& document = *request.document;
    TRY_ASSIGN(const auto decoded, decodeSurface(document, request.image, request.level, progress, OnDamage::Salvage));
    TRY_ASSIGN(Reference ownDecode, referenceFromDecode(document, decoded.symbols, progress, request.image, request.use,
                                                        request.deblocking));
    PreparedSurface surface{.document = request.document,
                            .image = request.image,
                            .level = request.level,
                            .symbols = decoded.symbols,
                            .reference = std::move(ownDecode),
                            .damage = damageOf(decoded),
                            .requestedSiblings = request.siblings,
                            .source = request.source,
                            .deblocking = request.deblocking};
    if (!decoded.blocks.empty())
        surface.damageMask =
            blockMask(surface.blocks(), [&](size_t block) { return static_cast<uint8_t>(decoded.blocks[block]); });
    if (request.source != nullptr) {
        const SurfaceEntry& entry = *document.findSurface(request.image, request.level);
        if (auto reference = withSource(surface.reference, document, entry, *request.source, progress))
            surface.reference = std::move(*reference);
        else
            surface.sourceFailure = reference.failure();
    }

    if (request.siblings == Siblings::Faces) {
        for (uint32_t face = 0; face < kFacesOfCube; ++face)
            addSibling(surface, firstFaceOf(request.image) + face, request.level, progress);
    } else if (request.siblings == Siblings::Levels) {
        for (const SurfaceEntry& other : document.surfacesOf(request.image))
            addSibling(surface, request.image, other.level, progress);
    }
    return surface;
}

} // namespace texscope
