#include "panels/table_view.h"

#include <QHeaderView>
#include <QPainter>
#include <QScopedValueRollback>
#include <QSortFilterProxyModel>
#include <QStyledItemDelegate>

namespace texscope {
namespace {

class ShareDelegate : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        QStyleOptionViewItem padded = option;
        initStyleOption(&padded, index);
        // Styles give text almost no margin, so a number would run into the next column's word.
        if (!padded.features.testFlag(QStyleOptionViewItem::HasCheckIndicator))
            padded.text = ' ' + padded.text + ' ';
        option.widget->style()->drawControl(QStyle::CE_ItemViewItem, &padded, painter, option.widget);
        const QVariant share = index.data(TableModel::kShareRole);
        if (!share.isValid())
            return;
        QRectF bar = option.rect.adjusted(option.fontMetrics.horizontalAdvance("100.0%") + 16, 5, -8, -5);
        bar.setWidth(std::max(0.0, bar.width()) * std::min(1.0, share.toDouble()));
        const bool isSelected = option.state.testFlag(QStyle::State_Selected);
        painter->fillRect(bar, option.palette.color(isSelected ? QPalette::HighlightedText : QPalette::Highlight));
    }

    [[nodiscard]] QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        return QStyledItemDelegate::sizeHint(option, index) +
               QSize(index.data(TableModel::kShareRole).isValid() ? 70 : 10, 0);
    }
};

} // namespace

TableView::TableView(const char* name, TableModel* model) : table_(model), sorted_(new QSortFilterProxyModel(this)) {
    setObjectName(name);
    model->setParent(this);
    sorted_->setSourceModel(model);
    sorted_->setSortRole(TableModel::kSortRole);
    setModel(sorted_);
    setItemDelegate(new ShareDelegate(this));
    setSelectionBehavior(SelectRows);
    setSelectionMode(SingleSelection);
    setHorizontalScrollMode(ScrollPerPixel);
    setAlternatingRowColors(true);
    setShowGrid(false);
    setWordWrap(false);
    setTabKeyNavigation(false);
    setFrameShape(NoFrame);
    verticalHeader()->hide();
    verticalHeader()->setMinimumSectionSize(0);
    verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
    horizontalHeader()->setHighlightSections(false);
    horizontalHeader()->setMinimumSectionSize(30);
    horizontalHeader()->setResizeContentsPrecision(64);
    horizontalHeader()->setSortIndicator(-1, Qt::AscendingOrder);
    horizontalHeader()->setSortIndicatorClearable(true);
    connect(selectionModel(), &QItemSelectionModel::currentRowChanged, this, [this] {
        emit tableRowChosen(currentTableRow());
        if (!isSelecting_ && hasFocus() && currentTableRow() >= 0)
            emit tableRowPicked(currentTableRow());
    });
    connect(this, &QAbstractItemView::clicked, this, [this] { emit tableRowPicked(currentTableRow()); });
}

void TableView::setTable(Table table) {
    const bool isSortable = table.rowCount <= mostSortedRows_;
    if (!isSortable)
        sortByColumn(-1, Qt::AscendingOrder);
    if (isSortable != isSortingEnabled())
        setSortingEnabled(isSortable);
    horizontalHeader()->setStretchLastSection(!table.columns.empty() &&
                                              table.columns.back().kind != ColumnKind::Number);
    horizontalHeader()->setVisible(table.rowCount != 0);
    setHorizontalScrollBarPolicy(table.rowCount != 0 ? Qt::ScrollBarAsNeeded : Qt::ScrollBarAlwaysOff);
    table_->setTable(std::move(table));
    fitColumns();
}

void TableView::fitColumns() {
    // Not Qt's own fit, which leaves room for a sort arrow in every column.
    const int columns = table_->columnCount() - (horizontalHeader()->stretchLastSection() ? 1 : 0);
    for (int column = 0; column < columns; ++column) {
        const int title =
            fontMetrics().horizontalAdvance(table_->headerData(column, Qt::Horizontal, Qt::DisplayRole).toString());
        setColumnWidth(column, std::max(std::min(sizeHintForColumn(column), widestColumn_), title + 14));
    }
}

void TableView::setEmptyText(const QString& text) {
    emptyText_ = text;
    setAccessibleDescription(text);
    viewport()->update();
}

int TableView::currentTableRow() const {
    return sorted_->mapToSource(currentIndex()).row();
}

void TableView::selectTableRow(int row) {
    const QScopedValueRollback guard(isSelecting_, true);
    setCurrentIndex(sorted_->mapFromSource(table_->index(row, 0)));
}

void TableView::paintEvent(QPaintEvent* event) {
    QTableView::paintEvent(event);
    if (table_->rowCount() == 0) {
        QPainter painter(viewport());
        painter.setPen(palette().color(QPalette::PlaceholderText));
        painter.drawText(viewport()->rect().adjusted(12, 0, -12, 0), Qt::AlignCenter | Qt::TextWordWrap, emptyText_);
    }
}

} // namespace texscope
