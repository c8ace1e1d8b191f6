#include "panels/formats_model.h"

#include "io/wording.h"
#include "workspace/target_results.h"

#include <QGuiApplication>
#include <QPalette>

namespace texscope {

FormatsModel::FormatsModel(TargetResults& targets) : targets_(targets) {}

Table FormatsModel::currentTable() const {
    Table table{figureColumns(), targets_.subject() != nullptr ? targets_.all().size() : 0, [this](size_t row) {
                    const TargetFigures& figures = targets_.all()[row].figures;
                    std::vector<Cell> cells = figureCells(figures);
                    if (!figures.score)
                        cells[0].text = !figures.unavailable.empty()                      ? "–"
                                        : figures.isReencoded && targets_.jobs().isIdle() ? ""
                                                                                          : "…";
                    cells.insert(cells.begin(), textCell(figures.label()));
                    return cells;
                }};
    table.columns.insert(table.columns.begin(), {"Format", ColumnKind::Text, "Tick a format to give it a tile"});
    return table;
}

const TargetFigures& FormatsModel::figuresAt(const QModelIndex& index) const {
    return targets_.all()[index.row()].figures;
}

QVariant FormatsModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid())
        return {};
    const TargetFigures& figures = figuresAt(index);
    const bool isAvailable = figures.unavailable.empty();
    if (role == Qt::CheckStateRole && index.column() == 0)
        return targets_.isChosen(*figures.recipe.target) ? Qt::Checked : Qt::Unchecked;
    if (role == Qt::ToolTipRole)
        return plainToolTip(isAvailable ? toQt(figures.recipe.target->summary)
                                        : tr("Not available: %1").arg(toQt(figures.unavailable)));
    if (role == Qt::ForegroundRole && !isAvailable)
        return QGuiApplication::palette().color(QPalette::PlaceholderText);
    return TableModel::data(index, role);
}

Qt::ItemFlags FormatsModel::flags(const QModelIndex& index) const {
    return TableModel::flags(index) | (index.column() == 0 ? Qt::ItemIsUserCheckable : Qt::NoItemFlags);
}

bool FormatsModel::setData(const QModelIndex& index, const QVariant& value, int role) {
    if (!index.isValid() || role != Qt::CheckStateRole)
        return false;
    targets_.setUse(std::nullopt);
    targets_.setChosen(*figuresAt(index).recipe.target, value.toInt() == Qt::Checked);
    return true;
}

} // namespace texscope
