#include "window/docks.h"

#include "core/finding_list.h"
#include "io/text/wording.h"
#include "panels/follow.h"
#include "panels/panels.h"
#include "window/commands.h"
#include "window/file_tabs.h"

#include <QBoxLayout>
#include <QDockWidget>
#include <QMainWindow>

namespace texscope {
namespace {

/// Without a layout its size hint would be invalid, and not zero.
QWidget* emptyBar() {
    auto* bar = new QWidget;
    (new QHBoxLayout(bar))->setContentsMargins({});
    return bar;
}

void raiseAsNeeded(QMainWindow& window, Workspace& workspace) {
    const auto dock = [&window](const char* name) { return window.findChild<QDockWidget*>(name); };
    QObject::connect(&workspace.targets(), &TargetResults::showsDevicesChanged, dock("deploymentDock"),
                     [&workspace, dock] {
                         if (workspace.targets().showsDevices())
                             dock("deploymentDock")->raise();
                     });
    QObject::connect(&workspace, &Workspace::focusChanged, dock("blockDock"), [&workspace, dock] {
        constexpr std::array<const char*, 4> kNames = {nullptr, "blockDock", "codebooksDock", "bytesDock"};
        if (const char* name = kNames[static_cast<size_t>(workspace.focus().panel)])
            dock(name)->raise();
    });
    QObject::connect(
        &workspace.folder(), &FolderScan::opened, dock("folderDock"),
        [&window, folder = dock("folderDock")] {
            folder->show();
            folder->raise();
            window.resizeDocks({folder}, {std::max(folder->width(), window.width() * 42 / 100)}, Qt::Horizontal);
        },
        Qt::QueuedConnection);
    QObject::connect(
        &workspace, &Workspace::opened, &window,
        [&workspace, dock] {
            for (QDockWidget* encoding : {dock("encodeDock"), dock("rateDock")}) {
                encoding->setVisible(workspace.isEncoding());
                if (workspace.isEncoding())
                    encoding->raise();
            }
        },
        Qt::QueuedConnection);
    // A window that is not shown yet forgets which dock was raised.

    followFile(workspace, dock("findingsDock"), [findings = dock("findingsDock")](const Inspection& file) {
        const size_t count = file.document ? file.findings().size() : 0;
        findings->setWindowTitle(count == 0 ? tr("Findings") : tr("Findings (%1)").arg(count));
        if (count != 0 && hasError(file.findings()))
            findings->raise();
    });
}

void addLayoutCommands(QMainWindow& window, QMenu& menu) {
    menu.addSeparator();
    addCommand(menu, {tr("&Only Pictures"), tr("Hide all panels, or bring them back"), Qt::Key_F11},
               [&window, before = QByteArray()]() mutable {
                   if (!before.isEmpty()) {
                       window.restoreState(std::exchange(before, {}));
                       return;
                   }
                   before = window.saveState();
                   for (QDockWidget* dock : window.findChildren<QDockWidget*>())
                       dock->hide();
               });
    addCommand(menu, {tr("&Reset the Layout"), tr("Put every panel back in its usual place")},
               [&window, usual = window.saveState()] { window.restoreState(usual); });
}

} // namespace

void addDocks(QMainWindow& window, Workspace& workspace, FileTabs& tabs, QAction& saveEncoded, QMenu& menu) {
    std::map<Qt::DockWidgetArea, QDockWidget*> firsts;
    const auto add = [&](const char* name, const QString& title, const QString& toolTip, QWidget* panel,
                         Qt::DockWidgetArea area = Qt::BottomDockWidgetArea) {
        auto* dock = new QDockWidget(title, &window);
        dock->setObjectName(name);
        dock->setWidget(panel);
        window.addDockWidget(area, dock);
        if (const auto [first, isFirst] = firsts.emplace(area, dock); !isFirst)
            window.tabifyDockWidget(first->second, dock);
        // The tab already names it, and the room is better spent on pictures.
        if (area == Qt::BottomDockWidgetArea)
            dock->setTitleBarWidget(emptyBar());
        dock->toggleViewAction()->setToolTip(toolTip);
        menu.addAction(dock->toggleViewAction());
        return dock;
    };
    QDockWidget* structure = add("structureDock", tr("Structure"), tr("Every stored field"),
                                 makeStructurePanel(workspace), Qt::LeftDockWidgetArea);
    add("folderDock", tr("Folder"), tr("The textures of a folder"),
        makeFolderPanel(workspace, [&tabs](const QString& path) { tabs.preview(path); }), Qt::LeftDockWidgetArea)
        ->hide();
    QDockWidget* formats = add("formatsDock", tr("Formats"), tr("Each format's scores and memory"),
                               makeFormatsPanel(workspace), Qt::RightDockWidgetArea);
    add("encodeDock", tr("Encode"), tr("Codecs and their settings, for a plain image"),
        makeEncodePanel(workspace, saveEncoded), Qt::RightDockWidgetArea)
        ->hide();
    QDockWidget* slices =
        add("slicesDock", tr("Slices"), tr("Each slice's place, size and checksum"), makeSlicesPanel(workspace));
    add("blockDock", tr("Block"), tr("One block in every format, with its fields and bits"), makeBlockPanel(workspace));
    add("errorsDock", tr("Errors"), tr("How many texels err by how much"), makeErrorsPanel(workspace));
    add("codebooksDock", tr("Codebooks"), tr("Endpoints and selectors, and the blocks that use them"),
        makeCodebooksPanel(workspace));
    add("huffmanDock", tr("Huffman"), tr("Each table against its entropy"), makeHuffmanPanel(workspace));
    add("statisticsDock", tr("Statistics"), tr("Where the bytes go"), makeStatisticsPanel(workspace));
    add("deploymentDock", tr("Deployment"), tr("What each kind of device should get"), makeDeploymentPanel(workspace));
    add("bytesDock", tr("Bytes"), tr("The file in hexadecimal"), makeBytesPanel(workspace));
    add("findingsDock", tr("Findings"), tr("What is wrong with the file"), makeFindingsPanel(workspace));
    add("rateDock", tr("Size and Quality"), tr("What each codec gives at each quality, for a plain image"),
        makeRatePanel(workspace))
        ->hide();
    window.setTabPosition(Qt::BottomDockWidgetArea, QTabWidget::North);
    slices->raise();
    window.resizeDocks({structure, formats},
                       {std::max(330, window.width() * 25 / 100), std::max(272, window.width() * 21 / 100)},
                       Qt::Horizontal);
    window.resizeDocks({slices}, {std::max(150, window.height() / 5)}, Qt::Vertical);
    raiseAsNeeded(window, workspace);

    addLayoutCommands(window, menu);
}

} // namespace texscope
