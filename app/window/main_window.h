#pragma once

#include "viewport/gl_support.h"
#include "workspace/settings.h"
#include "workspace/workspace.h"
#include "workspace/write_queue.h"

#include <QMainWindow>

namespace texscope {

class CloseGuard;
class FileActions;
class FileTabs;
class Viewport;

class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow(Settings settings, const GlSupport& gl);
    ~MainWindow() override;

    [[nodiscard]] Workspace& workspace() { return workspace_; }
    [[nodiscard]] Viewport& viewport() const { return *viewport_; }
    [[nodiscard]] FileActions& fileActions() const { return *fileActions_; }
    [[nodiscard]] FileTabs& tabs() const { return *tabs_; }
    [[nodiscard]] WriteQueue& writes() { return writes_; }

protected:
    void closeEvent(QCloseEvent* event) override;

private:
    void addMenusAndToolBar(const GlSupport& gl);

    void showTitle();

    Settings settings_;
    WriteQueue writes_;
    Workspace workspace_;
    Viewport* viewport_;
    FileTabs* tabs_;
    CloseGuard* closeGuard_;
    FileActions* fileActions_ = nullptr;
};

} // namespace texscope
