#include "workspace/selection.h"

#include "workspace/document_model.h"

namespace texscope {
namespace {

/// A volume's depth halves with each level, so the same place in it has another image number there.
uint32_t samePlaceInVolume(const Document& document, uint32_t image, uint32_t fromLevel, uint32_t toLevel) {
    const uint64_t fromDepth = sizeAtLevel(document.depth, fromLevel);
    const uint64_t toDepth = sizeAtLevel(document.depth, toLevel);
    const uint64_t layer = image / fromDepth;
    const uint64_t z = image % fromDepth;
    return static_cast<uint32_t>(layer * toDepth + z * toDepth / fromDepth);
}

} // namespace

void Selection::select(uint32_t image, uint32_t level) {
    const Document* document = file_.document().get();
    if (document == nullptr || image >= document->images)
        return;
    if (document->depth > 1) {
        level = std::min(level, document->levels - 1);
        if (image == image_)
            image = samePlaceInVolume(*document, image, level_, level);
        if (document->findSurface(image, level) == nullptr)
            return;
    } else if (const auto levels = document->surfacesOf(image); !levels.empty()) {
        level = std::min(level, levels.back().level);
    }
    if (image == image_ && level == level_)
        return;
    image_ = image;
    level_ = level;
    focus_.blocks = {};
    focus_.missing = Focus::Missing::Nothing;
    emit surfaceSelected();
}

void Selection::setFocus(const Focus& focus) {
    if (focus.level)
        select(focus.image.value_or(image_), *focus.level);
    focus_ = focus;
    emit focusChanged();
}

void Selection::completeFocus(std::optional<ByteRange> bytes, QRect blocks) {
    focus_.bytes = bytes;
    focus_.blocks = blocks;
    focus_.missing = Focus::Missing::Nothing;
    // Its panel has been raised once, and the user may have turned to another since.
    focus_.panel = Focus::Panel::None;
    emit focusChanged();
}

void Selection::adaptToDocument() {
    Focus focus;
    if (const Document* document = file_.document().get()) {
        if (!document->surfaces.empty() && document->findSurface(image_, level_) == nullptr)
            image_ = level_ = 0;
        const std::optional<SavedFocus> saved = std::exchange(saved_, std::nullopt);
        if (saved && saved->fileSize == document->fileSize && saved->modified == file_.modified())
            focus = saved->focus;
    }
    setFocus(focus);
}

void Selection::saveFocus() {
    if (!file_.document())
        return;
    // Without its surface and its panel, which the user may have left since.
    const Focus kept{.bytes = focus_.bytes, .field = focus_.field, .blocks = focus_.blocks, .entry = focus_.entry};
    saved_ = SavedFocus{.focus = kept, .fileSize = file_.document()->fileSize, .modified = file_.modified()};
}

} // namespace texscope
