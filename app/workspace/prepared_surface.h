#pragma once

#include "document/payload.h"
#include "quality/reference.h"

#include <QSize>

namespace texscope {

/// Which other surfaces a tile shows along with the selected one.
enum class Siblings : uint8_t { None, Levels, Faces };

/// A surface that has been decoded and given its reference, so that it is ready to be transcoded and scored. It never
/// changes, so jobs share it.
struct PreparedSurface {
    std::shared_ptr<const Document> document;
    uint32_t image = 0;
    uint32_t level = 0;
    SymbolicSurface symbols;
    Reference reference;
    /// Why the source that the user gave is not the reference.
    std::optional<Failure> sourceFailure{};
    std::optional<Damage> damage{};
    /// A texel for each block, whose red is its `BlockState`. Set only with `damage`.
    std::optional<BlockImage> damageMask{};
    std::vector<PreparedSurface> siblings{};

    // What it was prepared with.
    Siblings requestedSiblings = Siblings::None;
    std::shared_ptr<const Source> source{};
    std::optional<bool> deblocking{};

    /// Whatever is called a surface index counts this way: 0 is this surface, and its siblings follow.
    [[nodiscard]] const PreparedSurface& selfOrSibling(size_t surfaceIndex) const {
        return surfaceIndex == 0 ? *this : siblings[surfaceIndex - 1];
    }
    [[nodiscard]] size_t countWithSiblings() const { return 1 + siblings.size(); }
    [[nodiscard]] Extent blocks() const { return extentOf(symbols).inCellsOf(blockExtentOf(symbols)); }
};

struct SurfaceRequest {
    std::shared_ptr<const Document> document;
    uint32_t image = 0;
    uint32_t level = 0;
    std::shared_ptr<const Source> source{}; ///< May be null.
    std::optional<Use> use{};               ///< Without one, it is inferred.
    std::optional<bool> deblocking{};       ///< The transcoder's option, which the file's own decode follows too.
    Siblings siblings = Siblings::None;
};

/// Salvages what it can. A sibling that cannot be decoded is left out.
Result<PreparedSurface> prepareSurface(const SurfaceRequest& request, Progress& progress);

[[nodiscard]] inline QSize toQt(Extent extent) {
    return {static_cast<int>(extent.width), static_cast<int>(extent.height)};
}

} // namespace texscope
