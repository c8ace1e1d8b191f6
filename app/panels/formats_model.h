#pragma once

#include "panels/table_model.h"
#include "workspace/current.h"

namespace texscope {

struct TargetFigures;

/// A row for each target, ticked if it has a tile.
class FormatsModel : public TableModel {
    Q_OBJECT

public:
    static constexpr int kPsnrColumn = 1;

    explicit FormatsModel(const Current<TargetResults>& targets);

    /// The targets' figures as they now stand.
    [[nodiscard]] Table currentTable() const;

    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    [[nodiscard]] Qt::ItemFlags flags(const QModelIndex& index) const override;
    bool setData(const QModelIndex& index, const QVariant& value, int role) override;

private:
    [[nodiscard]] std::vector<Cell> cellsOf(size_t row) const;
    [[nodiscard]] const TargetFigures& figuresAt(const QModelIndex& index) const;

    Current<TargetResults> targets_;
    /// Keeps a row in its place while the score of the next frame or level is awaited.
    std::vector<std::optional<double>> lastPsnr_;
};

} // namespace texscope
