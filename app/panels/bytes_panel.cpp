#include "panels/panels.h"

#include "document/analysis.h"
#include "io/text/wording.h"
#include "panels/hex_view.h"
#include "viewport/plain_label.h"
#include "workspace/document_model.h"
#include "workspace/selection.h"

#include <QBoxLayout>
#include <QLineEdit>

namespace texscope {
namespace {

QString describeByte(const Document& document, uint64_t offset) {
    if (offset >= document.fileSize)
        return tr("Byte %1 lies past the end of the file").arg(offset);
    QString text =
        tr("Byte %1 (0x%2), in %3")
            .arg(QString::number(offset), QString::number(offset, 16).toUpper(), toQt(document.regionAt(offset).name));
    QStringList names;
    Field field;
    for (const size_t row : fieldPathAt(document.structure, offset)) {
        field = names.isEmpty() ? document.structure[row] : field.child(row);
        names << toQt(field.name);
    }
    if (!names.isEmpty())
        text += QString("\n%1 = %2\n%3").arg(names.join(" ▸ "), toQt(field.value), toQt(field.meaning));
    return text.trimmed();
}

QString legendOf(const Document& document) {
    QStringList entries;
    for (const ByteShare& share : byteShares(document))
        entries << QString("<span style='color:%1'>■</span>&nbsp;%2")
                       .arg(colorOf(share.kind).name(), toQt(nameOf(share.kind)).replace(' ', "&nbsp;"));
    return entries.join(" &nbsp; ");
}

QLineEdit* makeOffsetEntry(const Current<DocumentModel>& file, const Current<Selection>& selection) {
    auto* entry = new QLineEdit;
    entry->setObjectName("goToByte");
    entry->setPlaceholderText(tr("Go to byte, such as 80 or 0x50"));
    entry->setToolTip(entry->placeholderText());
    QObject::connect(entry, &QLineEdit::returnPressed, entry, [entry, file, selection] {
        const QString text = entry->text().remove(',').remove(' ');
        bool isNumber = false;
        const uint64_t offset = text.toULongLong(&isNumber, text.startsWith("0x", Qt::CaseInsensitive) ? 16 : 10);
        if (isNumber && file->document())
            selection->setFocus(focusOnBytes(*file->document(), {offset, 1}));
        entry->selectAll();
    });
    return entry;
}

} // namespace

QWidget* makeBytesPanel(const Current<DocumentModel>& file, const Current<Selection>& selection) {
    auto* hex = new HexView;
    QLabel* details = makeDetailLabel("byteDetails");
    details->setAlignment(Qt::AlignTop);
    details->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    auto* legend = new QLabel;
    legend->setWordWrap(true);
    legend->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);

    auto* panel = new QWidget;
    auto* side = new QVBoxLayout;
    side->setContentsMargins(6, 4, 6, 4);
    side->addWidget(details, 1);
    side->addWidget(legend);
    side->addWidget(makeOffsetEntry(file, selection));
    auto* row = new QHBoxLayout(panel);
    row->setContentsMargins({});
    row->addWidget(hex);
    row->addLayout(side, 1);

    // The byte under the cursor comes before the selected one.
    const auto describe = [file, hex, details](std::optional<uint64_t> offset) {
        if (!offset && hex->selection())
            offset = hex->selection()->offset;
        if (!file->document())
            details->clear();
        else
            details->setText(offset ? describeByte(*file->document(), *offset)
                                    : tr("Point at a byte to see what it is."));
    };
    const auto showFocus = [selection, hex, describe] {
        hex->setSelection(selection->focus().bytes);
        describe(std::nullopt);
    };
    QObject::connect(hex, &HexView::hovered, details, describe);
    QObject::connect(hex, &HexView::selected, hex, [file, selection](ByteRange range) {
        selection->setFocus(focusOnBytes(*file->document(), range));
    });
    selection.on(&Selection::focusChanged, hex, showFocus);
    file.follow({&DocumentModel::documentChanged}, hex, [file, hex, legend, showFocus] {
        hex->setDocument(file->document());
        legend->setText(file->document() ? legendOf(*file->document()) : QString());
        showFocus();
    });
    return panel;
}

} // namespace texscope
