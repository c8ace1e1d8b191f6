#pragma once

#include "io/reports/document_tables.h"

#include <QAbstractListModel>

namespace texscope {

/// The entries of one codebook, each as a small picture with a tooltip.
class CodebookModel : public QAbstractListModel {
    Q_OBJECT

public:
    /// A QImage: 4×1 for an endpoint's shades, 4×4 for a block's selectors.
    static constexpr int kPictureRole = Qt::UserRole;
    /// How many blocks use the entry; invalid until they are counted.
    static constexpr int kUsesRole = Qt::UserRole + 1;

    using QAbstractListModel::QAbstractListModel;

    /// A number that the file has no codebook for leaves the model empty.
    void setCodebook(const Inspection& file, size_t number, bool sortsByUse = false);

    [[nodiscard]] uint32_t entryAt(const QModelIndex& index) const { return order_[index.row()]; }
    [[nodiscard]] QModelIndex indexOf(uint32_t entry) const {
        return index(static_cast<int>(std::ranges::find(order_, entry) - order_.begin()));
    }

    [[nodiscard]] int rowCount(const QModelIndex& parent = {}) const override;
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;

private:
    [[nodiscard]] QImage pictureOf(size_t entry) const;
    [[nodiscard]] QString describe(size_t entry) const;

    Inspection file_;
    const CodebookStatistics* book_ = nullptr;
    std::vector<uint32_t> order_;
};

} // namespace texscope
