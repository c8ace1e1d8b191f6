#include "io/text/wording.h"
#include "panels/panels.h"
#include "panels/table_view.h"
#include "workspace/folder_scan.h"

#include <QHeaderView>
#include <QPainter>
#include <QTimer>

namespace texscope {
namespace {

/// Files come in faster than a long list can be sorted again, so the list is refreshed only this often.
constexpr int kRefreshMilliseconds = 250;

class FolderModel : public TableModel {
public:
    explicit FolderModel(const FolderScan& scan) : scan_(scan) {}

    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override {
        if (role != Qt::DecorationRole || index.column() != 0 || index.row() >= std::ssize(scan_.entries()))
            return TableModel::data(index, role);
        // Square, so that the names line up.
        constexpr int kSide = FolderScan::kThumbnailScale * FolderScan::kThumbnailSide;
        const QImage& thumbnail = scan_.entries()[index.row()].thumbnail;
        QImage square(kSide, kSide, QImage::Format_ARGB32_Premultiplied);
        square.fill(Qt::transparent);
        QRect place(QPoint(), thumbnail.size().scaled(square.size(), Qt::KeepAspectRatio));
        place.moveCenter(square.rect().center());
        if (QPainter painter(&square); !thumbnail.isNull()) {
            painter.fillRect(place, Qt::darkGray);
            painter.drawImage(place, thumbnail);
        }
        square.setDevicePixelRatio(FolderScan::kThumbnailScale);
        return square;
    }

private:
    const FolderScan& scan_;
};

} // namespace

QWidget* makeFolderPanel(const FolderScan& scan, const std::function<void(const QString&)>& show) {
    auto* view = new TableView("folder", new FolderModel(scan));
    view->setMostSortedRows(SIZE_MAX);
    view->setWidestColumn(165);
    view->setTextElideMode(Qt::ElideMiddle);
    view->verticalHeader()->setDefaultSectionSize(FolderScan::kThumbnailSide + 4);
    view->setEmptyText(tr("Drop a folder on the window, or choose File ▸ Open Folder."));

    auto* pause = new QTimer(view);
    pause->setSingleShot(true);
    const auto refresh = [view, &scan] {
        view->setTable(scan.table());
        view->setEmptyText(scan.jobs().isIdle() ? tr("The folder holds no textures.") : tr("Listing the folder…"));
    };
    QObject::connect(pause, &QTimer::timeout, view, refresh);
    QObject::connect(&scan, &FolderScan::opened, view, refresh);
    QObject::connect(&scan.jobs(), &JobQueue::changed, view, refresh);
    QObject::connect(&scan, &FolderScan::changed, pause, [pause] {
        if (!pause->isActive())
            pause->start(kRefreshMilliseconds);
    });
    QObject::connect(view, &TableView::tableRowPicked, view,
                     [&scan, show](int row) { show(scan.entries()[row].path); });
    return view;
}

} // namespace texscope
