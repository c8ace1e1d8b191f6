#include "panels/panels.h"

#include "io/text/wording.h"
#include "panels/follow.h"
#include "panels/table_view.h"

#include <QBoxLayout>
#include <QSplitter>
#include <QTabBar>

namespace texscope {
namespace {

/// One tally at a time, with a tab for each. It is hidden for a file that has none.
QWidget* makeTalliesView(const Current<DocumentModel>& file, QWidget* parent) {
    auto* view = new QWidget(parent);
    auto* names = new QTabBar;
    auto* rows = new TableView("tally");
    names->setObjectName("tallyNames");
    names->setExpanding(false);
    auto* column = new QVBoxLayout(view);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(names);
    column->addWidget(rows);

    const auto showCurrent = [file, names, rows] {
        const int index = names->currentIndex();
        rows->setTable(index < 0 ? Table() : tallyTable(file->inspection(), static_cast<size_t>(index)));
    };
    QObject::connect(names, &QTabBar::currentChanged, view, showCurrent);
    followInspection(file, view, [view, names, showCurrent](const Inspection& inspection) {
        const QSignalBlocker blocker(names);
        while (names->count() != 0)
            names->removeTab(0);
        if (inspection.document) {
            for (const Tally& tally : inspection.statistics().tallies)
                names->addTab(toQt(tally.name));
        }
        // A bar that gets its tabs while it is hidden keeps its height of 0 otherwise.
        names->updateGeometry();
        showCurrent();
        view->setVisible(names->count() != 0);
    });
    return view;
}

} // namespace

QWidget* makeStatisticsPanel(const Current<DocumentModel>& file) {
    auto* panel = new QSplitter;
    auto* shares = new TableView("byteShares");
    auto* modes = new TableView("uastcModes");
    panel->addWidget(shares);
    panel->addWidget(modes);
    panel->addWidget(makeTalliesView(file, panel));
    panel->setStretchFactor(0, 2);
    panel->setStretchFactor(1, 3);
    panel->setStretchFactor(2, 3);
    followInspection(file, panel, [shares, modes](const Inspection& inspection) {
        shares->setTable(tableOf(inspection, byteSharesTable));
        const bool hasCommands = inspection.document && !inspection.statistics().commands.empty();
        modes->setTable(tableOf(inspection, hasCommands ? commandsTable : uastcModesTable));
        modes->setVisible(hasCommands || (inspection.document && !inspection.statistics().uastcModes.empty()));
    });
    return panel;
}

} // namespace texscope
