#pragma once

#include "panels/table_model.h"

#include <QTableView>

class QSortFilterProxyModel;

namespace texscope {

/// A compact, sortable view of a `TableModel`, with shares drawn as bars.
class TableView : public QTableView {
    Q_OBJECT

public:
    /// Takes ownership of `model`.
    explicit TableView(const char* name, TableModel* model = new TableModel);

    void setTable(Table table);
    /// Sorting asks for every row many times, on the GUI thread, so a longer table is not sorted.
    void setMostSortedRows(size_t rows) { mostSortedRows_ = rows; }
    void setWidestColumn(int pixels) { widestColumn_ = pixels; }
    /// Shown while there are no rows.
    void setEmptyText(const QString& text);
    /// The row of the table, whatever the sorting; -1 for none.
    [[nodiscard]] int currentTableRow() const;
    void selectTableRow(int row);

signals:
    void tableRowChosen(int row);
    /// The user, and not the program, has gone to the row or clicked it again.
    void tableRowPicked(int row);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    void fitColumns();

    TableModel* table_;
    QSortFilterProxyModel* sorted_;
    QString emptyText_;
    size_t mostSortedRows_ = 4096;
    int widestColumn_ = QWIDGETSIZE_MAX;
    bool isSelecting_ = false;
};

} // namespace texscope
