#pragma once

#include "workspace/current.h"

#include <QObject>

class QMainWindow;
class QMenu;
class QToolBar;

namespace texscope {

class FolderScan;
class Settings;
class TabList;

/// The commands that open a texture and its source: dialogs, recent files, the sample, and dropping on the window.
class FileActions : public QObject {
    Q_OBJECT

public:
    FileActions(QMainWindow& window, TabList& tabs, FolderScan& folder, Settings& settings, QToolBar& toolBar,
                QMenu& menu);

    /// Sorts the paths by content. Each texture gets a tab, and a folder is listed. An image is the source of the
    /// texture of its name; if there is only one image, it is that of all, and so are any `references`. Several images
    /// for one texture are its faces, layers or frames. With no texture open, images are encoded.
    void openAny(const QStringList& paths, const QStringList& references = {});
    void openSample();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    /// A file in the folder where a dialog should start.
    [[nodiscard]] QString nearbyFile() const;
    void openImages(const QStringList& images);
    void showNeighbourTab(int direction);
    void listRecentFiles(QMenu& menu);
    void addOpening(QToolBar& toolBar, QMenu& menu);
    void addTabCommands(QMenu& menu);
    void addReferences(QToolBar& toolBar, QMenu& menu);

    QMainWindow& window_;
    TabList& tabs_;
    Current<OpenTexture> texture_;
    FolderScan& folder_;
    Settings& settings_;
};

} // namespace texscope
