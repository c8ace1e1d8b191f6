#include "window/file_tabs.h"

#include "io/text/wording.h"
#include "viewport/tile_canvas.h"
#include "workspace/workspace.h"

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
    connect(this, &QTabBar::currentChanged, this, &FileTabs::show);
    connect(this, &QTabBar::tabCloseRequested, this, &FileTabs::close);
    connect(this, &QTabBar::tabMoved, this, [this](int from, int to) { tabs_.move(from, to); });
}

int FileTabs::indexOf(const QString& path) const {
    const auto found = std::ranges::find_if(tabs_, [&](const Tab& tab) {
        return QFileInfo(tab.state.file.path).absoluteFilePath() == QFileInfo(path).absoluteFilePath();
    });
    return found != tabs_.end() && !path.isEmpty() ? static_cast<int>(found - tabs_.begin()) : -1;
}

void FileTabs::add(const QString& path, const QStringList& sourcePaths) {
    if (const int index = indexOf(path); index >= 0) {
        if (!sourcePaths.isEmpty() && index == indexOf(workspace_.path()))
            workspace_.setSources(sourcePaths);
        else if (!sourcePaths.isEmpty())
            tabs_[index].state.file.setSources(sourcePaths);
        return;
    }
    TabState state = workspace_.path().isEmpty() ? workspace_.state() : defaults_;
    state.file.path = path;
    state.file.setSources(sourcePaths);
    const QSignalBlocker quiet(this);
    tabs_.push_back({std::move(state)});
    setTabToolTip(addTab(displayName(path).replace('&', "&&")), plainToolTip(toQt(displayText(path))));
}

void FileTabs::open(const QString& path, const QStringList& sourcePaths) {
    if (path.isEmpty())
        return;
    add(path, sourcePaths);
    const int index = indexOf(path);
    if (index == indexOf(workspace_.path()))
        return workspace_.reload();
    {
        const QSignalBlocker quiet(this);
        setCurrentIndex(index);
    }
    show(index);
}

void FileTabs::show(int index) {
    if (index < 0 || index == indexOf(workspace_.path()))
        return;
    keepCurrentState();
    Tab& tab = tabs_[index];
    tab.lastShown = ++showings_;
    workspace_.open(tab.state);
    // The workspace has them now, and a second copy would outlive its next encodes.
    tab.state.encodings.dropResults();
    if (canvas_ != nullptr)
        canvas_->setCamera(tab.camera);
    limitResults();
}

void FileTabs::keepCurrentState() {
    const int index = indexOf(workspace_.path());
    if (index < 0)
        return;
    tabs_[index].state = workspace_.state();
    if (canvas_ != nullptr)
        tabs_[index].camera = canvas_->camera();
}

/// The tabs that were shown last keep their encodes.
void FileTabs::limitResults() {
    std::vector<Tab*> holders;
    for (Tab& tab : tabs_) {
        if (tab.state.encodings.resultBytes() > 0)
            holders.push_back(&tab);
    }
    std::ranges::sort(holders, std::greater{}, &Tab::lastShown);
    uint64_t bytes = 0;
    for (size_t i = 0; i < holders.size(); ++i) {
        Encodings::State& encodings = holders[i]->state.encodings;
        bytes += encodings.resultBytes();
        if (i >= kMostTabsWithResults || bytes > kMostResultBytes)
            encodings.dropResults();
    }
}

void FileTabs::preview(const QString& path) {
    if (const int index = indexOf(path); index >= 0)
        return setCurrentIndex(index);
    const auto earlier = static_cast<int>(std::ranges::find_if(tabs_, &Tab::isPreview) - tabs_.begin());
    open(path);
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
        workspace_.open(defaults_);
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
        paths << tab.state.file.path << tab.state.file.sourcePaths;
    return paths;
}

} // namespace texscope
