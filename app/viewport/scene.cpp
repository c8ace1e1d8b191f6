#include "viewport/scene.h"

#include "workspace/workspace.h"

#include <numeric>

namespace texscope {

Scene sceneOf(const Workspace& workspace) {
    Scene scene{
        .subject = workspace.targets().sharedSubject(), .display = workspace.display(), .tiles = tilesOf(workspace)};
    if (!scene.subject)
        return scene;
    Display& display = scene.display;
    scene.sheet = Sheet(*scene.subject, workspace.spread(), display.honoursOrientation);
    scene.outlined = workspace.focus().blocks;
    scene.lit = workspace.insight().answer().lit;
    scene.skipped = workspace.insight().answer().skipped;

    const size_t last = scene.tiles.size() - 1;
    const size_t a = std::min<size_t>(display.tileA, last);
    const size_t b = std::min<size_t>(display.tileB, last);
    scene.shown.resize(scene.tiles.size());
    std::iota(scene.shown.begin(), scene.shown.end(), 0);
    if (display.arrangement == Arrangement::Wipe)
        scene.shown = {a, b};
    else if (display.arrangement == Arrangement::Flip)
        scene.shown = {display.isFlippedToA ? a : b};
    return scene;
}

} // namespace texscope
