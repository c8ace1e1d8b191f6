#include "viewport/scene.h"

#include "workspace/open_texture.h"

#include <numeric>

namespace texscope {

Scene sceneOf(const OpenTexture& texture, const Display& display) {
    Scene scene{.surface = texture.targets().sharedSurface(), .display = display, .tiles = tilesOf(texture, display)};
    if (!scene.surface)
        return scene;
    scene.sheet = Sheet(*scene.surface, texture.surfaceLayout(), display.honoursOrientation);
    scene.outlined = texture.selection().focus().blocks;
    const BlockInspector::Answer& answer = texture.inspector().answer();
    if (answer.highlighted)
        scene.highlighted = answer.highlighted->mask;
    if (answer.skipped)
        scene.skipped = answer.skipped->mask;

    const size_t last = scene.tiles.size() - 1;
    const size_t a = std::min<size_t>(display.tileA, last);
    const size_t b = std::min<size_t>(display.tileB, last);
    if (display.arrangement == Arrangement::Wipe) {
        scene.shown = {a, b};
    } else if (display.arrangement == Arrangement::Toggle) {
        scene.shown = {display.isToggledToA ? a : b};
    } else {
        scene.shown.resize(scene.tiles.size());
        std::iota(scene.shown.begin(), scene.shown.end(), 0);
    }
    return scene;
}

} // namespace texscope
