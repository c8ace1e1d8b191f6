#pragma once

#include "io/reports/table.h"

#include <QAbstractTableModel>

namespace texscope {

/// Shows a `Table`.
class TableModel : public QAbstractTableModel {
    Q_OBJECT

public:
    /// A cell's number or, without one, its text.
    static constexpr int kSortRole = Qt::UserRole;
    /// From 0 to 1 in a column of shares; otherwise invalid.
    static constexpr int kShareRole = Qt::UserRole + 1;

    using QAbstractTableModel::QAbstractTableModel;

    /// A table of the same shape only changes the cells, so that selection and scrolling stay.
    void setTable(Table table);

    [[nodiscard]] int rowCount(const QModelIndex& parent = {}) const override;
    [[nodiscard]] int columnCount(const QModelIndex& parent = {}) const override;
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    [[nodiscard]] QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    [[nodiscard]] QVariant alignmentOf(int column) const;

    Table table_;
    // A view asks for each role of each cell of a row in turn.
    mutable int cachedRow_ = -1;
    mutable std::vector<Cell> cachedCells_;
};

} // namespace texscope
