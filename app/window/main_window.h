#pragma once

#include "viewport/gl_support.h"
#include "workspace/folder_scan.h"
#include "workspace/settings.h"
#include "workspace/tab_list.h"
#include "workspace/write_queue.h"

#include <QMainWindow>

namespace texscope {

class CloseGuard;
class FileActions;
class Viewport;

/// Owns the tabs and what outlasts them: the settings, the writes and the list of a folder. It builds the widgets, and
/// hands each the models that it needs.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow(Settings settings, const GlSupport& gl);
    ~MainWindow() override;

    [[nodiscard]] Viewport& viewport() const { return *viewport_; }
    [[nodiscard]] FileActions& fileActions() const { return *fileActions_; }
    [[nodiscard]] TabList& tabs() { return tabs_; }
    [[nodiscard]] WriteQueue& writes() { return writes_; }
    /// Whether anything is still being worked out for the screen. Writes do not count.
    [[nodiscard]] bool isBusy() const { return tabs_.current().texture().isBusy() || !folder_.jobs().isIdle(); }

protected:
    void closeEvent(QCloseEvent* event) override;

private:
    void addMenusAndToolBar(const GlSupport& gl);
    void showTitle();

    Settings settings_;
    WriteQueue writes_;
    TabList tabs_;
    FolderScan folder_;
    Viewport* viewport_;
    CloseGuard* closeGuard_;
    FileActions* fileActions_ = nullptr;
};

} // namespace texscope
