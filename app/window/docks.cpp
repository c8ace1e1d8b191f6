#include "window/docks.h"

#include "core/finding_list.h"
#include "io/text/wording.h"
#include "panels/follow.h"
#include "panels/panels.h"
#include "window/commands.h"
#include "workspace/folder_scan.h"
#include "workspace/tab_list.h"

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

QDockWidget* dockNamed(const QMainWindow& window, const char* name) {
    return window.findChild<QDockWidget*>(name);
}

void raiseDockOf(const QMainWindow& window, Focus::Panel panel) {
    switch (panel) {
    case Focus::Panel::None:
        return;
    case Focus::Panel::Block:
        return dockNamed(window, "blockDock")->raise();
    case Focus::Panel::Codebooks:
        return dockNamed(window, "codebooksDock")->raise();
    case Focus::Panel::Hex:
        return dockNamed(window, "bytesDock")->raise();
    }
}

void raiseAsNeeded(QMainWindow& window, const CurrentModels& models) {
    QDockWidget* deployment = dockNamed(window, "deploymentDock");
    models.targets.follow({&TargetResults::showsDevicesChanged}, deployment, [deployment, targets = models.targets] {
        if (targets->showsDevices())
            deployment->raise();
    });
    models.selection.on(&Selection::focusChanged, &window,
                        [&window, selection = models.selection] { raiseDockOf(window, selection->focus().panel); });
    QDockWidget* findings = dockNamed(window, "findingsDock");
    followInspection(models.file, findings, [findings](const Inspection& file) {
        const size_t count = file.document ? file.findings().size() : 0;
        findings->setWindowTitle(count == 0 ? tr("Findings") : tr("Findings (%1)").arg(count));
        if (count != 0 && hasError(file.findings()))
            findings->raise();
    });
}

/// Files on the command line open before the window is shown, and a window that is not shown yet forgets which dock
/// was raised. So these docks wait for the event loop.
void showAsNeeded(QMainWindow& window, const Current<OpenTexture>& texture, const FolderScan& scan) {
    const auto showFolder = [&window] {
        QDockWidget* folder = dockNamed(window, "folderDock");
        folder->show();
        folder->raise();
        window.resizeDocks({folder}, {std::max(folder->width(), window.width() * 42 / 100)}, Qt::Horizontal);
    };
    QObject::connect(&scan, &FolderScan::opened, &window, showFolder, Qt::QueuedConnection);

    const auto showEncoding = [&window, texture] {
        for (QDockWidget* dock : {dockNamed(window, "encodeDock"), dockNamed(window, "rateDock")}) {
            dock->setVisible(texture->isEncoding());
            if (texture->isEncoding())
                dock->raise();
        }
    };
    texture.onSwitch(
        &window, [&window, showEncoding] { QMetaObject::invokeMethod(&window, showEncoding, Qt::QueuedConnection); });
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

void addDocks(QMainWindow& window, TabList& tabs, const FolderScan& folder, QAction& saveEncoded, QMenu& menu) {
    const CurrentModels models = tabs.currentModels();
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
                                 makeStructurePanel(models.file, models.selection), Qt::LeftDockWidgetArea);
    add("folderDock", tr("Folder"), tr("The textures of a folder"),
        makeFolderPanel(folder, [&tabs](const QString& path) { tabs.preview(path); }), Qt::LeftDockWidgetArea)
        ->hide();
    QDockWidget* formats = add("formatsDock", tr("Formats"), tr("Each format's scores and memory"),
                               makeFormatsPanel(models.targets), Qt::RightDockWidgetArea);
    add("encodeDock", tr("Encode"), tr("Codecs and their settings, for a plain image"),
        makeEncodePanel(models.encodings, saveEncoded), Qt::RightDockWidgetArea)
        ->hide();
    QDockWidget* slices = add("slicesDock", tr("Slices"), tr("Each slice's place, size and checksum"),
                              makeSlicesPanel(models.file, models.selection));
    add("blockDock", tr("Block"), tr("One block in every format, with its fields and bits"),
        makeBlockPanel(models.inspector, models.targets, models.selection, models.view));
    add("errorsDock", tr("Errors"), tr("How many texels have an error of each size"), makeErrorsPanel(models.targets));
    add("codebooksDock", tr("Codebooks"), tr("Endpoints and selectors, and the blocks that use them"),
        makeCodebooksPanel(models.file, models.selection));
    add("huffmanDock", tr("Huffman"), tr("Each table against its entropy"), makeHuffmanPanel(models.file));
    add("statisticsDock", tr("Statistics"), tr("Where the bytes go"), makeStatisticsPanel(models.file));
    add("deploymentDock", tr("Deployment"), tr("What each kind of device should get"),
        makeDeploymentPanel(models.targets));
    add("bytesDock", tr("Bytes"), tr("The file in hexadecimal"), makeBytesPanel(models.file, models.selection));
    add("findingsDock", tr("Findings"), tr("What is wrong with the file"),
        makeFindingsPanel(models.file, models.selection));
    add("rateDock", tr("Size and Quality"), tr("What each codec gives at each quality, for a plain image"),
        makeRatePanel(models.encodings))
        ->hide();
    window.setTabPosition(Qt::BottomDockWidgetArea, QTabWidget::North);
    slices->raise();
    window.resizeDocks({structure, formats},
                       {std::max(330, window.width() * 25 / 100), std::max(272, window.width() * 21 / 100)},
                       Qt::Horizontal);
    window.resizeDocks({slices}, {std::max(150, window.height() / 5)}, Qt::Vertical);
    raiseAsNeeded(window, models);
    showAsNeeded(window, models.texture, folder);
    addLayoutCommands(window, menu);
}

} // namespace texscope
