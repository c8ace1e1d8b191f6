#include "panels/table_model.h"

#include "io/text/wording.h"

namespace texscope {

void TableModel::setTable(Table table) {
    const bool keepsShape =
        table.rowCount == table_.rowCount && table.rowCount != 0 && table.columns.size() == table_.columns.size();
    if (!keepsShape)
        beginResetModel();
    table_ = std::move(table);
    cachedRow_ = -1;
    if (keepsShape)
        emit dataChanged(index(0, 0), index(rowCount() - 1, columnCount() - 1));
    else
        endResetModel();
}

int TableModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(table_.rowCount);
}

int TableModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(table_.columns.size());
}

QVariant TableModel::alignmentOf(int column) const {
    return static_cast<int>((table_.columns[column].kind == ColumnKind::Number ? Qt::AlignRight : Qt::AlignLeft) |
                            Qt::AlignVCenter);
}

QVariant TableModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid())
        return {};
    if (cachedRow_ != index.row()) {
        cachedRow_ = index.row();
        cachedCells_ = table_.row(index.row());
    }
    const Cell& cell = cachedCells_[index.column()];
    const ColumnKind kind = table_.columns[index.column()].kind;
    switch (role) {
    case Qt::DisplayRole:
        return toQt(cell.text);
    case Qt::ToolTipRole:
        return kind == ColumnKind::Text ? plainToolTip(toQt(cell.text)) : QVariant();
    case Qt::TextAlignmentRole:
        return alignmentOf(index.column());
    case kSortRole:
        if (cell.number)
            return *cell.number;
        // In a column of numbers, a cell without one sorts below the rest.
        return kind == ColumnKind::Text ? QVariant(toQt(cell.text)) : QVariant(-1.0);
    case kShareRole:
        return kind == ColumnKind::Share && cell.number ? QVariant(*cell.number) : QVariant();
    default:
        return {};
    }
}

QVariant TableModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation != Qt::Horizontal || section < 0 || section >= columnCount())
        return {};
    const Column& column = table_.columns[section];
    if (role == Qt::TextAlignmentRole)
        return alignmentOf(section);
    if (role == Qt::ToolTipRole && !column.explanation.empty())
        return toQt(column.explanation);
    return role == Qt::DisplayRole ? ' ' + toQt(column.title) + ' ' : QVariant();
}

} // namespace texscope
