#include "panels/structure_model.h"

#include "io/text/wording.h"

#include <QFontMetrics>

namespace texscope {
namespace {

/// Puts a level of groups between a long table and its records.
Field inGroups(Field table) {
    static constexpr size_t kSize = StructureModel::kMostRows;
    if (table.recordCount <= kSize)
        return table;
    const size_t records = table.recordCount;
    table.recordCount = (records + kSize - 1) / kSize;
    table.readRecord = [records, read = std::move(table.readRecord)](size_t number) {
        const size_t first = number * kSize;
        Field group;
        group.recordCount = std::min(kSize, records - first);
        group.name = formatCount(first) + " to " + formatCount(first + group.recordCount - 1);
        group.range = read(first).range;
        group.range.length = read(first + group.recordCount - 1).range.end() - group.range.offset;
        group.readRecord = [first, read](size_t index) { return read(first + index); };
        return group;
    };
    return table;
}

} // namespace

void StructureModel::setDocument(std::shared_ptr<const Document> document) {
    beginResetModel();
    root_ = {};
    document_ = std::move(document);
    if (document_)
        root_.field.children = document_->structure;
    endResetModel();
}

StructureModel::Node& StructureModel::nodeAt(const QModelIndex& index) const {
    if (!index.isValid())
        return root_;
    auto* parent = static_cast<Node*>(index.internalPointer());
    std::unique_ptr<Node>& node = parent->children[index.row()];
    if (!node)
        node = std::make_unique<Node>(Node{inGroups(parent->field.child(index.row())), parent, index.row(), {}});
    return *node;
}

QModelIndex StructureModel::index(int row, int column, const QModelIndex& parent) const {
    return hasIndex(row, column, parent) ? createIndex(row, column, &nodeAt(parent)) : QModelIndex();
}

QModelIndex StructureModel::parent(const QModelIndex& index) const {
    const auto* parent = static_cast<const Node*>(index.internalPointer());
    return index.isValid() && parent != &root_ ? createIndex(parent->row, 0, parent->parent) : QModelIndex();
}

int StructureModel::rowCount(const QModelIndex& parent) const {
    return parent.column() > 0 ? 0 : static_cast<int>(nodeAt(parent).field.childCount());
}

int StructureModel::columnCount(const QModelIndex& /*parent*/) const {
    return kColumnCount;
}

QModelIndex StructureModel::indexOf(ByteRange range) const {
    QModelIndex found;
    Field field;
    for (size_t row : document_ ? fieldPathAt(document_->structure, range.offset) : std::vector<size_t>()) {
        const size_t plainRows = field.children.size();
        const bool isGrouped = field.recordCount > kMostRows && row >= plainRows;
        field = found.isValid() ? field.child(row) : document_->structure[row];
        // The parent holds all of the range, and this field does not.
        if (found.isValid() && field.range.end() < range.end() && rangeOf(found).end() >= range.end())
            break;
        if (isGrouped) {
            found = index(static_cast<int>(plainRows + (row - plainRows) / kMostRows), 0, found);
            row = (row - plainRows) % kMostRows;
        }
        found = index(static_cast<int>(row), 0, found);
    }
    return found;
}

QString StructureModel::describe(const QModelIndex& index) const {
    const Field& field = nodeAt(index).field;
    QStringList lines = {toQt(field.value.empty() ? field.name : field.name + " = " + field.value), toQt(field.meaning),
                         tr("Offset %1 (0x%2), length %3")
                             .arg(field.range.offset)
                             .arg(QString::number(field.range.offset, 16).toUpper())
                             .arg(field.range.length)};
    lines.removeAll(QString());
    return lines.join('\n');
}

QVariant StructureModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid())
        return {};
    const Field& field = nodeAt(index).field;
    if (role == Qt::DisplayRole) {
        const std::array<std::string, kColumnCount> texts = {field.name, field.value, field.meaning,
                                                             std::to_string(field.range.offset)};
        return toQt(texts[index.column()]);
    }
    if (role == Qt::ToolTipRole)
        return plainToolTip(describe(index));
    if (role == Qt::SizeHintRole)
        return QSize(0, QFontMetrics(QFont()).height() + 4);
    if (role == Qt::TextAlignmentRole && index.column() == kOffset)
        return static_cast<int>(Qt::AlignRight | Qt::AlignVCenter);
    if (role == Qt::FontRole && index.column() == kField && !index.parent().isValid()) {
        QFont bold;
        bold.setBold(true);
        return bold;
    }
    return {};
}

QVariant StructureModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation != Qt::Horizontal || role != Qt::DisplayRole)
        return {};
    return QStringList{tr("Field"), tr("Value"), tr("Meaning"), tr("Offset")}.value(section);
}

} // namespace texscope
