#pragma once

#include "viewport/sheet.h"
#include "viewport/tile_content.h"

namespace texscope {

/// All that the canvas draws. It is a value, built anew after each change of the models, so the canvas needs none of
/// them and can tell by comparison whether to draw again.
struct Scene {
    std::shared_ptr<const PreparedSurface> surface;
    Sheet sheet;
    Display display;
    /// The first is the reference.
    std::vector<TileContent> tiles;
    /// Those that are on screen, in their order there.
    std::vector<size_t> shown;

    // These mark blocks of the selected surface.
    QRect outlined;
    std::optional<BlockImage> highlighted;
    std::optional<BlockImage> skipped;

    /// The sheet follows from the rest.
    bool operator==(const Scene& other) const {
        const auto parts = [](const Scene& s) {
            return std::tie(s.surface, s.display, s.tiles, s.shown, s.outlined, s.highlighted, s.skipped);
        };
        return parts(*this) == parts(other);
    }
};

[[nodiscard]] Scene sceneOf(const OpenTexture& texture, const Display& display);

} // namespace texscope
