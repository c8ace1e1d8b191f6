#pragma once

#include "document/document.h"

#include <QAbstractItemModel>

#include <map>

namespace texscope {

/// A document's fields as a tree. A record is read when it is first shown.
class StructureModel : public QAbstractItemModel {
    Q_OBJECT

public:
    enum ColumnIndex : uint8_t { kField, kValue, kMeaning, kOffset, kColumnCount };
    /// A longer table is shown in groups of this many, since a tree view lays out all rows of an open item.
    static constexpr size_t kMostRows = 2048;

    using QAbstractItemModel::QAbstractItemModel;

    void setDocument(std::shared_ptr<const Document> document);
    [[nodiscard]] ByteRange rangeOf(const QModelIndex& index) const { return nodeAt(index).field.range; }
    /// The narrowest field that holds all of `range`, or else the one at its start. Invalid if there is none.
    [[nodiscard]] QModelIndex indexOf(ByteRange range) const;
    /// All of one field, as plain text.
    [[nodiscard]] QString describe(const QModelIndex& index) const;

    [[nodiscard]] QModelIndex index(int row, int column, const QModelIndex& parent = {}) const override;
    [[nodiscard]] QModelIndex parent(const QModelIndex& index) const override;
    [[nodiscard]] int rowCount(const QModelIndex& parent = {}) const override;
    [[nodiscard]] int columnCount(const QModelIndex& parent = {}) const override;
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    [[nodiscard]] QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    struct Node {
        Field field;
        Node* parent = nullptr;
        int row = 0;
        std::map<int, std::unique_ptr<Node>> children;
    };

    /// An index points at its parent's node, so making one reads nothing.
    [[nodiscard]] Node& nodeAt(const QModelIndex& index) const;

    std::shared_ptr<const Document> document_;
    mutable Node root_;
};

} // namespace texscope
