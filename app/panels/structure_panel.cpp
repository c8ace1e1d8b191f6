#include "panels/panels.h"

#include "panels/structure_model.h"
#include "viewport/plain_label.h"
#include "workspace/workspace.h"

#include <QBoxLayout>
#include <QHeaderView>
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

void linkToFocus(QTreeView& tree, StructureModel& model, Workspace& workspace) {
    const auto isFollowing = std::make_shared<bool>(false);
    const auto lead = [&model, &workspace, isFollowing](const QModelIndex& index) {
        if (!index.isValid() || std::exchange(*isFollowing, true))
            return;
        workspace.setFocus({.bytes = model.rangeOf(index)});
        *isFollowing = false;
    };
    QObject::connect(tree.selectionModel(), &QItemSelectionModel::currentChanged, &tree, lead);
    QObject::connect(&tree, &QTreeView::clicked, &tree, lead);
    QObject::connect(&workspace, &Workspace::focusChanged, &tree, [&, isFollowing] {
        if (std::exchange(*isFollowing, true))
            return;
        const std::optional<ByteRange> field = workspace.focus().field;
        tree.setCurrentIndex(field ? model.indexOf(*field) : QModelIndex());
        tree.scrollTo(tree.currentIndex());
        *isFollowing = false;
    });
}

} // namespace

QWidget* makeStructurePanel(Workspace& workspace) {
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
    QObject::connect(&workspace, &Workspace::documentChanged, tree, [&workspace, tree, model, details] {
        model->setDocument(workspace.file().document);
        tree->expand(model->index(0, 0));
        details->hide();
    });
    linkToFocus(*tree, *model, workspace);
    return panel;
}

} // namespace texscope
