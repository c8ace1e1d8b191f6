#include "panels/panels.h"

#include "panels/follow.h"
#include "panels/table_view.h"

#include <QSplitter>

namespace texscope {

QWidget* makeStatisticsPanel(const Current<DocumentModel>& file) {
    auto* panel = new QSplitter;
    auto* shares = new TableView("byteShares");
    auto* modes = new TableView("uastcModes");
    panel->addWidget(shares);
    panel->addWidget(modes);
    panel->setStretchFactor(0, 2);
    panel->setStretchFactor(1, 3);
    followInspection(file, panel, [shares, modes](const Inspection& inspection) {
        shares->setTable(tableOf(inspection, byteSharesTable));
        const bool hasCommands = inspection.document && !inspection.statistics().commands.empty();
        modes->setTable(tableOf(inspection, hasCommands ? commandsTable : uastcModesTable));
        modes->setVisible(hasCommands || (inspection.document && !inspection.statistics().uastcModes.empty()));
    });
    return panel;
}

} // namespace texscope
