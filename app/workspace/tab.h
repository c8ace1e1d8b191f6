#pragma once

#include "workspace/open_texture.h"

namespace texscope {

/// What a new tab starts with.
struct TabChoices {
    ReadOptions readOptions{};
    TargetChoices targets{};
    Display display{}; ///< Its preferences are ignored, since all tabs share theirs.
};

/// One open file. It owns the model of each of the file's textures that has been looked at, and one view of them all.
/// Nothing in it is ever reused for another file. It owns no write: see `WriteQueue`.
class Tab {
public:
    /// Its first texture is the file itself.
    Tab(const QString& path, const TabChoices& choices);

    [[nodiscard]] const QString& path() const { return texture_->file().path(); }
    [[nodiscard]] ViewState& view() { return view_; }
    /// The one that the tab shows.
    [[nodiscard]] OpenTexture& texture() const { return *texture_; }
    /// Turns to the texture with that entry, which gets a model the first time. `TabList::showTexture` also shows it.
    void chooseTexture(const TextureOrigin& origin);
    /// What the user has chosen for the texture that the tab shows.
    [[nodiscard]] TabChoices choices() const;

    /// The files that no output may replace.
    [[nodiscard]] QStringList inputs() const;
    [[nodiscard]] bool occupiesThread() const;
    /// The finished encodes that its suspended textures keep.
    [[nodiscard]] uint64_t keptEncodeBytes() const;
    void dropKeptEncodes();

private:
    TabChoices initialChoices_;
    ViewState view_;
    std::vector<std::unique_ptr<OpenTexture>> textures_;
    OpenTexture* texture_ = nullptr;
};

} // namespace texscope
