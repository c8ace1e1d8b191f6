#pragma once

#include <QObject>

class QMainWindow;
class QMenu;
class QToolBar;

namespace texscope {

class Settings;
class Workspace;

/// The ways to open a texture and its source: dialogs, recent files, the sample, and dropping on the window.
class FileActions : public QObject {
    Q_OBJECT

public:
    FileActions(QMainWindow& window, Workspace& workspace, Settings& settings, QToolBar& toolBar, QMenu& menu);

    /// Sorts the paths by content: the first plain image is the source, and the first other file the texture.
    void openAny(const QStringList& paths);
    void openSample();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void ask(const QString& title, const QString& filter, const std::function<void(const QString&)>& use);
    void listRecentFiles(QMenu& menu);

    QMainWindow& window_;
    Workspace& workspace_;
    Settings& settings_;
};

} // namespace texscope
