#include "workspace/tab_list.h"

#include <QFileInfo>

namespace texscope {

TabList::TabList() : blank_(std::make_unique<Tab>(QString(), defaults_)), current_(blank_.get()) {}

CurrentModels TabList::currentModels() const {
    return {.view = {notifier_, [this]() -> ViewState& { return current_->view(); }},
            .texture = {notifier_, [this]() -> OpenTexture& { return current_->texture(); }},
            .file = {notifier_, [this]() -> DocumentModel& { return current_->texture().file(); }},
            .selection = {notifier_, [this]() -> Selection& { return current_->texture().selection(); }},
            .targets = {notifier_, [this]() -> TargetResults& { return current_->texture().targets(); }},
            .inspector = {notifier_, [this]() -> BlockInspector& { return current_->texture().inspector(); }},
            .encodings = {notifier_, [this]() -> Encodings& { return current_->texture().encodings(); }}};
}

int TabList::indexOf(const QString& path) const {
    if (path.isEmpty())
        return -1;
    const QString wanted = QFileInfo(path).absoluteFilePath();
    for (int index = 0; index < count(); ++index) {
        if (QFileInfo(at(index).path()).absoluteFilePath() == wanted)
            return index;
    }
    return -1;
}

void TabList::add(const QString& path, const QStringList& sourcePaths) {
    if (path.isEmpty())
        return;
    if (indexOf(path) < 0) {
        tabs_.push_back(std::make_unique<Tab>(path, current_ == blank_.get() ? blank_->choices() : defaults_));
        emit added();
    }
    if (!sourcePaths.isEmpty())
        at(indexOf(path)).texture().setSources(sourcePaths);
}

void TabList::open(const QString& path, const QStringList& sourcePaths) {
    if (path.isEmpty())
        return;
    add(path, sourcePaths);
    if (indexOf(path) == currentIndex())
        current_->texture().reload();
    else
        show(indexOf(path));
}

void TabList::preview(const QString& path) {
    if (const int index = indexOf(path); index >= 0)
        return show(index);
    open(path);
    if (const Tab* earlier = std::exchange(preview_, current_))
        close(indexOf(earlier->path()));
}

void TabList::show(int index) {
    if (index >= 0 && &at(index) != current_)
        makeCurrent(at(index));
}

void TabList::showBlankTab() {
    std::unique_ptr<Tab> earlier = std::exchange(blank_, std::make_unique<Tab>(QString(), defaults_));
    makeCurrent(*blank_);
    dispose(std::move(earlier));
}

void TabList::makeCurrent(Tab& tab) {
    Tab& previous = *std::exchange(current_, &tab);
    tab.view().change([&](Display& display) { display.setPreferences(previous.view().display()); });
    std::erase(lastShown_, &tab);
    lastShown_.insert(lastShown_.begin(), &tab);
    takeOverFrom(previous.texture());
    emit currentChanged();
}

void TabList::showTexture(const TextureOrigin& origin) {
    OpenTexture& previous = current_->texture();
    current_->chooseTexture(origin);
    if (&current_->texture() != &previous)
        takeOverFrom(previous);
}

void TabList::takeOverFrom(OpenTexture& previous) {
    current_->texture().resume();
    notifier_.announce();
    // No widget listens to it any more.
    previous.suspend();
    limitKeptEncodes();
}

void TabList::limitKeptEncodes() {
    size_t holders = 0;
    uint64_t bytes = 0;
    for (Tab* tab : lastShown_) {
        if (tab->keptEncodeBytes() == 0)
            continue;
        ++holders;
        bytes += tab->keptEncodeBytes();
        if (holders > kMostTabsWithEncodes || bytes > kMostKeptEncodeBytes)
            tab->dropKeptEncodes();
    }
}

void TabList::close(int index) {
    if (index < 0)
        return;
    std::unique_ptr<Tab> closed = std::move(tabs_[index]);
    tabs_.erase(tabs_.begin() + index);
    // Its encodes are about to go, and must not push those of another tab past the limits.
    std::erase(lastShown_, closed.get());
    emit removed(index);
    if (tabs_.empty())
        showBlankTab();
    else if (closed.get() == current_)
        show(std::min(index, count() - 1));
    dispose(std::move(closed));
}

/// Destroying a tab waits for its threads, and a cancelled job may be slow to return, as in a read from a network
/// drive. So that the window never waits, such a tab is destroyed on a later call.
void TabList::dispose(std::unique_ptr<Tab> tab) {
    ASSERT(!tab->texture().isActive());
    std::erase(lastShown_, tab.get());
    if (preview_ == tab.get())
        preview_ = nullptr;
    tab->dropKeptEncodes();
    closing_.push_back(std::move(tab));
    std::erase_if(closing_, [](const auto& closed) { return !closed->occupiesThread(); });
}

void TabList::move(int from, int to) {
    std::unique_ptr<Tab> moved = std::move(tabs_[from]);
    tabs_.erase(tabs_.begin() + from);
    tabs_.insert(tabs_.begin() + to, std::move(moved));
}

void TabList::setDefaults(TabChoices defaults) {
    defaults_ = std::move(defaults);
    if (tabs_.empty())
        showBlankTab();
}

QStringList TabList::inputs() const {
    QStringList paths;
    for (const auto& tab : tabs_)
        paths << tab->inputs();
    return paths;
}

} // namespace texscope
