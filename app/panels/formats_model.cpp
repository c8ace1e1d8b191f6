#include "panels/formats_model.h"

#include "io/text/wording.h"
#include "workspace/target_results.h"

#include <QGuiApplication>
#include <QPalette>

namespace texscope {

FormatsModel::FormatsModel(const Current<TargetResults>& targets)
    : targets_(targets), lastPsnr_(targets->all().size()) {
    targets.follow({&TargetResults::changed}, this, [this] {
        for (size_t row = 0; row < lastPsnr_.size(); ++row) {
            const TargetFigures& figures = targets_->all()[row].figures;
            if (figures.score)
                lastPsnr_[row] = figures.score->psnrUse;
            else if (targets_->surface() == nullptr || figures.isDone() || !figures.unavailable.empty())
                lastPsnr_[row].reset();
        }
    });
}

std::vector<Cell> FormatsModel::cellsOf(size_t row) const {
    const TargetFigures& figures = targets_->all()[row].figures;
    std::vector<Cell> cells = figureCells(figures);
    cells.insert(cells.begin(), textCell(figures.label()));
    Cell& psnr = cells[kPsnrColumn];
    // A row without a score sorts below those with one, and above those that can have none.
    if (!figures.unavailable.empty())
        psnr = textCell("–");
    else if (!figures.isDone())
        psnr = {figures.isReencoded && targets_->jobs().isIdle() ? "" : "…", lastPsnr_[row].value_or(0)};
    else if (!figures.score)
        psnr.number = 0;
    return cells;
}

Table FormatsModel::currentTable() const {
    Table table{figureColumns(), targets_->surface() != nullptr ? targets_->all().size() : 0,
                [this](size_t row) { return cellsOf(row); }};
    table.columns.insert(table.columns.begin(), {"Format", ColumnKind::Text, "Tick a format to give it a tile"});
    return table;
}

const TargetFigures& FormatsModel::figuresAt(const QModelIndex& index) const {
    return targets_->all()[index.row()].figures;
}

QVariant FormatsModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid())
        return {};
    const TargetFigures& figures = figuresAt(index);
    const bool isAvailable = figures.unavailable.empty();
    if (role == Qt::CheckStateRole && index.column() == 0)
        return targets_->isChosen(*figures.recipe.target) ? Qt::Checked : Qt::Unchecked;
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
    targets_->setShowsDevices(false);
    targets_->setChosen(*figuresAt(index).recipe.target, value.toInt() == Qt::Checked);
    return true;
}

} // namespace texscope
