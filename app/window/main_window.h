#pragma once

#include "viewport/gl_support.h"
#include "workspace/settings.h"
#include "workspace/workspace.h"

#include <QMainWindow>

namespace texscope {

class FileActions;
class FileTabs;
class TileChoice;
class Viewport;

class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow(Settings settings, const GlSupport& gl);
    ~MainWindow() override;

    [[nodiscard]] Workspace& workspace() { return workspace_; }
    [[nodiscard]] Viewport& viewport() const { return *viewport_; }
    [[nodiscard]] FileActions& fileActions() const { return *fileActions_; }
    [[nodiscard]] TileChoice& tileChoice() const { return *tileChoice_; }

protected:
    void closeEvent(QCloseEvent* event) override;

private:
    void addMenusAndToolBar(const GlSupport& gl);

    void showTitle();

    Settings settings_;
    Workspace workspace_;
    Viewport* viewport_;
    FileTabs* tabs_;
    FileActions* fileActions_ = nullptr;
    TileChoice* tileChoice_ = nullptr;
};

} // namespace texscope
