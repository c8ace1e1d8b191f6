#include "window/main_window.h"

#include "io/text/wording.h"
#include "viewport/viewport.h"
#include "window/close_guard.h"
#include "window/commands.h"
#include "window/docks.h"
#include "window/export_actions.h"
#include "window/exposure_bar.h"
#include "window/file_actions.h"
#include "window/help_menu.h"
#include "window/repair_actions.h"
#include "window/save_encoded.h"
#include "window/status_line.h"
#include "window/surface_selector.h"
#include "window/tab_bar.h"
#include "window/theme.h"
#include "window/tile_choice.h"
#include "window/timeline.h"
#include "window/use_selector.h"
#include "window/view_controls.h"
#include "window/write_status.h"

#include <QBoxLayout>
#include <QCloseEvent>
#include <QDockWidget>
#include <QMenuBar>
#include <QScreen>
#include <QTabBar>
#include <QToolBar>

namespace texscope {

MainWindow::MainWindow(Settings settings, const GlSupport& gl)
    : settings_(std::move(settings)),
      viewport_(new Viewport(tabs_.currentModels().texture, tabs_.currentModels().view, gl)),
      closeGuard_(new CloseGuard(*this, writes_)) {
    setWindowIcon(QIcon(":/icons/texscope.png"));
    tabs_.current().view().change([this](Display& display) { display.setPreferences(settings_.preferences()); });
    setCentralWidget(new QWidget);
    auto* column = new QVBoxLayout(centralWidget());
    column->setContentsMargins({});
    column->setSpacing(0);
    QTabBar* tabBar = makeTabBar(tabs_);
    column->addWidget(tabBar);
    column->addWidget(viewport_, 1);
    tabBar->hide();
    const CurrentModels models = tabs_.currentModels();
    setStatusBar(new StatusLine(models.file, models.texture, folder_.jobs(), viewport_->canvas()));
    addWriteStatus(*this, writes_);
    if (!restoreGeometry(settings_.windowGeometry()))
        resize(QSize(1680, 1000).boundedTo(screen()->availableSize()));
    addMenusAndToolBar(gl);
    restoreState(settings_.windowLayout(), Settings::kVersion);
    for (const char* name : {"folderDock", "encodeDock", "rateDock"})
        findChild<QDockWidget*>(name)->hide();

    connect(&tabs_, &TabList::currentChanged, this, &MainWindow::showTitle);
    showTitle();
    viewport_->setFocus();
}

MainWindow::~MainWindow() {
    // These refer to the models, which would otherwise be destroyed before them.
    qDeleteAll(findChildren<QDockWidget*>());
    delete takeCentralWidget();
}

void MainWindow::addMenusAndToolBar(const GlSupport& gl) {
    const CurrentModels models = tabs_.currentModels();
    QToolBar& tools = *addToolBar(tr("Toolbar"));
    tools.setObjectName("toolBar");
    tools.setMovable(false);
    tools.setToolButtonStyle(Qt::ToolButtonTextOnly);
    tools.layout()->setSpacing(2);
    const auto addMenu = [this](const QString& title) -> QMenu& {
        QMenu& menu = *menuBar()->addMenu(title);
        menu.setToolTipsVisible(true);
        return menu;
    };

    QMenu& file = addMenu(tr("&File"));
    fileActions_ = new FileActions(*this, tabs_, folder_, settings_, tools, file);
    new ExportActions(tabs_, folder_, *viewport_, writes_, file);
    QAction& saveEncoded = addSaveEncoded(*this, models.encodings, tabs_, writes_, file);
    file.addSeparator();
    connect(viewport_, &Viewport::codebooksWanted, new RepairActions(*this, tabs_, writes_, file),
            &RepairActions::askForCodebooks);
    file.addSeparator();
    addCommand(file, {tr("&Quit"), tr("Close the window"), Qt::CTRL | Qt::Key_Q}, [this] { close(); });

    QMenu& view = addMenu(tr("&View"));
    QMenu& comparison = addMenu(tr("&Compare"));
    QMenu& formats = addMenu(tr("F&ormats"));
    tools.addSeparator();
    addUseSelector(models.targets, tools, formats);
    formats.addSeparator();
    addTileChoice(models.file, models.targets, settings_, formats);
    addComparisonControls(models.view, models.selection, *viewport_, tools, comparison, *statusBar());
    tools.addSeparator();
    addViewControls(models.view, models.file, viewport_->canvas(), tools, view);
    view.addSeparator();
    new SurfaceSelector(models.file, models.selection, tools, view);
    auto* timeline = new Timeline(models.texture, models.file, models.selection, models.view, view);
    centralWidget()->layout()->addWidget(timeline);
    centralWidget()->layout()->addWidget(
        makeExposureBar(models.view, models.targets, addSubmenu(view, tr("&Exposure"))));

    QMenu& panels = addMenu(tr("&Panels"));
    addDocks(*this, tabs_, folder_, saveEncoded, panels);
    addThemeChoice(settings_, addSubmenu(panels, tr("&Theme")));
    addHelp(*this, addMenu(tr("&Help")), gl.problem.isEmpty() ? gl.renderer : gl.problem);
}

void MainWindow::showTitle() {
    // "[*]" is Qt's mark for unsaved changes; doubled, it is plain text.
    const QString name = displayName(tabs_.current().path()).replace("[*]", "[*][*]");
    setWindowTitle(name.isEmpty() ? "Texscope" : name + " – Texscope");
}

void MainWindow::closeEvent(QCloseEvent* event) {
    if (!closeGuard_->allowsClosing())
        return event->ignore();
    settings_.setWindow(saveGeometry(), saveState(Settings::kVersion));
    settings_.setPreferences(tabs_.current().view().display());
    QMainWindow::closeEvent(event);
}

} // namespace texscope
