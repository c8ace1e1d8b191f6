#pragma once

#include "workspace/current.h"
#include "workspace/tab.h"

namespace texscope {

/// The open files of a window, of which one is in view. Without any, a blank tab stands in.
class TabList : public QObject {
    Q_OBJECT

public:
    /// Encodes can take minutes, so the hidden tabs that were shown last keep theirs, within both of these limits.
    static constexpr size_t kMostTabsWithEncodes = 8;
    static constexpr uint64_t kMostKeptEncodeBytes = uint64_t{256} << 20;

    TabList();

    /// Gives a file a tab without showing it. What was chosen in an empty window applies to it; nothing of another
    /// tab does. A file that has a tab keeps it, and takes only the sources, if any are given.
    void add(const QString& path, const QStringList& sourcePaths = {});
    /// The same, and shows it. A file that is in view already is read again.
    void open(const QString& path, const QStringList& sourcePaths = {});
    /// Shows a file in a tab that the next preview replaces.
    void preview(const QString& path);
    void show(int index);
    /// Shows another texture of the file in view.
    void showTexture(const TextureOrigin& origin);
    /// Cancels the tab's jobs and frees its models. A save that was started in it goes on: see `WriteQueue`.
    void close(int index);
    void move(int from, int to);
    /// What every new tab starts from.
    void setDefaults(TabChoices defaults);

    [[nodiscard]] int count() const { return static_cast<int>(tabs_.size()); }
    [[nodiscard]] Tab& at(int index) const { return *tabs_[index]; }
    /// -1 for the blank tab.
    [[nodiscard]] int currentIndex() const { return indexOf(current_->path()); }
    [[nodiscard]] Tab& current() const { return *current_; }
    [[nodiscard]] CurrentModels currentModels() const;
    /// The textures and sources of all tabs, which no output may replace.
    [[nodiscard]] QStringList inputs() const;

signals:
    /// A tab has joined the end of the list.
    void added();
    void removed(int index);
    void currentChanged();

private:
    [[nodiscard]] int indexOf(const QString& path) const;
    void makeCurrent(Tab& tab);
    void showBlankTab();
    void takeOverFrom(OpenTexture& previous);
    void limitKeptEncodes();
    void dispose(std::unique_ptr<Tab> tab);

    SwitchNotifier notifier_;
    TabChoices defaults_;
    std::vector<std::unique_ptr<Tab>> tabs_;
    std::unique_ptr<Tab> blank_;
    Tab* current_;
    const Tab* preview_ = nullptr;
    std::vector<Tab*> lastShown_; ///< The latest first.
    /// Closed tabs whose cancelled jobs have not returned yet. They hold nothing large.
    std::vector<std::unique_ptr<Tab>> closing_;
};

} // namespace texscope
