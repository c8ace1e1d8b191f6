#include "panels/panels.h"

#include "io/text/wording.h"
#include "panels/codebook_model.h"
#include "panels/follow.h"
#include "workspace/selection.h"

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

/// Makes the list and the focus follow each other. Returns what shows the focus, for use after the list is filled anew.
auto linkToFocus(QListView* list, const CodebookModel* model, size_t number, const Current<Selection>& selection) {
    const auto focusOn = [model, number, selection](const QModelIndex& index) {
        if (!index.isValid())
            return;
        const CodebookEntry entry{.codebook = number, .index = model->entryAt(index)};
        if (selection->focus().entry != entry)
            selection->setFocus({.entry = entry});
    };
    const auto showFocus = [list, model, number, selection] {
        const std::optional<CodebookEntry> entry = selection->focus().entry;
        list->setCurrentIndex(entry && entry->codebook == number ? model->indexOf(entry->index) : QModelIndex());
    };
    QObject::connect(list, &QListView::clicked, list, focusOn);
    QObject::connect(list->selectionModel(), &QItemSelectionModel::selectionChanged, list,
                     [focusOn](const QItemSelection& chosen) { focusOn(chosen.indexes().value(0)); });
    selection.on(&Selection::focusChanged, list, showFocus);
    return showFocus;
}

QWidget* makeCodebookColumn(const Current<DocumentModel>& file, const Current<Selection>& selection, size_t number,
                            QWidget* parent) {
    auto* column = new QWidget(parent);
    auto* title = new QLabel;
    title->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    title->setToolTip(tr("Click an entry to highlight the blocks that use it. Unused ones are struck through."));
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
    const auto showFocus = linkToFocus(list, model, number, selection);
    QObject::connect(byUse, &QCheckBox::toggled, model,
                     [=](bool isOn) { model->setCodebook(file->inspection(), number, isOn); });

    followInspection(file, column, [=](const Inspection& inspection) {
        model->setCodebook(inspection, number, byUse->isChecked());
        const bool exists = inspection.document && number < inspection.statistics().codebooks.size();
        column->setVisible(exists);
        title->setText(exists ? titleOf(inspection, inspection.statistics().codebooks[number]) : QString());
        showFocus();
    });
    return column;
}

} // namespace

QWidget* makeCodebooksPanel(const Current<DocumentModel>& file, const Current<Selection>& selection) {
    auto* panel = new QWidget;
    auto* layout = new QHBoxLayout(panel);
    layout->setContentsMargins(6, 3, 6, 3);
    for (size_t number = 0; number < kMostCodebooks; ++number)
        layout->addWidget(makeCodebookColumn(file, selection, number, panel), 1);
    auto* none = new QLabel(panel);
    none->setAlignment(Qt::AlignCenter);
    none->setForegroundRole(QPalette::PlaceholderText);
    layout->addWidget(none, 1);
    followInspection(file, panel, [none](const Inspection& inspection) {
        none->setText(inspection.document ? tr("No codebooks were read. Only ETC1S and CRN have them.") : QString());
        none->setVisible(!inspection.document || inspection.statistics().codebooks.empty());
    });
    return panel;
}

} // namespace texscope
