#include "workspace/tab.h"

namespace texscope {

Tab::Tab(const QString& path, const TabChoices& choices) : initialChoices_(choices), view_(choices.display) {
    chooseTexture(TextureOrigin::wholeFile(path));
}

void Tab::chooseTexture(const TextureOrigin& origin) {
    ASSERT(texture_ == nullptr || origin.path == path());
    for (const auto& known : textures_) {
        if (known->file().origin().entry == origin.entry) {
            texture_ = known.get();
            return;
        }
    }
    textures_.push_back(
        std::make_unique<OpenTexture>(origin, initialChoices_.readOptions, initialChoices_.targets, view_));
    texture_ = textures_.back().get();
}

TabChoices Tab::choices() const {
    return {.readOptions = texture_->file().readOptions(),
            .targets = texture_->targets().choices(),
            .display = view_.display()};
}

QStringList Tab::inputs() const {
    QStringList paths;
    for (const auto& known : textures_)
        paths << known->inputs();
    return paths;
}

bool Tab::occupiesThread() const {
    return std::ranges::any_of(textures_, [](const auto& known) { return known->occupiesThread(); });
}

uint64_t Tab::keptEncodeBytes() const {
    uint64_t bytes = 0;
    for (const auto& known : textures_) {
        if (!known->isActive())
            bytes += known->encodings().resultBytes();
    }
    return bytes;
}

void Tab::dropKeptEncodes() {
    for (const auto& known : textures_) {
        if (!known->isActive())
            known->encodings().dropResults();
    }
}

} // namespace texscope
