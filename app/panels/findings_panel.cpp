#include "panels/panels.h"

#include "core/finding_table.h"
#include "diagnose/coverage.h"
#include "diagnose/remedies.h"
#include "io/reports/finding_report.h"
#include "io/text/wording.h"
#include "panels/follow.h"
#include "panels/table_view.h"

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

QWidget* makeFindingsPanel(Workspace& workspace) {
    auto* view = new TableView("findings");
    auto* details = new QPlainTextEdit;
    details->setObjectName("findingDetails");
    details->setReadOnly(true);
    details->setFrameShape(QFrame::NoFrame);
    auto* panel = new QSplitter;
    panel->addWidget(view);
    panel->addWidget(details);
    panel->setSizes({720, 640});

    const auto findingAt = [&workspace](int row) -> const Finding* {
        const Inspection& file = workspace.file();
        return file.document && row >= 0 && row < std::ssize(file.findings()) ? &file.findings()[row] : nullptr;
    };
    const auto showDetails = [&workspace, view, details, findingAt] {
        const Finding* finding = findingAt(std::max(view->currentTableRow(), 0));
        details->setPlainText(finding != nullptr ? explain(*workspace.file().document, *finding) : QString());
        details->setVisible(finding != nullptr);
    };
    QObject::connect(view, &TableView::tableRowChosen, details, showDetails);
    QObject::connect(view, &TableView::tableRowPicked, &workspace, [&workspace, findingAt](int row) {
        if (const Finding* finding = findingAt(row))
            workspace.setFocus(focusOnFinding(*workspace.file().document, *finding));
    });
    followFile(workspace, view, [view, showDetails](const Inspection& file) {
        view->setTable(tableOf(file, findingsTable));
        view->setEmptyText(emptyText(file));
        showDetails();
    });
    return panel;
}

} // namespace texscope
