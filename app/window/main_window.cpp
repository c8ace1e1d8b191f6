#include "window/main_window.h"

#include "core/finding_list.h"
#include "io/wording.h"
#include "panels/follow.h"
#include "panels/panels.h"
#include "viewport/viewport.h"
#include "window/file_actions.h"
#include "window/repair_actions.h"
#include "window/status_line.h"
#include "window/surface_selector.h"
#include "window/tile_choice.h"
#include "window/use_selector.h"
#include "window/view_controls.h"

#include <QDockWidget>
#include <QLayout>
#include <QMenuBar>
#include <QMessageBox>
#include <QScreen>
#include <QTabWidget>
#include <QToolBar>

namespace texscope {

MainWindow::MainWindow(Settings settings, const GlSupport& gl)
    : settings_(std::move(settings)), viewport_(new Viewport(workspace_, gl)) {
    setWindowIcon(QIcon(":/icons/texscope.png"));
    setCentralWidget(viewport_);
    setStatusBar(new StatusLine(workspace_, viewport_->canvas()));
    addMenusAndToolBar(gl);
    if (!restoreGeometry(settings_.windowGeometry()))
        resize(QSize(1680, 1000).boundedTo(screen()->availableSize()));
    addDocks();
    restoreState(settings_.windowLayout(), Settings::kVersion);
    connect(&workspace_, &Workspace::documentChanged, this, &MainWindow::showTitle);
    showTitle();
    viewport_->setFocus();
}

MainWindow::~MainWindow() {
    // These refer to the workspace, which would otherwise be destroyed before them.
    qDeleteAll(findChildren<QDockWidget*>());
    delete takeCentralWidget();
}

void MainWindow::addMenusAndToolBar(const GlSupport& gl) {
    QToolBar& tools = *addToolBar(tr("Toolbar"));
    tools.setObjectName("toolBar");
    tools.setMovable(false);
    tools.setToolButtonStyle(Qt::ToolButtonTextOnly);
    tools.layout()->setSpacing(3);

    QMenu& file = *menuBar()->addMenu(tr("&File"));
    fileActions_ = new FileActions(*this, workspace_, settings_, tools, file);
    connect(viewport_, &Viewport::codebooksWanted, new RepairActions(*this, workspace_, file),
            &RepairActions::askForCodebooks);
    file.addSeparator();
    file.addAction(tr("&Quit"), Qt::CTRL | Qt::Key_Q, this, &QWidget::close);
    QMenu& view = *menuBar()->addMenu(tr("&View"));
    QMenu& formats = *menuBar()->addMenu(tr("F&ormats"));
    tools.addSeparator();
    addUseSelector(workspace_.targets(), tools, formats);
    formats.addSeparator();
    tileChoice_ = new TileChoice(workspace_, settings_, formats, this);
    tools.addSeparator();
    new ViewControls(*viewport_, tools, view);
    view.addSeparator();
    new SurfaceSelector(workspace_, tools, view);
    panelsMenu_ = menuBar()->addMenu(tr("&Panels"));

    const QString graphics = gl.problem.isEmpty() ? gl.renderer : gl.problem;
    menuBar()->addMenu(tr("&Help"))->addAction(tr("&About Texscope"), this, [this, graphics] {
        QMessageBox::about(
            this, tr("About Texscope"),
            tr("<h3>Texscope %1</h3><p>Inspects .basis, KTX2 and CRN textures.</p><p>Qt %2<br>OpenGL: %3</p>")
                .arg(TEXSCOPE_VERSION, qVersion(), graphics.toHtmlEscaped()));
    });
}

void MainWindow::addDocks() {
    const auto add = [this](const char* name, const QString& title, QWidget* panel, Qt::DockWidgetArea area) {
        auto* dock = new QDockWidget(title, this);
        dock->setObjectName(name);
        dock->setWidget(panel);
        addDockWidget(area, dock);
        panelsMenu_->addAction(dock->toggleViewAction());
        return dock;
    };
    QDockWidget* structure =
        add("structureDock", tr("Structure"), makeStructurePanel(workspace_), Qt::LeftDockWidgetArea);
    QDockWidget* formats = add("formatsDock", tr("Formats"), makeFormatsPanel(workspace_), Qt::RightDockWidgetArea);
    const std::array bottom = {
        add("slicesDock", tr("Slices"), makeSlicesPanel(workspace_), Qt::BottomDockWidgetArea),
        add("codebooksDock", tr("Codebooks"), makeCodebooksPanel(workspace_), Qt::BottomDockWidgetArea),
        add("huffmanDock", tr("Huffman"), makeHuffmanPanel(workspace_), Qt::BottomDockWidgetArea),
        add("statisticsDock", tr("Statistics"), makeStatisticsPanel(workspace_), Qt::BottomDockWidgetArea),
        add("deploymentDock", tr("Deployment"), makeDeploymentPanel(workspace_), Qt::BottomDockWidgetArea),
        add("bytesDock", tr("Bytes"), makeBytesPanel(workspace_), Qt::BottomDockWidgetArea),
        add("findingsDock", tr("Findings"), makeFindingsPanel(workspace_), Qt::BottomDockWidgetArea)};
    setTabPosition(Qt::BottomDockWidgetArea, QTabWidget::North);
    for (QDockWidget* dock : bottom) {
        // The tab already names it, and the room is better spent on pictures.
        dock->setTitleBarWidget(new QWidget);
        if (dock != bottom[0])
            tabifyDockWidget(bottom[0], dock);
    }
    bottom[0]->raise();
    resizeDocks({structure, formats}, {std::max(330, width() * 25 / 100), std::max(272, width() * 21 / 100)},
                Qt::Horizontal);
    resizeDocks({bottom[0]}, {std::max(150, height() / 5)}, Qt::Vertical);

    connect(&workspace_.targets(), &TargetResults::useChanged, this, [this] {
        if (workspace_.targets().use())
            findChild<QDockWidget*>("deploymentDock")->raise();
    });
    followFile(workspace_, this, [findings = bottom.back()](const Inspection& file) {
        const size_t count = file.document ? file.findings().size() : 0;
        findings->setWindowTitle(count == 0 ? tr("Findings") : tr("Findings (%1)").arg(count));
        if (count != 0 && hasError(file.findings()))
            findings->raise();
    });
}

void MainWindow::showTitle() {
    // "[*]" is Qt's mark for unsaved changes; doubled, it is plain text.
    const QString name = displayName(workspace_.path()).replace("[*]", "[*][*]");
    setWindowTitle(name.isEmpty() ? "Texscope" : name + " – Texscope");
}

void MainWindow::closeEvent(QCloseEvent* event) {
    settings_.setWindow(saveGeometry(), saveState(Settings::kVersion));
    QMainWindow::closeEvent(event);
}

} // namespace texscope
