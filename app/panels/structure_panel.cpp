#include "panels/panels.h"

#include "panels/structure_model.h"
#include "viewport/plain_label.h"
#include "workspace/document_model.h"
#include "workspace/selection.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QScopedValueRollback>
#include <QTreeView>

namespace texscope {
namespace {

QTreeView* makeTree(StructureModel* model) {
    auto* tree = new QTreeView;
    model->setParent(tree);
    tree->setObjectName("structure");
    tree->setModel(model);
    tree->setUniformRowHeights(true);
    tree->setAlternatingRowColors(true);
    tree->setIndentation(11);
    tree->setFrameShape(QFrame::NoFrame);

    QHeaderView& header = *tree->header();
    const int digit = tree->fontMetrics().horizontalAdvance('0');
    header.setStretchLastSection(false);
    header.setMinimumSectionSize(5 * digit);
    header.resizeSection(StructureModel::kField, 20 * digit);
    header.resizeSection(StructureModel::kValue, 7 * digit);
    header.setSectionResizeMode(StructureModel::kMeaning, QHeaderView::Stretch);
    header.resizeSection(StructureModel::kOffset, 6 * digit);
    return tree;
}

/// Makes the tree and the focus follow each other. Returns what shows the focus, for use after the tree is filled anew.
auto linkToFocus(QTreeView* tree, const StructureModel* model, const Current<Selection>& selection) {
    // Set while one side changes the other, so that the change does not come back.
    const auto isLinking = std::make_shared<bool>(false);
    const auto focusOn = [model, selection, isLinking](const QModelIndex& index) {
        if (*isLinking || !index.isValid())
            return;
        const QScopedValueRollback guard(*isLinking, true);
        selection->setFocus({.bytes = model->rangeOf(index)});
    };
    const auto showFocus = [tree, model, selection, isLinking] {
        if (*isLinking)
            return;
        const QScopedValueRollback guard(*isLinking, true);
        const std::optional<ByteRange> field = selection->focus().field;
        tree->setCurrentIndex(field ? model->indexOf(*field) : QModelIndex());
        tree->scrollTo(tree->currentIndex());
    };
    QObject::connect(tree->selectionModel(), &QItemSelectionModel::currentChanged, tree, focusOn);
    QObject::connect(tree, &QTreeView::clicked, tree, focusOn);
    selection.on(&Selection::focusChanged, tree, showFocus);
    return showFocus;
}

} // namespace

QWidget* makeStructurePanel(const Current<DocumentModel>& file, const Current<Selection>& selection) {
    auto* model = new StructureModel;
    QTreeView* tree = makeTree(model);
    // Narrow columns cut text short, so the current field is also shown whole.
    QLabel* details = makeDetailLabel("fieldDetails");
    details->setContentsMargins(6, 4, 6, 4);
    auto* panel = new QWidget;
    auto* layout = new QVBoxLayout(panel);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(tree, 1);
    layout->addWidget(details);
    details->hide();

    QObject::connect(tree->selectionModel(), &QItemSelectionModel::currentChanged, details,
                     [model, details](const QModelIndex& index) {
                         details->setText(model->describe(index));
                         details->setVisible(index.isValid());
                     });
    const auto showFocus = linkToFocus(tree, model, selection);
    file.follow({&DocumentModel::documentChanged}, tree, [file, tree, model, details, showFocus] {
        model->setDocument(file->document());
        tree->expand(model->index(0, 0));
        details->hide();
        showFocus();
    });
    return panel;
}

} // namespace texscope
