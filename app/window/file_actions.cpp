#include "window/file_actions.h"

#include "io/files/files.h"
#include "io/images/images.h"
#include "io/images/source_search.h"
#include "io/images/source_set.h"
#include "io/text/wording.h"
#include "window/commands.h"
#include "window/dialogs.h"
#include "workspace/folder_scan.h"
#include "workspace/settings.h"
#include "workspace/tab_list.h"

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

/// Which of the images that were opened along with `textureCount` textures are the sources of this one.
QStringList sourcesAmong(const QStringList& images, const QString& texture, qsizetype textureCount) {
    if (images.size() == 1)
        return images;
    if (const auto namesake = std::ranges::find(images, pairingName(texture), pairingName); namesake != images.end())
        return {*namesake};
    return textureCount == 1 ? inImageOrder(images) : QStringList();
}

} // namespace

FileActions::FileActions(QMainWindow& window, TabList& tabs, FolderScan& folder, Settings& settings, QToolBar& toolBar,
                         QMenu& menu)
    : QObject(&window), window_(window), tabs_(tabs), texture_(tabs.currentModels().texture), folder_(folder),
      settings_(settings) {
    addOpening(toolBar, menu);
    addTabCommands(menu);
    menu.addSeparator();
    addReferences(toolBar, menu);
    menu.addSeparator();
    tabs.currentModels().file.on(&DocumentModel::documentChanged, this, [this] {
        if (texture_->file().document() && !isBundled(texture_->file().path()))
            settings_.addRecentFile(QFileInfo(texture_->file().path()).absoluteFilePath());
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
                   askForFolder(window_, tr("Open Folder"), texture_->file().path(),
                                [this](const QString& path) { folder_.open(path); });
               });
    QMenu* recent = &addSubmenu(menu, tr("Open &Recent"));
    recent->setObjectName("recentFiles");
    connect(recent, &QMenu::aboutToShow, this, [this, recent] { listRecentFiles(*recent); });
    addCommand(menu, {tr("Open the &Sample"), tr("A small texture with its source")}, [this] { openSample(); });
    QAction* encode = addCommand(
        menu, {tr("Encode the Source"), tr("Open the reference image in a tab of its own, with every codec")},
        [this] { tabs_.open(texture_->sources().pathOf(0)); });
    texture_.follow({&OpenTexture::changed}, encode, [this, encode] {
        const Source* source = texture_->sources().source();
        encode->setEnabled(!texture_->isEncoding() && source != nullptr && source->image);
    });
    addCommand(menu, {tr("Re&load"), tr("Read the texture and its source again"), Qt::Key_F5},
               [this] { texture_->reload(); });
}

void FileActions::addTabCommands(QMenu& menu) {
    addCommand(menu, {tr("&Next Tab"), tr("Show the next open texture"), Qt::CTRL | Qt::Key_Tab},
               [this] { showNeighbourTab(1); });
    addCommand(menu,
               {tr("Previous Tab"), tr("Show the open texture before this one"), Qt::CTRL | Qt::SHIFT | Qt::Key_Tab},
               [this] { showNeighbourTab(-1); });
    addCommand(menu, {tr("Close &Tab"), tr("Close this texture"), Qt::CTRL | Qt::Key_W},
               [this] { tabs_.close(tabs_.currentIndex()); });
}

void FileActions::addReferences(QToolBar& toolBar, QMenu& menu) {
    QAction* source = addCommand(
        menu,
        {tr("Choose Re&ference…"), tr("Choose the source image, or another texture, that formats are compared with"),
         Qt::CTRL | Qt::Key_R, tr("Reference…")},
        [this] {
            askForFiles(window_, tr("Choose the Reference, or One for Each Face, Layer or Frame"),
                        tr("Images and textures (%1);;All files (*)").arg(filePatterns()), nearbyFile(),
                        [this](const QStringList& paths) { texture_->setSources(inImageOrder(paths)); });
        });
    toolBar.addAction(source);
    QAction* offered = addCommand(
        menu, {tr("&Use the Image of the Same Name"), tr("Take the image beside the texture as its source"), Qt::Key_U},
        [this] { texture_->setSources(texture_->sources().offeredPaths()); });
    QAction* noSource = addCommand(menu, {tr("Use the File's Own Decode"), tr("Show only what transcoding loses")},
                                   [this] { texture_->setSources({}); });
    const auto update = [this, source, offered, noSource] {
        source->setEnabled(!texture_->file().path().isEmpty() && !texture_->isEncoding());
        offered->setEnabled(!texture_->sources().offeredPaths().isEmpty());
        noSource->setEnabled(!texture_->sources().paths().isEmpty() && !texture_->isEncoding());
    };
    texture_.follow({&OpenTexture::changed}, this, update);
}

void FileActions::openAny(const QStringList& paths, const QStringList& references) {
    QStringList textures;
    QStringList images;
    for (const QString& path : paths) {
        if (QFileInfo(path).isDir())
            folder_.open(path);
        else
            (isPlainImage(path) ? images : textures) << path;
    }
    if (textures.isEmpty())
        return openImages(images);
    for (const QString& texture : textures)
        tabs_.add(texture, references.isEmpty() ? sourcesAmong(images, texture, textures.size()) : references);
    tabs_.open(textures[0]);
}

void FileActions::openImages(const QStringList& images) {
    if (images.isEmpty())
        return;
    const Document* shown = texture_->isEncoding() ? nullptr : texture_->file().document().get();
    if (shown != nullptr && shown->container != ContainerKind::Unknown)
        return texture_->setSources(shown->images > 1 ? inImageOrder(images) : images.first(1));
    for (const QString& image : images)
        tabs_.add(image);
    tabs_.open(images[0]);
}

void FileActions::showNeighbourTab(int direction) {
    if (tabs_.count() > 0)
        tabs_.show((tabs_.currentIndex() + direction + tabs_.count()) % tabs_.count());
}

void FileActions::openSample() {
    tabs_.open(":/samples/emblem.ktx2", {":/samples/emblem.png"});
}

QString FileActions::nearbyFile() const {
    const bool hasOwnFile = !isBundled(texture_->file().path()) && !texture_->file().path().isEmpty();
    return hasOwnFile ? texture_->file().path() : settings_.recentFiles().value(0);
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
