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
#include "workspace/folder_scan.h"
#include "workspace/tab_list.h"

#include <QClipboard>
#include <QDir>
#include <QGuiApplication>
#include <QPointer>

namespace texscope {
namespace {

auto textWriter(std::string text) {
    return [text = std::move(text)](const Destination& destination, Progress&) {
        return writeBytes(destination, asBytes(text));
    };
}

auto pngWriter(QImage image) {
    return
        [image = std::move(image)](const Destination& destination, Progress&) { return writePng(destination, image); };
}

} // namespace

ExportActions::ExportActions(const TabList& tabs, const FolderScan& folder, Viewport& viewport, WriteQueue& writes,
                             QMenu& menu)
    : QObject(&menu), texture_(tabs.currentModels().texture), viewport_(viewport), tabs_(tabs), writes_(writes) {
    addTextureExports(menu);
    addFolderExport(folder, menu);
}

void ExportActions::addTextureExports(QMenu& menu) {
    const auto add = [&](const Command& command, const std::function<void()>& run) {
        QAction* action = addCommand(menu, command, run);
        texture_.follow({&OpenTexture::changed}, action,
                        [this, action] { action->setEnabled(texture_->file().document() != nullptr); });
    };
    const auto beside = [this](const char* suffix) { return siblingPath(texture_->file().path(), suffix); };
    add({tr("Cop&y View"), tr("Copy the tiles as an image"), QKeySequence::Copy},
        [this] { QGuiApplication::clipboard()->setImage(viewport_.grab().toImage()); });
    add({tr("Save &View…"), tr("Save the tiles as a PNG image"), Qt::CTRL | Qt::SHIFT | Qt::Key_S}, [this, beside] {
        save(tr("Save the View"), tr("PNG images (*.png)"), beside("-view.png"),
             [this] { return pngWriter(viewport_.grab().toImage()); });
    });
    add({tr("&Export Report…"), tr("One HTML page with the view, the scores, the findings and the statistics"),
         Qt::CTRL | Qt::Key_E},
        [this, beside] {
            save(tr("Export a Report"), tr("Web pages (*.html)"), beside(".html"),
                 [this] { return textWriter(report()); });
        });
    add({tr("Export Scores as CSV…"), tr("Each format's figures, for a spreadsheet")}, [this, beside] {
        save(tr("Export the Scores"), tr("CSV (*.csv)"), beside(".csv"),
             [this] { return textWriter(toCsv(formatsTable())); });
    });
}

void ExportActions::addFolderExport(const FolderScan& folder, QMenu& menu) {
    const Command command{tr("Export Folder as CSV…"), tr("The list of the folder's textures, for a spreadsheet")};
    QAction* action = addCommand(menu, command, [this, &folder] {
        save(tr("Export the Folder's List"), tr("CSV (*.csv)"), QDir(folder.folder()).filePath("textures.csv"),
             [&folder] { return textWriter(toCsv(folder.table())); });
    });
    action->setEnabled(false);
    connect(&folder, &FolderScan::opened, action, [action] { action->setEnabled(true); });
}

void ExportActions::save(const QString& title, const QString& filter, const QString& proposal,
                         const std::function<Writer()>& prepare) {
    const Writer asAsked = prepare();
    const QPointer<OpenTexture> texture = &*texture_;
    const std::shared_ptr<const PreparedSurface> surface = texture->targets().sharedSurface();
    const auto write = [this, prepare, asAsked, texture, surface](const QString& path) {
        // While the name is chosen, a video plays on and a file may be read again: then what was in view is written.
        // If the surface is still the same, all that has changed is that more of its results have come in.
        const bool isSameSurface = texture == &*texture_ && surface == texture->targets().sharedSurface();
        writes_.write({path, tabs_.inputs()}, isSameSurface ? prepare() : asAsked);
    };
    askWhereToSave(*viewport_.window(), title, filter, proposal, write);
}

Table ExportActions::formatsTable() const {
    std::vector<TargetFigures> figures;
    for (const TargetResult& result : texture_->targets().all()) {
        if (result.figures.unavailable.empty() && texture_->targets().surface() != nullptr)
            figures.push_back(result.figures);
    }
    return figuresTable(std::move(figures));
}

std::string ExportActions::report() const {
    const Inspection& file = texture_->file().inspection();
    HtmlReport page(displayName(texture_->file().path()));
    if (!file.document)
        return page.page();
    page.addText(toQt(summarize(*file.document)));
    // The selection may be ahead of the surface that has been scored.
    if (const PreparedSurface* surface = texture_->targets().surface()) {
        page.addText(tr("Scores are of %1, mip %2. ")
                         .arg(toQt(surface->document->imageName(surface->image)), QString::number(surface->level)) +
                     referenceText(*texture_, tabs_.current().view().display()));
        page.addText(toQt(describeUse(surface->reference)) + '.');
    }
    page.addText(noticeText(*texture_));
    page.addImage(viewport_.grab().toImage(), tr("The tiles"));
    page.addTable(tr("Formats"), withoutEmptyColumns(formatsTable()));
    page.addTable(tr("Deployment"), routesTable(texture_->targets().routeFigures()));
    page.addTable(tr("Findings"), findingsTable(file));
    page.addTable(tr("Where the bytes go"), byteSharesTable(file));
    page.addTable(tr("Codebooks"), codebooksTable(file));
    page.addTable(tr("Huffman tables"), huffmanTable(file));
    page.addTable(tr("UASTC modes"), uastcModesTable(file));
    page.addTable(tr("Commands"), commandsTable(file));
    for (size_t i = 0; i < file.statistics().tallies.size(); ++i)
        page.addTable(toQt(file.statistics().tallies[i].name), tallyTable(file, i));
    page.addTable(tr("Slices"), slicesTable(file));
    return page.page();
}

} // namespace texscope
