#include "window/file_actions.h"

#include "io/files.h"
#include "io/wording.h"
#include "window/dialogs.h"
#include "workspace/settings.h"
#include "workspace/workspace.h"

#include <QDir>
#include <QDropEvent>
#include <QImageReader>
#include <QMainWindow>
#include <QMenu>
#include <QMimeData>
#include <QToolBar>

namespace texscope {
namespace {

QString imageFilter() {
    QStringList patterns;
    for (const QByteArray& format : QImageReader::supportedImageFormats())
        patterns << "*." + format;
    return QObject::tr("Images (%1);;All files (*)").arg(patterns.join(' '));
}

QStringList localFiles(const QMimeData& data) {
    QStringList paths;
    for (const QUrl& url : data.urls()) {
        if (url.isLocalFile())
            paths << url.toLocalFile();
    }
    return paths;
}

} // namespace

FileActions::FileActions(QMainWindow& window, Workspace& workspace, Settings& settings, QToolBar& toolBar, QMenu& menu)
    : QObject(&window), window_(window), workspace_(workspace), settings_(settings) {
    QAction* open = menu.addAction(tr("&Open…"), QKeySequence::Open, this, [this] {
        ask(tr("Open Texture"), tr("Textures (*.basis *.ktx2 *.crn);;All files (*)"),
            [this](const QString& path) { workspace_.open(path); });
    });
    open->setToolTip(tr("Open a .basis, KTX2 or CRN file"));
    QMenu* recent = menu.addMenu(tr("Open &Recent"));
    recent->setObjectName("recentFiles");
    connect(recent, &QMenu::aboutToShow, this, [this, recent] { listRecentFiles(*recent); });
    menu.addAction(tr("Open the &Sample"), this, &FileActions::openSample);
    menu.addAction(tr("Re&load"), Qt::Key_F5, &workspace, &Workspace::reload);
    menu.addSeparator();
    QAction* source = menu.addAction(tr("Choose Re&ference…"), Qt::CTRL | Qt::Key_R, this, [this] {
        ask(tr("Choose the Source Image"), imageFilter(), [this](const QString& path) { workspace_.setSource(path); });
    });
    source->setIconText(tr("Reference…"));
    source->setToolTip(tr("Choose the source image that formats are held against"));
    QAction* noSource = menu.addAction(tr("Use the File's Own &Decode"), this, [this] { workspace_.setSource({}); });
    menu.addSeparator();

    open->setIconText(tr("Open…"));
    toolBar.addActions({open, source});

    const auto update = [this, source, noSource] {
        source->setEnabled(!workspace_.path().isEmpty());
        noSource->setEnabled(!workspace_.sourcePath().isEmpty());
    };
    connect(&workspace, &Workspace::surfaceChanged, this, update);
    update();
    connect(&workspace, &Workspace::documentChanged, this, [this] {
        if (workspace_.file().document && !isBundled(workspace_.path()))
            settings_.addRecentFile(QFileInfo(workspace_.path()).absoluteFilePath());
    });
    window.setAcceptDrops(true);
    window.installEventFilter(this);
}

void FileActions::openAny(const QStringList& paths) {
    QString texture;
    QString source;
    for (const QString& path : paths) {
        QString& slot = isPlainImage(path) ? source : texture;
        slot = slot.isEmpty() ? path : slot;
    }
    if (!texture.isEmpty())
        workspace_.open(texture, source);
    else if (workspace_.file().document && !workspace_.file().document->container.empty())
        workspace_.setSource(source);
    else if (!source.isEmpty())
        workspace_.open(source); // Which explains that an image is no texture.
}

void FileActions::openSample() {
    workspace_.open(":/samples/emblem.ktx2", ":/samples/emblem.png");
}

void FileActions::ask(const QString& title, const QString& filter, const std::function<void(const QString&)>& use) {
    const bool hasOwnFile = !isBundled(workspace_.path()) && !workspace_.path().isEmpty();
    askForFile(window_, title, filter, hasOwnFile ? workspace_.path() : settings_.recentFiles().value(0), use);
}

void FileActions::listRecentFiles(QMenu& menu) {
    menu.clear();
    const QStringList paths = settings_.recentFiles();
    for (const QString& path : paths)
        menu.addAction(toQt(displayText(QDir::toNativeSeparators(path))).replace('&', "&&"), this,
                       [this, path] { workspace_.open(path); });
    menu.addSeparator();
    menu.addAction(tr("Clear the List"), this, [this] { settings_.clearRecentFiles(); })->setEnabled(!paths.isEmpty());
}

bool FileActions::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() != QEvent::DragEnter && event->type() != QEvent::Drop)
        return false;
    auto& drop = *static_cast<QDropEvent*>(event);
    const QStringList paths = localFiles(*drop.mimeData());
    if (paths.isEmpty())
        return false;
    // Accepting a move would let the file manager delete the original.
    drop.setDropAction(Qt::CopyAction);
    drop.accept();
    if (event->type() == QEvent::Drop)
        openAny(paths);
    return true;
}

} // namespace texscope
