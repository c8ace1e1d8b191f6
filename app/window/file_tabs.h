#pragma once

#include "viewport/camera.h"
#include "workspace/tab_state.h"

#include <QTabBar>

namespace texscope {

class TileCanvas;
class Workspace;

/// A tab for each file that has been opened. The workspace holds the current one. Each other tab keeps only its
/// `TabState` and its `Camera`, and its file is read again when it is shown.
class FileTabs : public QTabBar {
    Q_OBJECT

public:
    /// How many of the hidden tabs keep their finished encodes, and how large those may be together.
    static constexpr size_t kMostTabsWithResults = 8;
    static constexpr uint64_t kMostResultBytes = uint64_t{256} << 20;

    /// `canvas` may be null.
    FileTabs(Workspace& workspace, TileCanvas* canvas);

    /// Gives a file a tab without showing it. What was chosen in an empty window applies to it; nothing of another
    /// tab does. A file that has a tab keeps it, and takes only the source, if one is given.
    void add(const QString& path, const QStringList& sourcePaths = {});
    /// The same, and shows it.
    void open(const QString& path, const QStringList& sourcePaths = {});
    /// Shows a file in a tab that the next one shown this way takes over.
    void preview(const QString& path);
    void close(int index);
    void step(int tabs);
    /// What every new tab starts from.
    void setDefaults(TabState defaults) { defaults_ = std::move(defaults); }
    /// The textures and sources of all tabs.
    [[nodiscard]] QStringList inputs() const;

private:
    struct Tab {
        TabState state;
        Camera camera{};
        bool isPreview = false;
        uint64_t lastShown = 0; ///< Counts up with each change of tab.
    };

    [[nodiscard]] int indexOf(const QString& path) const;
    void show(int index);
    void keepCurrentState();
    void limitResults();

    Workspace& workspace_;
    TileCanvas* canvas_;
    QList<Tab> tabs_;
    TabState defaults_;
    uint64_t showings_ = 0;
};

} // namespace texscope
