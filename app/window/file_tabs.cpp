#include "window/file_tabs.h"

#include "io/wording.h"
#include "viewport/tile_canvas.h"

#include <QFileInfo>

namespace texscope {

FileTabs::FileTabs(Workspace& workspace, TileCanvas* canvas) : workspace_(workspace), canvas_(canvas) {
    setObjectName("tabs");
    setTabsClosable(true);
    setMovable(true);
    setExpanding(false);
    setDocumentMode(true);
    setAutoHide(true);
    setFocusPolicy(Qt::TabFocus);
    setElideMode(Qt::ElideMiddle);
    connect(&workspace, &Workspace::aboutToOpen, this, &FileTabs::remember);
    connect(&workspace, &Workspace::opened, this, &FileTabs::followWorkspace);
    connect(this, &QTabBar::currentChanged, this, &FileTabs::show);
    connect(this, &QTabBar::tabCloseRequested, this, &FileTabs::close);
    connect(this, &QTabBar::tabMoved, this, [this](int from, int to) { tabs_.move(from, to); });
}

int FileTabs::indexOf(const QString& path) const {
    const auto found = std::ranges::find_if(tabs_, [&](const Tab& tab) {
        return QFileInfo(tab.place.path).absoluteFilePath() == QFileInfo(path).absoluteFilePath();
    });
    return found != tabs_.end() && !path.isEmpty() ? static_cast<int>(found - tabs_.begin()) : -1;
}

void FileTabs::add(const Workspace::Place& place) {
    if (indexOf(place.path) >= 0)
        return;
    const QSignalBlocker quiet(this);
    tabs_.push_back({place});
    setTabToolTip(addTab(displayName(place.path).replace('&', "&&")), plainToolTip(toQt(displayText(place.path))));
}

void FileTabs::remember() {
    if (const int index = indexOf(workspace_.path()); index >= 0) {
        tabs_[index].place = workspace_.place();
        tabs_[index].view = canvas_ != nullptr ? canvas_->view() : ViewTransform();
    }
}

void FileTabs::followWorkspace() {
    if (workspace_.path().isEmpty())
        return;
    add(workspace_.place());
    const QSignalBlocker quiet(this);
    setCurrentIndex(indexOf(workspace_.path()));
}

void FileTabs::show(int index) {
    if (index < 0 || index == indexOf(workspace_.path()))
        return;
    const Tab tab = tabs_[index];
    workspace_.open(tab.place);
    if (canvas_ != nullptr)
        canvas_->setView(tab.view);
}

void FileTabs::preview(const QString& path) {
    if (const int index = indexOf(path); index >= 0)
        return setCurrentIndex(index);
    const auto earlier = static_cast<int>(std::ranges::find_if(tabs_, &Tab::isPreview) - tabs_.begin());
    workspace_.open(path);
    tabs_.last().isPreview = true;
    if (earlier < count() - 1)
        close(earlier);
}

void FileTabs::close(int index) {
    if (index < 0)
        return;
    {
        const QSignalBlocker quiet(this);
        tabs_.removeAt(index);
        removeTab(index);
    }
    if (tabs_.isEmpty())
        workspace_.open(QString());
    else
        show(currentIndex());
}

void FileTabs::step(int tabs) {
    if (count() > 0)
        setCurrentIndex((currentIndex() + tabs + count()) % count());
}

QStringList FileTabs::inputs() const {
    QStringList paths = workspace_.inputs();
    for (const Tab& tab : tabs_)
        paths << tab.place.path << tab.place.sourcePath;
    return paths;
}

} // namespace texscope
