#include "panels/panels.h"

#include "io/text/wording.h"
#include "panels/codebook_model.h"
#include "panels/follow.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QLabel>
#include <QListView>
#include <QPainter>
#include <QStyledItemDelegate>

namespace texscope {
namespace {

/// CRN has endpoints and selectors for both colour and alpha.
constexpr size_t kMostCodebooks = 4;

class EntryDelegate : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        if (option.state.testFlag(QStyle::State_Selected))
            painter->fillRect(option.rect, option.palette.highlight());
        const QRect inner = option.rect.adjusted(2, 2, -2, -2);
        painter->drawImage(inner, index.data(CodebookModel::kPictureRole).value<QImage>());
        if (const QVariant uses = index.data(CodebookModel::kUsesRole); uses.isValid() && uses.toULongLong() == 0) {
            painter->setPen(QPen(QColor(0xE5, 0x48, 0x4D), 2));
            painter->drawLine(inner.bottomLeft(), inner.topRight());
        }
    }

    [[nodiscard]] QSize sizeHint(const QStyleOptionViewItem& /*option*/, const QModelIndex& /*index*/) const override {
        return {24, 24};
    }
};

QString titleOf(const Inspection& file, const CodebookStatistics& book) {
    const QString unused = file.analysis ? tr(" · %1 unused").arg(toQt(formatCount(book.unusedEntries()))) : QString();
    return tr("%1: %2%3 · %4")
        .arg(toQt(book.name), toQt(formatCount(book.uses.size())), unused, toQt(formatBytes(book.range.length)));
}

void linkToFocus(QListView* list, const CodebookModel* model, size_t number, Workspace& workspace) {
    const auto lead = [=, &workspace](const QModelIndex& index) {
        const CodebookEntry entry{number, index.isValid() ? model->entryAt(index) : 0};
        if (index.isValid() && workspace.focus().entry != entry)
            workspace.setFocus({.entry = entry});
    };
    QObject::connect(list, &QListView::clicked, list, lead);
    QObject::connect(list->selectionModel(), &QItemSelectionModel::selectionChanged, list,
                     [lead](const QItemSelection& chosen) { lead(chosen.indexes().value(0)); });
    QObject::connect(&workspace, &Workspace::focusChanged, list, [=, &workspace] {
        const std::optional<CodebookEntry> entry = workspace.focus().entry;
        list->setCurrentIndex(entry && entry->codebook == number ? model->indexOf(entry->index) : QModelIndex());
    });
}

QWidget* makeCodebookColumn(Workspace& workspace, size_t number, QWidget* parent) {
    auto* column = new QWidget(parent);
    auto* title = new QLabel;
    title->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    title->setToolTip(tr("Click an entry to light up the blocks that use it. Unused ones are struck through."));
    auto* list = new QListView;
    auto* model = new CodebookModel(list);
    list->setObjectName(QString("codebook%1").arg(number));
    list->setModel(model);
    list->setItemDelegate(new EntryDelegate(list));
    list->setFlow(QListView::LeftToRight);
    list->setWrapping(true);
    list->setResizeMode(QListView::Adjust);
    list->setUniformItemSizes(true);
    list->setFrameShape(QFrame::NoFrame);
    auto* layout = new QVBoxLayout(column);
    layout->setContentsMargins({});
    layout->setSpacing(3);
    auto* byUse = new QCheckBox(tr("By use"));
    byUse->setObjectName(QString("byUse%1").arg(number));
    byUse->setToolTip(tr("The most used entries first; otherwise in stored order"));
    auto* heading = new QHBoxLayout;
    heading->addWidget(title, 1);
    heading->addWidget(byUse);
    layout->addLayout(heading);
    layout->addWidget(list);
    linkToFocus(list, model, number, workspace);
    QObject::connect(byUse, &QCheckBox::toggled, model,
                     [=, &workspace](bool isOn) { model->setCodebook(workspace.file(), number, isOn); });

    followFile(workspace, column, [=](const Inspection& file) {
        model->setCodebook(file, number, byUse->isChecked());
        const bool exists = file.document && number < file.statistics().codebooks.size();
        column->setVisible(exists);
        title->setText(exists ? titleOf(file, file.statistics().codebooks[number]) : QString());
    });
    return column;
}

} // namespace

QWidget* makeCodebooksPanel(Workspace& workspace) {
    auto* panel = new QWidget;
    auto* layout = new QHBoxLayout(panel);
    layout->setContentsMargins(6, 3, 6, 3);
    for (size_t number = 0; number < kMostCodebooks; ++number)
        layout->addWidget(makeCodebookColumn(workspace, number, panel), 1);
    auto* none = new QLabel(panel);
    none->setAlignment(Qt::AlignCenter);
    none->setForegroundRole(QPalette::PlaceholderText);
    layout->addWidget(none, 1);
    followFile(workspace, panel, [none](const Inspection& file) {
        none->setText(file.document ? tr("No codebooks were read. Only ETC1S and CRN have them.") : QString());
        none->setVisible(!file.document || file.statistics().codebooks.empty());
    });
    return panel;
}

} // namespace texscope
