#pragma once

#include "viewport/view_transform.h"
#include "workspace/workspace.h"

#include <QTabBar>

namespace texscope {

class TileCanvas;

/// A tab for each texture that has been opened. Only the current one is in memory; the others keep their place.
class FileTabs : public QTabBar {
    Q_OBJECT

public:
    /// `canvas` may be null.
    FileTabs(Workspace& workspace, TileCanvas* canvas);

    /// Gives a file a tab without showing it.
    void add(const Workspace::Place& place);
    /// Shows a file in a tab that the next one shown this way takes over.
    void preview(const QString& path);
    void close(int index);
    void step(int tabs);
    /// The textures and sources of all tabs.
    [[nodiscard]] QStringList inputs() const;

private:
    struct Tab {
        Workspace::Place place;
        ViewTransform view{};
        bool isPreview = false;
    };

    [[nodiscard]] int indexOf(const QString& path) const;
    void remember();
    void followWorkspace();
    void show(int index);

    Workspace& workspace_;
    TileCanvas* canvas_;
    QList<Tab> tabs_;
};

} // namespace texscope
