#include "window/export_actions.h"

#include "core/text.h"
#include "io/images/write_png.h"
#include "io/reports/finding_report.h"
#include "io/reports/route_report.h"
#include "io/reports/table_export.h"
#include "io/text/wording.h"
#include "viewport/notices.h"
#include "viewport/viewport.h"
#include "window/commands.h"
#include "window/dialogs.h"
#include "window/file_tabs.h"
#include "workspace/workspace.h"

#include <QClipboard>
#include <QDir>
#include <QGuiApplication>

namespace texscope {
namespace {

auto textWriter(std::string text) {
    return [text = std::move(text)](const Destination& destination, Progress&) {
        return writeBytes(destination, asBytes(text));
    };
}

} // namespace

ExportActions::ExportActions(Workspace& workspace, Viewport& viewport, const FileTabs& tabs, WriteQueue& writes,
                             QMenu& menu)
    : QObject(&menu), workspace_(workspace), viewport_(viewport), tabs_(tabs), writes_(writes) {
    const auto beside = [this](const char* suffix) { return siblingPath(workspace_.path(), suffix); };
    const QList<QAction*> ofFile = {
        addCommand(menu, {tr("Cop&y View"), tr("Copy the tiles as an image"), QKeySequence::Copy},
                   [this] { QGuiApplication::clipboard()->setImage(viewport_.grab().toImage()); }),
        addCommand(menu, {tr("Save &View…"), tr("Save the tiles as a PNG image"), Qt::CTRL | Qt::SHIFT | Qt::Key_S},
                   [this, beside] {
                       save(tr("Save the View"), tr("PNG images (*.png)"), beside("-view.png"), [this] {
                           return [image = viewport_.grab().toImage()](const Destination& destination, Progress&) {
                               return writePng(destination, image);
                           };
                       });
                   }),
        addCommand(menu,
                   {tr("&Export Report…"),
                    tr("One HTML page with the view, the scores, the findings and the statistics"),
                    Qt::CTRL | Qt::Key_E},
                   [this, beside] {
                       save(tr("Export a Report"), tr("Web pages (*.html)"), beside(".html"),
                            [this] { return textWriter(report()); });
                   }),
        addCommand(menu, {tr("Export Scores as CSV…"), tr("Each format's figures, for a spreadsheet")}, [this, beside] {
            save(tr("Export the Scores"), tr("CSV (*.csv)"), beside(".csv"),
                 [this] { return textWriter(toCsv(formatsTable())); });
        })};
    QAction* ofFolder = addCommand(
        menu, {tr("Export Folder as CSV…"), tr("The list of the folder's textures, for a spreadsheet")}, [this] {
            save(tr("Export the Folder's List"), tr("CSV (*.csv)"),
                 QDir(workspace_.folder().folder()).filePath("textures.csv"),
                 [this] { return textWriter(toCsv(workspace_.folder().table())); });
        });
    const auto update = [this, ofFile, ofFolder] {
        for (QAction* action : ofFile)
            action->setEnabled(workspace_.file().document != nullptr);
        ofFolder->setEnabled(!workspace_.folder().folder().isEmpty());
    };
    connect(&workspace, &Workspace::documentChanged, this, update);
    connect(&workspace.folder(), &FolderScan::opened, this, update);
    update();
}

void ExportActions::save(const QString& title, const QString& filter, const QString& proposal,
                         const std::function<Writer()>& prepare) {
    const auto write = [this, prepare, asked = prepare(),
                        subject = workspace_.targets().sharedSubject()](const QString& path) {
        // While the name is chosen, a video plays on and a file may be read again: then what was in view is written.
        // If the surface is still the same, all that has changed is that more of its results have come in.
        const bool isSameSurface = subject == workspace_.targets().sharedSubject();
        writes_.write({path, tabs_.inputs()}, isSameSurface ? prepare() : asked);
    };
    askWhereToSave(*viewport_.window(), title, filter, proposal, write);
}

Table ExportActions::formatsTable() const {
    std::vector<TargetFigures> figures;
    for (const TargetResult& result : workspace_.targets().all()) {
        if (result.figures.unavailable.empty() && workspace_.targets().subject() != nullptr)
            figures.push_back(result.figures);
    }
    return figuresTable(std::move(figures));
}

std::string ExportActions::report() const {
    const Inspection& file = workspace_.file();
    HtmlReport page(displayName(workspace_.path()));
    if (!file.document)
        return page.page();
    page.addText(toQt(summarize(*file.document)));
    // The selection may be ahead of the surface that has been scored.
    if (const Subject* subject = workspace_.targets().subject())
        page.addText(tr("Scores are of %1, mip %2. ")
                         .arg(toQt(subject->document->imageName(subject->image)), QString::number(subject->level)) +
                     referenceText(workspace_));
    if (const Subject* subject = workspace_.targets().subject())
        page.addText(toQt(describeUse(subject->reference)) + '.');
    page.addText(noticeText(workspace_));
    page.addImage(viewport_.grab().toImage(), tr("The tiles"));
    page.addTable(tr("Formats"), withoutEmptyColumns(formatsTable()));
    page.addTable(tr("Deployment"), routesTable(workspace_.targets().routeFigures()));
    page.addTable(tr("Findings"), findingsTable(file));
    page.addTable(tr("Where the bytes go"), byteSharesTable(file));
    page.addTable(tr("Codebooks"), codebooksTable(file));
    page.addTable(tr("Huffman tables"), huffmanTable(file));
    page.addTable(tr("UASTC modes"), uastcModesTable(file));
    page.addTable(tr("Commands"), commandsTable(file));
    page.addTable(tr("Slices"), slicesTable(file));
    return page.page();
}

} // namespace texscope
