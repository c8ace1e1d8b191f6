#include "window/file_actions.h"

#include "io/files/files.h"
#include "io/images/images.h"
#include "io/images/source_search.h"
#include "io/images/source_set.h"
#include "io/text/wording.h"
#include "window/commands.h"
#include "window/dialogs.h"
#include "window/file_tabs.h"
#include "workspace/settings.h"
#include "workspace/workspace.h"

#include <QDir>
#include <QDropEvent>
#include <QMainWindow>
#include <QMenu>
#include <QMimeData>
#include <QToolBar>

namespace texscope {
namespace {

/// Of every texture and image that can be opened.
QString filePatterns() {
    const QStringList extensions = textureExtensions() + imageExtensions();
    return "*." + extensions.join(" *.");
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

FileActions::FileActions(QMainWindow& window, Workspace& workspace, FileTabs& tabs, Settings& settings,
                         QToolBar& toolBar, QMenu& menu)
    : QObject(&window), window_(window), workspace_(workspace), tabs_(tabs), settings_(settings) {
    addOpening(toolBar, menu);
    addTabCommands(menu);
    menu.addSeparator();
    addReferences(toolBar, menu);
    menu.addSeparator();
    connect(&workspace, &Workspace::documentChanged, this, [this] {
        if (workspace_.file().document && !isBundled(workspace_.path()))
            settings_.addRecentFile(QFileInfo(workspace_.path()).absoluteFilePath());
    });
    window.setAcceptDrops(true);
    window.installEventFilter(this);
}

void FileActions::addOpening(QToolBar& toolBar, QMenu& menu) {
    toolBar.addAction(addCommand(
        menu,
        {tr("&Open…"), tr("Open a texture, or an image to encode, in a new tab"), QKeySequence::Open, tr("Open…")},
        [this] {
            askForFile(window_, tr("Open Texture"), tr("Textures and images (%1);;All files (*)").arg(filePatterns()),
                       nearbyFile(), [this](const QString& path) { tabs_.open(path); });
        }));
    addCommand(menu,
               {tr("Open Fol&der…"), tr("List the textures in and below a folder"), Qt::CTRL | Qt::SHIFT | Qt::Key_O},
               [this] {
                   askForFolder(window_, tr("Open Folder"), workspace_.path(),
                                [this](const QString& path) { workspace_.folder().open(path); });
               });
    QMenu* recent = &addSubmenu(menu, tr("Open &Recent"));
    recent->setObjectName("recentFiles");
    connect(recent, &QMenu::aboutToShow, this, [this, recent] { listRecentFiles(*recent); });
    addCommand(menu, {tr("Open the &Sample"), tr("A small texture with its source")}, [this] { openSample(); });
    QAction* encode = addCommand(
        menu, {tr("Encode the Source"), tr("Open the reference image in a tab of its own, with every codec")},
        [this] { tabs_.open(workspace_.sourcePath(0)); });
    encode->setEnabled(false);
    connect(&workspace_, &Workspace::surfaceChanged, encode, [this, encode] {
        encode->setEnabled(!workspace_.isEncoding() && workspace_.source() != nullptr && workspace_.source()->image);
    });
    addCommand(menu, {tr("Re&load"), tr("Read the texture and its source again"), Qt::Key_F5},
               [this] { workspace_.reload(); });
}

void FileActions::addTabCommands(QMenu& menu) {
    addCommand(menu, {tr("&Next Tab"), tr("Show the next open texture"), Qt::CTRL | Qt::Key_Tab},
               [this] { tabs_.step(1); });
    addCommand(menu,
               {tr("Previous Tab"), tr("Show the open texture before this one"), Qt::CTRL | Qt::SHIFT | Qt::Key_Tab},
               [this] { tabs_.step(-1); });
    addCommand(menu, {tr("Close &Tab"), tr("Close this texture"), Qt::CTRL | Qt::Key_W},
               [this] { tabs_.close(tabs_.currentIndex()); });
}

void FileActions::addReferences(QToolBar& toolBar, QMenu& menu) {
    QAction* source = addCommand(
        menu,
        {tr("Choose Re&ference…"), tr("Choose the source image, or another texture, that formats are held against"),
         Qt::CTRL | Qt::Key_R, tr("Reference…")},
        [this] {
            askForFiles(window_, tr("Choose the Reference, or One for Each Face, Layer or Frame"),
                        tr("Images and textures (%1);;All files (*)").arg(filePatterns()), nearbyFile(),
                        [this](const QStringList& paths) { workspace_.setSources(inImageOrder(paths)); });
        });
    toolBar.addAction(source);
    QAction* offered = addCommand(
        menu, {tr("&Use the Image of the Same Name"), tr("Take the image beside the texture as its source"), Qt::Key_U},
        [this] { workspace_.setSources(workspace_.offeredSources()); });
    QAction* noSource = addCommand(menu, {tr("Use the File's Own Decode"), tr("Show only what transcoding loses")},
                                   [this] { workspace_.setSources({}); });
    const auto update = [this, source, offered, noSource] {
        source->setEnabled(!workspace_.path().isEmpty() && !workspace_.isEncoding());
        offered->setEnabled(!workspace_.offeredSources().isEmpty());
        noSource->setEnabled(!workspace_.sourcePaths().isEmpty() && !workspace_.isEncoding());
    };
    connect(&workspace_, &Workspace::surfaceChanged, this, update);
    update();
}

void FileActions::openAny(const QStringList& paths, const QStringList& references) {
    QStringList textures;
    QStringList images;
    for (const QString& path : paths) {
        if (QFileInfo(path).isDir())
            workspace_.folder().open(path);
        else
            (isPlainImage(path) ? images : textures) << path;
    }
    const auto sourcesOf = [&](const QString& texture) {
        if (!references.isEmpty() || images.size() == 1)
            return references.isEmpty() ? images : references;
        if (const auto twin = std::ranges::find(images, pairingName(texture), pairingName); twin != images.end())
            return QStringList{*twin};
        return textures.size() == 1 ? inImageOrder(images) : QStringList();
    };
    for (const QString& texture : textures)
        tabs_.add(texture, sourcesOf(texture));
    const Document* shown = workspace_.isEncoding() ? nullptr : workspace_.file().document.get();
    if (!textures.isEmpty())
        tabs_.open(textures[0]);
    else if (!images.isEmpty() && shown != nullptr && shown->container != ContainerKind::Unknown)
        workspace_.setSources(shown->images > 1 ? inImageOrder(images) : images.first(1));
    else if (!images.isEmpty()) {
        for (const QString& image : images)
            tabs_.add(image);
        tabs_.open(images[0]);
    }
}

void FileActions::openSample() {
    tabs_.open(":/samples/emblem.ktx2", {":/samples/emblem.png"});
}

QString FileActions::nearbyFile() const {
    const bool hasOwnFile = !isBundled(workspace_.path()) && !workspace_.path().isEmpty();
    return hasOwnFile ? workspace_.path() : settings_.recentFiles().value(0);
}

void FileActions::listRecentFiles(QMenu& menu) {
    menu.clear();
    const QStringList paths = settings_.recentFiles();
    for (const QString& path : paths)
        menu.addAction(toQt(displayText(QDir::toNativeSeparators(path))).replace('&', "&&"), this,
                       [this, path] { tabs_.open(path); })
            ->setToolTip(tr("Open it again"));
    menu.addSeparator();
    addCommand(menu, {tr("Clear the List"), tr("Forget these files")}, [this] {
        settings_.clearRecentFiles();
    })->setEnabled(!paths.isEmpty());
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
