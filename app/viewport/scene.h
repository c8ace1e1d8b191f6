#pragma once

#include "viewport/sheet.h"
#include "viewport/tile_content.h"

namespace texscope {

/// All that the canvas draws.
struct Scene {
    std::shared_ptr<const Subject> subject;
    Sheet sheet;
    Display display;
    /// The first is the reference.
    std::vector<TileContent> tiles;
    /// Those that are on screen, in their order there.
    std::vector<size_t> shown;

    // These mark blocks of the selected surface.
    QRect outlined;
    std::optional<BlockImage> lit;
    std::optional<BlockImage> skipped;

    /// The sheet follows from the rest.
    bool operator==(const Scene& other) const {
        const auto parts = [](const Scene& s) {
            return std::tie(s.subject, s.display, s.tiles, s.shown, s.outlined, s.lit, s.skipped);
        };
        return parts(*this) == parts(other);
    }
};

[[nodiscard]] Scene sceneOf(const Workspace& workspace);

} // namespace texscope
