#include "panels/panels.h"

#include "core/finding_table.h"
#include "diagnose/coverage.h"
#include "diagnose/remedies.h"
#include "io/reports/finding_report.h"
#include "io/text/wording.h"
#include "panels/follow.h"
#include "panels/table_view.h"
#include "workspace/selection.h"

#include <QPlainTextEdit>
#include <QSplitter>

namespace texscope {
namespace {

QString explain(const Document& document, const Finding& finding) {
    const FindingRow& explanation = rowOf(finding.code);
    QString text =
        tr("%1\nWhat follows: %2\nWhat to do: %3")
            .arg(toQt(asSentence(finding.message)), toQt(explanation.consequence), toQt(remedyFor(document, finding)));
    return finding.khronosId == 0 ? text
                                  : text + tr("\nKhronos's validator calls this issue %1.").arg(finding.khronosId);
}

QString emptyText(const Inspection& file) {
    if (!file.document)
        return {};
    if (!file.analysis)
        return tr("Checking every slice…");
    return tr("No fault was found. %1").arg(toQt(describe(coverageOf(*file.document, *file.analysis))));
}

} // namespace

QWidget* makeFindingsPanel(const Current<DocumentModel>& file, const Current<Selection>& selection) {
    auto* view = new TableView("findings");
    auto* details = new QPlainTextEdit;
    details->setObjectName("findingDetails");
    details->setReadOnly(true);
    details->setFrameShape(QFrame::NoFrame);
    auto* panel = new QSplitter;
    panel->addWidget(view);
    panel->addWidget(details);
    panel->setSizes({720, 640});

    const auto findingAt = [file](int row) -> const Finding* {
        const Inspection& inspection = file->inspection();
        const bool exists = inspection.document && row >= 0 && row < std::ssize(inspection.findings());
        return exists ? &inspection.findings()[row] : nullptr;
    };
    const auto showDetails = [file, view, details, findingAt] {
        const Finding* finding = findingAt(std::max(view->currentTableRow(), 0));
        details->setPlainText(finding != nullptr ? explain(*file->document(), *finding) : QString());
        details->setVisible(finding != nullptr);
    };
    QObject::connect(view, &TableView::tableRowChosen, details, showDetails);
    QObject::connect(view, &TableView::tableRowPicked, view, [file, selection, findingAt](int row) {
        if (const Finding* finding = findingAt(row))
            selection->setFocus(focusOnFinding(*file->document(), *finding));
    });
    followInspection(file, view, [view, showDetails](const Inspection& inspection) {
        view->setTable(tableOf(inspection, findingsTable));
        view->setEmptyText(emptyText(inspection));
        showDetails();
    });
    return panel;
}

} // namespace texscope
